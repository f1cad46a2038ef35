//! Equivalence sets and direct edges, and the questions that they answer.

mod build;
mod repair;

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use elkhorn_model::{Table, Term, reach};
use rayon::prelude::*;

use crate::bits::Bits;
use crate::completion::Completion;
use crate::concept::Concept;

const CHUNK: usize = 1024;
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

impl From<Position> for u32 {
    #[inline]
    fn from(position: Position) -> u32 {
        position.0
    }
}

/// A node, which is a set of equivalent classes, is known by the position of its first member; those of ⊤ and ⊥ by
/// these two.
#[derive(Clone)]
pub struct Taxonomy {
    /// The first position of each concept, by the id that the rules use.
    positions: Arc<Vec<AtomicU32>>,
    /// The ids that have a position. Most facts are not among them, and this is small enough to stay in the cache.
    listed: Arc<Bits>,
    /// The positions of each class's subsumers, less those of its base.
    subsumers: Chunks,
    /// A class whose subsumers are not repeated in the list.
    bases: Arc<Vec<Option<Position>>>,
    /// The number of each class's subsumers.
    depths: Arc<Vec<u32>>,
    nodes: Arc<Vec<Position>>,
    parents: Chunks,
    members: OnceLock<Arc<Table<Position>>>,
    children: OnceLock<Chunks>,
    pub top: Position,
    pub bottom: Position,
}

/// A list for each class. A taxonomy that follows an edit shares the chunks that stay with the one before.
type Chunks = Vec<Arc<Table<Position>>>;

#[inline]
fn list(chunks: &Chunks, class: Position) -> &[Position] {
    chunks[class.index() / CHUNK].get(class.0 % CHUNK as u32)
}

impl Taxonomy {
    /// The classes at or above one, in parts.
    #[inline]
    fn lists(&self, class: Position) -> impl Iterator<Item = &[Position]> {
        std::iter::successors(Some(class), |class| self.bases[class.index()]).map(|class| list(&self.subsumers, class))
    }

    #[inline]
    fn deepest(&self, classes: impl Iterator<Item = Position>) -> Option<Position> {
        let rank = classes.map(|class| self.rank(class)).min()?;
        Some((rank as u32).checked_sub(1).map_or(self.top, Position))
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

    /// Fills `nodes` with the most specific of `classes`, sorted. `covered` is scratch space.
    fn direct_among(
        &self,
        classes: impl Iterator<Item = Position>,
        deepest: Position,
        nodes: &mut Vec<Position>,
        covered: &mut Bits,
    ) {
        nodes.extend(classes);
        // In a long chain, a walk to the top for each class would be quadratic.
        if nodes.len() == 1 {
            return;
        }
        let above = |node| self.lists(node).flatten().map(|class| class.0);
        // The deepest usually covers nearly all, which leaves little to sort.
        covered.extend(above(deepest));
        nodes.retain(|class| !covered.contains(class.0));
        nodes.sort_unstable_by_key(|&class| self.rank(class));
        nodes.retain(|&class| {
            let direct = !covered.contains(class.0);
            if direct {
                covered.extend(above(class));
            }
            direct
        });
        nodes.push(deepest);
        nodes.sort_unstable();
        nodes.iter().for_each(|&node| covered.clear(above(node)));
    }

    pub(crate) fn most_specific_with(&self, classes: &[Position], covered: &mut Bits) -> Vec<Position> {
        let mut nodes = Vec::new();
        if let Some(deepest) = self.deepest(classes.iter().copied()) {
            self.direct_among(classes.iter().copied(), deepest, &mut nodes, covered);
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
        let (sub, sup) = (self.node(sub), self.node(sup));
        sub == sup || (self.depth(sup) < self.depth(sub) && self.lists(sub).any(|list| list.contains(&sup)))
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
            Arc::new(self.group(|class, add| {
                if larger.contains(self.node(class).0) {
                    add(self.node(class));
                }
            }))
        };
        match self.members.get_or_init(of_larger_nodes).get(node.0) {
            [] => std::slice::from_ref(&self.nodes[node.index()]),
            members => members,
        }
    }

    /// The nodes directly above, sorted. The bottom node is given none.
    pub fn parents(&self, node: Position) -> &[Position] {
        list(&self.parents, node)
    }

    /// The nodes directly below, sorted, without the bottom node.
    pub fn children(&self, node: Position) -> &[Position] {
        let in_chunks = || {
            let all = self.group(|class, add| self.parents(class).iter().copied().for_each(add));
            let chunk = |first: usize| {
                let mut table = Table::default();
                (first..self.nodes.len().min(first + CHUNK))
                    .for_each(|node| table.push(all.get(node as u32).iter().copied()));
                Arc::new(table)
            };
            (0..self.nodes.len()).step_by(CHUNK).map(chunk).collect()
        };
        list(self.children.get_or_init(in_chunks), node)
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
        let mut nodes = self.nodes_among(self.lists(node).flatten().copied());
        nodes.retain(|&other| other != node);
        nodes
    }

    /// The nodes strictly below, sorted, without the bottom node.
    pub fn descendants(&self, node: Position) -> Vec<Position> {
        let mut nodes = reach(self.children(node).iter().copied(), |next| self.children(next).iter().copied());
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

    /// The most specific nodes among each list of facts.
    pub(crate) fn most_specific_of_each<'f>(&self, lists: impl Iterator<Item = &'f [Concept]>) -> Vec<Vec<Position>> {
        let (mut covered, mut classes) = (Bits::default(), Vec::new());
        let direct = |facts| {
            self.classes_among(facts, &mut classes);
            self.most_specific_with(&classes, &mut covered)
        };
        lists.map(direct).collect()
    }

    /// The direct types of each individual, in parallel.
    pub fn direct_types(&self, completion: &Completion, individuals: &[Term]) -> Vec<Vec<Position>> {
        let of_part = |part: &[Term]| self.most_specific_of_each(part.iter().map(|&one| completion.types(one)));
        individuals.par_chunks(CHUNK).flat_map_iter(of_part).collect()
    }
}
