//! Takes each input to its reader, and joins what they find into one ontology.

use std::io::Read;
use std::path::{Path, PathBuf};

use elkhorn_model::{Axiom, Term, Terms};
use rayon::prelude::*;

use super::catalog::Catalog;
use super::chunks::ChunkedFile;
use super::rf2::Releases;
use super::{Content, Input, MOST_LEVELS, Options, Reading, Syntax};
use super::{bytes, functional, grail, horned, obo, owl_xml, rdf, syntax, xml};
use crate::error::Parsed;
use crate::{Document, Ontology, ReadError};

pub(super) struct Loaded {
    pub name: String,
    pub path: Option<PathBuf>,
    is_input: bool,
    pub content: Content,
    /// RDF becomes axioms only when the declarations of all imports are known.
    graph: Option<rdf::Graph>,
}

pub(super) struct Loader<'a> {
    terms: &'a Terms,
    pub options: &'a Options,
    pub documents: Vec<Loaded>,
    releases: Releases,
    pub catalogs: Vec<(PathBuf, Catalog)>,
    /// The canonical paths of the files so far.
    seen: Vec<PathBuf>,
    pub warnings: Vec<String>,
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
    let (mut batches, mut end) = (Vec::new(), 0);
    for Loaded { name, is_input, mut content, .. } in loader.documents {
        content.batches.insert(0, content.axioms);
        let axioms = end..end + content.batches.iter().map(Vec::len).sum::<usize>();
        end = axioms.end;
        batches.extend(content.batches);
        ontology.documents.push(Document { name, header: content.header, axioms, unread: content.unread, is_input });
    }
    ontology.axioms = concat(batches, end);
    Ok(ontology)
}

/// Joins batches of `total` axioms, in parallel.
fn concat(batches: Vec<Vec<Axiom>>, total: usize) -> Vec<Axiom> {
    let mut all: Vec<Axiom> = (0..total).into_par_iter().map(|_| Axiom::sub_class(Term::THING, Term::THING)).collect();
    let mut rest = all.as_mut_slice();
    let shares: Vec<_> =
        batches.iter().map(|batch| rest.split_off_mut(..batch.len()).expect("the sizes add up")).collect();
    batches.into_par_iter().zip(shares).for_each(|(mut batch, share)| share.swap_with_slice(&mut batch));
    all
}

impl<'a> Loader<'a> {
    pub(super) fn new(terms: &'a Terms, options: &'a Options) -> Loader<'a> {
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

    pub(super) fn load_file(&mut self, path: &Path, is_input: bool) -> Result<(), ReadError> {
        let failed = |error| ReadError::new(path.display(), error);
        let canonical = path.canonicalize().unwrap_or_else(|_| path.to_path_buf());
        if self.seen.contains(&canonical) {
            return Ok(());
        }
        self.seen.push(canonical);
        if path.is_file() {
            let (mut file, mut magic) = (std::fs::File::open(path).map_err(failed)?, [0; 4]);
            let name = path.display().to_string();
            // A release is large, and we need only one or two of its files.
            if is_input && file.read_exact(&mut magic).is_ok() && bytes::is_zip(&magic) {
                return self.releases.add_zip(&name, file, self.options.annotations);
            }
            if let Some(content) = ChunkedFile::new(file).and_then(|file| self.read_functional(&file)) {
                self.documents.push(Loaded { name, path: Some(path.into()), is_input, content, graph: None });
                return Ok(());
            }
        }
        let bytes = bytes::read_file(path).and_then(bytes::gunzip).map_err(failed)?;
        self.load_bytes(&Input::File(path.to_path_buf()), &bytes, is_input)
    }

    /// `None` unless the file is plain UTF-8 in functional syntax.
    fn read_functional(&self, file: &ChunkedFile) -> Option<Content> {
        let head = file.head()?;
        let head = head.utf8_chunks().next()?.valid();
        let syntax = self.options.syntax.or_else(|| syntax::detect(head, "").ok())?;
        let is_plain = head.contains('\n') && !head.contains('\0');
        (syntax == Syntax::Functional && is_plain && !self.options.horned)
            .then(|| functional::read_file(file, &self.reading()))?
    }

    pub(super) fn load_bytes(&mut self, input: &Input, bytes: &[u8], is_input: bool) -> Result<(), ReadError> {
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
        let text = match syntax {
            Syntax::RdfXml => xml::mend_ids(&text),
            Syntax::OwlXml => owl_xml::mend_literals(&text).map_err(|fault| fault.locate(&name, &text))?,
            _ => text.as_ref().into(),
        };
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
            Syntax::Functional => functional::read(text, &reading),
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
