//! What two versions of an ontology entail differently, and which edits are the cause.

mod causes;
mod changes;
mod comparison;
mod edited;
mod groups;
mod relations;
mod result;
mod sides;

mod types;

pub use comparison::Earlier;
pub use result::Diff;
pub use types::{Change, ChangeKind, Comparison, Group, Link, Version};
