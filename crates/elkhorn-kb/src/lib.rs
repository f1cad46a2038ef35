//! The knowledge base: an ontology with its saturation, and every question about it.
//!
//! This crate is internal. Only the crate `elkhorn` is a stable interface. It hands some of these types on as they are,
//! and hides the members of them that only our own crates may use.
//!
//! Imports point one way. The shared types come first, then the knowledge, and then one folder for each kind of question.

mod answer;
mod canonical;
mod error;
mod iri_order;
mod ontology;
mod options;
mod pool;
mod report;
mod search;
mod task;

mod knowledge;

mod classify;
mod diff;
mod entail;
mod explain;
mod model;
mod query;
mod relations;
mod rewrite;

pub use answer::{Answer, inconsistency};
pub use classify::{
    Branch, Check, Individual, Inferences, Node, Realization, Relation, Section, Taxonomy, Wanted, relation,
};
pub use diff::{Change, ChangeKind, Comparison, Diff, Earlier, Group, Link, Version};
pub use elkhorn_engine::{Position, Scratch};
pub use entail::{Subsumptions, Verdict, Verdicts};
pub use error::{Error, InputError, Result};
pub use explain::{Conclusion, Explanation, Explanations, Faults, Selection, Step, Subject};
pub use knowledge::{Asker, Findings, Hierarchy, KnowledgeBase, Source, Types};
pub use model::{Element, Model};
pub use ontology::{Annotation, AxiomId, Ontology, Synonym, Writing, one_line};
pub use options::{Canceller, Options};
pub use pool::{MOST_THREADS, in_pool};
pub use query::{Location, Matches};
pub use relations::{ClassRelations, Predicate, Related, Relating};
pub use report::{Counts, Report, Summary, Unused};
pub use rewrite::NormalForm;
