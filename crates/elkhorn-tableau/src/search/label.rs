//! What is true and false of one element, in the order of finding, and the choices that each rests on.

use std::ops::{BitOr, BitOrAssign};

use crate::clauses::Atom;

/// A set of choices, by their levels. All levels from the last bit's on share it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Why(u128);

const LAST_BIT: usize = 127;

impl Why {
    pub const ENTAILED: Why = Why(0);
    /// Rests on something that need not hold. A clash with this forces another choice, and proves nothing.
    pub const TAINTED: Why = Why(1);

    fn level(level: usize) -> Why {
        Why(1 << level.min(LAST_BIT))
    }

    /// The latest choice in it, when `levels` have been made, and the others.
    fn split_latest(self, levels: usize) -> Option<(usize, Why)> {
        match self.0.checked_ilog2()? as usize {
            0 => None,
            LAST_BIT if levels > LAST_BIT => Some((levels, self)),
            level => Some((level, Why(self.0 & !(1 << level)))),
        }
    }
}

impl BitOr for Why {
    type Output = Why;

    #[inline]
    fn bitor(self, other: Why) -> Why {
        Why(self.0 | other.0)
    }
}

impl BitOrAssign for Why {
    #[inline]
    fn bitor_assign(&mut self, other: Why) {
        self.0 |= other.0;
    }
}

/// A step fails with the choices that lead to its clash.
pub type Step<T = ()> = Result<T, Why>;

#[derive(Clone, Copy)]
pub struct Entry {
    pub atom: Atom,
    pub is_true: bool,
    pub why: Why,
}

#[derive(Default)]
pub struct Label {
    pub trail: Vec<Entry>,
    /// By atom: zero, or twice its place in the trail from one on, plus one if it is true.
    places: Vec<u32>,
    /// The place in the trail of each choice.
    choices: Vec<usize>,
}

impl Label {
    pub fn make_room(&mut self, atoms: usize) {
        self.places.resize(atoms, 0);
    }

    #[inline]
    pub fn truth(&self, atom: Atom) -> Option<bool> {
        let place = self.places[atom.index()];
        (place != 0).then_some(place & 1 == 1)
    }

    #[inline]
    pub fn has(&self, atom: Atom) -> bool {
        self.places[atom.index()] & 1 == 1
    }

    /// For an atom that is true or false.
    #[inline]
    pub fn why(&self, atom: Atom) -> Why {
        self.trail[self.places[atom.index()] as usize / 2 - 1].why
    }

    #[inline]
    pub fn set(&mut self, atom: Atom, is_true: bool, why: Why) -> Step {
        match self.truth(atom) {
            None => {
                self.trail.push(Entry { atom, is_true, why });
                self.places[atom.index()] = 2 * self.trail.len() as u32 + u32::from(is_true);
                Ok(())
            }
            Some(known) if known == is_true => Ok(()),
            Some(_) => Err(why | self.why(atom)),
        }
    }

    #[inline]
    pub fn add(&mut self, atom: Atom, why: Why) -> Step {
        self.set(atom, true, why)
    }

    /// For an atom that is neither true nor false.
    pub fn choose(&mut self, atom: Atom) -> Step {
        self.choices.push(self.trail.len());
        self.add(atom, Why::level(self.choices.len()))
    }

    /// Makes one of `atoms` true, unless one is. Says whether that changed anything.
    ///
    /// ```text
    /// A₁ ⊔ … ⊔ Aₙ    all but Aᵢ are false
    /// ───────────────────────────────────    and otherwise the first open one is chosen
    ///                 Aᵢ
    /// ```
    pub fn split(&mut self, atoms: &[Atom], mut why: Why) -> Step<bool> {
        if atoms.iter().any(|&atom| self.has(atom)) {
            return Ok(false);
        }
        let mut open = atoms.iter().copied().filter(|&atom| self.truth(atom).is_none());
        let (first, second) = (open.next(), open.next());
        if let (Some(first), Some(_)) = (first, second) {
            return self.choose(first).map(|()| true);
        }
        for &atom in atoms.iter().filter(|&&atom| Some(atom) != first) {
            why |= self.why(atom);
        }
        self.add(first.ok_or(why)?, why).map(|()| true)
    }

    /// Takes back the latest choice that a clash rests on, and all after it. Gives what follows instead.
    pub fn backjump(&mut self, clash: Why) -> Option<Entry> {
        let (level, why) = clash.split_latest(self.choices.len())?;
        let atom = self.trail[self.choices[level - 1]].atom;
        self.truncate(self.choices[level - 1]);
        self.choices.truncate(level - 1);
        Some(Entry { atom, is_true: false, why })
    }

    fn truncate(&mut self, length: usize) {
        for entry in self.trail.drain(length..) {
            self.places[entry.atom.index()] = 0;
        }
    }

    pub fn clear(&mut self) {
        self.truncate(0);
        self.choices.clear();
    }

    pub fn true_atoms(&self) -> impl Iterator<Item = &Entry> {
        self.trail.iter().filter(|entry| entry.is_true)
    }
}
