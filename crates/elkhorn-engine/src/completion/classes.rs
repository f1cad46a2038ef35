//! A saturation for a taxonomy or a check. These need less of a class than all its facts, which saves time and memory.
//!
//! A pendant is not saturated at all. A leaf, which no context reads, stores only the classes that it adds to
//! its largest parent. A filler that is an expression stores only what an edge to it can use.

use elkhorn_model::{Concept, Term};
use rayon::prelude::*;

use super::{Entailments, Indexed, Result};
use crate::bits::Bits;
use crate::control::Control;
use crate::index::Pendant;
use crate::saturation::is_clash;

/// The facts of a class: its own, and all those of its base.
#[derive(Clone, Copy, Default)]
pub struct Split<'e> {
    pub base: Option<Concept>,
    pub own: &'e [Concept],
}

impl Entailments {
    /// Like [`Entailments::new`], but of a class among the goals it tells only whether that is satisfiable, and its place
    /// in a [`Taxonomy`](crate::Taxonomy).
    pub fn of_classes(indexed: &Indexed, goals: &[Concept], control: Control) -> Result<Entailments> {
        let index = &indexed.index;
        let pendants = &index.pendants;
        let goals: Vec<Concept> =
            goals.par_iter().copied().filter(|&goal| !pendants.classes.contains(index.id(goal).0)).collect();
        let mut saturation = indexed.start(control);
        saturation.is_abridged = true;
        let (mut entailments, mut empty) = (Entailments::from_saturation(saturation, &goals)?, Bits::default());
        for &Pendant { class, parent } in &pendants.in_order {
            if empty.contains(parent.0) || is_clash(entailments.facts(parent)) {
                empty.insert(class.0);
            }
        }
        entailments.empty_pendants = empty;
        Ok(entailments)
    }

    /// The classes that were left out, each after its parent.
    pub(crate) fn pendants(&self) -> &[Pendant] {
        if self.is_abridged() { &self.index().pendants.in_order } else { &[] }
    }

    /// `facts` are what [`Entailments::facts`] gives for `id`.
    #[inline]
    pub(crate) fn split<'e>(&self, id: Concept, facts: &'e [Concept]) -> Split<'e> {
        match *facts {
            _ if is_clash(facts) => Split::default(),
            [base, ref own @ ..] if self.saturation.shares_a_parent(id) => {
                Split { base: (base != Term::THING).then_some(base), own }
            }
            _ => Split { base: None, own: facts },
        }
    }

    /// Whether this is from [`Entailments::of_classes`].
    pub fn is_abridged(&self) -> bool {
        self.saturation.is_abridged
    }
}
