//! Computes the subsumers of roots, and of whatever those depend on.

mod asking;
mod branching;
mod context;
mod elements;
mod facts;
mod lists;
mod offers;
mod redundant;
mod roots;
mod rules;
mod scheduler;
mod worker;

use std::borrow::Cow;
use std::sync::Arc;

use elkhorn_model::Slots;
use foldhash::HashMap;

use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::index::Index;
pub(crate) use branching::{needed_successors, successors};
use context::{Context, Contexts, Found};
pub(crate) use facts::{Facts, is_clash};
use lists::Lists;
use roots::Roots;
pub(crate) use roots::{Root, Successor};

/// A root, and its list before an edit. That is empty if it had none.
pub(crate) type Redone = (Concept, Box<[Concept]>);

/// Further subsumers of some roots, which the local rules cannot find.
pub(crate) type Assumptions = HashMap<Concept, Vec<Concept>>;

pub(crate) struct Saturation {
    pub index: Arc<Index>,
    pub roots: Arc<Roots>,
    pub assumptions: Assumptions,
    pub control: Control,
    /// Whether closed contexts keep only what a rule or a taxonomy will read.
    pub is_abridged: bool,
    contexts: Contexts,
    lists: Lists,
    asks: Slots<asking::Published>,

    /// A finished saturation, whose contexts this one reads and never writes.
    base: Option<Arc<Saturation>>,
}

impl Saturation {
    pub fn new(index: Arc<Index>, control: Control) -> Saturation {
        let roots = Arc::new(Roots::starting_at(index.concept_count()));
        Saturation { lists: Lists::packed(index.concept_count()), ..Saturation::with_roots(index, roots, control) }
    }

    fn with_roots(index: Arc<Index>, roots: Arc<Roots>, control: Control) -> Saturation {
        let (assumptions, contexts, lists, asks) = Default::default();
        Saturation { index, roots, assumptions, control, is_abridged: false, contexts, lists, asks, base: None }
    }

    /// One without contexts, and with the ids and assumptions of this one.
    pub fn afresh(&self, control: Control) -> Saturation {
        Saturation {
            assumptions: self.assumptions.clone(),
            ..Saturation::with_roots(self.index.clone(), self.roots.clone(), control)
        }
    }

    /// A layer for one question. It saturates, in full, only what `base` lacks or has abridged.
    pub fn above(base: &Arc<Saturation>, control: Control) -> Saturation {
        let roots = Arc::new(Roots::above(&base.roots));
        Saturation { base: Some(base.clone()), ..Saturation::with_roots(base.index.clone(), roots, control) }
    }

    /// Clears some contexts, with all that read them among them, and saturates them again together with `goals`. Gives each
    /// root that was saturated, with the list that it had.
    pub fn redo(&mut self, cleared: &[Concept], goals: &[Concept]) -> Result<Vec<Redone>, Stopped> {
        let mut before: HashMap<Concept, Box<[Concept]>> =
            HashMap::with_capacity_and_hasher(cleared.len(), Default::default());
        let mut roots = Vec::new();
        for &root in cleared {
            if let Some(facts) = self.lists.take(root) {
                before.insert(root, facts);
                roots.push(root);
            }
        }
        roots.sort_unstable();
        roots.extend(goals);
        self.lists.written = Some(Default::default());
        self.saturate(&roots)?;
        let written = self.lists.written.take().unwrap_or_default().into_inner();
        Ok(written.into_iter().map(|root| (root, before.remove(&root).unwrap_or_default())).collect())
    }

    /// For a context that is not closed.
    #[inline]
    fn context(&self, root: Concept) -> Context<'_> {
        self.contexts.get(root)
    }

    /// The final list of a context, as the rules read it.
    #[inline(always)]
    pub fn closed(&self, root: Concept) -> Option<&[Concept]> {
        match (self.lists.get(root), &self.base) {
            (None, Some(base)) => base.whole(root),
            (own, _) => own,
        }
    }

    #[inline(never)]
    fn whole(&self, root: Concept) -> Option<&[Concept]> {
        self.closed(root).filter(|_| !self.is_leaf(root) && !self.is_filler(root))
    }

    /// The list of a root that was saturated.
    #[inline]
    pub fn list(&self, root: Concept) -> &[Concept] {
        self.closed(root).expect("the root was saturated")
    }

    /// All that a context holds so far.
    fn snapshot(&self, root: Concept) -> Cow<'_, [Concept]> {
        let mut facts = Vec::new();
        if self.closed(root).is_none() && self.context(root).read(0, None, &mut facts) != Found::Closed {
            return facts.into();
        }
        self.list(root).into()
    }

    pub fn is_unsatisfiable(&self, root: Concept) -> bool {
        is_clash(self.list(root))
    }
}
