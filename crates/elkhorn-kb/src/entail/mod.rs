//! Whether axioms follow from the ontology.

mod anonymous;
mod decide;
mod goals;
mod subsumptions;
mod typed;

use elkhorn_engine::Question;
use elkhorn_model::{Axiom, Op, Term, Terms};
use elkhorn_owl::normalize::Probe;
use elkhorn_owl::write::Functional;
use rayon::prelude::*;

use crate::answer::Answer;
use crate::error::Result;
use crate::knowledge::Asker;
use crate::ontology::Ontology;
use crate::options::Options;
use crate::report::Report;
use crate::task::Task;
use goals::Goal;
pub use subsumptions::Subsumptions;

/// The answer for one axiom.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Verdict {
    /// The axiom.
    pub axiom: String,
    /// Whether it follows.
    pub answer: Answer,
}

/// The answer for some axioms, with the details.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Verdicts {
    /// Whether they all follow.
    pub answer: Answer,
    /// The axioms that did not get a yes, in functional syntax.
    pub unproved: Vec<Verdict>,
}

impl PartialEq<Answer> for Verdicts {
    fn eq(&self, answer: &Answer) -> bool {
        self.answer == *answer
    }
}

/// The answer that rules alone give for each conclusion from `axioms`, which have no annotations. It builds nothing that a
/// second question could use.
pub(crate) fn follow_by_rules(
    terms: &Terms,
    axioms: &[Axiom],
    conclusions: &[Axiom],
    options: &Options,
) -> Result<Vec<Answer>> {
    if conclusions.iter().all(|conclusion| axioms.contains(conclusion)) {
        return Ok(vec![Answer::Yes; conclusions.len()]);
    }
    let inconsistency = || Goal::of_subsumption(terms, Term::THING, Term::NOTHING);
    let goals: Vec<Goal> =
        conclusions.iter().map(|axiom| Goal::of(terms, axiom).unwrap_or_else(inconsistency)).collect();
    // The premises of one goal must not help another.
    if goals.len() > 1 && goals.iter().any(|goal| !goal.premises.is_empty()) {
        return conclusions.chunks(1).map(|alone| Ok(follow_by_rules(terms, axioms, alone, options)?[0])).collect();
    }
    let probes: Vec<Probe> = goals.iter().flat_map(Goal::probes).collect();
    let task = Task::new(terms, &[axioms, &goals[0].premises], &probes, options)?;
    let entailments = task.saturate(&goals.iter().flat_map(Goal::left_sides).collect::<Vec<_>>(), options)?;
    let unproved = if task.shortfalls.is_empty() { Answer::No } else { Answer::Unknown };
    let answer = |(goal, conclusion): (&Goal, &Axiom)| {
        if goal.holds(&entailments) || axioms.contains(conclusion) { Answer::Yes } else { unproved }
    };
    Ok(goals.iter().zip(conclusions).map(answer).collect())
}

impl Asker<'_> {
    /// The answer for one axiom about a classified ontology, without any parallel work. `None` if it needs more than a look.
    pub fn answer_at_once(&self, axiom: &Axiom) -> Result<Option<Answer>> {
        self.check()?;
        let goal = Goal::of(self.terms(), axiom).filter(|_| !anonymous::mentions_anonymous(self.terms(), axiom));
        let (Some(goal), Some(completion), Some(_)) = (goal, self.knowledge.classes.get(), self.knowledge.unused.get())
        else {
            return Ok(None);
        };
        Ok(match self.read_off(completion, &mut Question::new(completion, &self.options.control), &goal)? {
            Some(Answer::Unknown) if self.ontology.states(axiom) => Some(Answer::Yes),
            Some(Answer::No) if self.lacks_input() => Some(Answer::Unknown),
            answer => answer,
        })
    }

    /// Whether all logical axioms of another ontology follow.
    pub fn verdicts(&self, conclusions: &Ontology) -> Result<Verdicts> {
        let logical = conclusions.owl().axioms.iter().filter(|axiom| axiom.op.is_logical_axiom());
        let copies: Vec<Axiom> = logical.map(|axiom| axiom.copy_to(conclusions.terms(), self.terms())).collect();
        let prefixes = self.ontology.prefixes();
        let writer = Functional::new(self.terms(), &prefixes);
        let others = self.decide(&copies)?.into_iter().filter(|&(_, answer)| answer != Answer::Yes);
        let unproved: Vec<Verdict> =
            others.map(|(axiom, answer)| Verdict { axiom: writer.axiom_text(&axiom), answer }).collect();
        // Conclusions that we could not read may or may not follow.
        let is_all_read = conclusions.unread().next().is_none() || self.is_inconsistent()?;
        let of_rest = if is_all_read { Answer::Yes } else { Answer::Unknown };
        Ok(Verdicts { answer: unproved.iter().map(|verdict| verdict.answer).fold(of_rest, Answer::and), unproved })
    }

    pub fn entails(&self, axiom: &Axiom) -> Result<Answer> {
        let parts = self.decide(std::slice::from_ref(axiom))?;
        Ok(parts.into_iter().map(|(_, answer)| answer).fold(Answer::Yes, Answer::and))
    }

    /// The answer for each axiom on its own.
    pub fn answers(&self, axioms: &[Axiom]) -> Result<Vec<Answer>> {
        if axioms.iter().any(|axiom| anonymous::mentions_anonymous(self.terms(), axiom)) {
            return axioms.iter().map(|axiom| self.entails(axiom)).collect();
        }
        Ok(self.decide(axioms)?.into_iter().map(|(_, answer)| answer).collect())
    }

    /// Those of the candidates that can be proved.
    pub fn entailed(&self, candidates: &[Axiom]) -> Result<Vec<Axiom>> {
        let answers = self.decide(candidates)?.into_iter();
        Ok(answers.filter(|(_, answer)| *answer == Answer::Yes).map(|(axiom, _)| axiom).collect())
    }

    /// Axioms with anonymous individuals are answered as the class expressions that they amount to.
    fn decide(&self, conclusions: &[Axiom]) -> Result<Vec<(Axiom, Answer)>> {
        let terms = self.terms();
        let (existential, plain): (Vec<&Axiom>, Vec<&Axiom>) =
            conclusions.iter().partition(|axiom| anonymous::mentions_anonymous(terms, axiom));
        // What is told follows, whatever the logic makes of it.
        let may_miss_some = self.followed_hierarchy().is_some() || !self.do_rules_suffice()?;
        let with_goal = |axiom: &Axiom| {
            let is_told = (may_miss_some || axiom.op != Op::SubClassOf) && self.ontology.states(axiom);
            (axiom.without_annotations(), if is_told { Some(Goal::default()) } else { Goal::of(terms, axiom) })
        };
        let mut questions: Vec<(Axiom, Option<Goal>)> = plain.into_par_iter().map(with_goal).collect();
        match anonymous::roll_up(terms, &existential) {
            Some(rolled) => questions.extend(rolled.iter().map(with_goal)),
            None => questions.extend(existential.into_iter().map(|axiom| (axiom.clone(), None))),
        }

        let without_goal = if self.is_inconsistent()? { Answer::Yes } else { Answer::Unknown };
        let (mut answers, mut asked, mut goals) = (Vec::new(), Vec::new(), Vec::new());
        for (axiom, goal) in questions {
            if let Some(goal) = goal {
                asked.push(answers.len());
                goals.push(goal);
            } else if without_goal == Answer::Unknown {
                let reason = format!("there is no test of whether this follows: {}", self.ontology.plain_text(&axiom));
                self.leave_open(&Report::of_doubt(terms, &[], reason));
            }
            answers.push((axiom, without_goal));
        }
        for (at, answer) in asked.into_iter().zip(self.answer(&goals)?) {
            answers[at].1 = answer;
        }
        Ok(answers)
    }
}
