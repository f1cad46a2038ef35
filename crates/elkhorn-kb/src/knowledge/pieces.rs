//! The pieces of knowledge about one state of an ontology.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use elkhorn_engine::{Completion, Concept, Inverted, Position, RelationModel};
use elkhorn_model::{Axiom, Table, Term};
use foldhash::HashMap;
use parking_lot::Mutex;

use super::hierarchy::Hierarchy;
use crate::ontology::Ontology;
use crate::proof::Proof;
use crate::relations::Objects;
use crate::report::{Remark, Report, Unused};
use crate::task::Task;

/// Whether the ontology has a model, and what is unsatisfiable in it, sorted by IRI.
pub struct Findings {
    pub consistent: bool,
    pub classes: Vec<Term>,
    pub properties: Vec<Term>,
}

/// The named individuals, sorted by IRI, in the class hierarchy.
pub struct Types {
    pub individuals: Vec<Term>,
    pub direct: Vec<Vec<Position>>,
    /// The first of the individuals that each is equal to.
    pub firsts: Vec<u32>,
    /// The sets of equal individuals, under their first.
    pub equal: Table<u32>,
}

pub(crate) struct Compiled {
    pub task: Task,
    pub remarks: Vec<Remark>,
    pub time: Duration,
    /// Under `Logic::Dl`, unless the Horn logic is complete. Its lemmas are in the index.
    pub proof: Option<Proof>,
}

pub(crate) struct Knowledge {
    pub ontology: Ontology,
    /// What was known before the last edits, until a question takes it over.
    pub earlier: Mutex<Option<Box<Knowledge>>>,
    /// Set if the index is to be one for edits.
    pub expects_edits: OnceLock<()>,
    /// Set once a question was answered that the proof of the hierarchy does not cover.
    pub is_beyond_proof: OnceLock<()>,
    pub times: Mutex<Report>,
    /// What questions have cost that a classification would have served.
    pub unclassified_time: Mutex<Duration>,
    pub compiled: OnceLock<Compiled>,
    pub unused: OnceLock<Arc<[Unused]>>,
    /// Under `Logic::Dl`, the last report. It outlasts the pieces that it was made from.
    pub kept_report: Mutex<Option<Report>>,
    /// A saturation of the individuals alone, and one of all classes too.
    pub individuals: OnceLock<Completion>,
    pub classes: OnceLock<Completion>,
    pub hierarchy: OnceLock<Arc<Hierarchy>>,
    pub inverted: OnceLock<Inverted>,
    pub named_individuals: OnceLock<HashMap<Concept, Vec<Term>>>,
    pub findings: OnceLock<Findings>,
    pub types: OnceLock<Arc<Types>>,
    pub object_properties: OnceLock<Arc<Hierarchy>>,
    pub data_properties: OnceLock<Arc<Hierarchy>>,
    pub assertions: OnceLock<Vec<Axiom>>,
    pub relation_model: OnceLock<Option<Arc<RelationModel>>>,
    /// By object property.
    pub objects: Mutex<HashMap<Term, Arc<Objects>>>,
}

impl Knowledge {
    pub fn new(ontology: &Ontology) -> Knowledge {
        let mut times = Report::default();
        times.add_time("load", ontology.load_time);
        Knowledge {
            ontology: ontology.clone(),
            earlier: Mutex::default(),
            expects_edits: OnceLock::new(),
            is_beyond_proof: OnceLock::new(),
            times: Mutex::new(times),
            unclassified_time: Mutex::default(),
            compiled: OnceLock::new(),
            unused: OnceLock::new(),
            kept_report: Mutex::default(),
            individuals: OnceLock::new(),
            classes: OnceLock::new(),
            hierarchy: OnceLock::new(),
            inverted: OnceLock::new(),
            named_individuals: OnceLock::new(),
            findings: OnceLock::new(),
            types: OnceLock::new(),
            object_properties: OnceLock::new(),
            data_properties: OnceLock::new(),
            assertions: OnceLock::new(),
            relation_model: OnceLock::new(),
            objects: Mutex::default(),
        }
    }

    /// For the same ontology after edits. `earlier` is lost if a question is still using it.
    pub fn after(earlier: Arc<Knowledge>, ontology: &Ontology) -> Knowledge {
        let earlier = Arc::into_inner(earlier)
            .map(|mut earlier| earlier.earlier.get_mut().take().unwrap_or_else(|| Box::new(earlier)));
        Knowledge { earlier: Mutex::new(earlier), ..Knowledge::new(ontology) }
    }

    /// Takes the pieces of an ontology with the same logical content.
    pub fn take_over(&self, other: Knowledge) {
        /// Whether no other thread was first.
        fn fill<T>(cell: &OnceLock<T>, from: OnceLock<T>) -> bool {
            from.into_inner().is_some_and(|piece| cell.set(piece).is_ok())
        }
        if other.expects_edits.get().is_some() {
            self.expects_edits.get_or_init(|| ());
        }
        if other.is_beyond_proof.get().is_some() {
            self.is_beyond_proof.get_or_init(|| ());
        }
        if other.unused.get().is_some_and(|unused| unused.is_empty())
            || self.ontology.shares_labels_with(&other.ontology)
        {
            fill(&self.unused, other.unused);
        }
        // A piece has the ids of those that it was made from.
        if fill(&self.compiled, other.compiled) {
            fill(&self.individuals, other.individuals);
            if fill(&self.classes, other.classes) {
                fill(&self.inverted, other.inverted);
            }
            fill(&self.hierarchy, other.hierarchy);
            fill(&self.named_individuals, other.named_individuals);
        }
        fill(&self.findings, other.findings);
        fill(&self.types, other.types);
        fill(&self.object_properties, other.object_properties);
        fill(&self.data_properties, other.data_properties);
        fill(&self.assertions, other.assertions);
    }

    /// Whether questions gain nothing by waiting for each other. Beyond EL they may never call for a classification.
    pub fn is_ready(&self) -> bool {
        self.hierarchy.get().is_some() || self.compiled.get().is_some_and(|compiled| !compiled.task.index().is_local())
    }

    pub fn only_report(&self) -> Knowledge {
        Knowledge {
            times: Mutex::new(self.times.lock().clone()),
            unused: self.unused.clone(),
            is_beyond_proof: self.is_beyond_proof.clone(),
            kept_report: self.kept_report.lock().clone().into(),
            ..Knowledge::new(&self.ontology)
        }
    }
}
