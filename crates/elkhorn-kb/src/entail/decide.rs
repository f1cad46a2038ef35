//! Decides goals, each in the cheapest way that is complete for it: by the hierarchy, in the canonical model, or by a
//! saturation of the axioms that can bear on it.

use elkhorn_engine::{Completion, Pattern, Question};
use elkhorn_model::{Logic, Origin, Term};
use elkhorn_owl::normalize::{Probe, value_of};
use rayon::prelude::*;

use super::Answer;
use super::goals::Goal;
use crate::error::Result;
use crate::knowledge::Asker;
use crate::proof::decide;

/// The goals that share one layer of contexts.
const BATCH: usize = 128;

impl Asker<'_> {
    pub(crate) fn pattern(&self, completion: &Completion, class: Term) -> Option<Pattern> {
        Pattern::new(completion.index(), self.terms(), class, value_of)
    }

    pub(super) fn answer(&self, goals: &[Goal]) -> Result<Vec<Answer>> {
        let known: Vec<Option<bool>> = self.with_completion(goals.len(), |completion| {
            let of_batch = |goals: &[Goal]| {
                let mut question = Question::new(completion, &self.options.control);
                goals.iter().map(|goal| self.read_off(completion, &mut question, goal)).collect::<Result<Vec<_>>>()
            };
            Ok(goals.par_chunks(BATCH).map(of_batch).collect::<Result<Vec<_>>>()?.concat())
        })?;
        let unproved = if self.is_complete()? { Answer::No } else { Answer::Unknown };
        let mut answers: Vec<Answer> =
            known.iter().map(|&holds| if holds == Some(true) { Answer::Yes } else { unproved }).collect();
        let open = (0..goals.len()).filter(|&at| known[at].is_none());
        let (together, apart): (Vec<usize>, Vec<usize>) = open.partition(|&at| goals[at].premises.is_empty());
        for group in apart.chunks(1).chain([&together[..]]).filter(|group| !group.is_empty()) {
            let found = self.saturate_module(&group.iter().map(|&at| &goals[at]).collect::<Vec<_>>(), unproved)?;
            for (&at, answer) in group.iter().zip(found) {
                answers[at] = answer;
            }
        }
        if self.options.logic == Logic::Dl {
            self.answer_by_cases(goals, &mut answers)?;
        }
        Ok(answers)
    }

    /// Replaces the answers that are not known.
    fn answer_by_cases(&self, goals: &[Goal], answers: &mut [Answer]) -> Result<()> {
        let open = (0..goals.len()).filter(|&at| answers[at] == Answer::Unknown);
        let (together, apart): (Vec<usize>, Vec<usize>) = open.partition(|&at| goals[at].premises.is_empty());
        for group in apart.chunks(1).chain([&together[..]]).filter(|group| !group.is_empty()) {
            let premises = &goals[group[0]].premises;
            let module =
                self.module_for(premises, &group.iter().flat_map(|&at| goals[at].probes()).collect::<Vec<_>>());
            let subsumptions: Vec<(Term, Term)> =
                group.iter().flat_map(|&at| &goals[at].subsumptions).copied().collect();
            let found = self
                .timed("search", || decide(self.terms(), &[&module, premises], &subsumptions, &self.options.control))?;
            let mut found = found.into_iter();
            for &at in group {
                answers[at] = match found.by_ref().take(goals[at].subsumptions.len()).fold(Answer::Yes, Answer::and) {
                    Answer::No if self.ontology.unread().next().is_some() => Answer::Unknown,
                    answer => answer,
                };
            }
        }
        Ok(())
    }

    /// `None` if what is known does not tell.
    pub(super) fn read_off(
        &self,
        completion: &Completion,
        question: &mut Question,
        goal: &Goal,
    ) -> Result<Option<bool>> {
        if !completion.is_consistent() {
            return Ok(Some(true));
        }
        if !goal.premises.is_empty() {
            return Ok(None);
        }
        let mut holds = Some(true);
        for &(sub, sup) in &goal.subsumptions {
            match self.is_known_below(completion, question, sub, sup)? {
                Some(true) => {}
                Some(false) => return Ok(Some(false)),
                None => holds = None,
            }
        }
        Ok(holds)
    }

    fn is_known_below(
        &self,
        completion: &Completion,
        question: &mut Question,
        sub: Term,
        sup: Term,
    ) -> Result<Option<bool>> {
        if let Some(hierarchy) = self.knowledge.hierarchy.get() {
            let (order, node) =
                (&hierarchy.order, |class| completion.index().class(class).and_then(|id| hierarchy.order.node_of(id)));
            match (node(sub), node(sup)) {
                (Some(sub), _) if sub == order.bottom => return Ok(Some(true)),
                (Some(sub), Some(sup)) => return Ok(Some(sup != order.bottom && order.is_below(sub, sup))),
                _ => {}
            }
        }
        if let (Some(_), Some(class)) = (completion.index().individual(sub), completion.index().class(sup)) {
            return Ok(Some(completion.types(sub).contains(&class)));
        }
        match (self.pattern(completion, sub), self.pattern(completion, sup)) {
            (Some(sub), Some(sup)) => Ok(question.is_below(&sub, &sup)?),
            _ => Ok(None),
        }
    }

    /// For goals that have the same premises. `unproved` is the answer where only the ontology could fall short.
    fn saturate_module(&self, goals: &[&Goal], unproved: Answer) -> Result<Vec<Answer>> {
        let (premises, probes) =
            (&goals[0].premises, goals.iter().flat_map(|goal| goal.probes()).collect::<Vec<Probe>>());
        let module = self.module_for(premises, &probes);
        let task = self.task(&[&module, premises], &probes)?;
        let left_sides: Vec<Term> = goals.iter().flat_map(|goal| goal.left_sides()).collect();
        let entailments = self.timed("saturate", || task.saturate(&left_sides, &self.options))?;
        let falls_short = |start: Origin, end: Origin| {
            let next = task.shortfalls.partition_point(|&(origin, _)| origin < start);
            task.shortfalls.get(next).is_some_and(|&(origin, _)| origin < end)
        };
        let mut start = Origin::at(module.len() + premises.len());
        let unproved = if falls_short(Origin::default(), start) { Answer::Unknown } else { unproved };
        let mut answers = Vec::new();
        for goal in goals {
            let end = start.after(goal.probes().count());
            answers.push(match (goal.holds(&entailments), falls_short(start, end)) {
                (true, _) => Answer::Yes,
                (false, true) => Answer::Unknown,
                (false, false) => unproved,
            });
            start = end;
        }
        Ok(answers)
    }
}
