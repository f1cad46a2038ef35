//! The threads that all parallel work runs on.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Expressions nest up to a thousand levels, and the code that walks them recurses.
const STACK: usize = 32 << 20;

/// No task uses more threads than this, whatever it is given.
pub const MOST_THREADS: usize = 512;

/// By process and number of threads: after a fork, the threads of the parent's pools are gone.
type Pools = BTreeMap<(u32, usize), Option<Arc<ThreadPool>>>;

/// Runs `work` on Elkhorn's pool of this many threads; 0 is one for each core.
///
/// Pools are kept for reuse. Unlike rayon's global pool, they are made anew after a fork.
pub fn in_pool<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    static POOLS: Mutex<Pools> = Mutex::new(BTreeMap::new());
    let threads = threads.min(MOST_THREADS);
    let build = || ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).build().ok().map(Arc::new);
    let key = (std::process::id(), threads);
    let pool = POOLS.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert_with(build).clone();
    match pool {
        Some(pool) => pool.install(work),
        // The system would not give that many threads.
        None if threads != 1 => in_pool(1, work),
        None => {
            // Without this, rayon would try to start its global pool, and panic.
            _ = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
            work()
        }
    }
}

/// Fills a cell without holding it, since a thread that waits for parallel work may take up work that needs the same
/// cell. If two threads race, both go on with the value of the first.
pub(crate) fn cached<T, E>(cell: &OnceLock<T>, build: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = build()?;
    Ok(cell.get_or_init(|| value))
}

/// [`cached`], for a value that is built on the pool and cannot fail.
pub(crate) fn cached_in_pool<T: Send>(cell: &OnceLock<T>, threads: usize, build: impl FnOnce() -> T + Send) -> &T {
    let Ok(value) = cached::<T, std::convert::Infallible>(cell, || Ok(in_pool(threads, build)));
    value
}
