use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use elkhorn_engine::Control;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Expressions nest up to a thousand levels, and the code that walks them recurses.
const STACK: usize = 32 << 20;
pub(crate) const MOST_THREADS: usize = 512;
pub(crate) const DEFAULT_MAX_CONTEXTS: usize = 5_000_000;

/// The logic to reason in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Logic {
    /// OWL 2 EL, in polynomial time.
    #[default]
    El,
    /// Adds inverse and functional properties, and universals and at-most-one on right sides. It never infers less,
    /// and can take exponential time.
    Horn,
}

/// How to reason.
#[derive(Clone)]
pub struct Options {
    pub(crate) logic: elkhorn_model::Logic,
    pub(crate) threads: usize,
    pub(crate) control: Control,
}

impl Default for Options {
    fn default() -> Self {
        let control = Control { most_contexts: DEFAULT_MAX_CONTEXTS, progress: None };
        Options { logic: elkhorn_model::Logic::El, threads: 0, control }
    }
}

impl Options {
    /// OWL 2 EL, on all cores.
    pub fn new() -> Options {
        Options::default()
    }

    /// Sets the logic.
    pub fn logic(mut self, logic: Logic) -> Options {
        self.logic = match logic {
            Logic::El => elkhorn_model::Logic::El,
            Logic::Horn => elkhorn_model::Logic::Horn,
        };
        self
    }

    /// Sets the number of threads; 0 is one for each core. Results do not depend on it.
    pub fn threads(mut self, threads: usize) -> Options {
        self.threads = threads;
        self
    }

    /// Caps the contexts that [`Logic::Horn`] may make. The default is five million.
    pub fn max_contexts(mut self, contexts: usize) -> Options {
        self.control.most_contexts = contexts;
        self
    }

    /// Has `report` called during a saturation, with the number of classes or individuals done and their total.
    pub fn progress(mut self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Options {
        self.control.progress = Some(Arc::new(report));
        self
    }
}

/// Runs `work` on a pool of this many threads. Pools are kept for reuse.
pub(crate) fn in_pool<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    static POOLS: Mutex<BTreeMap<usize, Option<Arc<ThreadPool>>>> = Mutex::new(BTreeMap::new());
    let threads = threads.min(MOST_THREADS);
    let build = || ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).build().ok().map(Arc::new);
    let pool = POOLS.lock().unwrap_or_else(PoisonError::into_inner).entry(threads).or_insert_with(build).clone();
    match pool {
        Some(pool) => pool.install(work),
        // The system would not give that many threads.
        None if threads != 1 => in_pool(1, work),
        None => work(),
    }
}
