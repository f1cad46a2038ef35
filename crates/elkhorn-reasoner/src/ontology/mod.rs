//! An ontology in memory.

mod components;
mod display;
mod edit;
mod loader;
mod losses;
mod write;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use elkhorn_owl::text::{Names, Unknown, parse_axiom};
use elkhorn_owl::vocabulary::is_built_in;
use elkhorn_owl::{Document, Header, Language};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::iri_order::by_iri;
use crate::pool::in_pool;
pub(crate) use display::{markdown_entity, short_id};
pub use loader::{Loader, Reader};

/// One or more documents, with their imports. A clone shares the names and expressions, and copies the axioms.
#[derive(Clone)]
pub struct Ontology {
    pub(crate) owl: elkhorn_owl::Ontology,
    pub(crate) threads: usize,
    pub(crate) load_time: Duration,
    /// Off unless the annotations were asked for: a second comment must not fail a program that never wanted any.
    checks_obo: bool,
    language: Language,
    labels: OnceLock<Arc<HashMap<Term, Term>>>,
    names: OnceLock<Arc<Names>>,
}

impl Ontology {
    /// What the user should know about how the files were read, such as a guessed encoding.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.owl.warnings.iter().map(String::as_str)
    }

    /// The label of an entity, in the language of [`Loader::language`].
    pub fn label(&self, iri: &str) -> Option<&str> {
        self.labels().get(&self.terms().name(Kind::Iri, iri)).map(|&label| self.terms().text(label))
    }

    /// The IRI of an entity that is named as in a question: by IRI, prefixed name, OBO id, local name or label.
    ///
    /// It is an error if several have this name.
    pub fn find(&self, name: &str) -> Result<Option<&str>> {
        let kinds = [Kind::Class, Kind::ObjectProperty, Kind::DataProperty, Kind::NamedIndividual];
        let found =
            self.names().find(&kinds, name, Unknown::Refuse).map_err(|cause| Error::input("the name", cause))?;
        Ok(found.map(|entity| self.terms().text(entity)))
    }

    /// The IRI of an entity of one kind. The error for an unknown name suggests others.
    pub(crate) fn resolve(&self, kind: Kind, name: &str) -> Result<&str> {
        let found = self.names().resolve(&[kind], name, Unknown::Refuse);
        Ok(self.terms().text(found.map_err(|cause| Error::input("the name", cause))?))
    }

    /// Chooses among the labels from now on.
    pub fn set_language(&mut self, language: Language) {
        self.language = language;
        self.labels = OnceLock::new();
    }

    /// The IRIs in an axiom that the ontology does not mention. A misspelt name is a common cause of a "no".
    pub fn new_names(&self, axiom: &str) -> Result<Vec<&str>> {
        in_pool(self.threads, || Ok(self.unknown_among(parse_axiom(axiom, self.names())?.operands())))
    }

    /// The number of logical axioms, imports included.
    pub fn logical_axiom_count(&self) -> usize {
        in_pool(self.threads, || self.owl.axioms.par_iter().filter(|axiom| axiom.op.is_logical_axiom()).count())
    }

    pub(crate) fn from_owl(owl: elkhorn_owl::Ontology, threads: usize) -> Ontology {
        let (labels, names) = (OnceLock::new(), OnceLock::new());
        Ontology { owl, threads, load_time: Duration::ZERO, checks_obo: true, language: Language::Any, labels, names }
    }

    /// Another ontology with the settings of this one.
    pub(crate) fn sibling(&self, owl: elkhorn_owl::Ontology) -> Ontology {
        Ontology {
            language: self.language.clone(),
            checks_obo: self.checks_obo,
            ..Ontology::from_owl(owl, self.threads)
        }
    }

    /// After a change of the axioms.
    pub(crate) fn forget_lookups(&mut self) {
        (self.labels, self.names) = (OnceLock::new(), OnceLock::new());
    }

    /// A document of our own making, with this one's prefixes.
    pub(crate) fn derived(&self, terms: Arc<Terms>, axioms: Vec<Axiom>) -> Ontology {
        let header = Header { prefixes: self.owl.prefixes(), ..Header::default() };
        let document = Document { name: "the result".into(), header, axioms: 0..axioms.len(), ..Document::empty() };
        self.sibling(elkhorn_owl::Ontology { terms, axioms, documents: vec![document], warnings: Vec::new() })
    }

    /// Some of its axioms as an ontology, with the labels of their entities.
    pub(crate) fn excerpt(&self, mut axioms: Vec<Axiom>) -> Ontology {
        let (terms, mut subjects) = (self.terms(), HashSet::default());
        for axiom in &axioms {
            axiom.for_each_name(terms, |name, _| _ = subjects.insert(terms.as_kind(name, Kind::Iri)));
        }
        for (subject, label) in self.owl.all_labels().filter(|(subject, _)| subjects.contains(subject)) {
            axioms.push(Axiom::new(Op::AnnotationAssertion, &[Term::LABEL, subject, label]));
        }
        self.derived(self.owl.terms.clone(), axioms)
    }

    pub(crate) fn terms(&self) -> &Terms {
        &self.owl.terms
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Document> {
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
        // Built outside the cell, as the names are.
        self.labels.get().unwrap_or_else(|| {
            let labels = in_pool(self.threads, || self.owl.labels(&self.language));
            self.labels.get_or_init(|| Arc::new(labels))
        })
    }

    pub(crate) fn names(&self) -> &Names {
        // Built outside the cell: a thread that waits for parallel work may take up work that asks for it again.
        self.names.get().unwrap_or_else(|| {
            let names = in_pool(self.threads, || Names::new(&self.owl));
            self.names.get_or_init(|| Arc::new(names))
        })
    }

    /// The entities of one kind, with the built-in ones, sorted.
    pub(crate) fn entities(&self, kind: Kind) -> Vec<Term> {
        let terms = self.terms();
        by_iri(terms, &self.names().entities().filter(|&entity| terms.kind(entity) == Some(kind)).collect::<Vec<_>>())
    }

    /// The IRIs of the entities in these terms that the ontology does not mention.
    pub(crate) fn unknown_among(&self, operands: &[Term]) -> Vec<&str> {
        let (terms, mut unknown) = (self.terms(), Vec::new());
        for &operand in operands {
            terms.for_each_name(operand, &mut |name, kind| {
                let is_new = kind.keyword().is_some() && !self.names().contains(name) && !is_built_in(terms, name);
                if is_new && !unknown.contains(&terms.text(name)) {
                    unknown.push(terms.text(name));
                }
            });
        }
        unknown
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
