//! The model that the contexts add up to.

use elkhorn_model::reach;
use foldhash::HashMap;

use super::contexts::{Id, State};
use super::solver::Solver;
use crate::clauses::Meaning;
use crate::model::{Edge, Model, Node};

impl Solver<'_> {
    /// The context whose node stands for this one's element, if it has a model.
    fn element(&self, id: Id) -> Option<Id> {
        let mut element = id;
        // Each step leads to a lesser nominal, or ends at a home.
        while let Some(home) = self.contexts[element].individual.map(|nominal| self.homes[&nominal].context) {
            if home == std::mem::replace(&mut element, home) {
                break;
            }
        }
        [id, element].iter().all(|&context| self.contexts[context].state == State::Modelled).then_some(element)
    }

    /// What the individuals and `roots` lead to, and the node of each root. What has no model is just left out: the checker
    /// will miss it.
    pub fn model(&self, roots: &[Id]) -> (Model, Vec<Option<u32>>) {
        let clauses = self.clauses;
        let starts = self.homes.values().map(|home| home.context).chain(roots.iter().copied());
        let successors = |id: Id| self.contexts[id].successors.iter().filter_map(|&successor| self.element(successor));
        let elements = reach(starts.filter_map(|id| self.element(id)), successors);
        let numbers: HashMap<Id, u32> = elements.iter().copied().zip(0..).collect();
        let number = |id: Id| self.element(id).map(|element| numbers[&element]);
        let node = |&id: &Id| {
            let (context, mut node) = (&self.contexts[id], Node::default());
            for atom in context.entailed.iter().chain(&context.chosen) {
                match clauses.meanings[atom.index()] {
                    Meaning::Class(class) => node.classes.push(class),
                    Meaning::Loop(role) => node.loops.push(role),
                    Meaning::Value(property, value) => node.values.push((property, value)),
                    _ => {}
                }
            }
            node.classes.sort_unstable();
            for &successor in &context.successors {
                let roles = self.contexts[successor].seed.holding.iter().filter_map(|&atom| clauses.edge_role(atom));
                node.edges.extend(number(successor).map(|target| Edge { roles: roles.collect(), target }));
            }
            node
        };
        let individuals = self.homes.iter().filter_map(|(nominal, home)| match clauses.meanings[nominal.index()] {
            Meaning::Nominal(individual) => Some((individual, number(home.context)?)),
            _ => None,
        });
        let model = Model {
            nodes: elements.iter().map(node).collect(),
            individuals: individuals.collect(),
            properties: clauses.properties.clone(),
            values: clauses.values.clone(),
        };
        (model, roots.iter().map(|&root| number(root)).collect())
    }
}
