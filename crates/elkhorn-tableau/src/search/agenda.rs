//! What the rules have seen of the label of the context that is being run.

use elkhorn_model::Role;

use super::label::Why;
use crate::clauses::Atom;

/// A way to be a neighbour of an element.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Member {
    Predecessor,
    Itself,
    /// Of this existential.
    Successor(Atom),
}

/// An atom that the search makes up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Made {
    /// The atom holds of this neighbour, or of the edge to it.
    Down(Member, Atom),
    /// Two neighbours are one.
    Same(Member, Member),
    /// The element has all that was chosen for this nominal's individual.
    Like(Atom),
}

/// Items, each with the place of the trail at which it was found. The list shrinks with the trail.
pub struct Trailed<T>(Vec<(usize, T)>);

impl<T> Default for Trailed<T> {
    fn default() -> Self {
        Trailed(Vec::new())
    }
}

impl<T: Copy> Trailed<T> {
    pub fn push(&mut self, place: usize, item: T) {
        self.0.push((place, item));
    }

    pub fn get(&self, at: usize) -> Option<T> {
        self.0.get(at).map(|&(_, item)| item)
    }

    pub fn iter(&self) -> impl Iterator<Item = T> + Clone {
        self.0.iter().map(|&(_, item)| item)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn truncate(&mut self, length: usize) {
        self.0.truncate(self.0.partition_point(|&(place, _)| place < length));
    }
}

/// A clause that lacks an atom of its body.
#[derive(Clone, Copy)]
pub struct Wait {
    atom: Atom,
    pub clause: u32,
    /// The clause that waited for that atom before.
    pub earlier: Option<u32>,
}

#[derive(Default)]
pub struct Agenda {
    /// So much of the trail was read.
    pub read: usize,
    pub existentials: Trailed<Atom>,
    pub limits: Trailed<Atom>,
    pub nominals: Trailed<Atom>,
    pub edges: Trailed<(Role, Atom)>,
    pub loops: Trailed<(Role, Atom)>,
    pub made: Trailed<(Made, Atom)>,
    /// The clauses with several heads whose bodies hold.
    pub disjunctions: Trailed<(u32, Why)>,
    /// So many existentials have told what they entail, and so many disjunctions hold.
    pub sketched: usize,
    pub satisfied: usize,
    pub waits: Trailed<Wait>,
    /// By atom, the last of its waits.
    pub last_waits: Vec<Option<u32>>,
}

impl Agenda {
    pub fn new(atoms: usize) -> Agenda {
        Agenda { last_waits: vec![None; atoms], ..Agenda::default() }
    }

    pub fn wait(&mut self, place: usize, atom: Atom, clause: u32) {
        let earlier = self.last_waits[atom.index()].replace(self.waits.0.len() as u32);
        self.waits.push(place, Wait { atom, clause, earlier });
    }

    pub fn truncate(&mut self, length: usize) {
        while let Some((_, wait)) = self.waits.0.pop_if(|&mut (place, _)| place >= length) {
            self.last_waits[wait.atom.index()] = wait.earlier;
        }
        self.existentials.truncate(length);
        self.limits.truncate(length);
        self.nominals.truncate(length);
        self.edges.truncate(length);
        self.loops.truncate(length);
        self.made.truncate(length);
        self.disjunctions.truncate(length);
        self.read = self.read.min(length);
        self.sketched = 0;
        self.satisfied = 0;
    }
}
