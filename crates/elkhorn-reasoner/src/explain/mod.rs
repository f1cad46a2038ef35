//! Why an axiom follows. Nothing is recorded during classification: we cut a module, and shrink it.

mod explainer;
mod explanation;
mod modules;
mod pinpoint;
mod reading_order;
mod roots;
mod subjects;
mod trial;
mod write;

pub(crate) use explainer::Explainer;
pub use explanation::{Explanation, Explanations, Step};
pub(crate) use modules::Modules;
pub(crate) use reading_order::Placed;
pub(crate) use roots::root_causes;
pub(crate) use subjects::{Faults, inconsistency};
pub use subjects::{Selection, Subject};
pub(crate) use trial::Trial;
