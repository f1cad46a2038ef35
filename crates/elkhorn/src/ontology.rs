use std::io::Write;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use elkhorn_model::{Axiom, Kind, Term, Terms};
use elkhorn_owl::text::{Manchester, Names};
use elkhorn_owl::write::write_ontology;
use elkhorn_owl::{Document, Header};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::options::in_pool;
use crate::{Format, Loader, Result};

/// One or more documents, with their imports.
pub struct Ontology {
    pub(crate) owl: elkhorn_owl::Ontology,
    pub(crate) threads: usize,
    pub(crate) load_time: Duration,
    labels: OnceLock<HashMap<Term, Term>>,
    names: OnceLock<Names>,
}

impl Ontology {
    /// Loads a file of any syntax with its imports. [`Loader`] has the options.
    pub fn load(path: impl AsRef<Path>) -> Result<Ontology> {
        Loader::new().load([path])
    }

    /// Reads a document of any syntax from a string.
    pub fn parse(text: &str) -> Result<Ontology> {
        Loader::new().load_bytes("the text", text)
    }

    /// What the user should know about how the files were read, such as a guessed encoding.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.owl.warnings.iter().map(String::as_str)
    }

    /// The label of an entity: an English or untagged one if there is one.
    pub fn label(&self, iri: &str) -> Option<&str> {
        self.labels().get(&self.terms().name(Kind::Iri, iri)).map(|&label| self.terms().text(label))
    }

    /// The number of logical axioms, imports included.
    pub fn logical_axiom_count(&self) -> usize {
        in_pool(self.threads, || self.owl.axioms.par_iter().filter(|axiom| axiom.op.is_logical_axiom()).count())
    }

    /// Writes the inputs, with the header of the first, in one of the four OWL formats. Imports stay imports.
    ///
    /// Only an ontology that was loaded with [`Annotations::All`](crate::Annotations::All) has all its annotations to write.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        self.write_axioms(out, format, &self.header(), self.own_axioms())
    }

    pub(crate) fn write_axioms(
        &self,
        out: &mut (dyn Write + Send),
        format: Format,
        header: &Header,
        axioms: &[Axiom],
    ) -> Result<()> {
        let format = format.owl()?;
        Ok(in_pool(self.threads, || write_ontology(out, format, self.terms(), header, axioms))?)
    }

    pub(crate) fn from_owl(owl: elkhorn_owl::Ontology, threads: usize) -> Ontology {
        Ontology { owl, threads, load_time: Duration::ZERO, labels: OnceLock::new(), names: OnceLock::new() }
    }

    /// A document of our own making, with this one's prefixes.
    pub(crate) fn derived(&self, terms: Arc<Terms>, axioms: Vec<Axiom>) -> Ontology {
        let header = Header { prefixes: self.owl.prefixes(), ..Header::default() };
        let document =
            Document { name: "the result".into(), header, axioms: 0..axioms.len(), unread: Vec::new(), is_input: true };
        Ontology::from_owl(
            elkhorn_owl::Ontology { terms, axioms, documents: vec![document], warnings: Vec::new() },
            self.threads,
        )
    }

    pub(crate) fn terms(&self) -> &Terms {
        &self.owl.terms
    }

    fn inputs(&self) -> impl Iterator<Item = &Document> {
        self.owl.documents.iter().filter(|document| document.is_input)
    }

    /// The axioms of the inputs, without those of imports.
    pub(crate) fn own_axioms(&self) -> &[Axiom] {
        &self.owl.axioms[..self.inputs().last().map_or(0, |document| document.axioms.end)]
    }

    /// The first input's header, with the imports that no input stands in for.
    pub(crate) fn header(&self) -> Header {
        let mut header = self.inputs().next().map(|document| document.header.clone()).unwrap_or_default();
        let is_merged = |iri: &String| self.inputs().skip(1).any(|document| document.header.iri.as_ref() == Some(iri));
        header.imports = self
            .inputs()
            .flat_map(|document| &document.header.imports)
            .filter(|iri| !is_merged(iri))
            .cloned()
            .collect();
        header.imports.sort_unstable();
        header.imports.dedup();
        header.annotations.sort_unstable();
        header.annotations.dedup();
        header
    }

    pub(crate) fn labels(&self) -> &HashMap<Term, Term> {
        self.labels.get_or_init(|| self.owl.labels())
    }

    pub(crate) fn names(&self) -> &Names {
        // Built outside the cell: a thread that waits for parallel work may take up work that asks for it again.
        self.names.get().unwrap_or_else(|| {
            let names = in_pool(self.threads, || Names::new(&self.owl));
            self.names.get_or_init(|| names)
        })
    }

    /// The label, or else the local name.
    pub(crate) fn short_name(&self, entity: Term) -> &str {
        Manchester::name(self.terms(), self.labels(), entity)
    }

    /// The logical axioms in the order of their text, in a store of their own. With one thread, all ids that a task
    /// gives them are the same from run to run.
    pub(crate) fn canonical_copy(&self) -> (Arc<Terms>, Vec<Axiom>) {
        let mut axioms: Vec<&Axiom> = self.owl.axioms.iter().filter(|axiom| !axiom.op.is_annotation_axiom()).collect();
        axioms.par_sort_unstable_by(|a, b| a.compare(b, self.terms()));
        let terms = Arc::new(Terms::default());
        let mut axioms: Vec<Axiom> = axioms.iter().map(|axiom| axiom.copy_to(self.terms(), &terms)).collect();
        axioms.dedup();
        (terms, axioms)
    }
}
