//! What the list of a closed context means.

use super::Saturation;
use crate::concept::Concept;

/// What is known of the subsumers of a root.
#[derive(Clone, Copy)]
pub enum Facts<'s> {
    Unsaturated,
    Unsatisfiable,
    All(&'s [Concept]),
    /// A class that no context reads: all the facts of `base`, and these classes besides.
    Leaf {
        base: Option<Concept>,
        own: &'s [Concept],
    },
    /// An expression that only edges read. It has the facts that they can use.
    Filler,
    /// A class that was left out. Its subsumers are itself and its parent's.
    Pendant,
}

impl<'s> Facts<'s> {
    /// For a list that was not abridged.
    pub fn of_list(facts: &'s [Concept]) -> Facts<'s> {
        if is_clash(facts) { Facts::Unsatisfiable } else { Facts::All(facts) }
    }
}

/// Whether the list of a context, or a part that goes to its end, shows the root to be unsatisfiable.
#[inline]
pub fn is_clash(facts: &[Concept]) -> bool {
    facts.last() == Some(&Concept::NOTHING)
}

impl Saturation {
    #[inline]
    pub fn facts(&self, root: Concept) -> Facts<'_> {
        match self.closed(root) {
            None if self.is_abridged && self.index.pendants.classes.contains(root.0) => Facts::Pendant,
            None => Facts::Unsaturated,
            Some(facts) if is_clash(facts) => Facts::Unsatisfiable,
            Some(&[base, ref own @ ..]) if self.is_leaf(root) => {
                Facts::Leaf { base: (base != Concept::THING).then_some(base), own }
            }
            Some(_) if self.is_filler(root) => Facts::Filler,
            Some(facts) => Facts::All(facts),
        }
    }

    /// Such a list starts with the largest parent, in place of that parent's facts. ⊤ stands for none.
    #[inline]
    pub(super) fn is_leaf(&self, root: Concept) -> bool {
        self.is_abridged && self.index.readers.leaves.contains(root.0)
    }

    #[inline]
    pub(super) fn is_filler(&self, root: Concept) -> bool {
        let index = &*self.index;
        self.is_abridged && !index.horn && !index.is_inherited(root) && index.readers.fillers.contains(root.0)
    }
}
