//! All named `r` and `D` with `C ⊑ ∃r.D`, read off the canonical model: a path that implies `r` must lead from `C` into `D`.

mod cases;
mod findings;
mod model;
mod moves;
mod returns;
mod scratch;
mod shortcuts;
mod steps;
mod walk;

pub use model::RelationModel;
pub use scratch::Scratch;
pub use walk::Walk;
