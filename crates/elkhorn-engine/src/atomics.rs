//! Large tables that threads fill together.

use rayon::prelude::*;

/// Made in parallel, since touching fresh pages is most of the cost.
pub fn atomics<T: Default + Send>(count: usize) -> Vec<T> {
    (0..count).into_par_iter().map(|_| T::default()).collect()
}
