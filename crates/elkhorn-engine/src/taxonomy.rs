//! From subsumers to equivalence sets and direct edges.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Concept, Table, prefetch};
use rayon::prelude::*;

use crate::bits::Bits;
use crate::completion::Entailments;
use crate::graph::reach;
use crate::saturation::{is_clash, prefetch_facts};

const CHUNK: usize = 1024;
const RUN: usize = 64;
const NONE: u32 = u32::MAX;

/// Classes are known by their position in the list that the taxonomy was built from. A node, which is a set of
/// equivalent classes, is known by its first member; those of ⊤ and ⊥ by these two.
pub struct Taxonomy {
    /// The first position of each concept, by the id that the rules use.
    positions: Vec<AtomicU32>,
    /// The ids that have a position. Most facts are not among them, and this is small enough to stay in the cache.
    listed: Bits,
    /// The positions of each class's subsumers, in chunks of classes.
    subsumers: Vec<Table<u32>>,
    /// The length of each class's list.
    depths: Vec<u32>,
    nodes: Vec<u32>,
    parents: Vec<Table<u32>>,
    members: OnceLock<Table<u32>>,
    children: OnceLock<Table<u32>>,
    pub top: u32,
    pub bottom: u32,
}

/// The node of a class, and the deepest node above it.
struct Place {
    node: u32,
    parent: Option<u32>,
}

/// Fills a table for each chunk of classes, and a value for each class, in parallel. `fill` gets short runs of classes,
/// whose cache misses it can overlap.
fn chunked(
    count: usize,
    fill: impl Fn(Range<u32>, &mut Bits, &mut Table<u32>, &mut [u32]) + Sync + Send,
) -> (Vec<Table<u32>>, Vec<u32>) {
    let of_chunk = |scratch: &mut Bits, (chunk, values): (usize, &mut [u32])| {
        let mut table = Table::default();
        for (first, values) in ((chunk * CHUNK) as u32..).step_by(RUN).zip(values.chunks_mut(RUN)) {
            fill(first..first + values.len() as u32, scratch, &mut table, values);
        }
        table
    };
    let mut values = vec![0; count];
    let chunks = values.par_chunks_mut(CHUNK).enumerate().with_max_len(4);
    (chunks.map_init(Bits::default, of_chunk).collect(), values)
}

#[inline]
fn list(chunks: &[Table<u32>], class: u32) -> &[u32] {
    chunks[class as usize / CHUNK].get(class % CHUNK as u32)
}

impl Taxonomy {
    /// `classes` are goals of `entailments`, with one above all at `top` and an unsatisfiable one at `bottom`.
    pub fn new(entailments: &Entailments, classes: &[Concept], top: u32, bottom: u32) -> Taxonomy {
        let index = entailments.index();
        let positions: Vec<AtomicU32> =
            (0..index.concept_count()).into_par_iter().map(|_| AtomicU32::new(NONE)).collect();
        classes.par_iter().enumerate().for_each(|(position, &class)| {
            positions[index.id(class).index()].fetch_min(position as u32, Relaxed);
        });
        let mut listed = Bits::new(index.concept_count());
        classes.iter().for_each(|&class| _ = listed.insert(index.id(class).0));
        let (subsumers, depths, nodes, parents, members, children) = Default::default();
        let mut taxonomy =
            Taxonomy { positions, listed, subsumers, depths, nodes, parents, members, children, top, bottom };

        // Only the first of the classes that share an id gets a list, and no unsatisfiable class does.
        let first = |taxonomy: &Taxonomy, class: u32| {
            taxonomy.positions[index.id(classes[class as usize]).index()].load(Relaxed)
        };
        (taxonomy.subsumers, taxonomy.depths) = chunked(classes.len(), |run, _, table, depths| {
            let own = |class| Some(class).filter(|&class| first(&taxonomy, class) == class);
            let facts = |class| own(class).map_or(&[][..], |class| entailments.subsumers(classes[class as usize]));
            let (facts, mut subsumers): (Vec<&[Concept]>, _) = (run.map(facts).collect(), Vec::new());
            prefetch_facts(&facts);
            for (facts, depth) in facts.into_iter().zip(depths) {
                taxonomy.classes_among(if is_clash(facts) { &[] } else { facts }, &mut subsumers);
                *depth = subsumers.len() as u32;
                table.push(subsumers.iter().copied());
            }
        });
        (taxonomy.parents, taxonomy.nodes) = chunked(classes.len(), |run, covered, table, nodes| {
            let subsumers = |class| list(&taxonomy.subsumers, first(&taxonomy, class));
            let places: Vec<Place> = run.clone().map(|class| taxonomy.place(subsumers(class))).collect();
            prefetch(
                &places.iter().map(|place| list(&taxonomy.subsumers, place.parent.unwrap_or(top))).collect::<Vec<_>>(),
            );
            let mut parents = Vec::new();
            for ((class, Place { node, parent }), slot) in run.zip(places).zip(nodes) {
                *slot = node;
                if let Some(deepest) = parent.filter(|_| node == class) {
                    taxonomy.direct_among(list(&taxonomy.subsumers, class), deepest, &mut parents, covered);
                }
                table.push(parents.drain(..));
            }
        });
        taxonomy
    }

    /// A subsumer with as many subsumers has the same ones, and so is equivalent.
    #[inline]
    fn place(&self, subsumers: &[u32]) -> Place {
        let (mut node, mut parent) = (u64::MAX, u64::MAX);
        for &other in subsumers {
            let (rank, is_equivalent) = (self.rank(other), self.depths[other as usize] as usize == subsumers.len());
            node = node.min(rank);
            parent = parent.min(if is_equivalent { u64::MAX } else { rank });
        }
        let class = |rank| (rank != u64::MAX).then(|| (rank as u32).checked_sub(1).unwrap_or(self.top));
        Place { node: class(node).unwrap_or(self.bottom), parent: class(parent) }
    }

    /// Orders the deepest classes first, and among equivalent ones that which stands for the node.
    #[inline]
    fn rank(&self, class: u32) -> u64 {
        u64::from(!self.depths[class as usize]) << 32 | if class == self.top { 0 } else { u64::from(class) + 1 }
    }

    /// Replaces `classes`.
    fn classes_among(&self, facts: &[Concept], classes: &mut Vec<u32>) {
        classes.resize(facts.len(), 0);
        let mut end = 0;
        for fact in facts {
            classes[end] = fact.0;
            end += usize::from(self.listed.contains(fact.0));
        }
        classes.truncate(end);
        classes.iter_mut().for_each(|class| *class = self.positions[*class as usize].load(Relaxed));
    }

    /// Fills `nodes` with `deepest` and the other most specific of those `classes` that are no deeper, sorted.
    /// `covered` is scratch space.
    fn direct_among(&self, classes: &[u32], deepest: u32, nodes: &mut Vec<u32>, covered: &mut Bits) {
        let cover =
            |node, covered: &mut Bits| list(&self.subsumers, node).iter().for_each(|&above| _ = covered.insert(above));
        // The deepest usually covers nearly all, which leaves little to sort.
        cover(deepest, covered);
        let depth = self.depths[deepest as usize];
        nodes.extend(classes.iter().filter(|&&class| !covered.contains(class) && self.depths[class as usize] <= depth));
        nodes.sort_unstable_by_key(|&class| self.rank(class));
        nodes.retain(|&class| {
            let direct = !covered.contains(class);
            if direct {
                cover(class, covered);
            }
            direct
        });
        nodes.push(deepest);
        nodes.sort_unstable();
        covered.clear(nodes.iter().flat_map(|&node| list(&self.subsumers, node)).copied());
    }

    fn most_specific_with(&self, classes: &[u32], covered: &mut Bits) -> Vec<u32> {
        let mut nodes = Vec::new();
        if let Some(&deepest) = classes.iter().min_by_key(|&&class| self.rank(class)) {
            self.direct_among(classes, deepest, &mut nodes, covered);
        }
        nodes
    }

    #[inline]
    pub fn node(&self, class: u32) -> u32 {
        self.nodes[class as usize]
    }

    /// The node of a concept, by the id that the rules use.
    pub fn node_of(&self, id: Concept) -> Option<u32> {
        let position = self.positions.get(id.index())?.load(Relaxed);
        (position != NONE).then(|| self.node(position))
    }

    /// The classes of a node, sorted.
    pub fn members(&self, node: u32) -> &[u32] {
        let of_larger_nodes = || {
            let mut larger = Bits::new(self.nodes.len());
            (0..self.nodes.len() as u32)
                .filter(|&class| self.node(class) != class)
                .for_each(|class| _ = larger.insert(self.node(class)));
            self.group(|class, add| {
                Some(self.node(class)).filter(|&node| larger.contains(node)).into_iter().for_each(add)
            })
        };
        match self.members.get_or_init(of_larger_nodes).get(node) {
            [] => std::slice::from_ref(&self.nodes[node as usize]),
            members => members,
        }
    }

    /// The nodes directly above, sorted. The bottom node is given none.
    pub fn parents(&self, node: u32) -> &[u32] {
        list(&self.parents, node)
    }

    /// The nodes directly below, sorted, without the bottom node.
    pub fn children(&self, node: u32) -> &[u32] {
        self.children
            .get_or_init(|| self.group(|class, add| self.parents(class).iter().copied().for_each(add)))
            .get(node)
    }

    /// Lists each class under the keys that `keys` gives it.
    fn group(&self, keys: impl Fn(u32, &mut dyn FnMut(u32))) -> Table<u32> {
        let mut pairs = Vec::new();
        (0..self.nodes.len() as u32).for_each(|class| keys(class, &mut |key| pairs.push((key, class))));
        Table::from_pairs(self.nodes.len(), pairs)
    }

    /// The nodes strictly above, sorted. The bottom node is given none.
    pub fn ancestors(&self, node: u32) -> Vec<u32> {
        let mut nodes = self.nodes_among(list(&self.subsumers, node).iter().copied());
        nodes.retain(|&other| other != node);
        nodes
    }

    /// The nodes strictly below, sorted, without the bottom node.
    pub fn descendants(&self, node: u32) -> Vec<u32> {
        let children = self.children(node).iter().copied();
        let mut nodes = self.children.get().map(|table| reach(table, children, |_| true)).unwrap_or_default();
        nodes.sort_unstable();
        nodes
    }

    fn nodes_among(&self, classes: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut nodes: Vec<u32> = classes.filter(|&class| self.node(class) == class).collect();
        nodes.sort_unstable();
        nodes
    }

    /// The nodes among some facts, sorted.
    pub fn types(&self, facts: &[Concept]) -> Vec<u32> {
        let mut classes = Vec::new();
        self.classes_among(facts, &mut classes);
        self.nodes_among(classes.into_iter())
    }

    pub fn most_specific(&self, nodes: &[u32]) -> Vec<u32> {
        self.most_specific_with(nodes, &mut Bits::default())
    }

    /// The direct types of each individual, in parallel.
    pub fn direct_types(&self, entailments: &Entailments, individuals: &[Concept]) -> Vec<Vec<u32>> {
        let direct = |(covered, nodes): &mut (Bits, Vec<u32>), &individual: &Concept| {
            self.classes_among(entailments.subsumers(individual), nodes);
            self.most_specific_with(nodes, covered)
        };
        individuals.par_iter().map_init(Default::default, direct).collect()
    }
}
