//! Drives the saturation to a complete answer.

mod demands;
mod entailments;
mod equality;
mod keys;
mod settle;

use std::sync::Arc;

use elkhorn_model::Term;
use foldhash::HashMap;
use rayon::prelude::*;

use crate::bits::Bits;
use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::index::{Index, Pendant, flag};
use crate::saturation::{Facts, Saturation};
pub use entailments::Entailments;
pub use equality::Indexed;
use settle::{Merges, settle};

type Result<T> = std::result::Result<T, Stopped>;

/// A finished saturation. It knows all about the individuals. Of another goal it tells only whether that is satisfiable,
/// and its place in a [`Taxonomy`](crate::Taxonomy). [`Entailments`] and a [`Question`](crate::Question) tell more.
pub struct Completion {
    pub(crate) saturation: Arc<Saturation>,
    pub(crate) consistent: bool,
    /// The facts of the goals that needed assumptions of their own.
    conditional: HashMap<Concept, Box<[Concept]>>,
    /// If the pendants were left out, those of them that are unsatisfiable.
    empty_pendants: Bits,
}

/// The ids of the classes, but for the pendants.
fn goals_among(index: &Index, classes: &[Term]) -> Vec<Concept> {
    let ids = classes.par_iter().map(|&class| index.id(class));
    ids.filter(|goal| !index.pendants.classes.contains(goal.0)).collect()
}

impl Completion {
    fn new(saturation: Saturation, goals: &[Concept]) -> Result<Completion> {
        let index = saturation.index.clone();
        let settled = settle(saturation, goals, Merges::Follow, |_| index.individuals.clone())?;
        Ok(Completion {
            conditional: settled.conditional_facts()?,
            consistent: settled.consistent,
            saturation: Arc::new(settled.saturation),
            empty_pendants: Bits::default(),
        })
    }

    /// Saturates ⊤, the individuals, and only what those depend on.
    pub fn of_individuals(indexed: &Indexed, control: Control) -> Result<Completion> {
        Completion::new(indexed.start(control), &[])
    }

    /// Unless the index is for edits, it keeps less than all the facts of pendants, leaves and fillers, which saves time and
    /// memory.
    pub fn of_classes(indexed: &Indexed, classes: &[Term], control: Control) -> Result<Completion> {
        let (index, mut saturation) = (&indexed.index, indexed.start(control));
        saturation.is_abridged = !index.is_editable();
        let goals = goals_among(index, classes);
        if index.is_editable() {
            // Even in an inconsistent ontology, since an edit may mend it.
            saturation.saturate(&[Concept::THING])?;
            saturation.saturate(&goals)?;
        }
        Ok(Completion::new(saturation, if index.is_editable() { &[] } else { &goals })?.with_empty_pendants())
    }

    fn with_empty_pendants(mut self) -> Completion {
        let is_empty = |completion: &Completion, class| matches!(completion.facts(class), Facts::Unsatisfiable);
        let index = self.index().clone();
        let pendants = &index.pendants.in_order;
        if pendants.par_iter().any(|pendant| is_empty(&self, pendant.parent)) {
            for &Pendant { class, parent } in pendants {
                if is_empty(&self, parent) {
                    self.empty_pendants.insert(class.0);
                }
            }
        }
        self
    }

    pub fn index(&self) -> &Arc<Index> {
        &self.saturation.index
    }

    pub fn is_consistent(&self) -> bool {
        self.consistent
    }

    /// The classes that were left out, each after its parent.
    pub(crate) fn pendants(&self) -> &[Pendant] {
        if self.saturation.is_abridged { &self.index().pendants.in_order } else { &[] }
    }

    #[inline]
    pub(crate) fn facts(&self, id: Concept) -> Facts<'_> {
        if !self.consistent || self.empty_pendants.contains(id.0) {
            return Facts::Unsatisfiable;
        }
        self.conditional.get(&id).map_or_else(|| self.saturation.facts(id), |facts| Facts::of_list(facts))
    }

    fn all_facts(&self, id: Concept) -> &[Concept] {
        match self.facts(id) {
            Facts::All(facts) => facts,
            Facts::Unsatisfiable => &[Concept::NOTHING],
            Facts::Unsaturated | Facts::Leaf { .. } | Facts::Filler | Facts::Pendant => {
                unreachable!("only goals are asked for all their facts")
            }
        }
    }

    pub fn is_unsatisfiable(&self, goal: Term) -> bool {
        match self.facts(self.index().id(goal)) {
            Facts::Unsatisfiable => true,
            Facts::All(_) | Facts::Leaf { .. } | Facts::Filler | Facts::Pendant => false,
            Facts::Unsaturated => unreachable!("only goals are asked about"),
        }
    }

    /// The subsumers of an individual, which are never abridged.
    pub fn types(&self, individual: Term) -> &[Concept] {
        self.all_facts(self.index().id(individual))
    }

    /// The ids of the individuals that this one is equal to, with its own.
    pub fn equals(&self, individual: Term) -> impl Iterator<Item = Concept> {
        self.types(individual).iter().copied().filter(|&fact| self.index().has(fact, flag::NOMINAL))
    }
}
