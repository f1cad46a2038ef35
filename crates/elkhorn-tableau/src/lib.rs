//! Reasoning by cases, for OWL 2 DL. It sees terms and ids only.
//!
//! [`search`] finds subsumptions, and builds a model in which no others hold. [`check`] tests that model against the axioms.
//! The two share nothing but the type of the model, so a fault of the search cannot pass for a proof.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

mod check;
mod clauses;
mod model;
mod search;

pub use check::{Checked, Inspector, can_inspect, check};
pub use model::{Model, Spaces};
pub use search::{Ending, Limits, Searched, search};
