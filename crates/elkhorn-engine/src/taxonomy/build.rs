//! From subsumers to equivalence sets and direct edges.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use elkhorn_model::{Table, Term, prefetch};
use rayon::prelude::*;

use super::{CHUNK, Chunks, NONE, Position, Taxonomy, list};
use crate::bits::Bits;
use crate::completion::Completion;
use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::saturation::Facts;

const RUN: usize = 64;

/// Fills a table for each chunk of classes, and a value for each class, in parallel. `fill` gets short runs of classes,
/// whose cache misses it can overlap.
fn chunked<T: Clone + Default + Send>(
    count: usize,
    fill: impl Fn(Range<usize>, &mut Bits, &mut Table<Position>, &mut [T]) + Sync + Send,
) -> (Chunks, Vec<T>) {
    let of_chunk = |(scratch, table): &mut (Bits, Table<Position>), (chunk, values): (usize, &mut [T])| {
        table.clear();
        for (first, values) in (chunk * CHUNK..).step_by(RUN).zip(values.chunks_mut(RUN)) {
            fill(first..first + values.len(), scratch, table, values);
        }
        // A copy has no spare room.
        Arc::new(table.clone())
    };
    let mut values = vec![T::default(); count];
    let chunks = values.par_chunks_mut(CHUNK).enumerate().with_max_len(4);
    (chunks.map_init(Default::default, of_chunk).collect(), values)
}

impl Taxonomy {
    /// `classes` are goals of `completion`, with one above all at `top` and an unsatisfiable one at `bottom`.
    pub fn new(
        completion: &Completion,
        classes: &[Term],
        [top, bottom]: [Position; 2],
        control: &Control,
    ) -> Result<Taxonomy, Stopped> {
        let index = completion.index();
        let positions: Vec<AtomicU32> = (0..index.first_link()).into_par_iter().map(|_| AtomicU32::new(NONE)).collect();
        classes.par_iter().enumerate().for_each(|(position, &class)| {
            positions[index.id(class).index()].fetch_min(position as u32, Relaxed);
        });
        let listed = Bits::of(positions.len(), |id| positions[id as usize].load(Relaxed) != NONE);
        let mut taxonomy = Taxonomy {
            positions: Arc::new(positions),
            listed: Arc::new(listed),
            subsumers: Vec::new(),
            bases: Arc::default(),
            depths: Arc::default(),
            nodes: Arc::default(),
            parents: Vec::new(),
            members: OnceLock::new(),
            children: OnceLock::new(),
            top,
            bottom,
        };
        control.check()?;
        taxonomy.list_subsumers(completion, classes);
        control.check()?;
        taxonomy.find_nodes(completion, classes);
        control.check()?;
        taxonomy.find_parents();
        Ok(taxonomy)
    }

    /// The first of the classes that share an id.
    #[inline]
    pub(super) fn position(&self, id: Concept) -> Position {
        Position(self.positions[id.index()].load(Relaxed))
    }

    /// Only the first of the classes that share an id gets a list, and no unsatisfiable class does.
    fn list_subsumers(&mut self, completion: &Completion, classes: &[Term]) {
        let index = completion.index();
        let (subsumers, bases) = chunked(classes.len(), |run, _, table, bases| {
            let ids: Vec<Concept> = classes[run.clone()].iter().map(|&class| index.id(class)).collect();
            let facts: Vec<Facts> = ids.iter().map(|&id| completion.facts(id)).collect();
            let mut subsumers = Vec::new();
            for (((class, id), facts), slot) in run.map(Position::at).zip(&ids).zip(facts).zip(bases) {
                let (base, own) = match facts {
                    _ if self.position(*id) != class => (None, &[][..]),
                    Facts::Unsatisfiable => (None, &[][..]),
                    Facts::All(facts) => (None, facts),
                    Facts::Leaf { base, own } => (base, own),
                    Facts::Pendant => (None, std::slice::from_ref(id)),
                    Facts::Unsaturated | Facts::Filler => unreachable!("each class was a goal"),
                };
                *slot = base.map(|base| self.position(base));
                self.classes_among(own, &mut subsumers);
                table.push(subsumers.iter().copied());
            }
        });
        (self.subsumers, self.bases) = (subsumers, Arc::new(bases));
        let depth = |class| self.lists(Position::at(class)).map(|list| list.len() as u32).sum();
        let mut depths: Vec<u32> = (0..classes.len()).into_par_iter().map(depth).collect();
        let mut bases = std::mem::take(Arc::make_mut(&mut self.bases));
        for pendant in completion.pendants() {
            let (class, parent) = (self.position(pendant.class), self.position(pendant.parent));
            if depths[class.index()] > 0 {
                bases[class.index()] = Some(parent);
                depths[class.index()] += depths[parent.index()];
            }
        }
        (self.bases, self.depths) = (Arc::new(bases), Arc::new(depths));
    }

    /// The subsumers that are not strictly above the base, if there is one, and then that base.
    #[inline]
    fn lowest_subsumers(&self, class: Position) -> (&[Position], Option<Position>) {
        match (list(&self.subsumers, class), self.bases[class.index()]) {
            // A class that adds nothing to its base is equivalent to it.
            ([], Some(base)) => (list(&self.subsumers, base), None),
            own_and_base => own_and_base,
        }
    }

    /// A subsumer with as many subsumers has the same ones, and so is equivalent.
    fn find_nodes(&mut self, completion: &Completion, classes: &[Term]) {
        let node = |&class: &Term| {
            let (subsumers, _) = self.lowest_subsumers(self.position(completion.index().id(class)));
            self.deepest(subsumers.iter().copied()).unwrap_or(self.bottom)
        };
        self.nodes = Arc::new(classes.par_iter().map(node).collect());
    }

    /// The classes that can be directly above a node. A class that does not stand for its node has none.
    #[inline]
    pub(super) fn candidates(&self, class: Position) -> impl Iterator<Item = Position> {
        let (listed, base) = if self.node(class) == class { self.lowest_subsumers(class) } else { (&[][..], None) };
        let strictly_above = listed.iter().copied().filter(move |&other| self.depth(other) < self.depth(class));
        strictly_above.chain(base.map(|base| self.node(base)))
    }

    fn find_parents(&mut self) {
        (self.parents, _) = chunked::<()>(self.nodes.len(), |run, covered, table, _| {
            let run = run.map(Position::at);
            let deepest: Vec<Option<Position>> =
                run.clone().map(|class| self.deepest(self.candidates(class))).collect();
            prefetch(&deepest.iter().flatten().map(|&class| list(&self.subsumers, class)).collect::<Vec<_>>());
            let mut parents = Vec::new();
            for (class, deepest) in run.zip(deepest) {
                if let Some(deepest) = deepest {
                    self.direct_among(self.candidates(class), deepest, &mut parents, covered);
                }
                table.push(parents.drain(..));
            }
        });
    }
}
