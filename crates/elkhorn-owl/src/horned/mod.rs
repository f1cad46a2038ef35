//! The bridge between horned-owl's types and our terms.

mod from_terms;
mod to_terms;

pub use from_terms::components;
pub use to_terms::ToTerms;
