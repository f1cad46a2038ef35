//! A reasoner without a lifetime.

use std::fmt;
use std::sync::Arc;

use elkhorn_kb::{Answer, Canceller, Check, KnowledgeBase, Matches, Options, Report, Result};

use crate::explanation::Explanation;
use crate::hierarchy::{Realization, Taxonomy};
use crate::ontology::Ontology;
use crate::reasoner::Reasoner;

/// A reasoner that owns its ontology, so that it can live in a struct, move between threads, and be edited.
///
/// Questions take `&self`, so several results can be held at once. Any number of threads can ask at the same time,
/// and all share one classification.
pub struct OwnedReasoner {
    ontology: Arc<Ontology>,
    options: Options,
    canceller: Canceller,
    knowledge: Arc<KnowledgeBase>,
}

impl fmt::Debug for OwnedReasoner {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("OwnedReasoner").field("options", &self.options).finish_non_exhaustive()
    }
}

impl OwnedReasoner {
    /// A reasoner for OWL 2 EL that uses all cores.
    pub fn new(ontology: impl Into<Arc<Ontology>>) -> OwnedReasoner {
        OwnedReasoner::with_options(ontology, Options::new())
    }

    /// A reasoner with other options.
    pub fn with_options(ontology: impl Into<Arc<Ontology>>, mut options: Options) -> OwnedReasoner {
        let canceller = options.own_canceller();
        let ontology: Arc<Ontology> = ontology.into();
        OwnedReasoner { knowledge: Arc::new(KnowledgeBase::new(&ontology.0)), ontology, options, canceller }
    }

    /// The ontology as it is now.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    /// The ontology, to add and remove axioms. The next question follows the edits, and redoes only what they can change.
    pub fn edit(&mut self) -> &mut Ontology {
        Arc::make_mut(&mut self.ontology)
    }

    /// A reasoner for an edited clone of the ontology, which takes over the work of this one, for callers that cannot use
    /// [`OwnedReasoner::edit`]. This one still answers for the old state, by following the edits back.
    pub fn for_edited(&self, ontology: impl Into<Arc<Ontology>>) -> OwnedReasoner {
        OwnedReasoner {
            ontology: ontology.into(),
            options: self.options.clone(),
            canceller: self.canceller(),
            knowledge: self.knowledge.clone(),
        }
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
        question(&mut Reasoner::sharing(&self.ontology, self.knowledge.clone(), self.options.clone()))
    }

    /// See [`Reasoner::classify`].
    ///
    /// # Errors
    /// As there.
    pub fn classify(&self) -> Result<Taxonomy<'_>> {
        self.ask(Reasoner::classify)
    }

    /// See [`Reasoner::realize`].
    ///
    /// # Errors
    /// As there.
    pub fn realize(&self) -> Result<Realization<'_>> {
        self.ask(Reasoner::realize)
    }

    /// See [`Reasoner::check`].
    ///
    /// # Errors
    /// As there.
    pub fn check(&self) -> Result<Check<'_>> {
        self.ask(Reasoner::check)
    }

    /// See [`Reasoner::entails`].
    ///
    /// # Errors
    /// As there.
    pub fn entails(&self, axiom: &str) -> Result<Answer> {
        self.ask(|reasoner| reasoner.entails(axiom))
    }

    /// See [`Reasoner::query`].
    ///
    /// # Errors
    /// As there.
    pub fn query(&self, class: &str) -> Result<Matches<'_>> {
        self.ask(|reasoner| reasoner.query(class))
    }

    /// See [`Reasoner::explain`].
    ///
    /// # Errors
    /// As there.
    pub fn explain(&self, axiom: &str, most: usize) -> Result<Vec<Explanation<'_>>> {
        self.ask(|reasoner| reasoner.explain(axiom, most))
    }

    /// See [`Reasoner::report`].
    pub fn report(&self) -> Report {
        self.ask(|reasoner| reasoner.report().clone())
    }
}
