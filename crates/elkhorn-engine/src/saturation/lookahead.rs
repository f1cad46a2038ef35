//! Draws into the cache what a batch of contexts will read. No result depends on it.
//!
//! One context alone waits for a dozen cache misses in a row. Those of many contexts can overlap.

use elkhorn_model::{Concept, Table, prefetch};

use super::Saturation;

const LEVELS: usize = 5;
/// The most ids of a level, and the most facts of a context, that are worth drawing in.
const MOST: usize = 256;

/// Contexts that are equally far below a batch of roots.
pub struct Level {
    pub unclosed: Vec<Concept>,
    /// What those will read: the elements that edges lead to, and the edges that elements have.
    targets: Vec<Concept>,
    edges: Vec<Concept>,
}

/// Both ends, since the last fact tells a clash.
pub fn prefetch_facts(lists: &[&[Concept]]) {
    lists.iter().for_each(|facts| _ = std::hint::black_box([facts.first().copied(), facts.last().copied()]));
}

impl Saturation {
    /// The roots, and the next few levels of what they wait for.
    pub(super) fn levels(&self, roots: &[Concept]) -> Vec<Level> {
        let (index, mut levels) = (&*self.index, Vec::new());
        let mut unclosed = self.unclosed(roots);
        while !unclosed.is_empty() && levels.len() < LEVELS {
            let targets: Vec<Concept> = unclosed.iter().filter_map(|&id| index.plain_target(index.link(id)?)).collect();
            let parents = self.parents(&unclosed);
            let below = self.unclosed(&[&targets[..], &parents].concat());
            let edges = parents.into_iter().filter(|&id| index.is_edge(id)).collect();
            levels.push(Level { unclosed: std::mem::replace(&mut unclosed, below), targets, edges });
        }
        levels
    }

    /// Some of the contexts that these inherit from.
    fn parents(&self, contexts: &[Concept]) -> Vec<Concept> {
        let (index, mut parents, mut lists) = (&*self.index, Vec::new(), Vec::new());
        let mut wholes = contexts.to_vec();
        index.told.gather(contexts, &mut lists);
        for _ in 0..LEVELS {
            index.parts.gather(&wholes, &mut lists);
            prefetch(&lists);
            wholes.clear();
            for &id in lists.drain(..).flatten().take(MOST) {
                if index.is_inherited(id) { &mut parents } else { &mut wholes }.push(id);
            }
        }
        parents
    }

    /// Draws in the rules that a level will look at, once the levels below it have run.
    pub(super) fn prefetch_rules(&self, level: &Level) {
        self.prefetch_lists(&self.index.propagations, &level.targets);
        self.prefetch_lists(&self.index.conjunctions.by_rarest, &level.edges);
    }

    fn prefetch_lists<T: Copy>(&self, table: &Table<T>, contexts: &[Concept]) {
        let (mut keys, mut lists) = (Vec::with_capacity(4096), Vec::with_capacity(4096));
        for facts in contexts.iter().map(|&id| self.facts(id)).filter(|facts| facts.len() <= MOST) {
            keys.extend_from_slice(facts);
        }
        table.gather(&keys, &mut lists);
        prefetch(&lists);
    }

    /// The facts of the others are drawn in.
    fn unclosed(&self, ids: &[Concept]) -> Vec<Concept> {
        let facts: Vec<&[Concept]> = ids.iter().map(|&id| self.facts(id)).collect();
        prefetch_facts(&facts);
        ids.iter().zip(facts).filter(|(_, facts)| facts.is_empty()).map(|(&id, _)| id).collect()
    }
}
