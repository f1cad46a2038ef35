//! The conjunctions on left sides, each watched by its rarest conjunct.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use elkhorn_model::Table;
use rayon::prelude::*;

use super::compile::{Compiler, Rules};
use crate::atomics::atomics;
use crate::concept::Concept;
use crate::patched::Patched;

/// With the concept that it is filed under, `others` imply `result`. Two conjuncts repeat the second.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Watch {
    pub others: [Concept; 2],
    pub result: Concept,
}

/// Each list is sorted by the first of the other conjuncts.
pub struct Conjunctions {
    /// Every conjunction once, under its rarest conjunct. These lists are short for common concepts.
    pub by_rarest: Patched<Watch>,
    /// Every conjunction under each of its other conjuncts.
    pub by_others: Patched<Watch>,
}

/// `[rarest, second, third] ⊑ result`
pub type Triple = ([Concept; 3], Concept);

/// Takes the conjunctions out of the rules, orders their conjuncts, and cuts longer ones into triples joined by fresh
/// concepts.
pub fn triples(rules: &mut [Rules], compiler: &Compiler) -> Vec<Vec<Triple>> {
    let uses: Vec<AtomicU32> = atomics(compiler.concept_count());
    rules.par_iter().flat_map_iter(|rules| &rules.conjunctions).for_each(|(conjuncts, _)| {
        conjuncts.iter().for_each(|conjunct| _ = uses[conjunct.index()].fetch_add(1, Relaxed));
    });
    let rarity = |conjunct: Concept| uses[conjunct.index()].load(Relaxed) as usize;
    rules.par_iter_mut().map(|rules| cut(rules, compiler, rarity)).collect()
}

/// The same for one batch. `uses` tells how many conjunctions a concept is in.
pub fn cut(rules: &mut Rules, compiler: &Compiler, uses: impl Fn(Concept) -> usize) -> Vec<Triple> {
    let mut triples = Vec::with_capacity(rules.conjunctions.len());
    for (mut conjuncts, result) in std::mem::take(&mut rules.conjunctions) {
        conjuncts.sort_unstable_by_key(|&conjunct| uses(conjunct));
        let mut first = conjuncts[0];
        let mut pairs = conjuncts[1..].chunks(2).peekable();
        while let Some(pair) = pairs.next() {
            let implied = if pairs.peek().is_some() { compiler.fresh() } else { result };
            triples.push(([first, pair[0], pair[pair.len() - 1]], implied));
            first = implied;
        }
    }
    triples
}

/// Where a triple is filed besides under its rarest conjunct.
fn other_watches(([a, b, c], result): Triple) -> impl Iterator<Item = (u32, Watch)> {
    let watches = [(b.0, Watch { others: [a, c], result }), (c.0, Watch { others: [a, b], result })];
    watches.into_iter().take(if b == c { 1 } else { 2 })
}

impl Conjunctions {
    pub fn new(concepts: usize, triples: &[Vec<Triple>]) -> Conjunctions {
        let mut by_rarest = Table::group(concepts, triples, |triples, out| {
            triples.iter().for_each(|&([a, b, c], result)| out.add(a.0, Watch { others: [b, c], result }));
        });
        let mut by_others = Table::group(concepts, triples, |triples, out| {
            triples.iter().copied().flat_map(other_watches).for_each(|(key, watch)| out.add(key, watch));
        });
        by_rarest.sort_lists_by_key(|watch| watch.others[0]);
        by_others.sort_lists_by_key(|watch| watch.others[0]);
        Conjunctions { by_rarest: by_rarest.into(), by_others: by_others.into() }
    }

    pub fn uses(&self, conjunct: Concept) -> usize {
        self.by_rarest.get(conjunct.0).len() + self.by_others.get(conjunct.0).len()
    }

    pub fn insert(&mut self, triple @ ([a, b, c], result): Triple) {
        let insert = |list: &mut Vec<Watch>, watch: Watch| {
            list.insert(list.partition_point(|other| other.others[0] <= watch.others[0]), watch)
        };
        self.by_rarest.update(a.0, |list| insert(list, Watch { others: [b, c], result }));
        for (key, watch) in other_watches(triple) {
            self.by_others.update(key, |list| insert(list, watch));
        }
    }

    /// Removes `a ⊓ b ⊑ result`, whichever conjunct counted as the rarer.
    pub fn remove_pair(&mut self, pair: [Concept; 2], result: Concept) -> Option<()> {
        [pair, [pair[1], pair[0]]].into_iter().find_map(|[a, b]| {
            self.by_rarest.remove(a.0, Watch { others: [b, b], result })?;
            self.by_others.remove(b.0, Watch { others: [a, b], result })
        })
    }
}
