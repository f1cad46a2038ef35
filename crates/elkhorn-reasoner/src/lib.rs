//! Elkhorn's tasks and public types. Programs use them through the crate `elkhorn`.
//!
//! Imports point one way. The shared types come first, then one folder for each task, and [`Reasoner`] on top.

#![warn(missing_docs)]

mod error;
pub mod escape;
mod iri_order;
mod ontology;
mod options;
mod pool;
mod report;
mod runner;
mod task;

mod classify;
mod diff;
mod entail;
mod explain;
mod model;
mod query;
pub mod release;
mod rewrite;
pub mod snomed;

mod owned;
mod page;
mod reasoner;

pub use classify::{Check, Individual, Inferences, Node, Realization, Relation, Taxonomy, Wanted};
pub use diff::{Change, ChangeKind, Comparison, Diff, Group, Version};
pub use elkhorn_model::Logic;
pub use elkhorn_owl::read::{Annotations, Input, Syntax as InputFormat};
pub use elkhorn_owl::write::{Comments, OboOptions, Transaction, discard_unfinished_files, write_file};
pub use elkhorn_owl::{Format, Language};
pub use entail::{Answer, Verdict, Verdicts};
pub use error::{Error, InputError, Result};
pub use explain::{Explanation, Explanations, Selection, Step, Subject};
/// The version of horned-owl whose types this crate takes and gives.
pub use horned_owl;
pub use model::{Element, Model};
pub use ontology::{Loader, Ontology, Reader};
pub use options::{Canceller, Options};
pub use owned::OwnedReasoner;
pub use pool::{MOST_THREADS, in_pool};
pub use query::Matches;
pub use reasoner::Reasoner;
pub use report::{Counts, Report, Summary, Unused};
pub use rewrite::NormalForm;
