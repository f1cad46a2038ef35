//! The ids that the rules work on.

use elkhorn_model::Term;

/// A class, a nominal, a class expression, a link, or something that the engine made up.
///
/// Only an index can turn a term into one, so a term that is newer than the index cannot be mistaken for another's id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Concept(pub(crate) u32);

impl Concept {
    pub(crate) const THING: Concept = Concept(Term::THING.0);
    pub(crate) const NOTHING: Concept = Concept(Term::NOTHING.0);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Concept> for u32 {
    #[inline]
    fn from(concept: Concept) -> u32 {
        concept.0
    }
}
