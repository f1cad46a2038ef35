//! Passes a successor only what it asks for.
//!
//! The source starts at the bare filler, adds the gifts that it has and the target asks for, and goes on to the target
//! with those, until none is left. An element that asks knows the roles of the edge to it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

use elkhorn_model::{Ask, Asks, Role};
use parking_lot::Mutex;

use super::context::Relation;
use super::worker::Worker;
use super::{Root, Saturation, Successor};
use crate::concept::Concept;

/// The ask of one element. Most readers only find that they know its version.
#[derive(Default)]
pub struct Published {
    version: AtomicU32,
    ask: Mutex<Option<Arc<Ask>>>,
}

impl Saturation {
    /// Asking has a price, which full GALEN does not get back. So a large ontology starts by giving everything.
    pub(super) fn has_many_contexts(&self) -> bool {
        const SMALL: usize = 2000;
        let count = self.index.concept_count();
        count < SMALL || self.roots.bound() >= 2 * count
    }

    /// The roles of the edge to an element, if that asks.
    pub(crate) fn entered_by(&self, element: Concept) -> Option<&[Role]> {
        match self.roots.get(element)? {
            Root::Conjunction { entered_by, .. } if !entered_by.is_empty() => Some(entered_by),
            _ => None,
        }
    }

    /// What an element has asked for so far, if that is a later version.
    #[inline]
    pub(super) fn ask_after(&self, element: Concept, version: u32) -> Option<Arc<Ask>> {
        match self.asks.get(element.0).filter(|published| published.version.load(SeqCst) > version) {
            Some(published) => published.ask.lock().clone(),
            None => self.base.as_ref()?.ask_after(element, version),
        }
    }

    /// The element that `target` comes to, once it has all of `offered` that is asked for so far.
    pub(super) fn grant(&self, asks: &Asks, mut target: Concept, offered: &[Concept]) -> Concept {
        while let Some(ask) = self.ask_after(target, 0)
            && let Some(Root::Conjunction { assumed, given, entered_by }) = self.roots.get(target)
        {
            let mut gifts: Vec<Concept> = offered.iter().copied().filter(|gift| asks.is_asked(&ask, gift.0)).collect();
            if gifts.is_empty() {
                break;
            }
            // An element has what it was given, so it asks for none of that.
            gifts.extend_from_slice(given);
            gifts.sort_unstable();
            let (assumed, entered_by) = (assumed.clone(), entered_by.clone());
            target = self.roots.intern(Root::Conjunction { assumed, given: gifts.into(), entered_by });
        }
        target
    }
}

impl Worker<'_> {
    /// Goes on along the edges whose targets have asked for more.
    ///
    /// ```text
    /// M ⊑ ∃R.N    N asks for G    S gives G along R
    /// ─────────────────────────────────────────────
    ///                  M wants S
    /// ```
    pub(super) fn answer_asks(&mut self) {
        let asks = self.index.asks().expect("an element has asked");
        while let Some((id, ask)) = self.asking.pop() {
            let Some(Root::Successor(edge)) = self.saturation.roots.get(id) else {
                unreachable!("only edges lead to an ask")
            };
            let offered = &self.offers.along(self.index, &self.facts, &edge.roles).gifts;
            if offered.iter().any(|gift| asks.is_asked(&ask, gift.0)) {
                let target = self.saturation.grant(asks, edge.target, offered);
                self.progress.sources.retain(|source| source.context != id || source.relation == Relation::Parent);
                self.follow(Successor { target, ..edge.clone() });
            } else if let Some(wants) = &mut self.progress.wants {
                wants.union_with(&ask.givers);
                self.has_new_wants = true;
            }
        }
    }

    /// For an edge to an element that asks.
    pub(super) fn follow(&mut self, edge: Successor) {
        let relation = Relation::Asker(edge.target);
        self.subscribe(self.saturation.roots.intern(Root::Successor(edge)), relation);
    }

    /// Notes the states that would complete a rule here.
    pub(super) fn find_wants(&mut self, asks: &Asks) {
        let wants = asks.wants(self.facts.iter().map(|fact| fact.0), |atom| self.known.contains(atom));
        self.progress.wants.get_or_insert_default().union_with(&wants);
        self.has_new_wants = true;
    }

    /// Lets the predecessors see the wants. Says whether they are news.
    pub(super) fn publish_ask(&mut self) -> bool {
        let (Some(roles), Some(wants)) = (self.saturation.entered_by(self.root), &self.progress.wants) else {
            return false;
        };
        let asks = self.index.asks().expect("the element asks");
        let published = self.saturation.asks.at(self.root.0);
        let mut slot = published.ask.lock();
        let ask = Arc::make_mut(slot.get_or_insert_default());
        asks.extend(ask, roles, wants, |atom| self.known.contains(atom));
        published.version.swap(ask.version, SeqCst) < ask.version
    }
}
