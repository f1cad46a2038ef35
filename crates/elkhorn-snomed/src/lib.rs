//! Classifies a SNOMED CT release into its inferred relationships, in the necessary normal form.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface.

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
mod placed;
mod placement;
mod release;
mod taxonomy;

pub use classification::Classification;
pub use elkhorn_owl::read::rf2::{Relationship, Sctid, Value};
pub use files::Rows;
pub use findings::Concept;
pub use placement::Placement;
pub use release::Release;
