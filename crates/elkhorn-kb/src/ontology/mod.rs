//! An ontology in memory.

mod annotations;
mod dependents;
mod display;
mod edits;
mod locality;
mod losses;
mod modules;
mod own;
mod write;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use elkhorn_model::{Axiom, Kind, Op, Table, Term, Terms};
use elkhorn_owl::text::{Names, Unknown, parse_axiom};
use elkhorn_owl::vocabulary::is_built_in;
use elkhorn_owl::{Document, Header, Language, Prefixes};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::canonical::canonical_copy;
use crate::error::{Error, Result};
use crate::iri_order::by_iri;
use crate::pool::{cached_in_pool, in_pool};
use annotations::Annotated;
pub use annotations::{Annotation, Synonym};
pub use display::one_line;
pub(crate) use edits::Changes;
use edits::Edits;
use modules::Watchers;
pub use write::Writing;

/// An axiom of an ontology. Edits of other axioms do not change it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AxiomId(u32);

impl AxiomId {
    pub(crate) fn at(index: usize) -> AxiomId {
        AxiomId(index as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// Documents as they were loaded or made, and the look-ups that all their edited states share.
struct Loaded {
    owl: elkhorn_owl::Ontology,
    names: OnceLock<Names>,
    watchers: OnceLock<Watchers>,
    users: OnceLock<Table<AxiomId>>,
    /// Sorted by the hash of the axiom.
    by_content: OnceLock<Vec<(u32, AxiomId)>>,
}

/// What an ontology holds at one time. It never changes.
struct State {
    loaded: Arc<Loaded>,
    edits: Edits,
    edited: OnceLock<elkhorn_owl::Ontology>,
    names: OnceLock<Names>,
    labels: OnceLock<Arc<HashMap<Term, Term>>>,
    annotated: OnceLock<Annotated>,
}

impl State {
    fn new(loaded: Arc<Loaded>, edits: Edits) -> State {
        let (edited, names, labels, annotated) = Default::default();
        State { loaded, edits, edited, names, labels, annotated }
    }

    fn of(owl: elkhorn_owl::Ontology) -> State {
        State::new(Arc::new(Loaded::of(owl)), Edits::default())
    }
}

impl Loaded {
    fn of(owl: elkhorn_owl::Ontology) -> Loaded {
        Loaded {
            owl,
            names: OnceLock::new(),
            watchers: OnceLock::new(),
            users: OnceLock::new(),
            by_content: OnceLock::new(),
        }
    }
}

/// One or more documents, with their imports. It is cheap to clone.
#[derive(Clone)]
pub struct Ontology {
    state: Arc<State>,
    pub threads: usize,
    pub load_time: Duration,
    language: Language,
}

impl Ontology {
    /// What a name in a question can stand for.
    const NAMED_KINDS: [Kind; 4] = [Kind::Class, Kind::ObjectProperty, Kind::DataProperty, Kind::NamedIndividual];

    /// The documents with all edits. After an edit this copies the axioms, once.
    pub fn owl(&self) -> &elkhorn_owl::Ontology {
        if self.state.edits.len() == 0 {
            return self.loaded();
        }
        cached_in_pool(&self.state.edited, self.threads, || self.with_edits())
    }

    /// For a result that is being put together. The look-ups start again.
    pub fn owl_mut(&mut self) -> &mut elkhorn_owl::Ontology {
        let is_own = Arc::get_mut(&mut self.state)
            .is_some_and(|state| state.edits.len() == 0 && Arc::get_mut(&mut state.loaded).is_some());
        let owl = if is_own { std::mem::take(self.unshared()) } else { self.with_edits() };
        self.state = Arc::new(State::of(owl));
        self.unshared()
    }

    fn unshared(&mut self) -> &mut elkhorn_owl::Ontology {
        let loaded = Arc::get_mut(&mut self.state).and_then(|state| Arc::get_mut(&mut state.loaded));
        &mut loaded.expect("nobody else has this state").owl
    }

    /// Without the edits, which change only the axioms.
    fn loaded(&self) -> &elkhorn_owl::Ontology {
        &self.state.loaded.owl
    }

    /// Whether this is a clone of the other, and neither was edited since.
    pub(crate) fn is_same(&self, other: &Ontology) -> bool {
        Arc::ptr_eq(&self.state, &other.state)
    }

    pub fn store(&self) -> Arc<Terms> {
        self.loaded().terms.clone()
    }

    pub fn prefixes(&self) -> Prefixes {
        self.loaded().prefixes()
    }

    /// Their ranges of axioms hold only in [`Ontology::owl`].
    pub(crate) fn documents(&self) -> &[Document] {
        &self.loaded().documents
    }

    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.loaded().warnings.iter().map(String::as_str)
    }

    pub fn label(&self, iri: &str) -> Option<&str> {
        self.labels().get(&self.terms().name(Kind::Iri, iri)).map(|&label| self.terms().text(label))
    }

    pub fn find(&self, name: &str) -> Result<Option<&str>> {
        let found = self
            .names()
            .find(&Self::NAMED_KINDS, name, Unknown::Refuse)
            .map_err(|cause| Error::input("the name", cause))?;
        Ok(found.map(|entity| self.terms().text(entity)))
    }

    /// The IRI of an entity of one kind. The error for an unknown name suggests others.
    pub fn resolve(&self, kind: Kind, name: &str) -> Result<&str> {
        let found = self.names().resolve(&[kind], name, Unknown::Refuse);
        Ok(self.terms().text(found.map_err(|cause| Error::input("the name", cause))?))
    }

    pub fn set_language(&mut self, language: Language) {
        self.language = language;
        self.state = Arc::new(State::new(self.state.loaded.clone(), self.state.edits.clone()));
    }

    pub fn new_names(&self, axiom: &str) -> Result<Vec<&str>> {
        in_pool(self.threads, || Ok(self.unknown_among(parse_axiom(axiom, self.names())?.operands())))
    }

    pub fn logical_axiom_count(&self) -> usize {
        let is_logical = |axiom: &&Axiom| axiom.op.is_logical_axiom();
        let loaded = in_pool(self.threads, || self.loaded().axioms.par_iter().filter(is_logical).count());
        let Edits { added, removed } = &self.state.edits;
        loaded + added.values().filter(is_logical).count()
            - removed.iter().map(|&id| self.axiom(id)).filter(is_logical).count()
    }

    pub fn from_owl(owl: elkhorn_owl::Ontology, threads: usize) -> Ontology {
        Ontology { state: Arc::new(State::of(owl)), threads, load_time: Duration::ZERO, language: Language::Any }
    }

    /// Another ontology with the settings of this one.
    pub fn sibling(&self, owl: elkhorn_owl::Ontology) -> Ontology {
        Ontology { language: self.language.clone(), ..Ontology::from_owl(owl, self.threads) }
    }

    /// A document of our own making, with this one's prefixes.
    pub fn derived(&self, terms: Arc<Terms>, axioms: Vec<Axiom>) -> Ontology {
        let header = Header { prefixes: self.prefixes(), ..Header::default() };
        let document = Document { name: "the result".into(), header, axioms: 0..axioms.len(), ..Document::empty() };
        self.sibling(elkhorn_owl::Ontology { terms, axioms, documents: vec![document], warnings: Vec::new() })
    }

    /// Some of its axioms as an ontology, with the labels of their entities.
    pub fn excerpt(&self, mut axioms: Vec<Axiom>) -> Ontology {
        let (terms, mut subjects) = (self.terms(), HashSet::default());
        for axiom in &axioms {
            axiom.for_each_name(terms, |name, _| subjects.extend([terms.as_kind(name, Kind::Iri)]));
        }
        for (subject, label) in self.owl().all_labels().filter(|(subject, _)| subjects.contains(subject)) {
            axioms.push(Axiom::new(Op::AnnotationAssertion, &[Term::LABEL, subject, label]));
        }
        self.derived(self.store(), axioms)
    }

    pub fn terms(&self) -> &Terms {
        &self.loaded().terms
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Document> {
        self.documents().iter().filter(|document| document.is_input)
    }

    /// The axioms of the inputs, without those of imports.
    pub fn own_axioms(&self) -> &[Axiom] {
        let owl = self.owl();
        &owl.axioms
            [..owl.documents.iter().rfind(|document| document.is_input).map_or(0, |document| document.axioms.end)]
    }

    /// The first input's header, with the imports that no input stands in for.
    pub fn header(&self) -> Header {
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

    pub fn labels(&self) -> &HashMap<Term, Term> {
        cached_in_pool(&self.state.labels, self.threads, || Arc::new(self.owl().labels(&self.language))).as_ref()
    }

    pub fn names(&self) -> &Names {
        let loaded = cached_in_pool(&self.state.loaded.names, self.threads, || Names::new(self.loaded()));
        let Edits { added, removed } = &self.state.edits;
        self.state.names.get_or_init(|| loaded.edited(added.values(), removed.iter().map(|&id| self.axiom(id))))
    }

    /// The entities of one kind, with the built-in ones, sorted.
    pub fn entities(&self, kind: Kind) -> Vec<Term> {
        let terms = self.terms();
        by_iri(terms, &self.names().entities().filter(|&entity| terms.kind(entity) == Some(kind)).collect::<Vec<_>>())
    }

    /// The IRIs of the entities in these terms that the ontology does not mention.
    pub fn unknown_among(&self, operands: &[Term]) -> Vec<&str> {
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

    /// All but the annotations, in a store whose ids do not depend on how threads met.
    pub fn canonical_copy(&self) -> (Arc<Terms>, Vec<Axiom>) {
        canonical_copy(self.terms(), self.owl().axioms.iter().filter(|axiom| !axiom.op.is_annotation_axiom()).collect())
    }
}
