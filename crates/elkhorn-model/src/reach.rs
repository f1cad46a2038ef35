//! What a relation leads to.

use std::hash::Hash;

use foldhash::HashSet;

/// `starts` and all that `next` leads to from them, each once, the nearest first.
pub fn reach<T: Copy + Eq + Hash, N: IntoIterator<Item = T>>(
    starts: impl IntoIterator<Item = T>,
    next: impl FnMut(T) -> N,
) -> Vec<T> {
    let mut seen = HashSet::default();
    reach_marking(starts, |item| seen.insert(item), next)
}

/// The same with a set of the caller's. `mark` adds an item to it, and says whether that was new.
pub fn reach_marking<T: Copy, N: IntoIterator<Item = T>>(
    starts: impl IntoIterator<Item = T>,
    mut mark: impl FnMut(T) -> bool,
    mut next: impl FnMut(T) -> N,
) -> Vec<T> {
    let mut found: Vec<T> = starts.into_iter().filter(|&start| mark(start)).collect();
    let mut done = 0;
    while let Some(&item) = found.get(done) {
        next(item).into_iter().filter(|&other| mark(other)).for_each(|other| found.push(other));
        done += 1;
    }
    found
}
