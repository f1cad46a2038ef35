use std::path::{Path, PathBuf};
use std::time::Instant;

use elkhorn_owl::read::{self, Input, Syntax};

use crate::options::in_pool;
use crate::{Ontology, Result};

/// The syntax of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// OWL functional syntax.
    Functional,
    /// OWL/XML.
    OwlXml,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// Manchester syntax.
    Manchester,
    /// The OBO flat file format.
    Obo,
    /// A file of a SNOMED CT release.
    Rf2,
    /// A subset of GALEN's GRAIL.
    Grail,
}

/// Whose parsers to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reader {
    /// Our own.
    #[default]
    Auto,
    /// horned-owl's wherever it has one.
    Horned,
}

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
}

/// Loads ontologies. It never opens a network connection.
#[derive(Clone, Debug, Default)]
pub struct Loader {
    options: read::Options,
    threads: usize,
}

impl Loader {
    /// Tells formats from content, keeps labels, and uses all cores.
    pub fn new() -> Loader {
        Loader::default()
    }

    /// Names the syntax of the inputs. That of imports is always told from their content.
    pub fn format(mut self, format: InputFormat) -> Loader {
        self.options.syntax = Some(match format {
            InputFormat::Functional => Syntax::Functional,
            InputFormat::OwlXml => Syntax::OwlXml,
            InputFormat::RdfXml => Syntax::RdfXml,
            InputFormat::Turtle => Syntax::Turtle,
            InputFormat::NTriples => Syntax::NTriples,
            InputFormat::Manchester => Syntax::Manchester,
            InputFormat::Obo => Syntax::Obo,
            InputFormat::Rf2 => Syntax::Rf2,
            InputFormat::Grail => Syntax::Grail,
        });
        self
    }

    /// Looks imports up in this XML catalog, instead of a `catalog-v001.xml` beside the file.
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Loader {
        self.options.catalog = Some(path.into());
        self
    }

    /// Makes a missing import a warning instead of an error. Results are then reported as incomplete.
    pub fn ignore_missing_imports(mut self, ignore: bool) -> Loader {
        self.options.ignore_missing_imports = ignore;
        self
    }

    /// Sets the base of relative IRIs in RDF, and the namespace of names in GRAIL.
    pub fn base(mut self, iri: impl Into<String>) -> Loader {
        self.options.base = Some(iri.into());
        self
    }

    /// Chooses the parsers.
    pub fn reader(mut self, reader: Reader) -> Loader {
        self.options.horned = reader == Reader::Horned;
        self
    }

    /// Chooses the annotations to keep.
    pub fn annotations(mut self, annotations: Annotations) -> Loader {
        self.options.annotations = match annotations {
            Annotations::None => read::Annotations::None,
            Annotations::Labels => read::Annotations::Labels,
            Annotations::All => read::Annotations::All,
        };
        self
    }

    /// Sets the number of threads; 0 is one for each core.
    pub fn threads(mut self, threads: usize) -> Loader {
        self.threads = threads;
        self
    }

    /// Loads files, or folders of SNOMED CT releases, with their imports, as one ontology.
    pub fn load(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Ontology> {
        self.load_inputs(&paths.into_iter().map(|path| Input::File(path.as_ref().into())).collect::<Vec<_>>(), None)
    }

    /// Loads a document from memory. `name` stands for it in messages.
    pub fn load_bytes(&self, name: &str, bytes: impl Into<Vec<u8>>) -> Result<Ontology> {
        self.load_inputs(&[Input::Bytes(name.into(), bytes.into())], None)
    }

    /// The entities of `beside` count as declared.
    pub(crate) fn load_inputs(&self, inputs: &[Input], beside: Option<&Ontology>) -> Result<Ontology> {
        let start = Instant::now();
        let empty = elkhorn_owl::Ontology::default();
        let owl =
            in_pool(self.threads, || read::load(beside.map_or(&empty, |other| &other.owl), inputs, &self.options))?;
        let mut ontology = Ontology::from_owl(owl, self.threads);
        ontology.load_time = start.elapsed();
        Ok(ontology)
    }
}
