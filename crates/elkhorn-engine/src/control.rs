//! What a caller can do to a running saturation: watch it, limit it and stop it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

/// Why a saturation ended early.
#[derive(Clone, Copy, Debug)]
pub enum Stopped {
    /// The Horn rules made more contexts than this limit.
    TooManyContexts(usize),
    Cancelled,
    TimedOut,
}

#[derive(Clone)]
pub struct Control {
    /// The cap on contexts made on demand. It holds only where the Horn rules run.
    pub most_contexts: usize,
    /// Called with the number of roots done, and their total.
    pub progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
    /// Called with the name of each phase as it starts.
    pub on_phase: Option<Arc<dyn Fn(&'static str) + Send + Sync>>,
    pub cancelled: Option<Arc<AtomicBool>>,
    pub deadline: Option<Instant>,
}

impl Default for Control {
    fn default() -> Self {
        Control { most_contexts: usize::MAX, progress: None, on_phase: None, cancelled: None, deadline: None }
    }
}

impl Control {
    /// The same limits, for a small part of a task that nobody need hear of.
    pub fn quiet(&self) -> Control {
        Control { progress: None, on_phase: None, ..self.clone() }
    }

    #[inline]
    pub fn check(&self) -> Result<(), Stopped> {
        if self.cancelled.as_ref().is_some_and(|cancelled| cancelled.load(Relaxed)) {
            Err(Stopped::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stopped::TimedOut)
        } else {
            Ok(())
        }
    }
}
