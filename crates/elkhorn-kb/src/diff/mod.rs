//! What two versions of an ontology entail differently, and which edits are the cause.

mod causes;
mod changes;
mod comparison;
mod groups;

mod types;

pub use comparison::{Comparison, Diff};
pub use types::{Change, ChangeKind, Group, Version};
