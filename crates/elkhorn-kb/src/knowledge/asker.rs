//! What each question is given, and where it notes what stays open.

use std::sync::{Arc, OnceLock, Weak};
use std::time::Instant;

use elkhorn_model::{Logic, Terms};
use parking_lot::Mutex;

use super::pieces::Knowledge;
use crate::error::{Error, Result};
use crate::ontology::Ontology;
use crate::options::Options;
use crate::pool::cached;
use crate::report::Report;

pub struct Asker<'o> {
    pub ontology: &'o Ontology,
    pub options: Options,
    pub(crate) knowledge: Arc<Knowledge>,
    /// What this one question has left open so far.
    pub(super) open: Arc<Mutex<Report>>,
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
        Asker::with(ontology, Options::new().logic(self.logic), knowledge)
    }
}

impl<'o> Asker<'o> {
    /// With knowledge of its own, for a task that is on the pool already.
    pub fn new(ontology: &'o Ontology, options: &Options) -> Asker<'o> {
        Asker::with(ontology, options.clone(), Arc::new(Knowledge::new(ontology)))
    }

    pub(crate) fn with(ontology: &'o Ontology, options: Options, knowledge: Arc<Knowledge>) -> Asker<'o> {
        Asker { ontology, options, knowledge, open: Arc::default() }
    }

    /// For a part of this question that is about another ontology. What stays open there is open here too.
    pub fn about<'other>(&self, ontology: &'other Ontology) -> Asker<'other> {
        Asker { open: self.open.clone(), ..Asker::new(ontology, &self.options) }
    }

    pub(crate) fn source(&self) -> Source {
        Source { knowledge: Arc::downgrade(&self.knowledge), logic: self.options.logic }
    }

    pub fn terms(&self) -> &'o Terms {
        self.ontology.terms()
    }

    pub(crate) fn searches(&self) -> bool {
        self.options.logic == Logic::Dl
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

    pub fn phases(&self) -> Vec<(&'static str, std::time::Duration)> {
        self.knowledge.times.lock().times.clone()
    }

    pub(crate) fn leave_open(&self, doubt: &Report) {
        if !doubt.is_complete() {
            self.open.lock().merge(doubt);
        }
    }

    /// Gives what some work leaves open, in place of noting it.
    pub(crate) fn apart<T>(&self, work: impl FnOnce(&Asker<'o>) -> Result<T>) -> Result<(T, Report)> {
        let asker = Asker::with(self.ontology, self.options.clone(), self.knowledge.clone());
        let value = work(&asker)?;
        Ok((value, std::mem::take(&mut asker.open.lock())))
    }

    /// Works a piece out once. What that left open is open for each question that uses it.
    pub(crate) fn piece<'k, T>(
        &self,
        cell: &'k OnceLock<(T, Report)>,
        work: impl FnOnce(&Asker<'o>) -> Result<T>,
    ) -> Result<&'k T> {
        let (value, doubt) = cached(cell, || self.apart(work))?;
        self.leave_open(doubt);
        Ok(value)
    }

    /// Does some work with the strongest rules that the logic has. A search can make up for them, so under that logic the
    /// rules of EL step in where the Horn rules need too many contexts.
    pub(crate) fn by_rules<T>(&self, work: impl Fn(Logic) -> Result<T>) -> Result<T> {
        if !self.searches() {
            return work(self.options.logic);
        }
        if self.knowledge.compiled.get().is_none_or(|compiled| !compiled.is_beyond_horn_rules) {
            match work(Logic::Horn) {
                Err(Error::TooManyContexts(_)) => {}
                result => return result,
            }
        }
        work(Logic::El)
    }
}
