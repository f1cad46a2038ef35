//! Elkhorn's engine: from the normal form to subsumers, taxonomies and models. It sees ids only.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

mod atomics;
mod bits;
mod completion;
mod concept;
mod control;
mod edit;
mod graph;
mod index;
mod patched;
mod query;
mod relations;
mod saturation;
mod taxonomy;

pub use completion::{Completion, Entailments, Indexed};
pub use concept::Concept;
pub use control::{Control, Stopped};
pub use edit::Followed;
pub use graph::{Edge, Graph};
pub use index::{Index, Purpose};
pub use query::{Inverted, Pattern, Question};
pub use relations::{RelationModel, Scratch, Walk};
pub use taxonomy::{Position, Taxonomy};
