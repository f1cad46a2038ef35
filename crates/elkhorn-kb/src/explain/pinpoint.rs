//! Minimal sets of axioms, found with the reasoner as a black box.

use std::collections::{BTreeSet, VecDeque};

use crate::error::Result;

/// Axioms, by their positions in a module, sorted.
pub(super) type Set = Vec<usize>;

/// Junker's QuickXplain: a minimal part of `candidates` that suffices together with `base`, given that all do.
pub(super) fn shrink(
    base: &mut Set,
    base_grew: bool,
    candidates: &[usize],
    suffices: &impl Fn(&[usize]) -> Result<bool>,
) -> Result<Set> {
    if base_grew && suffices(base)? {
        return Ok(Vec::new());
    }
    if candidates.len() <= 1 {
        return Ok(candidates.to_vec());
    }
    let (front, back) = candidates.split_at(candidates.len() / 2);
    let mut with = |added: &[usize], candidates| {
        base.extend(added);
        let needed = shrink(base, !added.is_empty(), candidates, suffices);
        base.truncate(base.len() - added.len());
        needed
    };
    let from_back = with(front, back)?;
    Ok([with(&from_back, front)?, from_back].concat())
}

/// Up to `most` minimal sufficient sets of `count` axioms, by Reiter's hitting-set tree. `minimal` finds one within a set.
pub(super) fn justifications(
    count: usize,
    most: usize,
    minimal: impl Fn(&[usize]) -> Result<Option<Set>>,
) -> Result<Vec<Set>> {
    let (mut found, mut dead_ends) = (Vec::<Set>::new(), Vec::<BTreeSet<usize>>::new());
    let (mut paths, mut seen) = (VecDeque::from([BTreeSet::new()]), BTreeSet::new());
    while let Some(removed) = paths.pop_front().filter(|_| found.len() < most) {
        if dead_ends.iter().any(|dead_end| dead_end.is_subset(&removed)) {
            continue;
        }
        let untouched = found.iter().position(|known| !known.iter().any(|axiom| removed.contains(axiom)));
        if untouched.is_none() {
            let rest: Set = (0..count).filter(|axiom| !removed.contains(axiom)).collect();
            let Some(set) = minimal(&rest)? else {
                dead_ends.push(removed);
                continue;
            };
            found.push(set);
        }
        for &axiom in &found[untouched.unwrap_or(found.len() - 1)] {
            let path = &removed | &BTreeSet::from([axiom]);
            if seen.insert(path.clone()) {
                paths.push_back(path);
            }
        }
    }
    found.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    Ok(found)
}
