//! How to reason, and how to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use elkhorn_engine::Control;
use elkhorn_model::Logic;
use elkhorn_owl::text::Unknown;

/// A search takes over from the Horn rules, so with one they can give up sooner.
const MOST_CONTEXTS: usize = 5_000_000;
const MOST_CONTEXTS_WITH_SEARCH: usize = 1_000_000;

/// How to reason.
#[derive(Clone)]
pub struct Options {
    #[doc(hidden)]
    pub logic: Logic,
    #[doc(hidden)]
    pub threads: usize,
    #[doc(hidden)]
    pub control: Control,
    #[doc(hidden)]
    pub unknown: Unknown,
    pub(crate) names_logic: bool,
    pub(crate) names_contexts: bool,
    pub(crate) without_bottom: bool,
}

impl std::fmt::Debug for Options {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = f.debug_struct("Options");
        fields.field("logic", &self.logic).field("threads", &self.threads).field("deadline", &self.control.deadline);
        fields.field("max_contexts", &self.control.most_contexts).finish_non_exhaustive()
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            logic: Logic::Dl,
            threads: 0,
            control: Control { most_contexts: MOST_CONTEXTS_WITH_SEARCH, ..Control::default() },
            unknown: Unknown::Refuse,
            names_logic: false,
            names_contexts: false,
            without_bottom: false,
        }
    }
}

impl Options {
    /// All of OWL 2 DL, on all cores.
    pub fn new() -> Options {
        Options::default()
    }

    /// Sets the logic.
    pub fn logic(mut self, logic: Logic) -> Options {
        self.logic = logic;
        self.names_logic = true;
        if !self.names_contexts {
            self.control.most_contexts = if logic == Logic::Dl { MOST_CONTEXTS_WITH_SEARCH } else { MOST_CONTEXTS };
        }
        self
    }

    /// For a result that others will reason with: EL unless a logic was named, and never a search.
    #[doc(hidden)]
    pub fn for_rewriting(&self) -> Options {
        let logic = match self.logic {
            Logic::Dl if self.names_logic => Logic::Horn,
            Logic::Dl => Logic::El,
            logic => logic,
        };
        self.clone().logic(logic)
    }

    /// Sets the number of threads; 0 is one for each core. Results do not depend on it.
    pub fn threads(mut self, threads: usize) -> Options {
        self.threads = threads;
        self
    }

    /// Caps the work of the rules for inverse and functional properties. Past it, [`Logic::Horn`] fails, and [`Logic::Dl`]
    /// leaves the rest to its search. The defaults are five million and one million.
    pub fn max_contexts(mut self, contexts: usize) -> Options {
        self.control.most_contexts = contexts;
        self.names_contexts = true;
        self
    }

    /// Lets a class expression or a question about a property or an individual have full names that the ontology lacks.
    /// Without this they are refused, as likely slips.
    pub fn allow_new_names(mut self, allow: bool) -> Options {
        self.unknown = if allow { Unknown::Accept } else { Unknown::Refuse };
        self
    }

    /// Has `report` called during a saturation, with the number of classes or individuals done and their total.
    pub fn progress(mut self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Options {
        self.control.progress = Some(Arc::new(report));
        self
    }

    /// Has `report` called as each phase starts, with its name in [`Report::phases`](crate::Report::phases): `normalize`,
    /// `index`, `saturate`, `taxonomy` and so on.
    pub fn on_phase(mut self, report: impl Fn(&'static str) + Send + Sync + 'static) -> Options {
        self.control.on_phase = Some(Arc::new(report));
        self
    }

    /// Makes tasks fail with [`Error::TimedOut`](crate::Error::TimedOut) from this time on.
    pub fn deadline(mut self, deadline: Instant) -> Options {
        self.control.deadline = Some(deadline);
        self
    }

    /// Lets this handle stop the tasks. Without it, each reasoner has a handle of its own.
    pub fn canceller(mut self, canceller: &Canceller) -> Options {
        self.control.cancelled = Some(canceller.0.clone());
        self
    }

    /// The handle of these options, which is made if they have none.
    #[doc(hidden)]
    pub fn own_canceller(&mut self) -> Canceller {
        Canceller(self.control.cancelled.get_or_insert_default().clone())
    }
}

/// Stops a reasoner's task from another thread. Clones stop the same reasoner.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// A handle for [`Options::canceller`].
    pub fn new() -> Canceller {
        Canceller::default()
    }

    /// Makes the running task fail with [`Error::Cancelled`](crate::Error::Cancelled), or the next if none is running.
    /// Later tasks run as usual.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether a cancellation is waiting for a task to meet it.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// Takes back a cancellation that no task has met yet.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }
}
