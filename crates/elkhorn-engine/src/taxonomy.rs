//! From subsumers to equivalence sets and direct edges.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Concept, Table, prefetch};
use foldhash::HashSet;
use rayon::prelude::*;

use crate::bits::Bits;
use crate::completion::Entailments;
use crate::saturation::{is_clash, prefetch_facts};

const CHUNK: usize = 1024;
const RUN: usize = 64;
const NONE: u32 = u32::MAX;

/// The place of a class in the list that a taxonomy was built from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position(pub u32);

impl Position {
    #[inline]
    pub fn at(index: usize) -> Position {
        Position(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node, which is a set of equivalent classes, is known by the position of its first member; those of ⊤ and ⊥ by
/// these two.
pub struct Taxonomy {
    /// The first position of each concept, by the id that the rules use.
    positions: Vec<AtomicU32>,
    /// The ids that have a position. Most facts are not among them, and this is small enough to stay in the cache.
    listed: Bits,
    /// The positions of each class's subsumers, in chunks of classes.
    subsumers: Vec<Table<Position>>,
    /// The length of each class's list.
    depths: Vec<u32>,
    nodes: Vec<Position>,
    parents: Vec<Table<Position>>,
    /// The parent of each node that is a pendant, and so has no lists. It is empty if there is none.
    hangs_from: Vec<Option<Position>>,
    members: OnceLock<Table<Position>>,
    children: OnceLock<Table<Position>>,
    pub top: Position,
    pub bottom: Position,
}

/// The node of a class, and the deepest node above it.
struct Place {
    node: Position,
    parent: Option<Position>,
}

/// Fills a table for each chunk of classes, and a value for each class, in parallel. `fill` gets short runs of classes,
/// whose cache misses it can overlap.
fn chunked<T: Clone + Default + Send>(
    count: usize,
    fill: impl Fn(Range<usize>, &mut Bits, &mut Table<Position>, &mut [T]) + Sync + Send,
) -> (Vec<Table<Position>>, Vec<T>) {
    let of_chunk = |scratch: &mut Bits, (chunk, values): (usize, &mut [T])| {
        let mut table = Table::default();
        for (first, values) in (chunk * CHUNK..).step_by(RUN).zip(values.chunks_mut(RUN)) {
            fill(first..first + values.len(), scratch, &mut table, values);
        }
        table
    };
    let mut values = vec![T::default(); count];
    let chunks = values.par_chunks_mut(CHUNK).enumerate().with_max_len(4);
    (chunks.map_init(Bits::default, of_chunk).collect(), values)
}

#[inline]
fn list(chunks: &[Table<Position>], class: Position) -> &[Position] {
    chunks[class.index() / CHUNK].get(class.0 % CHUNK as u32)
}

impl Taxonomy {
    /// `classes` are goals of `entailments`, with one above all at `top` and an unsatisfiable one at `bottom`.
    pub fn new(entailments: &Entailments, classes: &[Concept], top: Position, bottom: Position) -> Taxonomy {
        let index = entailments.index();
        let positions: Vec<AtomicU32> =
            (0..index.concept_count()).into_par_iter().map(|_| AtomicU32::new(NONE)).collect();
        classes.par_iter().enumerate().for_each(|(position, &class)| {
            positions[index.id(class).index()].fetch_min(position as u32, Relaxed);
        });
        let mut listed = Bits::new(index.concept_count());
        classes.iter().for_each(|&class| _ = listed.insert(index.id(class).0));
        let mut taxonomy = Taxonomy {
            positions,
            listed,
            subsumers: Vec::new(),
            depths: Vec::new(),
            nodes: Vec::new(),
            parents: Vec::new(),
            hangs_from: Vec::new(),
            members: OnceLock::new(),
            children: OnceLock::new(),
            top,
            bottom,
        };

        // Only the first of the classes that share an id gets a list, and no unsatisfiable class does.
        let first = |taxonomy: &Taxonomy, class: Position| {
            Position(taxonomy.positions[index.id(classes[class.index()]).index()].load(Relaxed))
        };
        (taxonomy.subsumers, taxonomy.depths) = chunked(classes.len(), |run, _, table, depths| {
            let own = |class| Some(Position::at(class)).filter(|&class| first(&taxonomy, class) == class);
            let facts = |class| own(class).map_or(&[][..], |class| entailments.subsumers(classes[class.index()]));
            let (facts, mut subsumers): (Vec<&[Concept]>, _) = (run.map(facts).collect(), Vec::new());
            prefetch_facts(&facts);
            for (facts, depth) in facts.into_iter().zip(depths) {
                taxonomy.classes_among(if is_clash(facts) { &[] } else { facts }, &mut subsumers);
                *depth = subsumers.len() as u32;
                table.push(subsumers.iter().copied());
            }
        });
        (taxonomy.parents, taxonomy.nodes) = chunked(classes.len(), |run, covered, table, nodes| {
            let run = run.map(Position::at);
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
        taxonomy.hang_pendants(entailments, classes);
        taxonomy
    }

    /// So far they are in the bottom node, where those of an unsatisfiable parent stay.
    fn hang_pendants(&mut self, entailments: &Entailments, classes: &[Concept]) {
        if entailments.pendants().is_empty() {
            return;
        }
        self.hangs_from = vec![None; classes.len()];
        let first = |id: Concept| Position(self.positions[id.index()].load(Relaxed));
        for pendant in entailments.pendants() {
            let (class, parent) = (first(pendant.class), self.nodes[first(pendant.parent).index()]);
            if parent != self.bottom {
                self.nodes[class.index()] = class;
                self.depths[class.index()] = self.depths[parent.index()] + 1;
                self.hangs_from[class.index()] = Some(parent);
            }
        }
        for (position, &class) in classes.iter().enumerate() {
            if self.nodes[position] == self.bottom {
                self.nodes[position] = self.nodes[first(entailments.representative(class)).index()];
            }
        }
    }

    #[inline]
    fn hangs_from(&self, node: Position) -> Option<&Position> {
        self.hangs_from.get(node.index())?.as_ref()
    }

    /// The classes at or above a node, one for each id.
    #[inline]
    fn subsumers(&self, mut node: Position) -> Cow<'_, [Position]> {
        let mut path = Vec::new();
        while let Some(&parent) = self.hangs_from(node) {
            path.push(std::mem::replace(&mut node, parent));
        }
        let listed = list(&self.subsumers, node);
        if path.is_empty() { listed.into() } else { [&path, listed].concat().into() }
    }

    /// A subsumer with as many subsumers has the same ones, and so is equivalent.
    #[inline]
    fn place(&self, subsumers: &[Position]) -> Place {
        let (mut node, mut parent) = (u64::MAX, u64::MAX);
        for &other in subsumers {
            let (rank, is_equivalent) = (self.rank(other), self.depths[other.index()] as usize == subsumers.len());
            node = node.min(rank);
            parent = parent.min(if is_equivalent { u64::MAX } else { rank });
        }
        let class = |rank| (rank != u64::MAX).then(|| (rank as u32).checked_sub(1).map_or(self.top, Position));
        Place { node: class(node).unwrap_or(self.bottom), parent: class(parent) }
    }

    /// Orders the deepest classes first, and among equivalent ones that which stands for the node.
    #[inline]
    fn rank(&self, class: Position) -> u64 {
        u64::from(!self.depths[class.index()]) << 32 | if class == self.top { 0 } else { u64::from(class.0) + 1 }
    }

    /// Replaces `classes`.
    fn classes_among(&self, facts: &[Concept], classes: &mut Vec<Position>) {
        classes.resize(facts.len(), Position(0));
        let mut end = 0;
        for fact in facts {
            classes[end] = Position(fact.0);
            end += usize::from(self.listed.contains(fact.0));
        }
        classes.truncate(end);
        classes.iter_mut().for_each(|class| class.0 = self.positions[class.index()].load(Relaxed));
    }

    /// Fills `nodes` with `deepest` and the other most specific of those `classes` that are no deeper, sorted.
    /// `covered` is scratch space.
    fn direct_among(&self, classes: &[Position], deepest: Position, nodes: &mut Vec<Position>, covered: &mut Bits) {
        let cover =
            |node, covered: &mut Bits| self.subsumers(node).iter().for_each(|&above| _ = covered.insert(above.0));
        // The deepest usually covers nearly all, which leaves little to sort.
        cover(deepest, covered);
        let depth = self.depths[deepest.index()];
        nodes
            .extend(classes.iter().filter(|&&class| !covered.contains(class.0) && self.depths[class.index()] <= depth));
        nodes.sort_unstable_by_key(|&class| self.rank(class));
        nodes.retain(|&class| {
            let direct = !covered.contains(class.0);
            if direct {
                cover(class, covered);
            }
            direct
        });
        nodes.push(deepest);
        nodes.sort_unstable();
        nodes.iter().for_each(|&node| covered.clear(self.subsumers(node).iter().map(|class| class.0)));
    }

    fn most_specific_with(&self, classes: &[Position], covered: &mut Bits) -> Vec<Position> {
        let mut nodes = Vec::new();
        if let Some(&deepest) = classes.iter().min_by_key(|&&class| self.rank(class)) {
            self.direct_among(classes, deepest, &mut nodes, covered);
        }
        nodes
    }

    #[inline]
    pub fn node(&self, class: Position) -> Position {
        self.nodes[class.index()]
    }

    /// The number of a node's subsumers, which is greater than that of each of its parents.
    #[inline]
    pub fn depth(&self, node: Position) -> u32 {
        self.depths[node.index()]
    }

    /// Whether `sub ⊑ sup`, for satisfiable classes.
    #[inline]
    pub fn is_below(&self, sub: Position, sup: Position) -> bool {
        let (mut sub, sup) = (self.node(sub), self.node(sup));
        while let Some(&parent) = self.hangs_from(sub).filter(|_| sub != sup) {
            sub = parent;
        }
        sub == sup || (self.depth(sup) < self.depth(sub) && list(&self.subsumers, sub).contains(&sup))
    }

    /// The node of a concept, by the id that the rules use.
    pub fn node_of(&self, id: Concept) -> Option<Position> {
        let position = self.positions.get(id.index())?.load(Relaxed);
        (position != NONE).then(|| self.node(Position(position)))
    }

    /// The classes of a node, sorted.
    pub fn members(&self, node: Position) -> &[Position] {
        let of_larger_nodes = || {
            let mut larger = Bits::new(self.nodes.len());
            for class in self.classes().filter(|&class| self.node(class) != class) {
                larger.insert(self.node(class).0);
            }
            self.group(|class, add| {
                if larger.contains(self.node(class).0) {
                    add(self.node(class));
                }
            })
        };
        match self.members.get_or_init(of_larger_nodes).get(node.0) {
            [] => std::slice::from_ref(&self.nodes[node.index()]),
            members => members,
        }
    }

    /// The nodes directly above, sorted. The bottom node is given none.
    pub fn parents(&self, node: Position) -> &[Position] {
        self.hangs_from(node).map_or_else(|| list(&self.parents, node), std::slice::from_ref)
    }

    /// The nodes directly below, sorted, without the bottom node.
    pub fn children(&self, node: Position) -> &[Position] {
        self.children
            .get_or_init(|| self.group(|class, add| self.parents(class).iter().copied().for_each(add)))
            .get(node.0)
    }

    fn classes(&self) -> impl Iterator<Item = Position> {
        (0..self.nodes.len()).map(Position::at)
    }

    /// Lists each class under the keys that `keys` gives it.
    fn group(&self, keys: impl Fn(Position, &mut dyn FnMut(Position))) -> Table<Position> {
        let mut pairs = Vec::new();
        for class in self.classes() {
            keys(class, &mut |key| pairs.push((key.0, class)));
        }
        Table::from_pairs(self.nodes.len(), pairs)
    }

    /// The nodes strictly above, sorted. The bottom node is given none.
    pub fn ancestors(&self, node: Position) -> Vec<Position> {
        let mut nodes = self.nodes_among(self.subsumers(node).iter().copied());
        nodes.retain(|&other| other != node);
        nodes
    }

    /// The nodes strictly below, sorted, without the bottom node.
    pub fn descendants(&self, node: Position) -> Vec<Position> {
        let (mut nodes, mut todo, mut seen) = (Vec::new(), vec![node], HashSet::default());
        while let Some(next) = todo.pop() {
            for &child in self.children(next).iter().filter(|&&child| seen.insert(child)) {
                nodes.push(child);
                todo.push(child);
            }
        }
        nodes.sort_unstable();
        nodes
    }

    fn nodes_among(&self, classes: impl Iterator<Item = Position>) -> Vec<Position> {
        let mut nodes: Vec<Position> = classes.filter(|&class| self.node(class) == class).collect();
        nodes.sort_unstable();
        nodes
    }

    /// The nodes among some facts, sorted.
    pub fn types(&self, facts: &[Concept]) -> Vec<Position> {
        let mut classes = Vec::new();
        self.classes_among(facts, &mut classes);
        self.nodes_among(classes.into_iter())
    }

    pub fn most_specific(&self, nodes: &[Position]) -> Vec<Position> {
        self.most_specific_with(nodes, &mut Bits::default())
    }

    /// The direct types of each individual, in parallel.
    pub fn direct_types(&self, entailments: &Entailments, individuals: &[Concept]) -> Vec<Vec<Position>> {
        let direct = |(covered, nodes): &mut (Bits, Vec<Position>), &individual: &Concept| {
            self.classes_among(entailments.subsumers(individual), nodes);
            self.most_specific_with(nodes, covered)
        };
        individuals.par_iter().map_init(Default::default, direct).collect()
    }
}
