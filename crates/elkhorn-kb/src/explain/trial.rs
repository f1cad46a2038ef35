//! Tries parts of a module against a conclusion.

use elkhorn_model::{Axiom, Terms};

use super::pinpoint::{Set, shrink};
use crate::entail::proves;
use crate::error::Result;
use crate::ontology::{AxiomId, Ontology};
use crate::options::Options;

/// The cost of a run grows with its store, so the module gets a small one.
pub(crate) struct Trial {
    terms: Terms,
    axioms: Vec<Axiom>,
    goal: Axiom,
    options: Options,
}

impl Trial {
    pub fn new(ontology: &Ontology, module: &[AxiomId], conclusion: &Axiom, options: &Options) -> Trial {
        let (terms, mut options) = (Terms::default(), options.clone());
        let axioms = module.iter().map(|&at| ontology.axiom(at).copy_to(ontology.terms(), &terms)).collect();
        let goal = conclusion.copy_to(ontology.terms(), &terms);
        options.control = options.control.quiet();
        Trial { terms, axioms, goal, options }
    }

    /// Whether the conclusion follows from the axioms at these places of the module.
    pub fn suffices(&self, set: &[usize]) -> Result<bool> {
        let axioms: Vec<Axiom> = set.iter().map(|&at| self.axioms[at].clone()).collect();
        proves(&self.terms, &axioms, &self.goal, &self.options)
    }

    /// A minimal part of `candidates` that suffices together with `given`, if all of them do.
    pub fn needed(&self, given: &[usize], candidates: &[usize]) -> Result<Set> {
        shrink(&mut given.to_vec(), true, candidates, &|set| self.suffices(set))
    }
}
