//! Large tables that threads fill together.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

/// Made in parallel, since touching fresh pages is most of the cost.
pub fn atomics<T: Default + Send>(count: usize) -> Vec<T> {
    (0..count).into_par_iter().map(|_| T::default()).collect()
}

/// A set of ids that many threads add to.
pub struct Marks(Vec<AtomicBool>);

impl Marks {
    pub fn new(bound: usize) -> Marks {
        Marks(atomics(bound))
    }

    #[inline]
    pub fn contains(&self, id: u32) -> bool {
        self.0.get(id as usize).is_some_and(|mark| mark.load(Relaxed))
    }

    /// Only the first mark of an id writes, so that cores can share the lines of the common ones.
    #[inline]
    pub fn insert(&self, id: u32) {
        if !self.contains(id) {
            self.0[id as usize].store(true, Relaxed);
        }
    }
}
