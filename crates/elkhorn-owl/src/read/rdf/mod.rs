//! RDF in any of its syntaxes, and OWL's mapping from triples to axioms.
//!
//! A triple is either part of something that we read, or listed as unread.

mod axioms;
mod expressions;
mod graph;
mod rules;
mod types;

pub(crate) use axioms::map;
pub(crate) use graph::Graph;
pub(crate) use types::Types;
