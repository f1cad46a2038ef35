//! ROBOT's steps. Each takes an ontology and gives a new one, with the same imports. Those that reason ask the
//! knowledge base.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

mod annotations;
mod curies;
mod direct;
mod generators;
mod materialize;
mod merge;
mod objects;
mod reason;
mod reduce;
mod relax;
mod select;
mod sets;
mod stay_in_dl;
mod validate;

pub use annotations::{Annotate, AnnotationValue, DeclareSubsets, annotate, declare_subsets, merge_axiom_annotations};
pub use curies::{Curies, terms_in};
pub use generators::Generator;
pub use materialize::{Materialize, materialize};
pub use merge::merge;
pub use reason::{Keep, Reason, reason};
pub use reduce::{Reduce, reduce};
pub use relax::{Relax, relax};
pub use select::{AxiomType, Select, Selector, filter, remove_selected};
pub use validate::{Equivalences, Rejection, explain_rejection, validate};
