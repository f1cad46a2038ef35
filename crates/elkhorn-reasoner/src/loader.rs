//! From files to an ontology.

use std::path::{Path, PathBuf};
use std::time::Instant;

use elkhorn_kb::{Error, Result, in_pool};
use elkhorn_owl::Language;
use elkhorn_owl::read::{self, Annotations, Input, Syntax as InputFormat};

use crate::ontology::Ontology;

impl Ontology {
    /// Loads a file of any syntax with its imports. [`Loader`] has the options.
    pub fn load(path: impl AsRef<Path>) -> Result<Ontology> {
        Loader::new().load([path])
    }

    /// Reads a document of any syntax from a string.
    pub fn parse(text: &str) -> Result<Ontology> {
        Loader::new().load_bytes("the text", text)
    }
}

impl std::str::FromStr for Ontology {
    type Err = Error;

    fn from_str(text: &str) -> Result<Ontology> {
        Ontology::parse(text)
    }
}

/// Whose parsers to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Reader {
    /// Our own.
    #[default]
    Auto,
    /// horned-owl's wherever it has one.
    Horned,
}

/// Loads ontologies. It never opens a network connection. What cannot be read gives [`Error::Input`], with the place and
/// the cause.
#[derive(Clone, Debug, Default)]
pub struct Loader {
    options: read::Options,
    annotations: Option<Annotations>,
    threads: usize,
    language: Language,
}

impl Loader {
    /// Tells formats from content, keeps all annotations, and uses all cores.
    pub fn new() -> Loader {
        Loader::default()
    }

    /// Names the syntax of the inputs. That of imports is always told from their content.
    pub fn format(mut self, format: InputFormat) -> Loader {
        self.options.syntax = Some(format);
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

    /// Takes an input without any content for an ontology without axioms, as ROBOT does, and not for a fault.
    pub fn allow_empty(mut self, allow: bool) -> Loader {
        self.options.allow_empty = allow;
        self
    }

    /// Adds a package to the inputs of a SNOMED CT release, whose rows win whatever their date.
    pub fn delta(mut self, package: Input) -> Loader {
        self.options.delta = Some(package);
        self
    }

    /// Chooses the annotations to keep. With fewer, loading is faster, and the ontology cannot be written back whole.
    pub fn annotations(mut self, annotations: Annotations) -> Loader {
        self.annotations = Some(annotations);
        self
    }

    /// Chooses the labels that results show. Questions can name an entity by any of its labels.
    pub fn language(mut self, language: Language) -> Loader {
        self.language = language;
        self
    }

    /// Sets the number of threads; 0 is one for each core.
    pub fn threads(mut self, threads: usize) -> Loader {
        self.threads = threads;
        self
    }

    /// Loads files, or folders of SNOMED CT releases, with their imports, as one ontology.
    pub fn load(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Ontology> {
        self.load_inputs(&paths.into_iter().map(|path| Input::File(path.as_ref().into())).collect::<Vec<_>>())
    }

    /// Loads a document from memory. `name` stands for it in messages.
    pub fn load_bytes(&self, name: &str, bytes: impl Into<Vec<u8>>) -> Result<Ontology> {
        self.load_inputs(&[Input::Bytes(name.into(), bytes.into())])
    }

    /// Loads any inputs, with their imports, as one ontology.
    pub fn load_inputs(&self, inputs: &[Input]) -> Result<Ontology> {
        self.load_into(&elkhorn_owl::Ontology::default(), inputs)
    }

    /// The same for documents about another ontology, such as conclusions. Its entities count as declared.
    pub fn load_beside(&self, other: &Ontology, inputs: &[Input]) -> Result<Ontology> {
        self.load_into(other.0.owl(), inputs)
    }

    fn load_into(&self, other: &elkhorn_owl::Ontology, inputs: &[Input]) -> Result<Ontology> {
        let start = Instant::now();
        let options =
            read::Options { annotations: self.annotations.unwrap_or(Annotations::All), ..self.options.clone() };
        let mut owl = in_pool(self.threads, || read::load(other, inputs, &options))?;
        if owl.documents.is_empty() {
            owl.documents.push(elkhorn_owl::Document::empty());
        }
        let mut ontology = elkhorn_kb::Ontology::from_owl(owl, self.threads);
        ontology.set_language(self.language.clone());
        ontology.load_time = start.elapsed();
        Ok(Ontology(ontology))
    }
}
