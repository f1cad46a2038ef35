//! What each question is given. Its methods work out the pieces that all need.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use elkhorn_engine::{Completion, Inverted, Purpose};
use elkhorn_model::{Axiom, Kind, Logic, Term, Terms};
use elkhorn_owl::normalize::{Probe, normalize};

use super::hierarchy::Hierarchy;
use super::pieces::{Compiled, Knowledge};
use crate::error::Result;
use crate::iri_order::by_iri;
use crate::ontology::Ontology;
use crate::options::Options;
use crate::pool::cached;
use crate::proof::{Proof, Searched};
use crate::report::{self, Report, Unused};
use crate::task::Task;

/// Questions may cost this share of the time of indexing, before a classification is made to serve the next.
const PATIENCE: u32 = 4;

pub struct Asker<'o> {
    pub ontology: &'o Ontology,
    pub options: Options,
    pub(crate) knowledge: Arc<Knowledge>,
}

/// Leads from a result back to the knowledge that it came from, for as long as somebody else keeps that.
#[derive(Clone)]
pub struct Source {
    knowledge: Weak<Knowledge>,
    pub logic: Logic,
}

// A panic leaves each piece either whole or absent.
impl std::panic::RefUnwindSafe for Source {}
impl std::panic::UnwindSafe for Source {}

impl Source {
    /// For the ontology of that result.
    pub fn asker<'o>(&self, ontology: &'o Ontology) -> Asker<'o> {
        let knowledge = self.knowledge.upgrade().unwrap_or_else(|| Arc::new(Knowledge::new(ontology)));
        Asker { ontology, options: Options::new().logic(self.logic), knowledge }
    }
}

impl<'o> Asker<'o> {
    pub(crate) fn source(&self) -> Source {
        Source { knowledge: Arc::downgrade(&self.knowledge), logic: self.options.logic }
    }

    /// With knowledge of its own, for a part of a task that is on the pool already.
    pub fn new(ontology: &'o Ontology, options: &Options) -> Asker<'o> {
        Asker { ontology, options: options.clone(), knowledge: Arc::new(Knowledge::new(ontology)) }
    }

    pub fn terms(&self) -> &'o Terms {
        self.ontology.terms()
    }

    /// Fails if the question was cancelled, or its time is up.
    pub fn check(&self) -> Result<()> {
        Ok(self.options.control.check()?)
    }

    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        if let Some(report) = &self.options.control.on_phase {
            report(phase);
        }
        let start = Instant::now();
        let result = work();
        self.knowledge.times.lock().add_time(phase, start.elapsed());
        result
    }

    /// An index of its own, for a question that the shared one cannot answer.
    pub(crate) fn task(&self, parts: &[&[Axiom]], probes: &[Probe]) -> Result<Task> {
        self.task_for(
            if self.options.without_bottom { Purpose::WithoutBottom } else { Purpose::Answers },
            parts,
            probes,
        )
    }

    fn task_for(&self, purpose: Purpose, parts: &[&[Axiom]], probes: &[Probe]) -> Result<Task> {
        let form = self.timed("normalize", || normalize(self.terms(), parts, probes, self.options.logic));
        self.timed("index", || Task::of_form(form, purpose, &self.options.control))
    }

    /// The axioms that can bear on what `extra` and `probes` mention.
    pub(crate) fn module_for(&self, extra: &[Axiom], probes: &[Probe]) -> Vec<Axiom> {
        let mentioned = extra.iter().flat_map(Axiom::operands).chain(probes.iter().map(|(class, _)| class));
        let module = self.ontology.module(mentioned.copied());
        module.into_iter().map(|id| self.ontology.axiom(id).clone()).collect()
    }

    pub(crate) fn compiled(&self) -> Result<&Compiled> {
        cached(&self.knowledge.compiled, || {
            let start = Instant::now();
            let axioms = &[&self.ontology.owl().axioms[..]];
            let for_edits =
                self.knowledge.expects_edits.get().map(|()| self.task_for(Purpose::Edits, axioms, &[])).transpose()?;
            let mut task =
                for_edits.filter(|task| task.index().is_local()).map_or_else(|| self.task(axioms, &[]), Ok)?;
            let (remarks, mut proof) = (report::remarks(self.ontology, &task.shortfalls), None);
            if self.options.logic == Logic::Dl && !remarks.is_empty() && !self.options.without_bottom {
                let classes = by_iri(self.terms(), &task.form.classes);
                let searched =
                    self.timed("search", || Searched::new(self.terms(), axioms, &classes, &self.options.control))?;
                task = self.task(&[axioms[0], &searched.lemmas()], &[])?;
                proof = Some(Proof::new(searched));
            }
            Ok(Compiled { remarks, task, time: start.elapsed(), proof })
        })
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

    pub(crate) fn unused(&self) -> Result<&Arc<[Unused]>> {
        cached(&self.knowledge.unused, || Ok(report::unused(self.ontology, &self.compiled()?.remarks)))
    }

    /// Whether every axiom is used in full.
    pub fn is_complete(&self) -> Result<bool> {
        Ok(self.compiled()?.remarks.is_empty() && self.ontology.unread().next().is_none())
    }

    pub fn report(&self) -> Result<Report> {
        let report = if self.options.logic == Logic::Dl {
            self.report_of_proof()?
        } else {
            Report { unused: self.unused()?.clone(), ..Report::default() }
        };
        Ok(Report { times: self.knowledge.times.lock().times.clone(), ..report })
    }

    /// A proof takes the place of the axioms that the Horn logic leaves unused, for the questions that it covers.
    fn report_of_proof(&self) -> Result<Report> {
        if let (None, Some(kept)) = (self.knowledge.compiled.get(), self.knowledge.kept_report.lock().clone()) {
            return Ok(kept);
        }
        let mut report = Report::default();
        match &self.compiled()?.proof {
            Some(proof) => {
                let doubt = proof.doubt(self)?;
                report.in_doubt = doubt.classes.clone().into();
                report.reason_for_doubt = (!doubt.classes.is_empty()).then(|| doubt.reason.as_str().into());
                let is_covered = self.knowledge.is_beyond_proof.get().is_none();
                report.unused = if is_covered { report::unused(self.ontology, &[]) } else { self.unused()?.clone() };
            }
            None => report.unused = self.unused()?.clone(),
        }
        *self.knowledge.kept_report.lock() = Some(report.clone());
        Ok(report)
    }

    /// Says that an answer rests on the Horn logic and the lemmas alone.
    pub(crate) fn leave_proof(&self) {
        self.knowledge.is_beyond_proof.get_or_init(|| ());
    }

    /// Whether all subsumptions between classes are known.
    pub(crate) fn is_hierarchy_complete(&self) -> Result<bool> {
        match &self.compiled()?.proof {
            Some(proof) => Ok(proof.doubt(self)?.classes.is_empty() && self.ontology.unread().next().is_none()),
            None => self.is_complete(),
        }
    }

    pub(crate) fn saturate(&self, task: &Task, classes: &[Term]) -> Result<Completion> {
        Ok(self.timed("saturate", || Completion::of_classes(&task.indexed, classes, self.options.control.clone()))?)
    }

    /// A saturation of all classes.
    pub(crate) fn classes(&self) -> Result<&Completion> {
        cached(&self.knowledge.classes, || {
            let task = &self.compiled()?.task;
            self.saturate(task, &task.form.classes)
        })
    }

    /// A saturation of the individuals, and of whatever else has been saturated.
    pub(crate) fn completion(&self) -> Result<&Completion> {
        if let Some(classes) = self.knowledge.classes.get() {
            return Ok(classes);
        }
        cached(&self.knowledge.individuals, || {
            let (indexed, control) = (&self.compiled()?.task.indexed, self.options.control.clone());
            Ok(self.timed("saturate", || Completion::of_individuals(indexed, control))?)
        })
    }

    /// Runs some questions on the saturation. One alone saturates only what it touches, and many get a classification.
    pub(crate) fn with_completion<T>(
        &self,
        count: usize,
        questions: impl FnOnce(&Completion) -> Result<T>,
    ) -> Result<T> {
        const MANY: usize = 256;
        let compiled = self.compiled()?;
        let spent: Duration = *self.knowledge.unclassified_time.lock();
        if compiled.task.index().is_local() && (count >= MANY || spent > compiled.time / PATIENCE) {
            self.hierarchy()?;
        }
        let (completion, start) = (self.completion()?, Instant::now());
        let answers = questions(completion);
        if self.knowledge.hierarchy.get().is_none() {
            *self.knowledge.unclassified_time.lock() += start.elapsed();
        }
        answers
    }

    pub(crate) fn order(&self, classes: &[Term], completion: &Completion) -> Result<Hierarchy> {
        self.timed("taxonomy", || {
            let classes = by_iri(self.terms(), classes);
            Hierarchy::new(Kind::Class, classes.clone(), &classes, completion, &self.options.control)
        })
    }

    pub fn hierarchy(&self) -> Result<&Arc<Hierarchy>> {
        cached(&self.knowledge.hierarchy, || {
            let Compiled { task, proof, .. } = self.compiled()?;
            if let Some(proof) = proof
                && self.knowledge.classes.get().is_none()
                && let Some(hierarchy) = proof.hierarchy_of_lemmas(self)?
            {
                return Ok(Arc::new(hierarchy));
            }
            Ok(Arc::new(self.order(&task.form.classes, self.classes()?)?))
        })
    }

    /// For a consistent ontology whose index is local.
    pub(crate) fn inverted(&self) -> Result<&Inverted> {
        cached(&self.knowledge.inverted, || {
            let (classes, completion) = (&self.hierarchy()?.entities, self.classes()?);
            Ok(self.timed("saturate", || Inverted::new(completion, classes, &self.options.control))?)
        })
    }

    pub fn is_consistent(&self) -> Result<bool> {
        Ok(self.completion()?.is_consistent())
    }
}
