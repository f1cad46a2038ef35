//! Results as text, Markdown, tables, JSON, graphs and pages. Nothing here reasons: what a page explains, it asks for.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

pub mod diff;
pub mod escape;
pub mod explanations;
pub mod inferences;
mod json;
pub mod model;
mod names;
mod page;
pub mod relations;
