//! The pieces that most questions need, and the report that each ends with.

use std::sync::Arc;
use std::time::{Duration, Instant};

use elkhorn_engine::{Completion, Inverted};
use elkhorn_model::{Axiom, Kind, Logic, Term};

use super::asker::Asker;
use super::hierarchy::Hierarchy;
use super::pieces::Knowledge;
use crate::answer::Answer;
use crate::error::Result;
use crate::options::Options;
use crate::pool::cached;
use crate::report::{self, Report};
use crate::search::Proof;
use crate::task::Task;

/// Questions may cost this share of the time of indexing, before a classification is made to serve the next.
const PATIENCE: u32 = 4;

/// So many questions at once get a classification at once.
pub(crate) const MANY_QUESTIONS: usize = 256;

impl Asker<'_> {
    /// What this question has left open so far, and what no question of this logic can use.
    pub fn report(&self) -> Result<Report> {
        let knowledge = &*self.knowledge;
        let unused = cached(&knowledge.unused, || -> Result<_> {
            let remarks = if self.searches() { &[] } else { &self.compiled()?.remarks[..] };
            Ok(report::unused(self.ontology, remarks))
        })?;
        let consistent = knowledge.classes.get().or(knowledge.individuals.get()).map(Completion::is_consistent);
        let consistent = consistent.or(self.followed_hierarchy().map(|hierarchy| hierarchy.consistent));
        Ok(Report { unused: unused.clone(), consistent, ..self.open.lock().clone() })
    }

    /// The search of the whole ontology, if the rules needed one.
    pub(crate) fn proof(&self) -> Result<Option<&Proof>> {
        Ok(self.compiled()?.proof.as_ref())
    }

    /// The same, if they may fall short of an individual.
    pub(crate) fn proof_about_individuals(&self) -> Result<Option<&Proof>> {
        let compiled = self.compiled()?;
        Ok(compiled.proof.as_ref().filter(|_| compiled.scope.is_none()))
    }

    /// Whether the shared saturation is a model of the axioms, so that its two bounds are one.
    pub(crate) fn do_rules_suffice(&self) -> Result<bool> {
        Ok(self.compiled()?.remarks.is_empty() && self.proof()?.is_none())
    }

    /// Whether a part of the input is missing, which could make anything follow.
    pub(crate) fn lacks_input(&self) -> bool {
        self.ontology.unread().next().is_some()
    }

    /// Whether the ontology has a model.
    pub fn consistency(&self) -> Result<Answer> {
        if self.is_inconsistent()? {
            return Ok(Answer::No);
        }
        let has_model = match self.proof_about_individuals()? {
            Some(proof) if !proof.has_model() => {
                self.leave_open(&Report::of_doubt(self.terms(), &[Term::THING], proof.obstacle(self.ontology, &[])));
                false
            }
            Some(_) => true,
            None => self.compiled()?.do_rules_suffice_for(self.terms(), Term::THING),
        };
        Ok(if has_model && !self.lacks_input() { Answer::Yes } else { Answer::Unknown })
    }

    /// Whether it is proven to have none.
    pub fn is_inconsistent(&self) -> Result<bool> {
        Ok(self.followed_hierarchy().is_none() && !self.completion()?.is_consistent())
    }

    /// The classes, named individuals, object properties or data properties, in no order.
    pub fn signature(&self, kind: Kind) -> Result<&[Term]> {
        let form = &self.compiled()?.task.form;
        Ok(match kind {
            Kind::Class => &form.classes,
            Kind::NamedIndividual => &form.named_individuals,
            Kind::ObjectProperty => &form.object_properties,
            Kind::DataProperty => &form.data_properties,
            _ => &[],
        })
    }

    /// The axioms that can bear on these terms.
    pub(crate) fn module_for(&self, seed: impl IntoIterator<Item = Term>) -> Vec<Axiom> {
        self.ontology.module(seed).into_iter().map(|id| self.ontology.axiom(id).clone()).collect()
    }

    /// A saturation of all classes.
    pub(crate) fn classes(&self) -> Result<&Completion> {
        let task = &self.compiled()?.task;
        cached(&self.knowledge.classes, || self.saturate(task))
    }

    /// A saturation of the individuals, and of whatever else has been saturated.
    pub(crate) fn completion(&self) -> Result<&Completion> {
        let indexed = &self.compiled()?.task.indexed;
        if let Some(classes) = self.knowledge.classes.get() {
            return Ok(classes);
        }
        cached(&self.knowledge.individuals, || {
            Ok(self.timed("saturate", || Completion::of_individuals(indexed, self.options.control.clone()))?)
        })
    }

    /// Runs some questions on the saturation. One alone saturates only what it touches, and many get a classification.
    pub(crate) fn with_completion<T>(
        &self,
        count: usize,
        questions: impl FnOnce(&Completion) -> Result<T>,
    ) -> Result<T> {
        let compiled = self.compiled()?;
        let spent: Duration = *self.knowledge.unclassified_time.lock();
        if compiled.task.index().is_local() && (count >= MANY_QUESTIONS || spent > compiled.time / PATIENCE) {
            self.inferred_hierarchy()?;
        }
        let completion = self.completion()?;
        let start = Instant::now();
        let answers = questions(completion);
        if self.knowledge.hierarchy.get().is_none() {
            *self.knowledge.unclassified_time.lock() += start.elapsed();
        }
        answers
    }

    /// The lower bound, for a question that settles the rest by itself.
    pub(crate) fn inferred_hierarchy(&self) -> Result<&Arc<Hierarchy>> {
        let task = &self.compiled()?.task;
        cached(&self.knowledge.hierarchy, || Ok(Arc::new(self.order(task, self.classes()?)?)))
    }

    pub fn note_doubt_about_classes(&self) -> Result<()> {
        self.leave_open(&self.compiled()?.doubt);
        Ok(())
    }

    pub fn hierarchy(&self) -> Result<&Arc<Hierarchy>> {
        self.note_doubt_about_classes()?;
        self.inferred_hierarchy()
    }

    /// The same for a question that looks up no id of the shared index in it, and so may not need that.
    pub(crate) fn named_hierarchy(&self) -> Result<&Arc<Hierarchy>> {
        self.followed_hierarchy().map_or_else(|| self.hierarchy(), Ok)
    }

    /// For a consistent ontology whose index is local.
    pub(crate) fn inverted(&self) -> Result<&Inverted> {
        cached(&self.knowledge.inverted, || {
            let (classes, completion) = (&self.inferred_hierarchy()?.entities, self.classes()?);
            Ok(self.timed("saturate", || Inverted::new(completion, classes, &self.options.control))?)
        })
    }

    /// Puts a question to rules alone, which have the lemmas too. Also says whether something may lie above that answer
    /// which a search could find.
    pub(crate) fn lower_bound<T>(&self, question: impl Fn(&Asker) -> Result<T>) -> Result<(T, bool)> {
        let compiled = self.compiled()?;
        self.by_rules(|logic| {
            let options = Options { logic, ..self.options.clone() };
            let is_shared = !self.searches() || (logic == Logic::Horn && compiled.proof.is_none());
            if is_shared {
                return Ok((
                    question(&Asker {
                        ontology: self.ontology,
                        options,
                        knowledge: self.knowledge.clone(),
                        open: self.open.clone(),
                    })?,
                    false,
                ));
            }
            let with_lemmas = || Arc::new(Knowledge::new(&self.ontology.with_more_axioms(compiled.lemmas.clone())));
            let known = self.knowledge.by_rules.lock().get(&logic).cloned();
            let knowledge = known.unwrap_or_else(with_lemmas);
            self.knowledge.by_rules.lock().insert(logic, knowledge.clone());
            let rules = Asker::with(&knowledge.ontology, options, knowledge.clone());
            Ok((self.timed("saturate", || question(&rules))?, true))
        })
    }

    /// Rules that use all axioms may still fall short of what a task looks for.
    pub(crate) fn doubt_of_probes(&self, task: &Task, entities: &[Term]) -> Result<Report> {
        if task.shortfalls.is_empty() || !self.do_rules_suffice()? {
            return Ok(Report::default());
        }
        Ok(Report::of_doubt(
            self.terms(),
            entities,
            "the rules cannot follow these chains together with inverses".into(),
        ))
    }

    /// Notes that there is no upper bound to hold some answers against.
    pub(crate) fn leave_unbounded(&self, entities: &[Term]) -> Result<()> {
        if !entities.is_empty() {
            let reason = match self.proof()? {
                Some(proof) => proof.obstacle(self.ontology, entities),
                None => "inverse and functional properties called for too many contexts".into(),
            };
            self.leave_open(&Report::of_doubt(self.terms(), entities, reason));
        }
        Ok(())
    }
}
