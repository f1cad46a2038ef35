//! The hierarchies of classes and properties, and the individuals in them.

mod check;
mod inferences;
mod properties;
mod realization;
mod relations;
mod spellings;
mod taxonomy;

pub use check::Check;
pub use inferences::{Branch, Inferences, Section, Wanted};
pub use realization::{Individual, Realization};
pub(crate) use relations::data_values;
pub use relations::{Relation, relation};
pub(crate) use spellings::Spellings;
pub use taxonomy::{Node, Taxonomy};
