//! The index that all questions share. Where rules alone may miss something, a search goes first, and its lemmas go in.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use elkhorn_engine::{Completion, Purpose};
use elkhorn_model::{Axiom, Logic, NormalForm, Term};
use elkhorn_owl::normalize::{Probe, normalize};
use foldhash::HashSet;
use rayon::prelude::*;

use super::asker::Asker;
use super::hierarchy::Hierarchy;
use super::pieces::Compiled;
use super::skeleton::FEW;
use crate::answer::Answer;
use crate::error::{Error, Result};
use crate::iri_order::by_iri;
use crate::report::{self, Report};
use crate::search::{Proof, decide};
use crate::task::Task;

/// A saturation of all classes, and their order.
struct Classified {
    completion: Completion,
    hierarchy: Hierarchy,
}

/// What lies between a hierarchy and a model.
#[derive(Default)]
struct Gap {
    /// The subsumptions that only the model has.
    candidates: Vec<(Term, Term)>,
    /// The classes that seem satisfiable, but have no witness.
    unbounded: Vec<Term>,
}

impl Gap {
    /// Of `classes`.
    fn new(proof: &Proof, classes: &[Term], Classified { completion, hierarchy }: &Classified) -> Gap {
        let order = &hierarchy.order;
        let node = |class: Term| order.node_of(completion.index().id(class)).unwrap_or(order.bottom);
        let beyond = |&class: &Term| {
            let mut bound = proof.upper_bound(class)?;
            bound.retain(|&sup| !hierarchy.is_subsumed(node(class), node(sup)));
            Some(bound)
        };
        let satisfiable = classes.par_iter().filter(|&&class| hierarchy.consistent && node(class) != order.bottom);
        let mut gap = Gap::default();
        for (class, extra) in satisfiable.map(|class| (*class, beyond(class))).collect::<Vec<_>>() {
            match extra {
                Some(extra) => gap.candidates.extend(extra.into_iter().map(|sup| (class, sup))),
                None => gap.unbounded.push(class),
            }
        }
        gap
    }

    fn is_empty(&self) -> bool {
        self.candidates.is_empty() && self.unbounded.is_empty()
    }
}

/// `None` in place of the error of too many contexts.
fn within_budget<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::TooManyContexts(_)) => Ok(None),
        result => result.map(Some),
    }
}

impl<'o> Asker<'o> {
    fn normal_form(&self, logic: Logic, parts: &[&[Axiom]], probes: &[Probe]) -> NormalForm<'o> {
        self.timed("normalize", || normalize(self.terms(), parts, probes, logic))
    }

    fn index(&self, form: NormalForm, purpose: Purpose) -> Result<Task> {
        let purpose = if self.options.without_bottom { Purpose::WithoutBottom } else { purpose };
        self.timed("index", || Task::of_form(form, purpose, &self.options.control))
    }

    /// An index of its own, for a question that the shared one cannot answer.
    pub(crate) fn task(&self, logic: Logic, parts: &[&[Axiom]], probes: &[Probe]) -> Result<Task> {
        self.index(self.normal_form(logic, parts, probes), Purpose::Answers)
    }

    pub(super) fn saturate(&self, task: &Task) -> Result<Completion> {
        let control = self.options.control.clone();
        Ok(self.timed("saturate", || Completion::of_classes(&task.indexed, &task.form.classes, control))?)
    }

    pub(super) fn order(&self, task: &Task, completion: &Completion) -> Result<Hierarchy> {
        self.timed("taxonomy", || {
            let classes = by_iri(self.terms(), &task.form.classes);
            Hierarchy::new(elkhorn_model::Kind::Class, classes.clone(), &classes, completion, &self.options.control)
        })
    }

    fn classify(&self, task: &Task) -> Result<Classified> {
        let completion = self.saturate(task)?;
        Ok(Classified { hierarchy: self.order(task, &completion)?, completion })
    }

    pub(crate) fn compiled(&self) -> Result<&Compiled> {
        let knowledge = &*self.knowledge;
        if knowledge.compiled.get().is_none() {
            let start = Instant::now();
            let (compiled, classified) = self.compile()?;
            // A saturation has the ids of its own index, so it stays only if no other thread was first.
            if knowledge.compiled.set(Compiled { time: start.elapsed(), ..compiled }).is_ok()
                && let Some(Classified { completion, hierarchy }) = classified
            {
                _ = knowledge.classes.set(completion);
                _ = knowledge.hierarchy.set(Arc::new(hierarchy));
            }
        }
        Ok(knowledge.compiled.get().expect("it was just set"))
    }

    fn compile(&self) -> Result<(Compiled, Option<Classified>)> {
        let (logic, axioms) = (self.options.logic, &[&self.ontology.owl().axioms[..]]);
        let form = self.normal_form(logic, axioms, &[]);
        if self.searches() && !form.shortfalls.is_empty() {
            return self.prove(&form.into_signature().classes, false);
        }
        let expects_edits = self.knowledge.expects_edits.get().is_some();
        let mut task = self.index(form, if expects_edits { Purpose::Edits } else { Purpose::Answers })?;
        if expects_edits && !task.index().is_local() {
            task = self.task(logic, axioms, &[])?;
        }
        if self.searches() && !task.shortfalls.is_empty() {
            return self.prove(&task.form.classes, false);
        }
        // Only a run tells whether the Horn rules stay within their budget.
        let mut classified = None;
        if self.searches() && task.index().needs_horn_rules() {
            classified = within_budget(self.classify(&task))?;
            if classified.is_none() {
                return self.prove(&task.form.classes, true);
            }
        }
        let remarks = report::remarks(self.ontology, &task.shortfalls);
        Ok((Compiled { remarks, ..Compiled::new(task) }, classified))
    }

    /// The names that the rules of EL may fall short of, unless those are most of them.
    fn scope(&self, classes: usize) -> Result<Option<HashSet<Term>>> {
        let axioms = &self.ontology.owl().axioms;
        let shortfalls = self.task(Logic::El, &[axioms], &[])?.shortfalls;
        let beyond = shortfalls.iter().map(|(origin, _)| &axioms[origin.index()]);
        Ok(self.timed("index", || self.ontology.dependents(beyond, FEW + classes / 2)))
    }

    /// With the lemmas, the rules of EL mostly reach the upper bound. The Horn rules can cost as much as the search.
    fn prove(&self, classes: &[Term], mut is_beyond_horn_rules: bool) -> Result<(Compiled, Option<Classified>)> {
        let (axioms, control) = (&self.ontology.owl().axioms[..], &self.options.control);
        let scope = self.scope(classes.len())?;
        let (classes, searched) = match &scope {
            Some(names) => {
                let classes = [self.ontology.classes_among(names), vec![Term::THING]].concat();
                (by_iri(self.terms(), &classes), Cow::from(self.module_for(classes)))
            }
            None => (by_iri(self.terms(), classes), Cow::from(axioms)),
        };
        let proof = self.timed("search", || Proof::search(self.ontology.store(), &[&searched], &classes, control))?;
        let lower_bound = |logic, lemmas: &[Axiom]| {
            let task = self.task(logic, &[axioms, lemmas], &[])?;
            Ok((self.classify(&task)?, task))
        };
        let mut lemmas = proof.lemmas();
        let (lower, checked) =
            rayon::join(|| lower_bound(Logic::El, &lemmas), || self.timed("check", || proof.check(control)));
        let (mut classified, mut task) = checked.and(lower)?;

        let (mut gap, mut refuted) = (Gap::new(&proof, &classes, &classified), HashSet::default());
        if !gap.is_empty() {
            let known = lemmas.len();
            if proof.has_model() && !proof.is_over_budget() {
                let undecided = gap.unbounded.iter().filter(|&&class| proof.guesses(class).is_empty());
                gap.candidates.extend(undecided.map(|&class| (class, Term::NOTHING)));
            }
            let decided = self.timed("search", || decide(self.ontology, &[&searched], &gap.candidates, control))?;
            for (&(sub, sup), answer) in gap.candidates.iter().zip(decided.answers) {
                match answer {
                    Answer::Yes => lemmas.push(Axiom::sub_class(sub, sup)),
                    Answer::No => _ = refuted.insert((sub, sup)),
                    Answer::Unknown => {}
                }
            }
            let by_horn_rules =
                if is_beyond_horn_rules { None } else { within_budget(lower_bound(Logic::Horn, &lemmas))? };
            is_beyond_horn_rules = by_horn_rules.is_none();
            if let Some(stronger) = by_horn_rules {
                (classified, task) = stronger;
            } else if lemmas.len() > known {
                (classified, task) = lower_bound(Logic::El, &lemmas)?;
            }
            gap = Gap::new(&proof, &classes, &classified);
        }

        let open = gap.candidates.iter().filter(|candidate| !refuted.contains(*candidate));
        let in_doubt: Vec<Term> = open.map(|&(class, _)| class).chain(gap.unbounded).collect();
        let doubt = match in_doubt.is_empty() {
            true => Report::default(),
            false => Report::of_doubt(self.terms(), &in_doubt, proof.obstacle(self.ontology, &in_doubt)),
        };
        Ok((
            Compiled { proof: Some(proof), scope, lemmas, doubt, is_beyond_horn_rules, ..Compiled::new(task) },
            Some(classified),
        ))
    }
}
