//! What two versions of an ontology entail differently, and which edits are the cause.

mod causes;
mod changes;
mod comparison;
mod groups;
mod markdown;
mod records;
mod text;
mod types;

pub(crate) use comparison::compare;
pub use comparison::{Comparison, Diff};
pub use types::{Change, ChangeKind, Group, Version};
