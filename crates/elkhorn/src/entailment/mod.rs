//! Whether axioms follow from the ontology.

mod anonymous;
mod goals;

use elkhorn_engine::Entailments;
use elkhorn_model::{Axiom, Polarity, Term, Terms};
use elkhorn_owl::normalize::Probe;
use elkhorn_owl::text::parse_axiom;
use foldhash::HashSet;
use rayon::prelude::*;

use crate::task::Task;
use crate::{Ontology, Options, Reasoner, Result};
use goals::Goal;
pub(crate) use goals::has_some;

/// Whether an axiom follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It follows. Everything follows from an inconsistent ontology.
    Yes,
    /// It does not follow.
    No,
    /// No proof was found, but the question or some axioms could not be used in full.
    Unknown,
}

impl Answer {
    /// The answer for several axioms together.
    pub(crate) fn all(answers: impl IntoIterator<Item = Answer> + Clone) -> Answer {
        [Answer::No, Answer::Unknown]
            .into_iter()
            .find(|&worst| answers.clone().into_iter().any(|a| a == worst))
            .unwrap_or(Answer::Yes)
    }
}

fn probes<'g>(goals: impl IntoIterator<Item = &'g Goal>) -> Vec<Probe> {
    let subsumptions = goals.into_iter().flat_map(|goal| &goal.subsumptions);
    subsumptions.flat_map(|&(sub, sup)| [(sub, Polarity::POSITIVE), (sup, Polarity::NEGATIVE)]).collect()
}

fn left_sides(probes: &[Probe]) -> Vec<Term> {
    probes.iter().step_by(2).map(|probe| probe.0).collect()
}

fn holds(goal: &Goal, entailments: &Entailments) -> bool {
    goal.subsumptions.iter().all(|&(sub, sup)| entailments.is_below(sub, sup))
}

/// Whether we can prove `conclusion` from `axioms`, which have no annotations.
pub(crate) fn proves(terms: &Terms, axioms: &[Axiom], conclusion: &Axiom, options: &Options) -> Result<bool> {
    if axioms.contains(conclusion) {
        return Ok(true);
    }
    let goal = Goal::of(terms, conclusion)
        .unwrap_or_else(|| Goal { subsumptions: vec![(Term::THING, Term::NOTHING)], ..Goal::default() });
    let probes = probes([&goal]);
    let task = Task::new(terms, &[axioms, &goal.premises], &probes, options);
    Ok(holds(&goal, &task.saturate(&left_sides(&probes), options)?))
}

/// The answers to several questions, and whether the ontology is consistent.
pub(crate) struct Verdicts {
    pub answers: Vec<(Axiom, Answer)>,
    pub consistent: bool,
}

impl Reasoner<'_> {
    /// Whether an axiom in functional or Manchester syntax follows. Only what it depends on is saturated.
    ///
    /// A name is a full IRI, a prefixed name, an OBO id, a unique local name or a label in single quotes.
    pub fn entails(&mut self, axiom: &str) -> Result<Answer> {
        self.run(|reasoner| {
            let axiom = parse_axiom(axiom, reasoner.ontology.names())?;
            Ok(Answer::all(reasoner.decide(&[axiom])?.answers.iter().map(|answer| answer.1)))
        })
    }

    /// Whether all logical axioms of another ontology follow.
    pub fn entails_all(&mut self, conclusions: &Ontology) -> Result<Answer> {
        self.run(|reasoner| {
            let verdicts = reasoner.decide_ontology(conclusions)?;
            Ok(Answer::all(verdicts.answers.iter().map(|answer| answer.1).chain(conclusions.unread_answer())))
        })
    }

    pub(crate) fn decide_ontology(&mut self, conclusions: &Ontology) -> Result<Verdicts> {
        let logical = conclusions.owl.axioms.iter().filter(|axiom| axiom.op.is_logical_axiom());
        self.decide(&logical.map(|axiom| axiom.copy_to(conclusions.terms(), self.ontology.terms())).collect::<Vec<_>>())
    }

    /// Axioms with anonymous individuals are answered as the class expressions that they amount to.
    pub(crate) fn decide(&mut self, conclusions: &[Axiom]) -> Result<Verdicts> {
        let terms = self.ontology.terms();
        let (existential, plain): (Vec<&Axiom>, Vec<&Axiom>) =
            conclusions.iter().partition(|axiom| anonymous::mentions_anonymous(terms, axiom));
        let with_goal = |axiom: &Axiom| (axiom.without_annotations(), Goal::of(terms, axiom));
        let mut questions: Vec<(Axiom, Option<Goal>)> = plain.into_par_iter().map(with_goal).collect();
        match anonymous::roll_up(terms, &existential) {
            Some(rolled) => questions.extend(rolled.iter().map(with_goal)),
            None => questions.extend(existential.into_iter().map(|axiom| (axiom.clone(), None))),
        }
        let asked: HashSet<&Axiom> =
            questions.iter().filter(|(axiom, _)| !anonymous::mentions_anonymous(terms, axiom)).map(|q| &q.0).collect();
        let stated: HashSet<Axiom> =
            self.ontology.owl.axioms.par_iter().map(Axiom::without_annotations).filter(|a| asked.contains(a)).collect();

        let goals = || questions.iter().filter_map(|(_, goal)| goal.as_ref());
        let (mut shared, consistent) =
            self.answer(&[], &goals().filter(|goal| goal.premises.is_empty()).collect::<Vec<_>>())?;
        shared.reverse();
        let mut answers = Vec::new();
        for (axiom, goal) in &questions {
            let answer = match goal {
                Some(goal) if goal.premises.is_empty() => shared.pop(),
                Some(goal) => self.answer(&goal.premises, &[goal])?.0.pop(),
                None => None,
            };
            answers.push((
                axiom.clone(),
                if !consistent || stated.contains(axiom) { Answer::Yes } else { answer.unwrap_or(Answer::Unknown) },
            ));
        }
        Ok(Verdicts { answers, consistent })
    }

    /// The answers to goals that share their premises, and whether those are consistent with the ontology.
    fn answer(&mut self, premises: &[Axiom], goals: &[&Goal]) -> Result<(Vec<Answer>, bool)> {
        let probes = probes(goals.iter().copied());
        let task = self.task(premises, &probes);
        let entailments = self.saturate(&task, &left_sides(&probes))?;
        let complete =
            self.report.is_complete() && task.shortfalls.first().is_none_or(|&(origin, _)| origin >= task.first_probe);
        let mut origins = task.first_probe..task.first_probe;
        let answer = |goal: &&Goal| {
            origins = origins.end..origins.end + 2 * goal.subsumptions.len() as u32;
            let next_shortfall =
                task.shortfalls.get(task.shortfalls.partition_point(|&(origin, _)| origin < origins.start));
            match holds(goal, &entailments) {
                true => Answer::Yes,
                false if complete && next_shortfall.is_none_or(|(origin, _)| !origins.contains(origin)) => Answer::No,
                false => Answer::Unknown,
            }
        };
        Ok((goals.iter().map(answer).collect(), entailments.is_consistent()))
    }
}

impl Ontology {
    /// Conclusions that we could not read may or may not follow.
    pub(crate) fn unread_answer(&self) -> Option<Answer> {
        self.owl.documents.iter().any(|document| !document.unread.is_empty()).then_some(Answer::Unknown)
    }
}
