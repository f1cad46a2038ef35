//! The pieces of knowledge about one state of an ontology.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use elkhorn_engine::{Completion, Concept, Inverted, Position};
use elkhorn_model::{Axiom, Table, Term};
use foldhash::HashMap;
use parking_lot::Mutex;

use super::hierarchy::Hierarchy;
use crate::ontology::Ontology;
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
}

pub(crate) struct Knowledge {
    pub ontology: Ontology,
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
    pub named_individuals: OnceLock<HashMap<Concept, Vec<Term>>>,
    pub findings: OnceLock<Findings>,
    pub types: OnceLock<Arc<Types>>,
    pub object_properties: OnceLock<Arc<Hierarchy>>,
    pub data_properties: OnceLock<Arc<Hierarchy>>,
    pub assertions: OnceLock<Vec<Axiom>>,
}

impl Knowledge {
    pub fn new(ontology: &Ontology) -> Knowledge {
        let mut times = Report::default();
        times.add_time("load", ontology.load_time);
        Knowledge {
            ontology: ontology.clone(),
            times: Mutex::new(times),
            unclassified_time: Mutex::default(),
            compiled: OnceLock::new(),
            unused: OnceLock::new(),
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
        }
    }

    /// Whether questions gain nothing by waiting for each other. Beyond EL they may never call for a classification.
    pub fn is_ready(&self) -> bool {
        self.hierarchy.get().is_some() || self.compiled.get().is_some_and(|compiled| !compiled.task.index().is_local())
    }

    pub fn only_report(&self) -> Knowledge {
        Knowledge {
            times: Mutex::new(self.times.lock().clone()),
            unused: self.unused.clone(),
            ..Knowledge::new(&self.ontology)
        }
    }
}
