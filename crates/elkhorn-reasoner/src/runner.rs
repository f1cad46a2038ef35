//! What each task is given: it runs the engine on the ontology, and keeps the times and the unused axioms.

use std::time::Instant;

use elkhorn_engine::Entailments;
use elkhorn_model::{Axiom, Term, Terms};
use elkhorn_owl::normalize::Probe;

use crate::error::Result;
use crate::ontology::Ontology;
use crate::options::Options;
use crate::report::Report;
use crate::task::Task;

pub(crate) struct Runner<'o> {
    pub ontology: &'o Ontology,
    pub options: Options,
    pub report: Report,
}

impl<'o> Runner<'o> {
    pub fn new(ontology: &'o Ontology, options: Options) -> Runner<'o> {
        let mut report = Report::default();
        report.add_time("load", ontology.load_time);
        Runner { ontology, options, report }
    }

    pub fn terms(&self) -> &'o Terms {
        self.ontology.terms()
    }

    pub fn timed<T>(&mut self, phase: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        let start = Instant::now();
        let result = work(self);
        self.report.add_time(phase, start.elapsed());
        result
    }

    /// The ontology with further axioms and probes. Whatever it cannot use goes into the report.
    pub fn task(&mut self, extra: &[Axiom], probes: &[Probe]) -> Task {
        let task = self.task_aside(extra, probes);
        if !self.report.is_surveyed {
            self.report.survey(self.ontology, &task.shortfalls);
        }
        task
    }

    /// The same, for a task whose additions could cause shortfalls of their own.
    pub fn task_aside(&mut self, extra: &[Axiom], probes: &[Probe]) -> Task {
        let start = Instant::now();
        let task = Task::new(self.terms(), &[&self.ontology.owl.axioms, extra], probes, &self.options);
        self.report.add_time("normalize", task.normalize_time);
        self.report.add_time("index", start.elapsed().saturating_sub(task.normalize_time));
        task
    }

    /// For a taxonomy or a check, which ask less about the classes among the goals.
    pub fn saturate_classes(&mut self, task: &Task, goals: &[Term]) -> Result<Entailments> {
        self.timed("saturate", |runner| {
            Ok(Entailments::of_classes(&task.indexed, goals, runner.options.control.clone())?)
        })
    }

    pub fn saturate(&mut self, task: &Task, goals: &[Term]) -> Result<Entailments> {
        self.timed("saturate", |runner| task.saturate(goals, &runner.options))
    }
}
