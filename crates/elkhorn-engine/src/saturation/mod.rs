//! Computes the subsumers of roots, and of whatever those depend on.

mod branching;
mod context;
mod lookahead;
mod offers;
mod redundant;
mod rules;
mod scheduler;
mod worker;

use std::borrow::Cow;
use std::sync::Arc;

use elkhorn_model::{Concept, Term};
use foldhash::HashMap;

use crate::control::Control;
use crate::index::Index;
pub(crate) use branching::successors;
use context::{Context, Contexts};
pub(crate) use lookahead::prefetch_facts;

/// Further subsumers of some roots, which the local rules cannot find.
pub(crate) type Assumptions = HashMap<Concept, Vec<Concept>>;

pub(crate) struct Saturation {
    pub index: Arc<Index>,
    pub assumptions: Assumptions,
    pub control: Control,
    /// Whether closed contexts keep only what a rule or a taxonomy will read.
    pub is_abridged: bool,
    contexts: Contexts,
}

impl Saturation {
    pub fn new(index: Arc<Index>, assumptions: Assumptions, control: Control) -> Saturation {
        Saturation { index, assumptions, control, is_abridged: false, contexts: Contexts::default() }
    }

    #[inline]
    fn context(&self, root: Concept) -> Context<'_> {
        self.contexts.get(root)
    }

    /// The subsumers of a root, or none if it was never saturated. An unsatisfiable root has only some.
    #[inline]
    pub fn facts(&self, root: Concept) -> &[Concept] {
        self.context(root).closed().unwrap_or_default()
    }

    /// All that a context holds so far.
    fn snapshot(&self, root: Concept) -> Cow<'_, [Concept]> {
        let (context, mut facts) = (self.context(root), Vec::new());
        if context.closed().is_none() && context.read(0, None, &mut facts).is_some() {
            return facts.into();
        }
        self.facts(root).into()
    }

    /// Such a context starts with its largest parent, in place of that parent's facts. ⊤ stands for none.
    #[inline]
    pub fn shares_a_parent(&self, root: Concept) -> bool {
        self.is_abridged && self.index.readers.leaves.contains(root.0)
    }

    pub fn is_unsatisfiable(&self, root: Concept) -> bool {
        is_clash(self.facts(root))
    }
}

#[inline]
pub(crate) fn is_clash(facts: &[Concept]) -> bool {
    facts.last() == Some(&Term::NOTHING)
}
