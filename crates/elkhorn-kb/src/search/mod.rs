//! Reasoning by cases: a search with its checked model, and the verdict on candidates that rules leave open.

mod candidates;
mod proof;

pub(crate) use candidates::{decide, witness_each};
pub(crate) use proof::Proof;
