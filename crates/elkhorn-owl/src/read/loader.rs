//! Takes each input to its reader, and joins what they find into one ontology.

use std::borrow::Cow;
use std::io::Read;
use std::path::{Path, PathBuf};

use elkhorn_model::{Axiom, Kind, Term, Terms};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::catalog::Catalog;
use super::folder::{Folder, names_of};
use super::rf2::{Package, Release};
use super::source::{LargeFile, Source};
use super::{Content, Input, Options, Reading, Syntax};
use super::{bytes, functional, grail, manchester, obo, owl_xml, rdf, syntax};
use crate::error::{Fault, Parsed};
use crate::{Document, Ontology, ReadError};

/// What becomes axioms only when the declarations of all documents are known.
enum Deferred {
    Nothing,
    Rdf(rdf::Graph),
    Manchester(manchester::Outline),
}

pub(super) struct Loaded {
    pub name: String,
    pub path: Option<PathBuf>,
    is_input: bool,
    pub content: Content,
    pub imported: Vec<String>,
    deferred: Deferred,
}

pub(super) struct Loader<'a> {
    terms: &'a Terms,
    pub options: &'a Options,
    pub documents: Vec<Loaded>,
    nodes: rdf::Nodes,
    release: Release,
    pub catalogs: Vec<Catalog>,
    /// The canonical paths of the files so far.
    seen: HashSet<PathBuf>,
    /// The names of the ontologies so far.
    pub names: HashSet<String>,
    pub folders: HashMap<PathBuf, Folder>,
    pub warnings: Vec<String>,
}

/// Loads into the store of another ontology, whose entities then count as declared.
pub fn load(other: &Ontology, inputs: &[Input], options: &Options) -> Result<Ontology, ReadError> {
    let mut loader = Loader::new(&other.terms, options);
    if let Some(path) = &options.catalog {
        loader.catalogs.push(Catalog::read(path)?);
    }
    for input in inputs {
        loader.load_input(input)?;
    }
    if let Some(delta) = &options.delta {
        loader.release.add_delta(delta)?;
    }
    if !loader.release.packages.is_empty() {
        let content = loader.release.read(&loader.reading(None))?;
        loader.add(loader.release.name(), None, true, (content, Deferred::Nothing));
    }
    loader.load_imports()?;
    loader.read_deferred(other)?;

    let mut ontology = Ontology { terms: other.terms.clone(), warnings: loader.warnings, ..Ontology::default() };
    let (mut batches, mut end) = (Vec::new(), 0);
    for Loaded { name, is_input, mut content, imported, .. } in loader.documents {
        content.batches.insert(0, content.axioms);
        let axioms = end..end + content.batches.iter().map(Vec::len).sum::<usize>();
        end = axioms.end;
        batches.extend(content.batches);
        ontology.warnings.extend(content.warnings.iter().map(|warning| format!("{name}: {warning}")));
        ontology.documents.push(Document {
            name,
            header: content.header,
            axioms,
            unread: content.unread,
            is_input,
            imported,
        });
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

pub(super) fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_path_buf())
}

impl<'a> Loader<'a> {
    pub(super) fn new(terms: &'a Terms, options: &'a Options) -> Loader<'a> {
        Loader {
            terms,
            options,
            documents: Vec::new(),
            nodes: rdf::Nodes::default(),
            release: Release::default(),
            catalogs: Vec::new(),
            seen: HashSet::default(),
            names: HashSet::default(),
            folders: HashMap::default(),
            warnings: Vec::new(),
        }
    }

    fn reading<'p>(&self, path: Option<&'p Path>) -> Reading<'p>
    where
        'a: 'p,
    {
        let Options { annotations, base, .. } = self.options;
        Reading {
            terms: self.terms,
            annotations: *annotations,
            base: base.as_deref(),
            path,
            scope: self.documents.len(),
        }
    }

    fn add(&mut self, name: String, path: Option<&Path>, is_input: bool, (content, deferred): (Content, Deferred)) {
        self.names.extend(names_of(&content.header));
        self.documents.push(Loaded {
            name,
            path: path.map(PathBuf::from),
            is_input,
            content,
            imported: Vec::new(),
            deferred,
        });
    }

    fn add_package(&mut self, package: Result<Package, ReadError>) -> Result<(), ReadError> {
        self.release.packages.push(package?);
        Ok(())
    }

    fn load_input(&mut self, input: &Input) -> Result<(), ReadError> {
        let failed = |error| ReadError::new(input.name(), error);
        match input {
            Input::File(path) if path.is_dir() => self.add_package(Package::folder(path)),
            Input::File(path) => self.load_file(path, true),
            Input::Bytes(_, bytes) => self.load_bytes(input, bytes.clone(), true),
            Input::StandardInput => {
                let mut bytes = Vec::new();
                std::io::stdin().read_to_end(&mut bytes).map_err(failed)?;
                self.load_bytes(input, bytes, true)
            }
        }
    }

    pub(super) fn has_seen(&self, path: &Path) -> bool {
        self.seen.contains(&canonical(path))
    }

    pub(super) fn load_file(&mut self, path: &Path, is_input: bool) -> Result<(), ReadError> {
        let failed = |error| ReadError::new(path.display(), error);
        if self.has_seen(path) {
            return Ok(());
        }
        self.seen.insert(canonical(path));
        if path.is_file() {
            let (mut file, mut magic) = (std::fs::File::open(path).map_err(failed)?, [0; 4]);
            let name = path.display().to_string();
            // A release is large, and we need only a few of its files.
            if is_input && file.read_exact(&mut magic).is_ok() && bytes::is_zip(&magic) {
                return self.add_package(Package::zip_file(path));
            }
            if let Some(found) = LargeFile::open(file).and_then(|file| self.read_large(&file, path, is_input)) {
                self.add(name, Some(path), is_input, found);
                return Ok(());
            }
        }
        self.load_bytes(&Input::File(path.to_path_buf()), std::fs::read(path).map_err(failed)?, is_input)
    }

    /// `None` if the file must be read as a whole: for its syntax, its encoding or a fault.
    fn read_large(&self, file: &LargeFile, path: &Path, is_input: bool) -> Option<(Content, Deferred)> {
        let source = Source::File(file);
        let syntax = self.options.syntax.filter(|_| is_input).or_else(|| syntax::detect(source.head(), "").ok())?;
        let needs_whole_text = match syntax {
            Syntax::Manchester | Syntax::Rf2 | Syntax::Grail => true,
            // It takes two passes, and unpacking twice costs more than it saves.
            Syntax::Obo => file.is_packed,
            _ => false,
        };
        if needs_whole_text || self.options.horned || !bytes::is_plain_utf8(source.head()) {
            return None;
        }
        self.read_in_chunks(source, syntax, &self.reading(Some(path))).ok()
    }

    fn read_in_chunks(&self, source: Source, syntax: Syntax, reading: &Reading) -> Parsed<(Content, Deferred)> {
        match syntax {
            Syntax::Functional => Ok((functional::read(source, reading)?, Deferred::Nothing)),
            Syntax::Obo => Ok((obo::read(source, reading)?, Deferred::Nothing)),
            Syntax::OwlXml => Ok((owl_xml::read(source, reading)?, Deferred::Nothing)),
            _ => {
                rdf::read(source, syntax, &self.nodes, reading).map(|(content, graph)| (content, Deferred::Rdf(graph)))
            }
        }
    }

    pub(super) fn load_bytes(&mut self, input: &Input, bytes: Vec<u8>, is_input: bool) -> Result<(), ReadError> {
        let name = input.name();
        let bytes = bytes::gunzip(bytes).map_err(|error| ReadError::new(&name, error))?;
        if is_input && bytes::is_zip(&bytes) {
            return self.add_package(Package::zip_bytes(&name, bytes));
        }
        let failed = |cause: String| ReadError::new(&name, cause);
        let (text, warning) = bytes::decode(&bytes).map_err(failed)?;
        self.warnings.extend(warning.map(|warning| format!("{name}: {warning}")));
        let path = if let Input::File(path) = input { Some(path.as_path()) } else { None };
        if (!is_input || self.options.allow_empty) && syntax::is_blank(&text) {
            self.warnings.push(format!("{name}: the file is empty"));
            self.add(name, path, is_input, (Content::default(), Deferred::Nothing));
            return Ok(());
        }
        let named = self.options.syntax.filter(|_| is_input && !text.trim_start().is_empty());
        let syntax = named.map_or_else(|| syntax::detect(&text, &name), Ok)?;
        let (reading, locate) = (self.reading(path), |fault: Fault| fault.locate(&name, &text));
        let whole = |content: Parsed<Content>| content.map(|content| (content, Deferred::Nothing)).map_err(locate);
        let found = match syntax {
            Syntax::Rf2 if is_input => return self.add_package(Ok(Package::single(&name, &text))),
            Syntax::Rf2 => return Err(failed("a file of a SNOMED CT release cannot be imported".into())),
            Syntax::Grail => whole(grail::read(&text, &reading))?,
            #[cfg(feature = "horned-owl")]
            _ if self.options.horned => whole(super::horned::read(&text, syntax, &reading))?,
            #[cfg(not(feature = "horned-owl"))]
            _ if self.options.horned => {
                whole(Err(crate::error::Fault::anywhere("this build of Elkhorn has no horned-owl")))?
            }

            Syntax::Turtle | Syntax::NTriples => {
                self.read_in_chunks(Source::Text(&text), syntax, &reading).map_err(|fault| {
                    match fault.offset.and_then(|offset| syntax::with_named_graphs(&text, offset)) {
                        Some(other) => {
                            let cause = format!("{}; {other} is not among the syntaxes that we read", fault.cause);
                            locate(Fault { cause, ..fault }).foreign()
                        }
                        None => locate(fault),
                    }
                })?
            }
            Syntax::Functional | Syntax::Obo | Syntax::OwlXml | Syntax::RdfXml => {
                self.read_in_chunks(Source::Text(&text), syntax, &reading).map_err(locate)?
            }
            Syntax::Manchester => {
                let (content, declared) = manchester::read_outline(&text, &reading).map_err(locate)?;
                // The second pass takes over the bytes, unless they had to be decoded.
                let text = match text {
                    Cow::Borrowed(text) if text.len() == bytes.len() => String::from_utf8(bytes).unwrap_or_default(),
                    text => text.into_owned(),
                };
                (content, Deferred::Manchester(manchester::Outline { text, declared }))
            }
        };
        self.add(name, path, is_input, found);
        Ok(())
    }

    /// The properties and datatypes in the axioms so far, and those that Manchester syntax declares.
    fn typed_entities(&self, other: &Ontology) -> HashSet<Term> {
        let (terms, mut entities) = (self.terms, HashSet::default());
        let is_typed = |kind| {
            matches!(kind, Kind::ObjectProperty | Kind::DataProperty | Kind::AnnotationProperty | Kind::Datatype)
        };
        let of_batch = |axioms: &[Axiom]| {
            let mut entities = HashSet::default();
            for axiom in axioms {
                axiom.for_each_name(terms, |name, kind| entities.extend(is_typed(kind).then_some(name)));
            }
            entities
        };
        let batches = self.documents.iter().flat_map(|document| document.content.all_batches());
        let batches: Vec<&[Axiom]> = batches.chain(other.axioms.chunks(4096)).collect();
        entities.par_extend(batches.into_par_iter().flat_map_iter(of_batch));
        entities.extend([Term::TOP_OBJECT_PROPERTY, Term::BOTTOM_OBJECT_PROPERTY]);
        entities.extend([Term::TOP_DATA_PROPERTY, Term::BOTTOM_DATA_PROPERTY]);
        for document in &self.documents {
            if let Deferred::Manchester(outline) = &document.deferred {
                entities.extend(outline.declared.iter().filter(|&&entity| terms.kind(entity).is_some_and(is_typed)));
            }
        }
        entities
    }

    fn read_deferred(&mut self, other: &Ontology) -> Result<(), ReadError> {
        let reading = self.reading(None);
        if self.documents.iter().any(|document| matches!(document.deferred, Deferred::Rdf(_))) {
            let graphs = self.documents.iter().filter_map(|document| match &document.deferred {
                Deferred::Rdf(graph) => Some(graph),
                Deferred::Nothing | Deferred::Manchester(_) => None,
            });
            let types =
                rdf::Types::new(&self.nodes, &graphs.collect::<Vec<_>>(), self.terms, &self.typed_entities(other));
            self.warnings.extend(types.warnings(&self.nodes));
            for Loaded { name, content, deferred, .. } in &mut self.documents {
                if let Deferred::Rdf(graph) = deferred {
                    rdf::map(graph, &types, reading, content).map_err(|fault| fault.locate(name, ""))?;
                    *deferred = Deferred::Nothing;
                }
            }
        }
        if self.documents.iter().any(|document| matches!(document.deferred, Deferred::Manchester(_))) {
            let entities = self.typed_entities(other);
            for (scope, Loaded { name, content, deferred, .. }) in self.documents.iter_mut().enumerate() {
                if let Deferred::Manchester(outline) = std::mem::replace(deferred, Deferred::Nothing) {
                    manchester::read_axioms(&outline, &entities, &Reading { scope, ..reading }, content)
                        .map_err(|fault| fault.locate(name, &outline.text))?;
                }
            }
        }
        Ok(())
    }
}
