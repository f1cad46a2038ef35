//! What each class and individual is related to.

use std::sync::{Arc, OnceLock};

use elkhorn_engine::{Concept, Position, RelationModel, Scratch, Walk};
use elkhorn_model::{Polarity, Table, Term, reach};
use elkhorn_owl::normalize::Probe;
use foldhash::HashMap;
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::knowledge::{Asker, Hierarchy, Types};
use crate::pool::cached;

enum Source {
    Walk(Box<Walk>),
    /// By subject, the most specific objects.
    Listed(Vec<Vec<Position>>),
}

/// The objects of one property.
pub(crate) struct Objects {
    source: Source,
    /// By node, the nodes that have it as a most specific object.
    subjects: OnceLock<Table<Position>>,
}

/// The objects of some properties. Subjects are numbered: the classes by their positions, and then the individuals.
#[derive(Clone)]
pub struct Related {
    pub hierarchy: Arc<Hierarchy>,
    pub types: Arc<Types>,
    pub properties: Vec<Term>,
    objects: Vec<Arc<Objects>>,
}

impl Related {
    pub fn subject_count(&self) -> usize {
        self.hierarchy.entities.len() + self.types.individuals.len()
    }

    pub fn subject(&self, subject: usize) -> Term {
        match subject.checked_sub(self.hierarchy.entities.len()) {
            Some(individual) => self.types.individuals[individual],
            None => self.hierarchy.entities[subject],
        }
    }

    /// Some nodes, in no order. The objects are just those at or above them.
    pub(crate) fn lowest_objects(&self, subject: usize, property: usize, scratch: &mut Scratch) -> Vec<Position> {
        match &self.objects[property].source {
            Source::Walk(walk) => walk.objects(subject, scratch),
            Source::Listed(lists) => lists[subject].clone(),
        }
    }

    /// The nodes that a satisfiable subject is related to by the property at this place, sorted. The top node is among
    /// them only if it has a class besides `owl:Thing`.
    pub fn objects(&self, subject: usize, property: usize, direct: bool, scratch: &mut Scratch) -> Vec<Position> {
        let (order, lowest) = (&self.hierarchy.order, &self.lowest_objects(subject, property, scratch));
        if lowest.is_empty() {
            return Vec::new();
        }
        let mut nodes =
            if direct { scratch.most_specific(order, lowest) } else { scratch.with_ancestors(order, lowest) };
        if order.members(order.top).len() == 1 {
            nodes.retain(|&node| node != order.top);
        }
        nodes
    }

    /// The nodes that steps up the hierarchy and along the properties lead to.
    pub fn ancestors(&self, node: Position) -> Vec<Position> {
        let mut scratch = Scratch::default();
        reach([node], |node| {
            let objects = (0..self.properties.len()).flat_map(|at| self.objects(node.index(), at, true, &mut scratch));
            objects.chain(self.hierarchy.order.parents(node).iter().copied()).collect::<Vec<_>>()
        })
        .split_off(1)
    }

    /// The nodes from which such steps lead to this one.
    pub fn descendants(&self, node: Position) -> Vec<Position> {
        let inverted: Vec<&Table<Position>> = (0..self.properties.len()).map(|at| self.subjects(at)).collect();
        reach([node], |node| {
            let subjects = inverted.iter().flat_map(move |subjects| subjects.get(node.0));
            subjects.chain(self.hierarchy.order.children(node)).copied()
        })
        .split_off(1)
    }

    fn subjects(&self, property: usize) -> &Table<Position> {
        let invert = || {
            let nodes: Vec<Position> =
                self.hierarchy.nodes().filter(|&node| node != self.hierarchy.order.bottom).collect();
            let parts: Vec<&[Position]> = nodes.chunks(256).collect();
            Ok::<_, std::convert::Infallible>(Table::group(self.hierarchy.entities.len(), &parts, |nodes, out| {
                let mut scratch = Scratch::default();
                for &node in *nodes {
                    for object in self.objects(node.index(), property, true, &mut scratch) {
                        out.add(object.0, node);
                    }
                }
            }))
        };
        let Ok(subjects) = cached(&self.objects[property].subjects, invert);
        subjects
    }
}

impl Asker<'_> {
    /// For object properties of the ontology.
    pub fn related(&self, properties: Vec<Term>) -> Result<Related> {
        if !self.hierarchy()?.consistent {
            return Err(Error::Inconsistent);
        }
        if !properties.is_empty() {
            self.leave_proof();
        }
        let (hierarchy, types) = (self.hierarchy()?.clone(), self.realization()?.types);
        let subjects = || [&hierarchy.entities[..], &types.individuals].concat();
        let mut missing = properties.clone();
        missing.retain(|property| !self.knowledge.objects.lock().contains_key(property));
        if !missing.is_empty() {
            let walks: Vec<Option<Walk>> = self.timed("relations", || {
                let model = cached(&self.knowledge.relation_model, || -> Result<_> {
                    let model =
                        RelationModel::new(self.classes()?, &hierarchy.order, &subjects(), &self.options.control)?;
                    Ok(model.map(Arc::new))
                })?;
                let walk = |&property: &Term| {
                    self.check()?;
                    Ok(model.as_ref().and_then(|model| Walk::new(model, &hierarchy.order, property)))
                };
                missing.par_iter().with_max_len(1).map(walk).collect::<Result<_>>()
            })?;
            for (property, walk) in missing.into_iter().zip(walks) {
                let source = match walk {
                    Some(walk) => Source::Walk(Box::new(walk)),
                    None => Source::Listed(self.list_objects(property, &hierarchy, &subjects())?),
                };
                self.knowledge.objects.lock().insert(property, Arc::new(Objects { source, subjects: OnceLock::new() }));
            }
        }
        let objects = properties.iter().map(|property| self.knowledge.objects.lock()[property].clone()).collect();
        Ok(Related { hierarchy, types, properties, objects })
    }

    /// Where no one model has all paths, a saturation of its own looks for `∃property.D`, for each class `D`.
    fn list_objects(&self, property: Term, hierarchy: &Hierarchy, subjects: &[Term]) -> Result<Vec<Vec<Position>>> {
        let nodes: Vec<Position> = hierarchy.nodes().filter(|&node| node != hierarchy.order.bottom).collect();
        let probe = |&node: &Position| (self.terms().some(property, hierarchy.entity(node)), Polarity::NEGATIVE);
        let probes: Vec<Probe> = nodes.par_iter().map(probe).collect();
        let task = self.task(&[&self.ontology.owl().axioms], &probes)?;
        let entailments = self.timed("saturate", || task.saturate(&hierarchy.entities, &self.options))?;
        let mut sought = HashMap::<Concept, Vec<Position>>::default();
        for (&(probe, _), node) in probes.iter().zip(nodes) {
            sought.entry(task.index().id(probe)).or_default().push(node);
        }
        let objects = |scratch: &mut Scratch, &subject: &Term| {
            let facts = entailments.subsumers(task.index().id(subject));
            let nodes: Vec<Position> = facts.iter().filter_map(|fact| sought.get(fact)).flatten().copied().collect();
            scratch.most_specific(&hierarchy.order, &nodes)
        };
        Ok(subjects.par_iter().map_init(Scratch::default, objects).collect())
    }
}
