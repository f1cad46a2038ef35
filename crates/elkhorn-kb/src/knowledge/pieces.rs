//! The pieces of knowledge about one state of an ontology.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use elkhorn_engine::{Completion, Concept, Inverted, Position, RelationModel, Walk};
use elkhorn_model::{Axiom, Logic, Table, Term, Terms};
use foldhash::{HashMap, HashSet};
use parking_lot::Mutex;

use super::hierarchy::Hierarchy;
use crate::answer::Answer;
use crate::ontology::Ontology;
use crate::report::{Remark, Report, Unused};
use crate::search::Proof;
use crate::task::Task;

/// Whether the ontology has a model, and what is unsatisfiable in it, sorted by IRI.
pub struct Findings {
    pub consistent: Answer,
    pub classes: Vec<Term>,
    pub properties: Vec<Term>,
}

/// The named individuals, sorted by IRI, in the class hierarchy.
#[derive(Debug)]
pub struct Types {
    pub individuals: Vec<Term>,
    pub direct: Vec<Vec<Position>>,
    /// The first of the individuals that each is equal to.
    pub firsts: Vec<u32>,
    /// The sets of equal individuals, under their first.
    pub equal: Table<u32>,
}

/// What holds of individuals only by cases.
#[derive(Default)]
pub(crate) struct Cases {
    pub types: HashMap<Term, Vec<Position>>,
    pub equal: HashMap<Term, Vec<Term>>,
}

/// Where the rules find the objects of one property.
pub(crate) enum Inferred {
    Walk(Box<Walk>),
    /// By subject, the most specific objects.
    Listed(Vec<Vec<Position>>),
}

/// The objects of one property.
pub(crate) struct Objects {
    pub inferred: Inferred,
    /// By subject, those that only a search finds.
    pub by_cases: HashMap<usize, Vec<Position>>,
    pub doubt: Report,
    /// By node, the nodes that have it as a most specific object.
    pub subjects: OnceLock<Table<Position>>,
}

pub(crate) struct Compiled {
    pub task: Task,
    /// The axioms that the logic cannot use. With a search there are none.
    pub remarks: Vec<Remark>,
    pub time: Duration,
    /// The search, if rules alone may miss something.
    pub proof: Option<Proof>,
    /// If the search was only about a part, the names that the rules may fall short of.
    pub scope: Option<HashSet<Term>>,
    /// What searches found. It is in the index.
    pub lemmas: Vec<Axiom>,
    /// The classes that may have further superclasses.
    pub doubt: Report,
    /// Whether those rules are known to need too many contexts.
    pub is_beyond_horn_rules: bool,
}

impl Compiled {
    pub fn new(task: Task) -> Compiled {
        Compiled {
            task,
            remarks: Vec::new(),
            time: Duration::ZERO,
            proof: None,
            scope: None,
            lemmas: Vec::new(),
            doubt: Report::default(),
            is_beyond_horn_rules: false,
        }
    }

    /// Whether the shared saturation of a class expression or an individual is a model of the axioms.
    pub fn do_rules_suffice_for(&self, terms: &Terms, subject: Term) -> bool {
        let Some(scope) = &self.scope else { return self.remarks.is_empty() && self.proof.is_none() };
        let mut is_outside = true;
        terms.for_each_name(subject, &mut |name, _| is_outside &= !scope.contains(&name));
        is_outside
    }
}

/// A piece, with what it leaves open.
type Bounded<T> = OnceLock<(T, Report)>;

pub(crate) struct Knowledge {
    pub ontology: Ontology,
    pieces: Pieces,
}

#[derive(Default)]
pub(crate) struct Pieces {
    /// What was known before the last edits, until a question takes it over.
    pub earlier: Mutex<Option<Box<Knowledge>>>,
    /// Set if the index is to be one for edits.
    pub expects_edits: OnceLock<()>,
    pub times: Mutex<Report>,
    /// What questions have cost that a classification would have served.
    pub unclassified_time: Mutex<Duration>,
    pub compiled: OnceLock<Compiled>,
    pub unused: OnceLock<Arc<[Unused]>>,
    /// A saturation of the individuals alone, and one of all classes too.
    pub individuals: OnceLock<Completion>,
    pub classes: OnceLock<Completion>,
    pub hierarchy: OnceLock<Arc<Hierarchy>>,
    pub inverted: OnceLock<Inverted>,
    /// The hierarchy as an ontology, after an edit that the index could not take.
    pub skeleton: OnceLock<Arc<Knowledge>>,
    pub named_individuals: OnceLock<HashMap<Concept, Vec<Term>>>,
    pub findings: Bounded<Findings>,
    pub cases: Bounded<Cases>,
    pub types: Bounded<Arc<Types>>,
    pub object_properties: Bounded<Arc<Hierarchy>>,
    pub data_properties: Bounded<Arc<Hierarchy>>,
    pub assertions: Bounded<Vec<Axiom>>,
    pub relation_model: OnceLock<Option<Arc<RelationModel>>>,
    /// By object property.
    pub objects: Mutex<HashMap<Term, Arc<Objects>>>,
    /// What the rules of a logic make of the ontology with its lemmas.
    pub by_rules: Mutex<HashMap<Logic, Arc<Knowledge>>>,
}

impl std::ops::Deref for Knowledge {
    type Target = Pieces;

    fn deref(&self) -> &Pieces {
        &self.pieces
    }
}

impl Knowledge {
    pub fn new(ontology: &Ontology) -> Knowledge {
        let pieces = Pieces::default();
        pieces.times.lock().add_time("load", ontology.load_time);
        Knowledge { ontology: ontology.clone(), pieces }
    }

    /// For the same ontology after edits. `earlier` is lost if a question is still using it.
    pub fn after(earlier: Arc<Knowledge>, ontology: &Ontology) -> Knowledge {
        let knowledge = Knowledge::new(ontology);
        if let Some(earlier) = Arc::into_inner(earlier) {
            // If no question came between two edits, the state before the first has all that is known.
            let oldest = earlier.earlier.lock().take();
            *knowledge.earlier.lock() = Some(oldest.unwrap_or_else(|| Box::new(earlier)));
        }
        knowledge
    }

    pub fn into_pieces(self) -> Pieces {
        self.pieces
    }

    /// Takes the pieces of an ontology with the same logical content. Those with words stay only if the labels do.
    pub fn take_over(&self, other: Pieces, has_same_labels: bool) {
        /// Whether no other thread was first.
        fn fill<T>(cell: &OnceLock<T>, from: OnceLock<T>) -> bool {
            from.into_inner().is_some_and(|piece| cell.set(piece).is_ok())
        }
        fn fill_if_proven<T>(cell: &Bounded<T>, from: Bounded<T>) {
            if from.get().is_some_and(|(_, doubt)| doubt.is_complete()) {
                fill(cell, from);
            }
        }
        fill(&self.expects_edits, other.expects_edits);
        fill(&self.skeleton, other.skeleton);
        if has_same_labels || other.unused.get().is_some_and(|unused| unused.is_empty()) {
            fill(&self.unused, other.unused);
        }
        // A piece has the ids of those that it was made from.
        let has_words = other.compiled.get().is_some_and(|compiled| !compiled.doubt.is_complete());
        if (has_same_labels || !has_words) && fill(&self.compiled, other.compiled) {
            fill(&self.individuals, other.individuals);
            if fill(&self.classes, other.classes) {
                fill(&self.inverted, other.inverted);
            }
            fill(&self.hierarchy, other.hierarchy);
            fill(&self.named_individuals, other.named_individuals);
        }
        fill_if_proven(&self.findings, other.findings);
        fill_if_proven(&self.cases, other.cases);
        fill_if_proven(&self.types, other.types);
        fill_if_proven(&self.object_properties, other.object_properties);
        fill_if_proven(&self.data_properties, other.data_properties);
        fill_if_proven(&self.assertions, other.assertions);
    }

    /// Whether questions gain nothing by waiting for each other. Beyond EL they may never call for a classification.
    pub fn is_ready(&self) -> bool {
        self.hierarchy.get().is_some()
            || self.skeleton.get().is_some()
            || self.compiled.get().is_some_and(|compiled| !compiled.task.index().is_local())
    }
}
