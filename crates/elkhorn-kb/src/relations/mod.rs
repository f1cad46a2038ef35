//! The entailed relations between classes: `C r D` wherever `C ⊑ ∃r.D`.

mod objects;
mod rows;

pub(crate) use objects::Objects;
pub use objects::Related;
pub use rows::{ClassRelations, Predicate, Relating};
