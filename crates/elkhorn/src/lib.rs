//! A reasoner for OWL 2.
//!
//! ```
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))?;
//! let ontology = elkhorn::Ontology::load("ontologies/heart.ofn")?;
//! let reasoner = elkhorn::Reasoner::new(&ontology);
//! let taxonomy = reasoner.classify()?;
//! taxonomy.write(&mut std::io::stdout(), elkhorn::Format::Functional)?;
//! assert!(taxonomy.is_complete());
//! # let class = taxonomy.node("http://example.org/heart#Endocarditis").unwrap();
//! # assert!(class.parents().any(|parent| parent.iri().ends_with("#Carditis")));
//! # Ok(())
//! # }
//! ```
//!
//! Every answer is sound. It is complete too unless its [`Report`] says what is open.
//!
//! The default feature `cli` adds the binary. A library can turn it off, and then builds no command-line crate.

pub use elkhorn_reasoner::*;

/// The command line, for the binary to call.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use elkhorn_cli as cli;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
