//! The one way to decide goals. What the lower bound has holds, what a checked model refutes does not, and the rest goes to
//! the axioms that can bear on it: first to their rules, and then to a search.

use elkhorn_engine::{Completion, Pattern, Question};
use elkhorn_model::{Axiom, Origin, Term};
use elkhorn_owl::normalize::{Probe, value_of};
use foldhash::HashSet;
use rayon::prelude::*;

use super::goals::Goal;
use crate::answer::Answer;
use crate::error::Result;
use crate::knowledge::{Asker, Hierarchy, MANY_QUESTIONS};
use crate::report::Report;
use crate::search::decide;

/// The goals that share one layer of contexts.
const BATCH: usize = 128;

/// The places of the goals that are not settled, in groups with the same premises.
fn groups(goals: &[&Goal], answers: &[Option<Answer>]) -> Vec<Vec<usize>> {
    let open = (0..goals.len()).filter(|&at| answers[at].is_none());
    let (together, apart): (Vec<usize>, Vec<usize>) = open.partition(|&at| goals[at].premises.is_empty());
    apart.into_iter().map(|at| vec![at]).chain([together]).filter(|group| !group.is_empty()).collect()
}

impl Asker<'_> {
    pub(crate) fn pattern(&self, completion: &Completion, class: Term) -> Option<Pattern> {
        Pattern::new(completion.index(), self.terms(), class, value_of)
    }

    pub(super) fn answer(&self, goals: &[Goal]) -> Result<Vec<Answer>> {
        let mut answers = match self.followed_hierarchy() {
            Some(hierarchy) if goals.len() < MANY_QUESTIONS => {
                goals.iter().map(|goal| self.look_up(hierarchy, goal)).collect()
            }
            _ => self.between_bounds(goals)?,
        };
        let for_rules: Vec<&Goal> = goals.iter().collect();
        for group in groups(&for_rules, &answers) {
            self.saturate_module(&for_rules, &group, &mut answers)?;
        }
        let for_search: Vec<&Goal> = goals.iter().map(Goal::for_search).collect();
        for group in groups(&for_search, &answers) {
            self.search_module(&for_search, &group, &mut answers)?;
        }
        let lacks_input = self.lacks_input();
        let finish = |answer| match answer {
            Some(Answer::Yes) => Answer::Yes,
            Some(Answer::No) if !lacks_input => Answer::No,
            _ => Answer::Unknown,
        };
        Ok(answers.into_iter().map(finish).collect())
    }

    /// `None` unless the goal is about named classes alone.
    fn look_up(&self, hierarchy: &Hierarchy, goal: &Goal) -> Option<Answer> {
        let terms = self.terms();
        let node = |class| terms.kind(class).and_then(|_| hierarchy.node_of(terms, class));
        let mut holds = true;
        for &(sub, sup) in &goal.subsumptions {
            holds &= hierarchy.is_subsumed(node(sub)?, node(sup)?);
        }
        goal.premises.is_empty().then_some(if holds { Answer::Yes } else { Answer::No })
    }

    /// `None` for those that the shared saturation and model do not settle.
    fn between_bounds(&self, goals: &[Goal]) -> Result<Vec<Option<Answer>>> {
        let mut answers: Vec<Option<Answer>> = self.with_completion(goals.len(), |completion| {
            let of_batch = |goals: &[Goal]| {
                let mut question = Question::new(completion, &self.options.control);
                goals.iter().map(|goal| self.read_off(completion, &mut question, goal)).collect::<Result<Vec<_>>>()
            };
            Ok(goals.par_chunks(BATCH).map(of_batch).collect::<Result<Vec<_>>>()?.concat())
        })?;
        self.refute(goals, &mut answers)?;
        Ok(answers)
    }

    /// `None` if the shared saturation does not settle it.
    pub(super) fn read_off(
        &self,
        completion: &Completion,
        question: &mut Question,
        goal: &Goal,
    ) -> Result<Option<Answer>> {
        if !completion.is_consistent() {
            return Ok(Some(Answer::Yes));
        }
        if !goal.premises.is_empty() {
            return Ok(None);
        }
        let mut answer = Some(Answer::Yes);
        for &(sub, sup) in &goal.subsumptions {
            match self.is_known_below(completion, question, sub, sup)? {
                Some(true) => {}
                Some(false) if self.compiled()?.do_rules_suffice_for(self.terms(), sub) => return Ok(Some(Answer::No)),
                Some(false) if !self.searches() => return Ok(Some(Answer::Unknown)),
                Some(false) | None => answer = None,
            }
        }
        Ok(answer)
    }

    fn is_known_below(
        &self,
        completion: &Completion,
        question: &mut Question,
        sub: Term,
        sup: Term,
    ) -> Result<Option<bool>> {
        let index = completion.index();
        if let Some(hierarchy) = self.knowledge.hierarchy.get() {
            let order = &hierarchy.order;
            let node = |class| index.class(class).and_then(|id| order.node_of(id));
            match (node(sub), node(sup)) {
                (Some(sub), _) if sub == order.bottom => return Ok(Some(true)),
                (Some(sub), Some(sup)) => return Ok(Some(hierarchy.is_subsumed(sub, sup))),
                _ => {}
            }
        }
        if let (Some(_), Some(class)) = (index.individual(sub), index.class(sup)) {
            return Ok(Some(completion.types(sub).contains(&class)));
        }
        match (self.pattern(completion, sub), self.pattern(completion, sup)) {
            (Some(sub), Some(sup)) => Ok(question.is_below(&sub, &sup)?),
            _ => Ok(None),
        }
    }

    /// Holds the goals against the model of the whole ontology.
    fn refute(&self, goals: &[Goal], answers: &mut [Option<Answer>]) -> Result<()> {
        let Some(proof) = self.proof()? else { return Ok(()) };
        let open = (0..goals.len()).filter(|&at| answers[at].is_none() && goals[at].premises.is_empty());
        let (places, subsumptions): (Vec<usize>, Vec<(Term, Term)>) =
            open.flat_map(|at| goals[at].subsumptions.iter().map(move |&subsumption| (at, subsumption))).unzip();
        for (at, is_refuted) in places.into_iter().zip(proof.refutes(&subsumptions)) {
            if is_refuted {
                answers[at] = Some(Answer::No);
            }
        }
        Ok(())
    }

    fn uses_all_axioms(&self) -> Result<bool> {
        Ok(self.searches() || self.compiled()?.remarks.is_empty())
    }

    fn seed(goals: &[&Goal], group: &[usize]) -> Vec<Term> {
        let premises = goals[group[0]].premises.iter().flat_map(Axiom::operands).copied();
        let mut seed: Vec<Term> =
            group.iter().flat_map(|&at| goals[at].probes()).map(|probe| probe.0).chain(premises).collect();
        seed.par_sort_unstable();
        seed.dedup();
        seed
    }

    /// The lemmas that are about a module, or about `seed`.
    fn lemmas_for(&self, module: &[Axiom], seed: &[Term]) -> Vec<Axiom> {
        let lemmas = self.knowledge.compiled.get().map_or(&[][..], |compiled| &compiled.lemmas);
        let mut names = HashSet::from_iter([Term::THING, Term::NOTHING]);
        if !lemmas.is_empty() {
            for &term in module.iter().flat_map(Axiom::operands).chain(seed) {
                self.terms().for_each_name(term, &mut |name, _| _ = names.insert(name));
            }
        }
        lemmas.iter().filter(|lemma| lemma.operands().iter().all(|name| names.contains(name))).cloned().collect()
    }

    fn saturate_module(&self, goals: &[&Goal], group: &[usize], answers: &mut [Option<Answer>]) -> Result<()> {
        let seed = Asker::seed(goals, group);
        let module = self.module_for(seed.iter().copied());
        let given = [&module[..], &self.lemmas_for(&module, &seed), &goals[group[0]].premises];
        let probes: Vec<Probe> = group.iter().flat_map(|&at| goals[at].probes()).collect();
        let left_sides: Vec<Term> = group.iter().flat_map(|&at| goals[at].left_sides()).collect();
        let (entailments, task) = self.by_rules(|logic| {
            let task = self.task(logic, &given, &probes)?;
            Ok((self.timed("saturate", || task.saturate(&left_sides, &self.options))?, task))
        })?;

        let falls_short = |start: Origin, end: Origin| {
            let next = task.shortfalls.partition_point(|&(origin, _)| origin < start);
            task.shortfalls.get(next).is_some_and(|&(origin, _)| origin < end)
        };
        let mut start = Origin::at(given.iter().map(|part| part.len()).sum());
        // Without a search, a "no" from a part would depend on whether the shared saturation was asked.
        let is_exact = !falls_short(Origin::default(), start) && self.uses_all_axioms()?;
        for &at in group {
            let end = start.after(goals[at].probes().count());
            if goals[at].holds(&entailments) {
                answers[at] = Some(Answer::Yes);
            } else if is_exact && !falls_short(start, end) {
                answers[at] = Some(Answer::No);
            }
            start = end;
        }
        Ok(())
    }

    /// Notes what stays open.
    fn search_module(&self, goals: &[&Goal], group: &[usize], answers: &mut [Option<Answer>]) -> Result<()> {
        let mut reason = Some("this logic cannot use the question in full".to_string());
        if self.searches() {
            let module = self.module_for(Asker::seed(goals, group));
            let subsumptions: Vec<(Term, Term)> =
                group.iter().flat_map(|&at| &goals[at].subsumptions).copied().collect();
            let axioms = [&module[..], &goals[group[0]].premises];
            let decided =
                self.timed("search", || decide(self.ontology, &axioms, &subsumptions, &self.options.control))?;
            let mut found = decided.answers.into_iter();
            for &at in group {
                answers[at] = Some(found.by_ref().take(goals[at].subsumptions.len()).fold(Answer::Yes, Answer::and));
            }
            reason = decided.obstacle;
        }
        let open: Vec<usize> =
            group.iter().copied().filter(|&at| answers[at].is_none_or(|answer| answer == Answer::Unknown)).collect();
        // Unused axioms say enough.
        if let Some(reason) = reason.filter(|_| !open.is_empty())
            && self.uses_all_axioms()?
        {
            let subjects: Vec<Term> = open.iter().flat_map(|&at| goals[at].left_sides()).collect();
            self.leave_open(&Report::of_doubt(self.terms(), &subjects, reason));
        }
        Ok(())
    }
}
