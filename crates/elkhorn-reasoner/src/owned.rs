//! A reasoner without a lifetime.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::classify::{Check, Realization, Taxonomy};
use crate::entail::Answer;
use crate::error::Result;
use crate::explain::Explanation;
use crate::ontology::Ontology;
use crate::options::{Canceller, Options};
use crate::query::Matches;
use crate::reasoner::{Kept, Reasoner};
use crate::report::Report;

/// A reasoner that owns its ontology, so that it can live in a struct, move between threads, and be edited.
///
/// Questions take `&self`, so several results can be held at once. They reuse the work of earlier ones, unless two
/// threads ask at the same time. After an edit, the next question starts afresh.
pub struct OwnedReasoner {
    ontology: Arc<Ontology>,
    options: Options,
    canceller: Canceller,
    /// Taken out during a question. A lock that was held instead could deadlock a caller's thread pool.
    earlier: Mutex<Option<(Report, Kept)>>,
}

impl OwnedReasoner {
    /// A reasoner for OWL 2 EL that uses all cores.
    pub fn new(ontology: impl Into<Arc<Ontology>>) -> OwnedReasoner {
        OwnedReasoner::with_options(ontology, Options::new())
    }

    /// A reasoner with other options.
    pub fn with_options(ontology: impl Into<Arc<Ontology>>, mut options: Options) -> OwnedReasoner {
        let canceller = options.own_canceller();
        OwnedReasoner { ontology: ontology.into(), options, canceller, earlier: Mutex::new(None) }
    }

    /// The ontology as it is now.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    /// The ontology, to add and remove axioms. One that is shared is copied first.
    pub fn edit(&mut self) -> &mut Ontology {
        *self.earlier() = None;
        Arc::make_mut(&mut self.ontology)
    }

    /// Gives the ontology back.
    pub fn into_ontology(self) -> Ontology {
        Arc::unwrap_or_clone(self.ontology)
    }

    /// A handle that stops a task from another thread.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Sets or lifts the time from which tasks fail with [`Error::TimedOut`](crate::Error::TimedOut).
    pub fn set_deadline(&mut self, deadline: Option<std::time::Instant>) {
        self.options.control.deadline = deadline;
    }

    /// Runs any task of [`Reasoner`], as in `reasoner.ask(|reasoner| reasoner.relations())`.
    pub fn ask<'s, T>(&'s self, question: impl FnOnce(&mut Reasoner<'s>) -> T) -> T {
        let mut reasoner = Reasoner::with_options(&self.ontology, self.options.clone());
        if let Some(earlier) = self.earlier().take() {
            (reasoner.runner.report, reasoner.kept) = earlier;
        }
        let answer = question(&mut reasoner);
        // The closure could have put a reasoner of another ontology in its place.
        if std::ptr::eq(reasoner.ontology(), self.ontology()) && reasoner.runner.options.logic == self.options.logic {
            *self.earlier() = Some((reasoner.runner.report, reasoner.kept));
        }
        answer
    }

    fn earlier(&self) -> MutexGuard<'_, Option<(Report, Kept)>> {
        self.earlier.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// See [`Reasoner::classify`].
    pub fn classify(&self) -> Result<Taxonomy<'_>> {
        self.ask(Reasoner::classify)
    }

    /// See [`Reasoner::realize`].
    pub fn realize(&self) -> Result<Realization<'_>> {
        self.ask(Reasoner::realize)
    }

    /// See [`Reasoner::check`].
    pub fn check(&self) -> Result<Check<'_>> {
        self.ask(Reasoner::check)
    }

    /// See [`Reasoner::entails`].
    pub fn entails(&self, axiom: &str) -> Result<Answer> {
        self.ask(|reasoner| reasoner.entails(axiom))
    }

    /// See [`Reasoner::query`].
    pub fn query(&self, class: &str) -> Result<Matches<'_>> {
        self.ask(|reasoner| reasoner.query(class))
    }

    /// See [`Reasoner::explain`].
    pub fn explain(&self, axiom: &str, most: usize) -> Result<Vec<Explanation<'_>>> {
        self.ask(|reasoner| reasoner.explain(axiom, most))
    }

    /// See [`Reasoner::report`].
    pub fn report(&self) -> Report {
        self.ask(|reasoner| reasoner.report().clone())
    }
}
