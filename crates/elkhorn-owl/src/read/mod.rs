//! Loads ontologies from files of any syntax, with their imports.

mod bytes;
mod catalog;
pub(crate) mod functional;
mod functional_document;
mod grail;
mod horned;
mod imports;
mod obo;
mod rdf;
mod rf2;
mod syntax;
mod xml;

use std::io::Read;
use std::path::{Path, PathBuf};

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};

use crate::error::Parsed;
use crate::{Document, Header, Ontology, ReadError, Unread};
use catalog::Catalog;
use rf2::Releases;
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

/// Offsets that cut `text[from..]` into chunks at lines that `starts_item` accepts. The last is the text's end.
///
/// Give each chunk a task of its own: rayon's longer runs leave one thread with the end of the file.
fn chunk_starts(text: &str, from: usize, starts_item: impl Fn(&str) -> bool) -> Vec<usize> {
    const CHUNK: usize = 256 << 10;
    let mut starts = vec![from];
    loop {
        let least = text.len().min(starts[starts.len() - 1] + CHUNK);
        let mut lines = memchr::memchr_iter(b'\n', &text.as_bytes()[least..]).map(|end| least + end + 1);
        match lines.find(|&start| start < text.len() && starts_item(&text[start..])) {
            Some(start) => starts.push(start),
            None => break,
        }
    }
    starts.push(text.len());
    starts
}

struct Loaded {
    name: String,
    path: Option<PathBuf>,
    is_input: bool,
    content: Content,
    /// RDF becomes axioms only when the declarations of all imports are known.
    graph: Option<rdf::Graph>,
}

struct Loader<'a> {
    terms: &'a Terms,
    options: &'a Options,
    documents: Vec<Loaded>,
    releases: Releases,
    catalogs: Vec<(PathBuf, Catalog)>,
    /// The canonical paths of the files so far.
    seen: Vec<PathBuf>,
    warnings: Vec<String>,
}

/// Loads into the store of another ontology, whose entities then count as declared.
pub fn load(other: &Ontology, inputs: &[Input], options: &Options) -> Result<Ontology, ReadError> {
    let mut loader = Loader::new(&other.terms, options);
    if let Some(path) = &options.catalog {
        loader.catalogs.push((path.clone(), Catalog::read(path)?));
    }
    for input in inputs {
        loader.load_input(input)?;
    }
    if !loader.releases.names.is_empty() {
        let releases = std::mem::take(&mut loader.releases);
        let content = releases.read(&loader.reading(), &mut loader.warnings)?;
        loader.documents.push(Loaded {
            name: releases.names.join(", "),
            path: None,
            is_input: true,
            content,
            graph: None,
        });
    }
    loader.load_imports()?;
    loader.map_graphs(other)?;

    let mut ontology = Ontology { terms: other.terms.clone(), warnings: loader.warnings, ..Ontology::default() };
    ontology.axioms.reserve_exact(
        loader.documents.iter().flat_map(|d| d.content.batches.iter().chain([&d.content.axioms])).map(Vec::len).sum(),
    );
    for Loaded { name, is_input, content, .. } in loader.documents {
        let start = ontology.axioms.len();
        [content.axioms].into_iter().chain(content.batches).for_each(|batch| ontology.axioms.extend(batch));
        let axioms = start..ontology.axioms.len();
        ontology.documents.push(Document { name, header: content.header, axioms, unread: content.unread, is_input });
    }
    Ok(ontology)
}

impl<'a> Loader<'a> {
    fn new(terms: &'a Terms, options: &'a Options) -> Loader<'a> {
        let (documents, releases, catalogs, seen, warnings) = Default::default();
        Loader { terms, options, documents, releases, catalogs, seen, warnings }
    }

    fn reading(&self) -> Reading<'a> {
        let Options { annotations, base, .. } = self.options;
        Reading { terms: self.terms, annotations: *annotations, base: base.as_deref(), scope: self.documents.len() }
    }

    fn load_input(&mut self, input: &Input) -> Result<(), ReadError> {
        let failed = |error| ReadError::new(input.name(), error);
        match input {
            Input::File(path) if path.is_dir() => self.releases.add_folder(path, self.options.annotations),
            Input::File(path) => self.load_file(path, true),
            Input::Bytes(_, bytes) => self.load_bytes(input, &bytes::gunzip(bytes.clone()).map_err(failed)?, true),
            Input::StandardInput => {
                let mut bytes = Vec::new();
                let read = std::io::stdin().read_to_end(&mut bytes);
                self.load_bytes(input, &read.and_then(|_| bytes::gunzip(bytes)).map_err(failed)?, true)
            }
        }
    }

    fn load_file(&mut self, path: &Path, is_input: bool) -> Result<(), ReadError> {
        let failed = |error| ReadError::new(path.display(), error);
        let canonical = path.canonicalize().unwrap_or_else(|_| path.to_path_buf());
        if self.seen.contains(&canonical) {
            return Ok(());
        }
        self.seen.push(canonical);
        // A release is large, and we need only one or two of its files.
        if is_input && path.is_file() {
            let (mut file, mut magic) = (std::fs::File::open(path).map_err(failed)?, [0; 4]);
            if file.read_exact(&mut magic).is_ok() && bytes::is_zip(&magic) {
                return self.releases.add_zip(&path.display().to_string(), file, self.options.annotations);
            }
        }
        let bytes = bytes::read_file(path).and_then(bytes::gunzip).map_err(failed)?;
        self.load_bytes(&Input::File(path.to_path_buf()), &bytes, is_input)
    }

    fn load_bytes(&mut self, input: &Input, bytes: &[u8], is_input: bool) -> Result<(), ReadError> {
        let name = input.name();
        let failed = |cause: String| ReadError::new(&name, cause);
        if is_input && bytes::is_zip(bytes) {
            return self.releases.add_zip(&name, std::io::Cursor::new(bytes), self.options.annotations);
        }
        let (text, warning) = bytes::decode(bytes).map_err(failed)?;
        self.warnings.extend(warning.map(|warning| format!("{name}: {warning}")));
        let named = self.options.syntax.filter(|_| is_input && !text.trim_start().is_empty());
        let syntax = named.map_or_else(|| syntax::detect(&text, &name), Ok).map_err(failed)?;
        let text = match syntax {
            Syntax::Rf2 if is_input => {
                self.releases.add_file(&name, &text);
                return Ok(());
            }
            Syntax::RdfXml | Syntax::OwlXml => xml::expand(&text).map_err(|fault| fault.locate(&name, &text))?,
            _ => text.as_ref().into(),
        };
        let text = if syntax == Syntax::RdfXml { xml::mend_ids(&text) } else { text.as_ref().into() };
        let path = if let Input::File(path) = input { Some(path.clone()) } else { None };
        let (content, graph) =
            self.parse(&text, syntax, path.as_deref()).map_err(|fault| fault.locate(&name, &text))?;
        self.documents.push(Loaded { name, path, is_input, content, graph });
        Ok(())
    }

    fn parse(&self, text: &str, syntax: Syntax, path: Option<&Path>) -> Parsed<(Content, Option<rdf::Graph>)> {
        let reading = self.reading();
        match syntax {
            // One level of an expression takes up to four elements in RDF/XML.
            Syntax::RdfXml => xml::check(text, 4 * MOST_LEVELS + 8)?,
            Syntax::OwlXml => xml::check(text, MOST_LEVELS + 3)?,
            _ => {}
        }
        let content = match syntax {
            Syntax::Grail => grail::read(text, &reading),
            Syntax::OwlXml | Syntax::Manchester | Syntax::Rf2 => horned::read(text, syntax, &reading),
            _ if self.options.horned => horned::read(text, syntax, &reading),
            Syntax::Functional => functional_document::read(text, &reading),
            Syntax::Obo => obo::read(text, &reading),
            Syntax::RdfXml | Syntax::Turtle | Syntax::NTriples => {
                return rdf::Graph::read(text, syntax, path, &reading).map(|(content, graph)| (content, Some(graph)));
            }
        };
        Ok((content?, None))
    }

    fn map_graphs(&mut self, other: &Ontology) -> Result<(), ReadError> {
        let graphs: Vec<&rdf::Graph> = self.documents.iter().filter_map(|document| document.graph.as_ref()).collect();
        if graphs.is_empty() {
            return Ok(());
        }
        let axioms = self.documents.iter().flat_map(|document| document.content.all_axioms()).chain(&other.axioms);
        let types = rdf::Types::new(self.terms, &graphs, axioms);
        let reading = self.reading();
        for Loaded { name, content, graph, .. } in &mut self.documents {
            if let Some(graph) = graph.take() {
                rdf::map(&graph, &types, &reading, content).map_err(|fault| fault.locate(name, ""))?;
            }
        }
        Ok(())
    }
}
