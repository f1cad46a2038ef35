//! The state of a search, and the atoms that it adds to those of the clauses.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::agenda::{Agenda, Made};
use super::contexts::{Contexts, Id, Seed};
use super::label::Label;
use crate::clauses::{Atom, Clauses};

/// The context of an individual itself, and what other contexts demand of it.
pub struct Home {
    pub context: Id,
    /// Earlier ones come first, so one that was granted stays so.
    pub demands: Vec<Atom>,
    pub places: HashMap<Atom, usize>,
    /// So many have been granted or refused.
    pub answered: usize,
}

/// What the successor of an existential is like if its predecessor gives it nothing.
pub struct Bare {
    pub context: Id,
    /// The existentials that this one implies, as found when the context entailed `seen` atoms.
    pub implied: Vec<Atom>,
    pub seen: usize,
}

pub struct Solver<'c> {
    pub clauses: &'c Clauses,
    pub contexts: Contexts,
    pub homes: BTreeMap<Atom, Home>,
    /// By existential.
    pub bare: Vec<Option<Bare>>,
    made: Vec<Made>,
    made_atoms: HashMap<Made, Atom>,
    /// The atoms that were read, as a measure of work.
    pub steps: u64,

    /// The rest is about the context that is being run.
    pub label: Label,
    pub agenda: Agenda,
    pub is_wanted: bool,
    /// The nominal, if this is the context of an individual itself.
    pub own_nominal: Option<Atom>,
    pub reads: Vec<Id>,
    pub unsketched: Vec<Id>,
    pub successors: Vec<Id>,
    /// By existential, the last pass in which another made it redundant.
    pub redundant_in: Vec<u64>,
    pub pass: u64,
    /// By gift, the last list of gifts that has it.
    pub given_in: Vec<u64>,
    pub offer: u64,
}

impl<'c> Solver<'c> {
    pub fn new(clauses: &'c Clauses) -> Solver<'c> {
        let count = clauses.atom_count() as usize;
        let mut solver = Solver {
            clauses,
            contexts: Contexts::default(),
            homes: BTreeMap::new(),
            bare: (0..count).map(|_| None).collect(),
            made: Vec::new(),
            made_atoms: HashMap::default(),
            steps: 0,
            label: Label::default(),
            agenda: Agenda::new(count),
            is_wanted: false,
            own_nominal: None,
            reads: Vec::new(),
            unsketched: Vec::new(),
            successors: Vec::new(),
            redundant_in: vec![0; count],
            pass: 0,
            given_in: vec![0; count],
            offer: 0,
        };
        solver.label.make_room(2 * count);
        for &nominal in &clauses.nominals {
            let context = solver.root(nominal);
            solver
                .homes
                .insert(nominal, Home { context, demands: Vec::new(), places: HashMap::default(), answered: 0 });
        }
        solver
    }

    pub fn root(&mut self, atom: Atom) -> Id {
        self.contexts.intern(Seed { holding: vec![atom], failing: Vec::new() }, None)
    }

    /// The atom that says of an element that its predecessor has `atom`.
    #[inline]
    pub fn up(&self, atom: Atom) -> Atom {
        Atom(atom.0 + self.clauses.atom_count())
    }

    /// The reverse.
    #[inline]
    pub fn of_predecessor(&self, atom: Atom) -> Option<Atom> {
        atom.0.checked_sub(self.clauses.atom_count()).filter(|&own| own < self.clauses.atom_count()).map(Atom)
    }

    pub fn make(&mut self, made: Made) -> Atom {
        *self.made_atoms.entry(made).or_insert_with(|| {
            self.made.push(made);
            self.label.make_room(2 * self.clauses.atom_count() as usize + self.made.len());
            Atom(2 * self.clauses.atom_count() + self.made.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn made(&self, atom: Atom) -> Option<Made> {
        atom.0.checked_sub(2 * self.clauses.atom_count()).map(|at| self.made[at as usize])
    }
}
