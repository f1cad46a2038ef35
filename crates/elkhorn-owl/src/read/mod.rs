//! Loads ontologies from files of any syntax, with their imports.

pub(crate) mod builder;
mod bytes;
mod catalog;
mod folder;
pub(crate) mod functional;
mod grail;
#[cfg(feature = "horned-owl")]
mod horned;
mod imports;
mod iri;
mod loader;
pub(crate) mod manchester;
pub(crate) mod obo;
mod owl_xml;
mod rdf;
pub mod rf2;
mod source;
mod syntax;
mod xml;

use std::path::{Path, PathBuf};

use elkhorn_model::{Axiom, Op, Term, Terms};

pub use crate::vocabulary::MOST_LEVELS;
use crate::{Header, Unread};
pub use bytes::read_text;
pub use loader::load;
pub use syntax::Syntax;

/// The annotations to keep. No inference needs them, and they are most of a typical file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Annotations {
    /// None, which loads fastest.
    None,
    /// `rdfs:label` only.
    #[default]
    Labels,
    /// All, as needed to write the ontology back whole.
    All,
    /// The labels, which terms are obsolete, and what replaces those.
    Status,
}

impl Annotations {
    /// Whether to keep an annotation axiom of this property.
    fn keeps(self, op: Op, property: Term) -> bool {
        self == Annotations::All || (op == Op::AnnotationAssertion && self.few().contains(&property))
    }

    /// The properties that are kept where not all are.
    fn few(self) -> &'static [Term] {
        match self {
            Annotations::None | Annotations::All => &[],
            Annotations::Labels => &[Term::LABEL],
            Annotations::Status => &[Term::LABEL, Term::DEPRECATED, Term::REPLACED_BY],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Of the inputs. Imports are always told from their content.
    pub syntax: Option<Syntax>,
    pub catalog: Option<PathBuf>,
    pub ignore_missing_imports: bool,
    pub base: Option<String>,
    /// Use horned-owl's parser even where we have one of our own.
    pub horned: bool,
    pub annotations: Annotations,
    /// Take an empty input for an ontology without axioms. An empty import always is one.
    pub allow_empty: bool,
    /// A package of a SNOMED CT release whose rows win whatever their date.
    pub delta: Option<Input>,
}

/// Where a document comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// A file, or the folder of a SNOMED CT release.
    File(PathBuf),
    /// The standard input of the process.
    StandardInput,
    /// A name for messages, and the content.
    Bytes(String, Vec<u8>),
}

impl Input {
    fn name(&self) -> String {
        match self {
            Input::File(path) => path.display().to_string(),
            Input::StandardInput => "standard input".into(),
            Input::Bytes(name, _) => name.clone(),
        }
    }
}

/// What a reader needs besides its text.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub terms: &'a Terms,
    pub annotations: Annotations,
    pub base: Option<&'a str>,
    pub path: Option<&'a Path>,
    /// The number of the document. Anonymous individuals of two documents are distinct.
    pub scope: usize,
}

impl Reading<'_> {
    fn anonymous(&self, id: &str) -> Term {
        crate::vocabulary::anonymous(self.terms, id, self.scope)
    }
}

/// What a reader finds.
#[derive(Default)]
pub(crate) struct Content {
    header: Header,
    axioms: Vec<Axiom>,
    /// More axioms, from chunks that were read in parallel. They are joined just once, at the end.
    batches: Vec<Vec<Axiom>>,
    unread: Vec<Unread>,
    warnings: Vec<String>,
}

impl Content {
    fn append(&mut self, parts: Vec<Content>) {
        for part in parts {
            self.header.imports.extend(part.header.imports);
            self.header.annotations.extend(part.header.annotations);
            self.unread.extend(part.unread);
            self.warnings.extend(part.warnings);
            self.batches.push(part.axioms);
            self.batches.extend(part.batches);
        }
    }

    fn all_batches(&self) -> impl Iterator<Item = &[Axiom]> {
        [&self.axioms].into_iter().chain(&self.batches).map(Vec::as_slice)
    }
}
