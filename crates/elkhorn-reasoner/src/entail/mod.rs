//! Whether axioms follow from the ontology.

mod anonymous;
mod goals;

use elkhorn_engine::Entailments;
use elkhorn_model::{Axiom, Polarity, Term, Terms};
use elkhorn_owl::normalize::Probe;
use elkhorn_owl::write::Functional;
use foldhash::HashSet;
use rayon::prelude::*;

use crate::error::Result;
use crate::ontology::Ontology;
use crate::options::Options;
use crate::runner::Runner;
use crate::task::Task;
use goals::Goal;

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
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The axiom.
    pub axiom: String,
    /// Whether it follows.
    pub answer: Answer,
}

/// The answer for some axioms, with the details.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdicts {
    /// Whether they all follow.
    pub answer: Answer,
    /// Whether the ontology has a model. If not, everything follows.
    pub consistent: bool,
    /// The axioms that did not get a yes, in functional syntax.
    pub unproved: Vec<Verdict>,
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

pub(crate) struct Decisions {
    pub answers: Vec<(Axiom, Answer)>,
    consistent: bool,
}

pub(crate) fn verdicts(runner: &mut Runner, conclusions: &[Axiom]) -> Result<Verdicts> {
    let Decisions { mut answers, consistent } = decide(runner, conclusions)?;
    answers.retain(|(_, answer)| *answer != Answer::Yes);
    let prefixes = runner.ontology.owl.prefixes();
    let writer = Functional::new(runner.terms(), &prefixes);
    Ok(Verdicts {
        answer: answers.iter().map(|&(_, answer)| answer).fold(Answer::Yes, Answer::and),
        consistent,
        unproved: answers
            .iter()
            .map(|(axiom, answer)| Verdict { axiom: writer.axiom_text(axiom), answer: *answer })
            .collect(),
    })
}

pub(crate) fn verdicts_on_ontology(runner: &mut Runner, conclusions: &Ontology) -> Result<Verdicts> {
    let logical = conclusions.owl.axioms.iter().filter(|axiom| axiom.op.is_logical_axiom());
    let copies: Vec<Axiom> = logical.map(|axiom| axiom.copy_to(conclusions.terms(), runner.terms())).collect();
    let mut verdicts = verdicts(runner, &copies)?;
    // Conclusions that we could not read may or may not follow.
    if verdicts.consistent && conclusions.unread().next().is_some() {
        verdicts.answer = verdicts.answer.and(Answer::Unknown);
    }
    Ok(verdicts)
}

/// Axioms with anonymous individuals are answered as the class expressions that they amount to.
pub(crate) fn decide(runner: &mut Runner, conclusions: &[Axiom]) -> Result<Decisions> {
    let terms = runner.terms();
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
        runner.ontology.owl.axioms.par_iter().map(Axiom::without_annotations).filter(|a| asked.contains(a)).collect();

    let goals = || questions.iter().filter_map(|(_, goal)| goal.as_ref());
    let (mut shared, consistent) =
        answer_goals(runner, &[], &goals().filter(|goal| goal.premises.is_empty()).collect::<Vec<_>>())?;
    shared.reverse();
    let mut answers = Vec::new();
    for (axiom, goal) in &questions {
        let answer = match goal {
            Some(goal) if goal.premises.is_empty() => shared.pop(),
            Some(goal) => answer_goals(runner, &goal.premises, &[goal])?.0.pop(),
            None => None,
        };
        answers.push((
            axiom.clone(),
            if !consistent || stated.contains(axiom) { Answer::Yes } else { answer.unwrap_or(Answer::Unknown) },
        ));
    }
    Ok(Decisions { answers, consistent })
}

/// The answers to goals that share their premises, and whether those are consistent with the ontology.
fn answer_goals(runner: &mut Runner, premises: &[Axiom], goals: &[&Goal]) -> Result<(Vec<Answer>, bool)> {
    let probes = probes(goals.iter().copied());
    let task = runner.task(premises, &probes);
    let entailments = runner.saturate(&task, &left_sides(&probes))?;
    let complete =
        runner.report.is_complete() && task.shortfalls.first().is_none_or(|&(origin, _)| origin >= task.first_probe);
    let mut origins = task.first_probe..task.first_probe;
    let answer = |goal: &&Goal| {
        origins = origins.end..origins.end.after(2 * goal.subsumptions.len());
        let next_shortfall =
            task.shortfalls.get(task.shortfalls.partition_point(|&(origin, _)| origin < origins.start));
        if holds(goal, &entailments) {
            Answer::Yes
        } else if complete && next_shortfall.is_none_or(|(origin, _)| !origins.contains(origin)) {
            Answer::No
        } else {
            Answer::Unknown
        }
    };
    Ok((goals.iter().map(answer).collect(), entailments.is_consistent()))
}
