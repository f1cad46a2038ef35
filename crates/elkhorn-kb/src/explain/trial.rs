//! Tries parts of a module against conclusions.

use std::cell::RefCell;

use elkhorn_model::{Axiom, Terms};
use foldhash::HashMap;

use super::pinpoint::{Set, shrink};
use crate::entail::proves;
use crate::error::Result;
use crate::ontology::{AxiomId, Ontology};
use crate::options::Options;

/// The cost of a run grows with its store, so the module gets a small one.
pub(crate) struct Trial {
    terms: Terms,
    axioms: Vec<Axiom>,
    goals: Vec<Axiom>,
    options: Options,
}

impl Trial {
    pub fn new(ontology: &Ontology, module: &[AxiomId], conclusions: &[&Axiom], options: &Options) -> Trial {
        let (terms, mut options) = (Terms::default(), options.clone());
        let axioms = module.iter().map(|&at| ontology.axiom(at).copy_to(ontology.terms(), &terms)).collect();
        let goals = conclusions.iter().map(|conclusion| conclusion.copy_to(ontology.terms(), &terms)).collect();
        options.control = options.control.quiet();
        Trial { terms, axioms, goals, options }
    }

    /// Whether each conclusion follows from the axioms at these places of the module.
    fn outcomes(&self, set: &[usize]) -> Result<Vec<bool>> {
        let axioms: Vec<Axiom> = set.iter().map(|&at| self.axioms[at].clone()).collect();
        proves(&self.terms, &axioms, &self.goals, &self.options)
    }

    /// Whether they all do.
    pub fn suffices(&self, set: &[usize]) -> Result<bool> {
        Ok(!self.outcomes(set)?.contains(&false))
    }

    /// A minimal part of `candidates` that suffices together with `given`, if all of them do.
    pub fn needed(&self, given: &[usize], candidates: &[usize]) -> Result<Set> {
        shrink(&mut given.to_vec(), true, candidates, &|set| self.suffices(set))
    }

    /// The same for each conclusion on its own. Their searches mostly try the same parts, so each is run only once.
    pub fn needed_for_each(&self, given: &[usize], candidates: &[usize]) -> Result<Vec<Set>> {
        let tried = RefCell::new(HashMap::<Set, Vec<bool>>::default());
        let suffices_for = |goal: usize, set: &[usize]| {
            let (part, mut tried) = (&set[given.len()..], tried.borrow_mut());
            if !tried.contains_key(part) {
                tried.insert(part.to_vec(), self.outcomes(set)?);
            }
            Ok(tried[part][goal])
        };
        let needed = |goal| shrink(&mut given.to_vec(), true, candidates, &|set| suffices_for(goal, set));
        (0..self.goals.len()).map(needed).collect()
    }
}
