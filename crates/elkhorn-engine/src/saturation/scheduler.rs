//! Decides which worker runs which context, and when.
//!
//! A worker goes depth first, so a context usually finds its sources closed and is run just once. A context with an
//! open source subscribes to it, and is run again when that grows. Roots are taken in waves; when a wave comes to rest,
//! its cycles are closed too, and later waves only copy from them.

use std::collections::VecDeque;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crossbeam::deque::Injector;
use parking_lot::Mutex;
use rayon::prelude::*;

use super::Saturation;
use crate::concept::Concept;

use super::worker::{Outcome, Worker};
use crate::control::Stopped;

/// The roots or woken contexts that a worker takes at once.
const BATCH: usize = 32;
/// The most roots that a worker reserves. Neighbouring roots lie together in memory, which threads should not share.
const LONGEST_SHARE: usize = 1024;
const LARGEST_WAVE: usize = 1 << 16;

enum Task {
    /// Start the context, unless somebody has.
    Start(Concept),
    /// Run a context that this worker owns.
    Run(Concept),
}

struct Wave<'s> {
    saturation: &'s Saturation,
    roots: &'s [Concept],
    /// `None` if the caller works alone, outside any pool.
    threads: Option<usize>,
    next_root: AtomicUsize,
    woken: Injector<Concept>,
    workers: AtomicUsize,
    opened: Mutex<Vec<Concept>>,
    deferred: Mutex<Vec<Concept>>,
    /// Set by a worker that left work undone. Its reason may have passed by the time that the wave ends.
    stopped: OnceLock<Stopped>,
}

impl Saturation {
    /// Closes the contexts of `roots`. After an error the saturation is of no further use.
    pub fn saturate(&mut self, roots: &[Concept]) -> Result<(), Stopped> {
        let (mut done, mut rested, mut size) = (0, 0, BATCH);
        while done < roots.len() {
            let wave = &roots[done..roots.len().min(done + size)];
            Wave::new(self, wave).run()?;
            done += wave.len();
            size = LARGEST_WAVE.min(2 * size);

            // Not after each wave, which may touch contexts anywhere.
            if done - rested >= LARGEST_WAVE.max(roots.len() / 8) {
                self.rest();
                rested = done;
            }
            if let Some(report) = &self.control.progress {
                report(done, roots.len());
            }
        }
        // A layer is small, and soon saturates again or goes.
        if self.base.is_none() {
            self.rest();
        }
        Ok(())
    }

    /// Frees what only running needs. Every context that was started must be closed.
    fn rest(&mut self) {
        match self.base {
            None => self.contexts.clear(),
            // A question's layer must not start rayon's global pool.
            Some(_) => self.contexts = Default::default(),
        }
    }

    fn check(&self) -> Result<(), Stopped> {
        if self.index.horn && self.roots.count() > self.control.most_contexts {
            return Err(Stopped::TooManyContexts(self.control.most_contexts));
        }
        self.control.check()
    }
}

impl<'s> Wave<'s> {
    fn new(saturation: &'s Saturation, roots: &'s [Concept]) -> Wave<'s> {
        Wave {
            saturation,
            roots,
            // A question's layer is small, and must not start rayon's global pool.
            threads: (saturation.base.is_none() || rayon::current_thread_index().is_some())
                .then(rayon::current_num_threads),
            next_root: AtomicUsize::new(0),
            woken: Injector::new(),
            workers: AtomicUsize::new(0),
            opened: Mutex::default(),
            deferred: Mutex::default(),
            stopped: OnceLock::new(),
        }
    }

    fn run(self) -> Result<(), Stopped> {
        let context = |root| self.saturation.context(root);
        loop {
            self.workers.store(1, Relaxed);
            match self.threads {
                Some(_) => rayon::in_place_scope(|scope| self.work(Some(scope))),
                None => self.work(None),
            }
            if let Some(&stopped) = self.stopped.get() {
                return Err(stopped);
            }
            let deferred = std::mem::take(&mut *self.deferred.lock());
            if deferred.is_empty() {
                break;
            }
            deferred.into_iter().filter(|&root| context(root).wake_to_branch()).for_each(|root| self.woken.push(root));
        }
        let close = |roots: &[Concept]| {
            let mut writer = self.saturation.lists.writer();
            for &root in roots {
                context(root).close_at_rest(self.saturation.is_leaf(root).then_some(Concept::THING), &mut writer);
            }
        };
        match self.threads {
            Some(_) => self.opened.lock().par_chunks(2048).for_each(close),
            None => close(&self.opened.lock()),
        }
        Ok(())
    }

    /// Works until nothing is left. Whoever queues work is still there to do it, so nobody ever waits.
    fn work<'w>(&'w self, scope: Option<&rayon::Scope<'w>>) {
        let mut worker = Worker::new(self.saturation);
        let (mut stack, mut queue) = (Vec::new(), VecDeque::new());
        let mut share: &[Concept] = &[];
        let (mut opened, mut deferred) = (Vec::new(), Vec::new());
        loop {
            if let Err(stopped) = self.saturation.check() {
                self.stopped.get_or_init(|| stopped);
                break;
            }
            let root = match stack.pop().or_else(|| queue.pop_front().map(Task::Run)) {
                Some(Task::Run(root)) => root,
                Some(Task::Start(root)) => {
                    if self.saturation.closed(root).is_none() && self.saturation.context(root).claim() {
                        stack.push(Task::Run(root));
                        worker.for_each_premise(root, |premise| {
                            if self.saturation.closed(premise).is_none() {
                                stack.push(Task::Start(premise));
                            }
                        });
                    }
                    continue;
                }

                None if self.refill(scope, &mut share, &mut stack, &mut queue) => continue,
                None => break,
            };
            if let Outcome::Open { first_run, defers_branching, again } = worker.run(root) {
                if first_run {
                    opened.push(root);
                }
                if defers_branching {
                    deferred.push(root);
                }
                match (again, worker.unstarted.is_empty()) {
                    (true, false) => stack.push(Task::Run(root)),
                    (true, true) => queue.push_back(root),
                    (false, _) => {}
                }
            }
            stack.extend(worker.unstarted.drain(..).map(Task::Start));
            queue.extend(worker.to_wake.drain(..).filter(|&root| self.saturation.context(root).wake()));
            if queue.len() > 4 * BATCH && self.has_idle_thread() {
                queue.drain(queue.len() / 2..).for_each(|root| self.woken.push(root));
                self.call_helper(scope);
            }
        }
        self.opened.lock().extend(opened);
        self.deferred.lock().extend(deferred);
        self.workers.fetch_sub(1, Relaxed);
    }

    /// Takes woken contexts before new roots, so that a cycle settles before more contexts come to depend on it.
    /// Returns whether work may be left.
    fn refill<'w>(
        &'w self,
        scope: Option<&rayon::Scope<'w>>,
        share: &mut &'s [Concept],
        stack: &mut Vec<Task>,
        queue: &mut VecDeque<Concept>,
    ) -> bool {
        let steal = || std::iter::repeat_with(|| self.woken.steal()).find(|steal| !steal.is_retry())?.success();
        queue.extend(std::iter::from_fn(steal).take(BATCH));
        if queue.is_empty() {
            if share.is_empty() {
                *share = self.reserve_roots();
            }
            let roots = share.split_off(..share.len().min(BATCH)).unwrap_or_default();
            stack.extend(roots.iter().rev().copied().map(Task::Start));
        }
        if (!self.woken.is_empty() || self.next_root.load(Relaxed) < self.roots.len()) && self.has_idle_thread() {
            self.call_helper(scope);
        }
        !(stack.is_empty() && queue.is_empty() && share.is_empty()) || self.next_root.load(Relaxed) < self.roots.len()
    }

    /// Shares get shorter towards the end of a wave, so that the workers finish together.
    fn reserve_roots(&self) -> &'s [Concept] {
        let left = self.roots.len().saturating_sub(self.next_root.load(Relaxed));
        let length = (left / (4 * self.threads.unwrap_or(1))).clamp(BATCH, LONGEST_SHARE);
        let roots = self.roots.get(self.next_root.fetch_add(length, Relaxed)..).unwrap_or_default();
        &roots[..roots.len().min(length)]
    }

    fn has_idle_thread(&self) -> bool {
        self.workers.load(Relaxed) < self.threads.unwrap_or(1)
    }

    fn call_helper<'w>(&'w self, scope: Option<&rayon::Scope<'w>>) {
        if let Some(scope) = scope {
            self.workers.fetch_add(1, Relaxed);
            scope.spawn(|scope| self.work(Some(scope)));
        }
    }
}
