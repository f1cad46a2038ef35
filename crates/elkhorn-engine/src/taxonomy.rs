//! From subsumers to equivalence sets and direct edges.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Concept, Table};
use rayon::prelude::*;

use crate::bits::Bits;
use crate::completion::Entailments;
use crate::graph::reach;
use crate::saturation::is_clash;

const CHUNK: usize = 1024;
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

/// A list and a value for each class, in parallel.
fn chunked<S>(
    count: usize,
    state: impl Fn() -> S + Sync + Send,
    find: impl Fn(&mut S, u32, &mut Vec<u32>) -> u32 + Sync + Send,
) -> (Vec<Table<u32>>, Vec<u32>) {
    let of_chunk = |(state, buffer): &mut (S, Vec<u32>), (chunk, values): (usize, &mut [u32])| {
        let mut table = Table::default();
        for (class, value) in ((chunk * CHUNK) as u32..).zip(values) {
            *value = find(state, class, buffer);
            table.push(buffer.drain(..));
        }
        table
    };
    let mut values = vec![0; count];
    let chunks = values.par_chunks_mut(CHUNK).enumerate().with_max_len(4);
    (chunks.map_init(|| (state(), Vec::new()), of_chunk).collect(), values)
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
        (taxonomy.subsumers, taxonomy.depths) = chunked(classes.len(), <()>::default, |(), class, subsumers| {
            let facts = entailments.subsumers(classes[class as usize]);
            if first(&taxonomy, class) == class && !is_clash(facts) {
                taxonomy.classes_among(facts, subsumers);
            }
            subsumers.len() as u32
        });
        (taxonomy.parents, taxonomy.nodes) = chunked(classes.len(), Bits::default, |covered, class, parents| {
            let subsumers = list(&taxonomy.subsumers, first(&taxonomy, class));
            // A subsumer with as many subsumers has the same ones.
            let node = subsumers.iter().copied().min_by_key(|&other| taxonomy.rank(other)).unwrap_or(bottom);
            if node == class {
                parents.extend(
                    subsumers.iter().filter(|&&other| taxonomy.depths[other as usize] < subsumers.len() as u32),
                );
                taxonomy.keep_most_specific(parents, covered);
            }
            node
        });
        taxonomy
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

    /// Leaves the nodes that are above no other, sorted. Further members of a node go. `covered` is scratch space.
    fn keep_most_specific(&self, nodes: &mut Vec<u32>, covered: &mut Bits) {
        let rank = |&node: &u32| self.rank(node);
        let mut cover = |node| list(&self.subsumers, node).iter().for_each(|&above| _ = covered.insert(above));
        // The deepest usually covers nearly all, which leaves little to sort.
        let Some(deepest) = nodes.iter().copied().min_by_key(rank) else { return };
        cover(deepest);
        nodes.retain(|&node| !covered.contains(node));
        nodes.sort_unstable_by_key(rank);
        nodes.retain(|&node| {
            let direct = !covered.contains(node);
            if direct {
                list(&self.subsumers, node).iter().for_each(|&above| _ = covered.insert(above));
            }
            direct
        });
        nodes.push(deepest);
        nodes.sort_unstable();
        covered.clear(nodes.iter().flat_map(|&node| list(&self.subsumers, node)).copied());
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

    pub fn most_specific(&self, mut nodes: Vec<u32>) -> Vec<u32> {
        self.keep_most_specific(&mut nodes, &mut Bits::default());
        nodes
    }

    /// The direct types of each individual, in parallel.
    pub fn direct_types(&self, entailments: &Entailments, individuals: &[Concept]) -> Vec<Vec<u32>> {
        let direct = |(covered, nodes): &mut (Bits, Vec<u32>), &individual: &Concept| {
            self.classes_among(entailments.subsumers(individual), nodes);
            nodes.retain(|&class| self.node(class) == class);
            self.keep_most_specific(nodes, covered);
            nodes.clone()
        };
        individuals.par_iter().map_init(Default::default, direct).collect()
    }
}
