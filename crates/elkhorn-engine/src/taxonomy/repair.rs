//! The taxonomy after an edit, from the one before.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use elkhorn_model::Table;
use rayon::prelude::*;

use super::{CHUNK, Chunks, Position, Taxonomy, list};
use crate::bits::Bits;
use crate::completion::Completion;
use crate::concept::Concept;
use crate::saturation::Facts;

/// A class, and its new list.
type Changed = (Position, Vec<Position>);

/// `changed` is sorted.
fn replace(chunks: &mut Chunks, changed: &[Changed]) {
    let rebuild = |changed: &[Changed]| {
        let (number, mut table) = (changed[0].0.index() / CHUNK, Table::default());
        for class in (number * CHUNK..(number + 1) * CHUNK).map(Position::at) {
            let new = changed.binary_search_by_key(&class, |&(class, _)| class).map(|at| &changed[at].1[..]);
            table.push(new.unwrap_or_else(|_| list(chunks, class)).iter().copied());
        }
        // A copy has no spare room.
        (number, Arc::new(table.clone()))
    };
    let same_chunk = |a: &Changed, b: &Changed| a.0.index() / CHUNK == b.0.index() / CHUNK;
    for (number, table) in changed.par_chunk_by(same_chunk).map(rebuild).collect::<Vec<_>>() {
        chunks[number] = table;
    }
}

impl Taxonomy {
    /// For the same classes, and a completion that was and is consistent. `redone` is what [`Completion::edit`] gave. It has
    /// each class that is below one of them, so no other class can move.
    pub fn repaired(&self, completion: &Completion, redone: &[Concept]) -> Taxonomy {
        let listed = redone.iter().filter(|id| self.listed.contains(id.0));
        let mut classes: Vec<(Position, Concept)> = listed.map(|&id| (self.position(id), id)).collect();
        classes.sort_unstable();
        let new_subsumers = |known: &mut Bits, &(class, id): &(Position, Concept)| {
            let (before, mut after) = (list(&self.subsumers, class), Vec::new());
            if let Facts::All(facts) = completion.facts(id) {
                self.classes_among(facts, &mut after);
            }
            known.extend(before.iter().map(|class| class.0));
            let is_same = before.len() == after.len() && after.iter().all(|class| known.contains(class.0));
            known.clear(before.iter().map(|class| class.0));
            (!is_same).then_some((class, after))
        };
        let changed: Vec<Changed> =
            classes.par_iter().with_min_len(64).map_init(Bits::default, new_subsumers).flatten_iter().collect();
        let mut next = self.clone();
        if !changed.is_empty() {
            let classes: Vec<Position> = classes.into_iter().map(|(class, _)| class).collect();
            replace(&mut next.subsumers, &changed);
            let depths = Arc::make_mut(&mut next.depths);
            for (class, subsumers) in &changed {
                depths[class.index()] = subsumers.len() as u32;
            }
            next.repair_nodes(&classes);
            next.repair_edges(&classes);
        }
        next
    }

    fn repair_nodes(&mut self, classes: &[Position]) {
        let node = |&class: &Position| {
            (class, self.deepest(list(&self.subsumers, class).iter().copied()).unwrap_or(self.bottom))
        };
        let moved: Vec<(Position, Position)> =
            classes.par_iter().with_min_len(64).map(node).filter(|&(class, node)| node != self.node(class)).collect();
        for (class, node) in moved {
            Arc::make_mut(&mut self.nodes)[class.index()] = node;
            self.members = OnceLock::new();
        }
    }

    fn repair_edges(&mut self, classes: &[Position]) {
        let new_parents = |covered: &mut Bits, &class: &Position| {
            let mut parents = Vec::new();
            if let Some(deepest) = self.deepest(self.candidates(class)) {
                self.direct_among(self.candidates(class), deepest, &mut parents, covered);
            }
            (parents != self.parents(class)).then_some((class, parents))
        };
        let changed: Vec<Changed> =
            classes.par_iter().with_min_len(64).map_init(Bits::default, new_parents).flatten_iter().collect();
        if let Some(children) = self.children.get_mut() {
            // Each node that gains or loses a child, and the children that it has now.
            let mut families = BTreeMap::<Position, Vec<Position>>::new();
            let stays = |child: &Position| changed.binary_search_by_key(child, |&(class, _)| class).is_err();
            for (class, parents) in &changed {
                for &parent in list(&self.parents, *class).iter().chain(parents) {
                    families
                        .entry(parent)
                        .or_insert_with(|| list(children, parent).iter().copied().filter(stays).collect());
                }
                parents.iter().for_each(|&parent| families.entry(parent).or_default().push(*class));
            }
            families.values_mut().for_each(|family| family.sort_unstable());
            replace(children, &families.into_iter().collect::<Vec<_>>());
        }
        replace(&mut self.parents, &changed);
    }

    /// If this was repaired from `earlier`, perhaps in several steps, and has its nodes: the classes in the chunks whose
    /// parents are not shared.
    pub fn touched_since(&self, earlier: &Taxonomy) -> Option<Vec<Position>> {
        let is_touched = |chunk: &usize| !Arc::ptr_eq(&self.parents[*chunk], &earlier.parents[*chunk]);
        let classes = |chunk: usize| (chunk * CHUNK..self.nodes.len().min((chunk + 1) * CHUNK)).map(Position::at);
        Arc::ptr_eq(&self.nodes, &earlier.nodes)
            .then(|| (0..self.parents.len()).filter(is_touched).flat_map(classes).collect())
    }

    /// About how many subsumers the classes would store, if none were abridged and none shared an id.
    pub fn size_in_full(&self) -> usize {
        let of_class = |class| self.depth(self.node(class)) as usize + self.members(self.node(class)).len();
        self.classes().filter(|&class| self.node(class) != self.bottom).map(of_class).sum()
    }
}
