//! Runs a call on another thread, while the caller's waits without the GIL and watches for Ctrl-C.
//!
//! Reading cannot be cancelled, so an interrupted call is not waited for. It owns all that it uses.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use elkhorn_reasoner::{Canceller, Error, Options, Result, in_pool};
use pyo3::prelude::*;

use crate::errors::{choose, exception, raise};

const PULSE: Duration = Duration::from_millis(50);
/// Rendering an axiom recurses.
const STACK: usize = 32 << 20;

static RUNNING: AtomicUsize = AtomicUsize::new(0);
/// A call that was running at a fork may have left a lock taken for good.
static WAS_FORKED_WHILE_RUNNING: AtomicBool = AtomicBool::new(false);

/// To call in the child of a fork.
#[pyfunction]
pub fn after_fork() {
    WAS_FORKED_WHILE_RUNNING.fetch_or(RUNNING.load(SeqCst) > 0, SeqCst);
}

/// Counts a call for as long as it lives.
struct Running;

impl Running {
    fn start(py: Python) -> PyResult<Running> {
        if WAS_FORKED_WHILE_RUNNING.load(SeqCst) {
            let message = "this process was forked while Elkhorn was at work; use the start method \"spawn\"";
            return Err(exception(py, "Error", (message,)));
        }
        RUNNING.fetch_add(1, SeqCst);
        Ok(Running)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        RUNNING.fetch_sub(1, SeqCst);
    }
}

fn without_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::Unsupported(format!("a fault in Elkhorn itself: {}", text.unwrap_or("no message"))))
    })
}

/// For a lookup, which is not worth a thread.
pub fn quickly<T: Send>(py: Python, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let running = Running::start(py)?;
    let result = py.detach(|| without_panic(work));
    drop(running);
    result.map_err(|error| raise(py, error))
}

/// How calls are run.
#[pyclass(frozen, module = "elkhorn._native")]
pub struct Runner {
    pub threads: usize,
    pub options: Options,
    timeout: Option<Duration>,
    /// Called with the classes done and their total while a call runs, and with no argument at its end.
    bar: Option<Py<PyAny>>,
    progress: Arc<[AtomicUsize; 2]>,
}

#[pymethods]
impl Runner {
    #[new]
    fn new(
        py: Python,
        threads: usize,
        logic: Option<&str>,
        max_contexts: Option<usize>,
        timeout: Option<f64>,
        bar: Option<Py<PyAny>>,
    ) -> PyResult<Runner> {
        let mut options = Options::new().threads(threads);
        if let Some(logic) = logic {
            options = options.logic(choose("logic", logic).map_err(|error| raise(py, error))?);
        }
        let progress = Arc::<[AtomicUsize; 2]>::default();
        if let Some(contexts) = max_contexts {
            options = options.max_contexts(contexts);
        }
        if bar.is_some() {
            let progress = progress.clone();
            options = options.progress(move |done, total| {
                progress[0].store(done, SeqCst);
                progress[1].store(total, SeqCst);
            });
        }
        let timeout = timeout.map(Duration::try_from_secs_f64).transpose();
        let timeout = timeout.map_err(|_| exception(py, "Error", ("timeout must be a positive number of seconds",)))?;
        Ok(Runner { threads, options, timeout, bar, progress })
    }
}

impl Runner {
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Canceller) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let threads = self.threads;
        self.ask(py, move |canceller| in_pool(threads, || work(canceller)))
    }

    /// For a reasoner's task, which goes to the pool by itself. Only from outside can it wait for another's classification.
    pub fn ask<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Canceller) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (running, canceller) = (Running::start(py)?, Canceller::new());
        let (sender, receiver) = mpsc::channel();
        let handle = canceller.clone();
        std::thread::Builder::new().stack_size(STACK).spawn(move || {
            let result = without_panic(|| work(&handle));
            drop(running);
            _ = sender.send(result);
        })?;
        let result = self.wait(py, receiver);
        if result.is_err() {
            canceller.cancel();
        }
        if let Some(bar) = &self.bar {
            self.progress[1].store(0, SeqCst);
            bar.call0(py)?;
        }
        result
    }

    fn wait<T: Send>(&self, py: Python, mut receiver: mpsc::Receiver<Result<T>>) -> PyResult<T> {
        let start = Instant::now();
        loop {
            let receiver = &mut receiver;
            let received = py.detach(move || receiver.recv_timeout(PULSE));
            if let Some(bar) = &self.bar {
                bar.call1(py, (self.progress[0].load(SeqCst), self.progress[1].load(SeqCst)))?;
            }
            if let Ok(result) = received {
                return result.map_err(|error| raise(py, error));
            }
            py.check_signals()?;
            if self.timeout.is_some_and(|timeout| start.elapsed() > timeout) {
                return Err(raise(py, Error::TimedOut));
            }
        }
    }
}
