//! A reasoner for OWL 2 EL, and for EL with inverse and functional properties.
//!
//! ```
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))?;
//! let ontology = elkhorn::Ontology::load("ontologies/heart.ofn")?;
//! let mut reasoner = elkhorn::Reasoner::new(&ontology);
//! let taxonomy = reasoner.classify()?;
//! taxonomy.write(&mut std::io::stdout(), elkhorn::Format::Functional)?;
//! assert!(reasoner.report().is_complete());
//! # let class = taxonomy.node("http://example.org/heart#Endocarditis").unwrap();
//! # assert!(class.parents().any(|parent| parent.iri().ends_with("#Carditis")));
//! # Ok(())
//! # }
//! ```
//!
//! Every answer is sound. It is complete too unless [`Reasoner::report`] lists axioms that were not used in full.

#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;
mod entailment;
mod error;
mod explain;
mod loader;
mod model;
mod ontology;
mod options;
mod output;
mod query;
mod realization;
mod reasoner;
mod relations;
mod release;
mod report;
mod rewrite;
mod task;
mod taxonomy;

pub use entailment::Answer;
pub use error::{Error, InputError, Result};
pub use explain::{Explanation, Step};
pub use loader::{Annotations, InputFormat, Loader, Reader};
pub use model::{Element, Model};
pub use ontology::Ontology;
pub use options::{Logic, Options};
pub use output::Format;
pub use query::Matches;
pub use realization::{Individual, Realization};
pub use reasoner::{Check, Reasoner};
pub use relations::Relation;
pub use report::{Report, Unused};
pub use rewrite::NormalForm;
pub use taxonomy::{Node, Taxonomy};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
