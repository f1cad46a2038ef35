//! Elkhorn's public types. Programs use them through the crate `elkhorn`.
//!
//! Each method is a call downwards: to the knowledge base, to ROBOT's steps, or to a renderer.
#![warn(missing_docs)]

#[cfg(feature = "horned-owl")]
mod components;
mod entities;
mod loader;
mod ontology;
mod questions;
mod reasoner;
pub mod release;
mod reported;
mod writing;

pub use elkhorn_kb::{
    Annotation, Answer, Canceller, Change, ChangeKind, Check, ClassRelations, Comparison, Counts, Diff, Element, Error,
    Explanation, Explanations, Group, Individual, Inferences, InputError, MOST_THREADS, Matches, Model, Node,
    NormalForm, Options, Realization, Relating, Relation, Report, Result, Selection, Step, Subject, Summary, Synonym,
    Taxonomy, Unused, Verdict, Verdicts, Version, Wanted, Writing, in_pool,
};
pub use elkhorn_model::Logic;
pub use elkhorn_owl::read::{Annotations, Input, Syntax as InputFormat, read_text};
pub use elkhorn_owl::write::{Comments, OboOptions, Transaction, discard_unfinished_files, replaced_file, write_file};
pub use elkhorn_owl::{Format, Language, UnknownName};
pub use elkhorn_render::relations::{RelationGraph, RelationGraphMode};
/// The version of horned-owl whose types this crate takes and gives.
#[cfg(feature = "horned-owl")]
pub use horned_owl;
pub use loader::{Loader, Reader};
pub use ontology::Ontology;
pub use reasoner::Reasoner;
pub use reported::Reported;

/// Users' text stays text in each format.
pub mod escape {
    pub use elkhorn_render::escape::{iri, one_line, tsv};
}

/// Classifies a SNOMED CT release into its inferred relationships, in the necessary normal form.
///
/// ```no_run
/// # use elkhorn_reasoner as elkhorn;
/// use elkhorn::snomed::{Release, Rows};
///
/// let release = Release::open(&[elkhorn::Input::File("edition.zip".into())], None)?;
/// let classification = release.classify(&elkhorn::Options::new())?;
/// classification.write_zip(&mut std::fs::File::create("results.zip")?, Rows::Delta)?;
/// # Ok::<(), elkhorn::Error>(())
/// ```
pub mod snomed {
    pub use elkhorn_snomed::{Classification, Concept, Placement, Relationship, Release, Rows, Sctid, Value};
}
