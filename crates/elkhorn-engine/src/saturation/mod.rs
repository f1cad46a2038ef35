//! Computes the subsumers of roots, and of whatever those depend on.

mod branching;
mod context;
mod lookahead;
mod offers;
mod redundant;
mod rules;
mod scheduler;
mod worker;

use std::sync::Arc;

use elkhorn_model::{Concept, Slots, Term};
use foldhash::HashMap;

use crate::control::Control;
use crate::index::Index;
pub(crate) use branching::successors;
use context::Context;
pub(crate) use lookahead::prefetch_facts;

/// Further subsumers of some roots, which the local rules cannot find.
pub(crate) type Assumptions = HashMap<Concept, Vec<Concept>>;

pub(crate) struct Saturation {
    pub index: Arc<Index>,
    pub assumptions: Assumptions,
    pub control: Control,
    /// Whether the context of a leaf holds, in place of what it copied from a parent, that parent. ⊤ stands for none.
    pub trims_leaves: bool,
    contexts: Slots<Context>,
}

impl Saturation {
    pub fn new(index: Arc<Index>, assumptions: Assumptions, control: Control) -> Saturation {
        Saturation { index, assumptions, control, trims_leaves: false, contexts: Slots::default() }
    }

    #[inline]
    fn context(&self, root: Concept) -> &Context {
        self.contexts.at(root.0)
    }

    /// The subsumers of a root, or none if it was never saturated. An unsatisfiable root has only some.
    #[inline]
    pub fn facts(&self, root: Concept) -> &[Concept] {
        self.context(root).closed().unwrap_or_default()
    }

    #[inline]
    pub fn trims(&self, root: Concept) -> bool {
        self.trims_leaves && self.index.leaves.contains(root.0)
    }

    /// Gives the leaves all their facts.
    pub fn restore_leaves(&mut self) {
        for leaf in (0..self.index.concept_count() as u32).map(Term) {
            if let (true, &[base, ref own @ ..]) = (self.trims(leaf), self.facts(leaf)) {
                let copied = if base == Term::THING { &[] } else { self.facts(base) };
                *self.contexts.at_mut(leaf.0) = Context::with_facts([copied, own].concat().into());
            }
        }
        self.trims_leaves = false;
    }

    pub fn is_unsatisfiable(&self, root: Concept) -> bool {
        is_clash(self.facts(root))
    }
}

#[inline]
pub(crate) fn is_clash(facts: &[Concept]) -> bool {
    facts.last() == Some(&Term::NOTHING)
}
