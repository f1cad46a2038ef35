//! All named `r` and `D` with `C ⊑ ∃r.D`, read off the canonical model: a path that implies `r` must lead from `C` into `D`.

mod model;
mod returns;
mod walk;

pub use model::RelationModel;
pub use walk::{Scratch, Walk};
