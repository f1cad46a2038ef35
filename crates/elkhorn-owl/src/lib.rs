//! OWL files in and out, and the one translation from OWL to the normal form.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

mod error;
pub mod normalize;
mod ontology;
mod prefixes;
pub mod read;
pub mod text;
pub mod write;

pub use error::{Place, ReadError};
pub use ontology::{Document, Header, Ontology, Unread};
pub use prefixes::Prefixes;
