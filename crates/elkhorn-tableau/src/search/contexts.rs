//! The contexts that all classes share, and the order in which they are solved.
//!
//! A context takes those that it reads as they are now. If one later fails or tells it something new, it is solved again.

use std::collections::VecDeque;
use std::rc::Rc;

use elkhorn_model::Ask;
use foldhash::HashMap;

use crate::clauses::Atom;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

/// What is true and what is false of an element and of the edge to it, each sorted.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Seed {
    pub holding: Vec<Atom>,
    pub failing: Vec<Atom>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    New,
    /// It has been closed without any choice.
    Sketched,
    /// It has a model, if its successors do.
    Modelled,
    /// No model was found, and no proof that there is none.
    InDoubt,
    Unsatisfiable,
}

pub struct Context {
    pub seed: Rc<Seed>,
    pub state: State,
    /// Whether a model is needed, and not only what is entailed.
    pub is_wanted: bool,
    /// These two are sorted, and about the element alone. The first only grows.
    pub entailed: Vec<Atom>,
    pub chosen: Vec<Atom>,
    /// What its predecessor must agree with, each with whether it is entailed. It is sorted and only grows, so the search ends.
    pub reports: Vec<(Atom, bool)>,
    /// The least nominal that the element has.
    pub individual: Option<Atom>,
    pub successors: Vec<Id>,
    pub ask: Ask,
    /// Whether the element limits the number of some neighbours.
    pub counts: bool,
    /// Sorted.
    pub reads: Vec<Id>,
    pub readers: Vec<Id>,
    pub is_queued: bool,
}

impl Context {
    pub fn has(&self, atom: Atom) -> bool {
        self.entailed.binary_search(&atom).is_ok() || self.chosen.binary_search(&atom).is_ok()
    }

    /// About the number of words that it takes.
    pub fn size(&self) -> usize {
        const EMPTY: usize = 100;
        EMPTY + self.seed.holding.len() + self.entailed.len() + self.chosen.len() + 2 * self.reports.len()
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.state, State::InDoubt | State::Unsatisfiable)
    }
}

#[derive(Default)]
pub struct Contexts {
    all: Vec<Context>,
    /// The sum of their sizes.
    pub size: usize,
    ids: HashMap<Rc<Seed>, Id>,
    /// All sketches come first, since a seed that is made from half of what is entailed would be made in vain.
    to_sketch: Vec<Id>,
    to_model: Vec<Id>,
    /// An individual waits, so that it takes many demands at once.
    individuals: VecDeque<Id>,
}

impl std::ops::Index<Id> for Contexts {
    type Output = Context;

    #[inline]
    fn index(&self, id: Id) -> &Context {
        &self.all[id.0 as usize]
    }
}

impl std::ops::IndexMut<Id> for Contexts {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut Context {
        &mut self.all[id.0 as usize]
    }
}

impl Contexts {
    /// A new context starts with what `weaker` entails, whose seed is a part of its own.
    pub fn intern(&mut self, mut seed: Seed, weaker: Option<Id>) -> Id {
        for atoms in [&mut seed.holding, &mut seed.failing] {
            // Most of a seed is in order already, which the stable sort makes use of.
            atoms.sort();
            atoms.dedup();
        }
        if let Some(&id) = self.ids.get(&seed) {
            return id;
        }
        let (id, seed) = (Id(self.all.len() as u32), Rc::new(seed));
        self.ids.insert(seed.clone(), id);
        self.all.push(Context {
            seed,
            state: State::New,
            is_wanted: false,
            entailed: weaker.map_or(Vec::new(), |weaker| self[weaker].entailed.clone()),
            chosen: Vec::new(),
            reports: Vec::new(),
            individual: None,
            successors: Vec::new(),
            ask: Ask::default(),
            counts: false,
            reads: Vec::new(),
            readers: Vec::new(),
            is_queued: false,
        });
        self.size += self[id].size();
        id
    }

    /// Whether it has to be queued.
    fn mark_queued(&mut self, id: Id) -> bool {
        !self[id].has_failed() && !std::mem::replace(&mut self[id].is_queued, true)
    }

    pub fn queue(&mut self, id: Id) {
        if self.mark_queued(id) {
            if self[id].is_wanted { &mut self.to_model } else { &mut self.to_sketch }.push(id);
        }
    }

    /// Has it sketched next, even if it is queued further back.
    pub fn sketch_next(&mut self, id: Id) {
        self[id].is_queued = true;
        self.to_sketch.push(id);
    }

    /// The same for one that is wanted.
    pub fn model_next(&mut self, id: Id) {
        self[id].is_queued = true;
        self.to_model.push(id);
    }

    pub fn queue_individual(&mut self, id: Id) {
        if self.mark_queued(id) {
            self.individuals.push_back(id);
        }
    }

    pub fn want(&mut self, id: Id) {
        if !std::mem::replace(&mut self[id].is_wanted, true) {
            self.queue(id);
        }
    }

    pub fn next(&mut self) -> Option<Id> {
        loop {
            let id = self.to_sketch.pop().or_else(|| self.to_model.pop()).or_else(|| self.individuals.pop_front())?;
            if std::mem::take(&mut self[id].is_queued) {
                return Some(id);
            }
        }
    }
}
