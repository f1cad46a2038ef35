//! Tries parts of a module against conclusions, each in the weakest logic that does.

use std::cell::RefCell;
use std::sync::Arc;

use elkhorn_model::{Axiom, Logic, Terms};
use foldhash::HashMap;

use super::pinpoint::{Set, shrink};
use crate::answer::Answer;
use crate::entail::follow_by_rules;
use crate::error::{Error, Result};
use crate::knowledge::Asker;
use crate::ontology::{AxiomId, Ontology};
use crate::options::Options;

/// The cost of a run grows with its store, so the module gets a small one.
pub(crate) struct Trial<'o> {
    ontology: &'o Ontology,
    terms: Arc<Terms>,
    axioms: Vec<Axiom>,
    goals: Vec<Axiom>,
    options: Options,
}

impl<'o> Trial<'o> {
    pub fn new(ontology: &'o Ontology, module: &[AxiomId], conclusions: &[&Axiom], options: &Options) -> Trial<'o> {
        let terms = Arc::new(Terms::default());
        let axioms = module.iter().map(|&at| ontology.axiom(at).copy_to(ontology.terms(), &terms)).collect();
        let goals = conclusions.iter().map(|conclusion| conclusion.copy_to(ontology.terms(), &terms)).collect();
        Trial {
            ontology,
            terms,
            axioms,
            goals,
            options: Options { control: options.control.quiet(), ..options.clone() },
        }
    }

    /// For each conclusion, the answer of one logic from the axioms at these places of the module.
    fn answers(&self, logic: Logic, set: &[usize]) -> Result<Vec<Answer>> {
        let axioms: Vec<Axiom> = set.iter().map(|&at| self.axioms[at].clone()).collect();
        if logic == Logic::Dl {
            return Asker::new(&self.ontology.derived(self.terms.clone(), axioms), &self.options).answers(&self.goals);
        }
        match follow_by_rules(&self.terms, &axioms, &self.goals, &Options { logic, ..self.options.clone() }) {
            Err(Error::TooManyContexts(_)) if self.options.logic == Logic::Dl => {
                Ok(vec![Answer::Unknown; self.goals.len()])
            }
            answers => answers,
        }
    }

    /// The weakest logic in which they all follow, if any.
    fn weakest(&self, set: &[usize]) -> Result<Option<Logic>> {
        for logic in [Logic::El, Logic::Horn, Logic::Dl] {
            match self.answers(logic, set)?.into_iter().fold(Answer::Yes, Answer::and) {
                Answer::Yes => return Ok(Some(logic)),
                Answer::Unknown if logic != self.options.logic => {}
                Answer::Unknown | Answer::No => break,
            }
        }
        Ok(None)
    }

    pub fn suffices(&self, set: &[usize]) -> Result<bool> {
        Ok(self.weakest(set)?.is_some())
    }

    /// A part of `candidates` that suffices together with `given`, and is minimal in the weakest logic in which all do.
    pub fn needed(&self, given: &[usize], candidates: &[usize]) -> Result<Option<Set>> {
        let Some(logic) = self.weakest(&[given, candidates].concat())? else { return Ok(None) };
        let suffices = |set: &[usize]| Ok(self.answers(logic, set)?.iter().all(|&answer| answer == Answer::Yes));
        shrink(&mut given.to_vec(), true, candidates, &suffices).map(Some)
    }

    /// The same, from which nothing can be left out in any logic. A search may prove from fewer axioms what it cannot from
    /// more, so this goes on until nothing changes.
    pub fn minimal(&self, given: &[usize], candidates: &[usize]) -> Result<Option<Set>> {
        let Some(mut set) = self.needed(given, candidates)? else { return Ok(None) };
        let is_monotone = self.options.logic == Logic::El || self.is_in_el(&[given, &set].concat());
        let mut at = 0;
        while at < set.len() && !is_monotone {
            if self.suffices(&[given, &set[..at], &set[at + 1..]].concat())? {
                set.remove(at);
                at = 0;
            } else {
                at += 1;
            }
        }
        Ok(Some(set))
    }

    fn is_in_el(&self, set: &[usize]) -> bool {
        let axioms: Vec<Axiom> = set.iter().map(|&at| self.axioms[at].clone()).collect();
        elkhorn_owl::normalize::normalize(&self.terms, &[&axioms, &self.goals], &[], Logic::El).shortfalls.is_empty()
    }

    /// [`Trial::needed`] for each conclusion on its own. Their searches mostly try the same parts, so each is run only once.
    pub fn needed_for_each(&self, given: &[usize], candidates: &[usize]) -> Result<Vec<Set>> {
        let logic = self.weakest(&[given, candidates].concat())?.unwrap_or(self.options.logic);
        let tried = RefCell::new(HashMap::<Set, Vec<Answer>>::default());
        let suffices_for = |goal: usize, set: &[usize]| {
            let (part, mut tried) = (&set[given.len()..], tried.borrow_mut());
            if !tried.contains_key(part) {
                tried.insert(part.to_vec(), self.answers(logic, set)?);
            }
            Ok(tried[part][goal] == Answer::Yes)
        };
        let needed = |goal| shrink(&mut given.to_vec(), true, candidates, &|set| suffices_for(goal, set));
        (0..self.goals.len()).map(needed).collect()
    }
}
