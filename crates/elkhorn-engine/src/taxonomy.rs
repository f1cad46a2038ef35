//! From subsumers to equivalence sets and direct edges.

use std::cmp::Reverse;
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
    /// The node of each class, and its number of subsumers.
    nodes: Vec<(u32, u32)>,
    parents: Vec<Table<u32>>,
    members: OnceLock<Table<u32>>,
    children: OnceLock<Table<u32>>,
    pub top: u32,
    pub bottom: u32,
}

fn chunked<S>(
    count: usize,
    state: impl Fn() -> S + Sync + Send,
    list: impl Fn(&mut S, u32, &mut Vec<u32>) + Sync + Send,
) -> Vec<Table<u32>> {
    let chunk = |(state, buffer): &mut (S, Vec<u32>), chunk: usize| {
        let mut table = Table::default();
        for class in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
            list(state, class as u32, buffer);
            table.push(buffer.drain(..));
        }
        table
    };
    (0..count.div_ceil(CHUNK)).into_par_iter().with_max_len(4).map_init(|| (state(), Vec::new()), chunk).collect()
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
        let (subsumers, nodes, parents, members, children) = Default::default();
        let mut taxonomy = Taxonomy { positions, listed, subsumers, nodes, parents, members, children, top, bottom };

        // Only the first of the classes that share an id gets a list, and no unsatisfiable class does.
        let first = |taxonomy: &Taxonomy, class: u32| {
            taxonomy.positions[index.id(classes[class as usize]).index()].load(Relaxed)
        };
        taxonomy.subsumers = chunked(
            classes.len(),
            || (),
            |(), class, out| {
                let facts = entailments.subsumers(classes[class as usize]);
                if first(&taxonomy, class) == class && !is_clash(facts) {
                    taxonomy.classes_among(facts, out);
                }
            },
        );
        let counts: Vec<u32> =
            (0..classes.len() as u32).into_par_iter().map(|c| list(&taxonomy.subsumers, c).len() as u32).collect();
        let node = |class: u32| {
            let subsumers = list(&taxonomy.subsumers, first(&taxonomy, class));
            // A subsumer with as many subsumers has the same ones.
            let equivalents =
                subsumers.iter().copied().filter(|&other| counts[other as usize] as usize == subsumers.len());
            let node = equivalents.min_by_key(|&other| (other != top, other)).unwrap_or(bottom);
            (node, subsumers.len() as u32)
        };
        taxonomy.nodes = (0..classes.len() as u32).into_par_iter().map(node).collect();
        taxonomy.parents = chunked(classes.len(), Bits::default, |covered, class, out| {
            if taxonomy.node(class) == class {
                out.extend(
                    list(&taxonomy.subsumers, class)
                        .iter()
                        .filter(|&&other| other != class && taxonomy.node(other) == other),
                );
                taxonomy.keep_most_specific(out, covered);
            }
        });
        taxonomy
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

    /// Leaves the nodes that are above no other, sorted. `covered` is scratch space.
    fn keep_most_specific(&self, nodes: &mut Vec<u32>, covered: &mut Bits) {
        let depth = |&node: &u32| Reverse(self.nodes[node as usize].1);
        let mut cover = |node| list(&self.subsumers, node).iter().for_each(|&above| _ = covered.insert(above));
        // The deepest usually covers nearly all, which leaves little to sort.
        let Some(deepest) = nodes.iter().copied().min_by_key(depth) else { return };
        cover(deepest);
        nodes.retain(|&node| !covered.contains(node));
        nodes.sort_unstable_by_key(depth);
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
        self.nodes[class as usize].0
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
            [] => std::slice::from_ref(&self.nodes[node as usize].0),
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
