//! A completion that has all the facts of its goals.

use std::ops::Deref;
use std::sync::Arc;

use elkhorn_model::{DataRange, Term};
use rayon::prelude::*;

use super::{Completion, Indexed, Result};
use crate::concept::Concept;
use crate::control::Control;
use crate::graph::{self, Edge, Graph};
use crate::index::flag;

/// The subsumers of ⊤, of the individuals and of some goals.
pub struct Entailments(Completion);

impl Deref for Entailments {
    type Target = Completion;

    fn deref(&self) -> &Completion {
        &self.0
    }
}

impl Entailments {
    /// Saturates ⊤, the individuals and `goals`, and only what those depend on.
    pub fn new(indexed: &Indexed, goals: &[Term], control: Control) -> Result<Entailments> {
        let goals: Vec<Concept> = goals.par_iter().map(|&goal| indexed.index.id(goal)).collect();
        Completion::new(indexed.start(control), &goals).map(Entailments)
    }

    /// Whether `goal ⊑ subsumer`, for a subsumer that occurs negatively.
    pub fn is_below(&self, goal: Term, subsumer: Term) -> bool {
        self.is_unsatisfiable(goal) || self.subsumers(self.index().id(goal)).contains(&self.index().id(subsumer))
    }

    /// Of a goal, an individual or an element of [`Entailments::graph`]. One that is unsatisfiable is given only ⊥.
    pub fn subsumers(&self, element: Concept) -> &[Concept] {
        self.all_facts(element)
    }

    /// Whether an element is some individual.
    pub fn is_individual(&self, element: Concept) -> bool {
        self.subsumers(element).iter().any(|&fact| self.index().has(fact, flag::NOMINAL))
    }

    /// What is known of each data value of an element, with each property that leads to it.
    pub fn data_values(&self, element: Concept) -> Vec<(Term, DataRange)> {
        let successors = self.index().data.merged_successors(self.subsumers(element).iter().copied());
        successors
            .iter()
            .flat_map(|successor| successor.properties.iter().map(|&p| (p, successor.range.clone())))
            .collect()
    }

    /// Whether an instance of this goal would tell more about the individuals or about everything.
    pub fn is_conditional(&self, goal: Term) -> bool {
        self.conditional.contains_key(&self.index().id(goal))
    }

    /// The elements that `roots` reach. The distinct roots come first, in their order.
    pub fn graph(&mut self, roots: &[Term]) -> Result<Graph> {
        let roots: Vec<Concept> = roots.iter().map(|&root| self.index().id(root)).collect();
        Graph::new(Arc::get_mut(&mut self.0.saturation).expect("a layer borrows its completion"), &roots)
    }

    /// `edges` with all that the role axioms add to them, sorted, and without inverse roles.
    pub fn close_edges(&self, elements: usize, edges: &[Edge]) -> Vec<Edge> {
        let roles = &self.index().roles;
        let turned = |edge: Edge| Edge { source: edge.target, role: edge.role.inverse(), target: edge.source };
        let chains: Vec<usize> = (0..roles.chains.len()).collect();
        let both_ways = edges.iter().flat_map(|&edge| [edge, turned(edge)]);
        let composed = graph::compose(roles, &chains, elements, both_ways.clone());
        let raised = both_ways
            .chain(composed)
            .flat_map(|edge| roles.supers(edge.role).iter().map(move |&role| Edge { role, ..edge }));
        let mut closed: Vec<Edge> = raised.filter(|edge| !edge.role.is_inverse()).collect();
        closed.sort_unstable();
        closed.dedup();
        closed
    }
}
