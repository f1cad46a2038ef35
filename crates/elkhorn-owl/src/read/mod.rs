//! Loads ontologies from files of any syntax, with their imports.

mod bytes;
mod catalog;
mod chunks;
pub(crate) mod functional;
mod grail;
mod horned;
mod imports;
mod loader;
mod obo;
mod owl_xml;
mod rdf;
mod rf2;
mod syntax;
mod xml;

use std::path::PathBuf;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};

use crate::{Header, Unread};
use chunks::chunk_starts;
pub use loader::load;
pub use syntax::Syntax;

/// The deepest nesting of expressions that we accept.
pub const MOST_LEVELS: usize = 1000;

/// The annotations to keep. Most of a file's bytes are annotations, and no inference needs them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Annotations {
    None,
    #[default]
    Labels,
    All,
}

impl Annotations {
    /// Whether to keep an annotation axiom of this property.
    fn keeps(self, op: Op, property: Term) -> bool {
        self == Annotations::All
            || (self == Annotations::Labels && (op, property) == (Op::AnnotationAssertion, Term::LABEL))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Of the inputs. Imports are always told from their content.
    pub syntax: Option<Syntax>,
    pub catalog: Option<PathBuf>,
    pub ignore_missing_imports: bool,
    pub base: Option<String>,
    /// Use horned-owl's parser even where we have a faster one.
    pub horned: bool,
    pub annotations: Annotations,
}

#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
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
pub(crate) struct Reading<'a> {
    pub terms: &'a Terms,
    pub annotations: Annotations,
    pub base: Option<&'a str>,
    /// The number of the document. Anonymous individuals of two documents are distinct.
    pub scope: usize,
}

impl Reading<'_> {
    fn anonymous(&self, id: &str) -> Term {
        match self.scope {
            0 => self.terms.name(Kind::Anonymous, id),
            scope => self.terms.name(Kind::Anonymous, &format!("{id}-of-document-{scope}")),
        }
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
}

impl Content {
    fn append(&mut self, parts: Vec<Content>) {
        for part in parts {
            self.header.imports.extend(part.header.imports);
            self.header.annotations.extend(part.header.annotations);
            self.unread.extend(part.unread);
            self.batches.push(part.axioms);
            self.batches.extend(part.batches);
        }
    }

    fn all_axioms(&self) -> impl Iterator<Item = &Axiom> {
        self.axioms.iter().chain(self.batches.iter().flatten())
    }
}
