//! What a relation leads to.

use std::hash::Hash;

use foldhash::HashSet;

/// `starts` and all that `next` leads to from them, each once, the nearest first.
pub fn reach<T: Copy + Eq + Hash, N: IntoIterator<Item = T>>(
    starts: impl IntoIterator<Item = T>,
    mut next: impl FnMut(T) -> N,
) -> Vec<T> {
    let mut seen = HashSet::default();
    let mut found: Vec<T> = starts.into_iter().filter(|&start| seen.insert(start)).collect();
    let mut done = 0;
    while let Some(&item) = found.get(done) {
        found.extend(next(item).into_iter().filter(|&other| seen.insert(other)));
        done += 1;
    }
    found
}
