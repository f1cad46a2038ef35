//! The command line, as clap reads it.

mod choice;
mod commands;
mod diff;
mod editing_steps;
mod explain;
mod files;
mod global;
mod line;
mod reasoning_steps;
mod relations;
mod snomed;
mod step;

pub use commands::{Classify, Cli, Command, Elk, Entails, Hierarchy, Normalize, Query, Realize};
pub use diff::Diff;
pub use explain::{Explain, Mode};
pub use files::{Files, Inputs};
pub use global::Global;
pub use line::{Line, STEPS};
pub use relations::{RelationGraph, Relations};
pub use snomed::Snomed;
