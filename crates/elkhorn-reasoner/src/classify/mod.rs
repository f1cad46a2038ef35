//! The hierarchies of classes and properties, and the individuals in them.

mod check;
mod classifier;
mod hierarchy;
mod inferences;
mod realization;
mod relations;
mod taxonomy;
mod views;
mod write;

pub use check::Check;
pub(crate) use check::Findings;
pub(crate) use classifier::{Classified, Classifier, properties};
pub(crate) use hierarchy::Hierarchy;
pub(crate) use inferences::infer;
pub use inferences::{Inferences, Wanted};
pub(crate) use realization::realize;
pub use realization::{Individual, Realization};
pub use relations::Relation;
pub(crate) use relations::{Literals, assertions};
pub use taxonomy::{Node, Taxonomy};
pub(crate) use views::{json_list, relation_json};
