//! The entailed relations between classes: `C r D` wherever `C ⊑ ∃r.D`.

mod bounds;
mod objects;
mod rows;

pub use objects::Related;
pub use rows::{ClassRelations, Predicate, Relating};
