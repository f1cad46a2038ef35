//! Classifies a SNOMED CT release into its inferred relationships, in the necessary normal form.
//!
//! ```no_run
//! # use elkhorn_reasoner as elkhorn;
//! use elkhorn::snomed::{Release, Rows};
//!
//! let release = Release::open(&[elkhorn::Input::File("edition.zip".into())], None)?;
//! let classification = release.classify(&elkhorn::Options::new())?;
//! classification.write_zip(&mut std::fs::File::create("results.zip")?, Rows::Delta)?;
//! # Ok::<(), elkhorn::Error>(())
//! ```

mod archive;
mod attributes;
mod classification;
mod covering;
mod delta;
mod expression;
mod files;
mod findings;
mod grammar;
mod groups;
mod normal_form;
mod release;
mod taxonomy;

pub use classification::Classification;
pub use elkhorn_owl::read::rf2::{Relationship, Sctid, Value};
pub use expression::Placement;
pub use files::Rows;
pub use findings::Concept;
pub use release::Release;
