//! Each command: from its arguments to a task of the library, and from the result to an exit code.

mod apply;
mod diff;
mod explain;
mod help;
mod hierarchy;
mod place;
mod questions;
mod relations;
mod rewrite;
mod snomed;
mod steps;

pub use diff::diff;
pub use explain::explain;
pub use help::{completions, man};
pub use hierarchy::{classify, elk, realize};
pub use questions::{check, entails, query};
pub use relations::{relation_graph, relations};
pub use rewrite::{model, normalize};
pub use snomed::snomed;
pub use steps::{choose_logic, steps};
