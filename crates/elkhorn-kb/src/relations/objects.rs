//! What each class and individual is related to.

use std::sync::Arc;

use elkhorn_engine::{Position, Scratch};
use elkhorn_model::{Table, Term, reach};

use crate::knowledge::{Hierarchy, Inferred, Objects, Types};
use crate::pool::cached;

/// The objects of some properties. Subjects are numbered: the classes by their positions, and then the individuals.
#[derive(Clone)]
pub struct Related {
    pub hierarchy: Arc<Hierarchy>,
    pub types: Arc<Types>,
    pub properties: Vec<Term>,
    pub(super) objects: Vec<Arc<Objects>>,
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
        let Objects { inferred, by_cases, .. } = &*self.objects[property];
        let mut nodes = match inferred {
            Inferred::Walk(walk) => walk.objects(subject, scratch),
            Inferred::Listed(lists) => lists[subject].clone(),
        };
        nodes.extend(by_cases.get(&subject).into_iter().flatten());
        // Rules that know less may have kept equivalent classes apart.
        nodes.iter_mut().for_each(|node| *node = self.hierarchy.order.node(*node));
        nodes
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
