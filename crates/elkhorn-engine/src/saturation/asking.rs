//! Passes a successor only what it asks for.
//!
//! The source starts at the bare filler, adds the gifts that it has and the target asks for, and goes on to the target
//! with those, until none is left. An element that asks knows the roles of the edge to it.

use std::sync::Arc;

use elkhorn_model::{Ask, Asks, Role};

use super::context::Relation;
use super::offers::Offers;
use super::worker::Worker;
use super::{Root, Saturation, Successor};
use crate::concept::Concept;

impl Saturation {
    /// The roles of the edge to an element, if that asks.
    pub(crate) fn entered_by(&self, element: Concept) -> Option<&[Role]> {
        match self.roots.get(element)? {
            Root::Conjunction { entered_by, .. } if !entered_by.is_empty() => Some(entered_by),
            _ => None,
        }
    }

    /// What an element has asked for so far.
    pub(super) fn ask(&self, element: Concept) -> Option<Arc<Ask>> {
        let own = self.asks.get(element.0).and_then(|ask| ask.lock().clone());
        own.or_else(|| self.base.as_ref()?.ask(element))
    }

    /// The edge that `edge` comes to, once all that has been asked of `offers` so far is given.
    pub(super) fn grant(&self, asks: &Asks, mut edge: Successor, offers: &mut Offers) -> Successor {
        while let Some(ask) = self.ask(edge.target)
            && let Some(Root::Conjunction { assumed, given, entered_by }) = self.roots.get(edge.target)
        {
            let asked = offers.along(entered_by).gifts.iter().filter(|gift| asks.is_asked(&ask, gift.0));
            let mut gifts: Vec<Concept> = asked.copied().collect();
            if gifts.is_empty() {
                break;
            }
            // An element has what it was given, so it asks for none of that.
            gifts.extend_from_slice(given);
            gifts.sort();
            let (assumed, entered_by) = (assumed.clone(), entered_by.clone());
            edge.target = self.roots.intern(Root::Conjunction { assumed, given: gifts.into(), entered_by });
        }
        edge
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
    pub(super) fn answer_asks(&mut self, asks: &Asks) {
        let saturation = self.saturation;
        let mut offers = Offers::new(self.index, &self.facts, 0, &mut self.scratch);
        let mut moves = Vec::new();
        for (id, ask) in self.asking.drain(..) {
            let edge = saturation.successor(id).expect("only edges lead to an ask");
            if offers.along(&edge.roles).gifts.iter().any(|gift| asks.is_asked(&ask, gift.0)) {
                moves.push((id, saturation.grant(asks, edge, &mut offers)));
            } else if let Some(wants) = &mut self.progress.wants {
                wants.union_with(&ask.givers);
                self.has_new_wants = true;
            }
        }
        for (id, edge) in moves {
            self.progress.sources.retain(|source| source.context != id || source.relation != Relation::Asker);
            self.subscribe(saturation.roots.intern(Root::Successor(edge)), Relation::Asker);
        }
    }

    /// Notes the states that would complete a rule here.
    pub(super) fn find_wants(&mut self, asks: &Asks) {
        let wants = asks.wants(self.facts.iter().map(|fact| fact.0), |atom| self.known.contains(atom));
        self.progress.wants.get_or_insert_default().union_with(&wants);
        self.has_new_wants = true;
    }

    /// Lets the predecessors see the wants. Says whether they are news.
    pub(super) fn publish_ask(&mut self) -> bool {
        let roles = self.saturation.entered_by(self.root);
        let (Some(asks), Some(roles), Some(wants)) = (&self.index.asks, roles, &self.progress.wants) else {
            return false;
        };
        let mut slot = self.saturation.asks.at(self.root.0).lock();
        let ask = Arc::make_mut(slot.get_or_insert_default());
        let version = ask.version;
        asks.extend(ask, roles, wants, |atom| self.known.contains(atom));
        ask.version > version
    }
}
