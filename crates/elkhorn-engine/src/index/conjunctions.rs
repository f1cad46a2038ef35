//! The conjunctions on left sides, each watched by its rarest conjunct.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use elkhorn_model::Table;
use rayon::prelude::*;

use super::compile::{Compiler, Rules};
use crate::atomics::atomics;
use crate::concept::Concept;

/// With the concept that it is filed under, `others` imply `result`. Two conjuncts repeat the second.
#[derive(Clone, Copy, Default)]
pub struct Watch {
    pub others: [Concept; 2],
    pub result: Concept,
}

/// Each list is sorted by the first of the other conjuncts.
pub struct Conjunctions {
    /// Every conjunction once, under its rarest conjunct. These lists are short for common concepts.
    pub by_rarest: Table<Watch>,
    /// Every conjunction under each of its other conjuncts.
    pub by_others: Table<Watch>,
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
    let cut = |rules: &mut Rules| {
        let mut triples = Vec::with_capacity(rules.conjunctions.len());
        for (mut conjuncts, result) in std::mem::take(&mut rules.conjunctions) {
            conjuncts.sort_unstable_by_key(|conjunct| uses[conjunct.index()].load(Relaxed));
            let mut first = conjuncts[0];
            let mut pairs = conjuncts[1..].chunks(2).peekable();
            while let Some(pair) = pairs.next() {
                let implied = if pairs.peek().is_some() { compiler.fresh() } else { result };
                triples.push(([first, pair[0], pair[pair.len() - 1]], implied));
                first = implied;
            }
        }
        triples
    };
    rules.par_iter_mut().map(cut).collect()
}

impl Conjunctions {
    pub fn new(concepts: usize, triples: &[Vec<Triple>]) -> Conjunctions {
        let mut by_rarest = Table::group(concepts, triples, |triples, out| {
            triples.iter().for_each(|&([a, b, c], result)| out.add(a.0, Watch { others: [b, c], result }));
        });
        let mut by_others = Table::group(concepts, triples, |triples, out| {
            for &([a, b, c], result) in triples {
                out.add(b.0, Watch { others: [a, c], result });
                if c != b {
                    out.add(c.0, Watch { others: [a, b], result });
                }
            }
        });
        by_rarest.sort_lists_by_key(|watch| watch.others[0]);
        by_others.sort_lists_by_key(|watch| watch.others[0]);
        Conjunctions { by_rarest, by_others }
    }
}
