//! Why an axiom follows. Nothing is recorded during classification: we cut a module, and shrink it.

mod explainer;
mod explanation;
mod pinpoint;
mod reading_order;
mod roots;
mod subjects;
mod trial;

pub use explanation::{Conclusion, Explanation, Explanations, Step};
pub(crate) use reading_order::Placed;

pub use subjects::{Faults, Selection, Subject};
pub(crate) use trial::Trial;
