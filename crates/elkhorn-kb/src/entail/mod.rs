//! Whether axioms follow from the ontology.

mod anonymous;
mod decide;
mod goals;
mod subsumptions;
mod typed;

use elkhorn_engine::Question;
use elkhorn_model::{Axiom, Logic, Term, Terms};
use elkhorn_owl::normalize::Probe;
use elkhorn_owl::write::Functional;
use rayon::prelude::*;

use crate::error::Result;
use crate::knowledge::Asker;
use crate::ontology::Ontology;
use crate::options::Options;
use crate::task::Task;
use goals::Goal;
pub use subsumptions::Subsumptions;

/// Whether an axiom follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// It follows. Everything follows from an inconsistent ontology.
    Yes,
    /// It does not follow.
    No,
    /// No proof was found, but the question or some axioms could not be used in full.
    Unknown,
}

impl Answer {
    /// The answer for two axioms together.
    fn and(self, other: Answer) -> Answer {
        match (self, other) {
            (Answer::No, _) | (_, Answer::No) => Answer::No,
            (Answer::Unknown, _) | (_, Answer::Unknown) => Answer::Unknown,
            (Answer::Yes, Answer::Yes) => Answer::Yes,
        }
    }
}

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
    /// Whether the ontology has a model. If not, everything follows.
    pub consistent: bool,
    /// The axioms that did not get a yes, in functional syntax.
    pub unproved: Vec<Verdict>,
}

/// Whether we can prove each conclusion from `axioms`, which have no annotations.
pub(crate) fn proves(terms: &Terms, axioms: &[Axiom], conclusions: &[Axiom], options: &Options) -> Result<Vec<bool>> {
    if conclusions.iter().all(|conclusion| axioms.contains(conclusion)) {
        return Ok(vec![true; conclusions.len()]);
    }
    let inconsistency = || Goal { subsumptions: vec![(Term::THING, Term::NOTHING)], ..Goal::default() };
    let goals: Vec<Goal> =
        conclusions.iter().map(|axiom| Goal::of(terms, axiom).unwrap_or_else(inconsistency)).collect();
    // The premises of one goal must not help another.
    if goals.len() > 1 && goals.iter().any(|goal| !goal.premises.is_empty()) {
        return conclusions.chunks(1).map(|alone| Ok(proves(terms, axioms, alone, options)?[0])).collect();
    }
    let given = [axioms, &goals[0].premises];
    let task = Task::new(terms, &given, &goals.iter().flat_map(Goal::probes).collect::<Vec<Probe>>(), options)?;
    let entailments = task.saturate(&goals.iter().flat_map(Goal::left_sides).collect::<Vec<_>>(), options)?;
    let is_proved = |(goal, conclusion): (&Goal, &Axiom)| {
        let holds = goal.holds(&entailments) || axioms.contains(conclusion);
        if holds || options.logic != Logic::Dl || task.shortfalls.is_empty() {
            return Ok(holds);
        }
        let answers = crate::proof::decide(terms, &given, &goal.subsumptions, &options.control)?;
        Ok(answers.iter().all(|&answer| answer == Answer::Yes))
    };
    goals.iter().zip(conclusions).map(is_proved).collect()
}

impl Asker<'_> {
    pub fn verdicts(&self, conclusions: &[Axiom]) -> Result<Verdicts> {
        self.sum_up(self.decide(conclusions)?)
    }

    /// The same for one axiom about a classified ontology, without any parallel work. `None` if it needs more than a look.
    pub fn verdict_at_once(&self, axiom: &Axiom) -> Result<Option<Verdicts>> {
        self.check()?;
        let (terms, completion) = (self.terms(), self.classes()?);
        let Some(goal) = Goal::of(terms, axiom).filter(|_| !anonymous::mentions_anonymous(terms, axiom)) else {
            return Ok(None);
        };
        let answer = match self.read_off(completion, &mut Question::new(completion, &self.options.control), &goal)? {
            Some(true) => Answer::Yes,
            Some(false) if self.is_complete()? => Answer::No,
            Some(false) if self.options.logic != Logic::Dl && !self.ontology.states(axiom) => Answer::Unknown,
            _ => return Ok(None),
        };
        self.sum_up(vec![(axiom.without_annotations(), answer)]).map(Some)
    }

    fn sum_up(&self, mut answers: Vec<(Axiom, Answer)>) -> Result<Verdicts> {
        answers.retain(|(_, answer)| *answer != Answer::Yes);
        let prefixes = self.ontology.prefixes();
        let writer = Functional::new(self.terms(), &prefixes);
        Ok(Verdicts {
            answer: answers.iter().map(|&(_, answer)| answer).fold(Answer::Yes, Answer::and),
            consistent: self.is_consistent()?,
            unproved: answers
                .iter()
                .map(|(axiom, answer)| Verdict { axiom: writer.axiom_text(axiom), answer: *answer })
                .collect(),
        })
    }

    pub fn verdicts_on_ontology(&self, conclusions: &Ontology) -> Result<Verdicts> {
        let logical = conclusions.owl().axioms.iter().filter(|axiom| axiom.op.is_logical_axiom());
        let copies: Vec<Axiom> = logical.map(|axiom| axiom.copy_to(conclusions.terms(), self.terms())).collect();
        let mut verdicts = self.verdicts(&copies)?;
        // Conclusions that we could not read may or may not follow.
        if verdicts.consistent && conclusions.unread().next().is_some() {
            verdicts.answer = verdicts.answer.and(Answer::Unknown);
        }
        Ok(verdicts)
    }

    /// The answer for each axiom on its own.
    pub fn answers(&self, axioms: &[Axiom]) -> Result<Vec<Answer>> {
        if axioms.iter().any(|axiom| anonymous::mentions_anonymous(self.terms(), axiom)) {
            return axioms.chunks(1).map(|axiom| Ok(self.verdicts(axiom)?.answer)).collect();
        }
        Ok(self.decide(axioms)?.into_iter().map(|(_, answer)| answer).collect())
    }

    /// Those of the candidates that can be proved.
    pub fn entailed(&self, candidates: &[Axiom]) -> Result<Vec<Axiom>> {
        let answers = self.decide(candidates)?;
        if answers.iter().any(|(_, answer)| *answer == Answer::Unknown) {
            self.leave_proof();
        }
        Ok(answers.into_iter().filter(|(_, answer)| *answer == Answer::Yes).map(|(axiom, _)| axiom).collect())
    }

    /// Axioms with anonymous individuals are answered as the class expressions that they amount to.
    fn decide(&self, conclusions: &[Axiom]) -> Result<Vec<(Axiom, Answer)>> {
        let terms = self.terms();
        let is_existential = |axiom: &Axiom| anonymous::mentions_anonymous(terms, axiom);
        let (existential, plain): (Vec<&Axiom>, Vec<&Axiom>) =
            conclusions.iter().partition(|axiom| is_existential(axiom));
        let with_goal = |axiom: &Axiom| (axiom.without_annotations(), Goal::of(terms, axiom));
        let mut questions: Vec<(Axiom, Option<Goal>)> = plain.into_par_iter().map(with_goal).collect();
        match anonymous::roll_up(terms, &existential) {
            Some(rolled) => questions.extend(rolled.iter().map(with_goal)),
            None => questions.extend(existential.into_iter().map(|axiom| (axiom.clone(), None))),
        }
        let (mut answers, mut asked, mut goals) = (Vec::new(), Vec::new(), Vec::new());
        for (axiom, goal) in questions {
            if let Some(goal) = goal {
                asked.push(answers.len());
                goals.push(goal);
            }
            answers.push((axiom, Answer::Unknown));
        }
        for (at, answer) in asked.into_iter().zip(self.answer(&goals)?) {
            answers[at].1 = answer;
        }
        let consistent = self.is_consistent()?;
        for (axiom, answer) in answers.iter_mut().filter(|(_, answer)| *answer == Answer::Unknown) {
            if !consistent || (!is_existential(axiom) && self.ontology.states(axiom)) {
                *answer = Answer::Yes;
            }
        }
        Ok(answers)
    }
}
