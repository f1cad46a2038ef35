//! What an element passes to its successors under the Horn rules.

use std::sync::OnceLock;

use elkhorn_model::{Asks, Role, Slots, Table, Transfer, reach};
use foldhash::HashMap;

use super::compile::Rules;
use super::{Concepts, Index, flag};
use crate::bits::Bits;
use crate::concept::Concept;

/// The propagations, filed for use against the direction of an edge.
#[derive(Default)]
pub struct Gifts {
    /// `(A, ∃s.A)`, by the label of `s`.
    by_label: Table<(Concept, Concept)>,
    /// A class has propagations for many roles, and an edge needs those of one. Few roles are ever on an edge.
    by_role: Vec<OnceLock<GiftsAlong>>,
    /// By filler.
    told_above: Slots<OnceLock<Box<[Concept]>>>,
}

/// What each fact gives to a successor along an edge of one role.
#[derive(Default)]
pub struct GiftsAlong {
    pub givers: Bits,
    pub gifts: HashMap<Concept, Concepts>,
}

impl Gifts {
    pub fn new(rules: &[Rules], labels: usize, roles: usize) -> Gifts {
        let by_label = Table::group(labels, rules, |rules, out| {
            rules.propagations.iter().for_each(|&(giver, rule)| out.add(rule.label, (Concept(giver), rule.result)));
        });
        Gifts { by_label, by_role: (0..roles).map(|_| OnceLock::new()).collect(), told_above: Slots::default() }
    }
}

impl Index {
    pub(crate) fn asks(&self) -> Option<&Asks> {
        self.asks.get_or_init(|| self.find_asks()).as_ref()
    }

    fn find_asks(&self) -> Option<Asks> {
        let ids = || 0..self.first_link;
        let mut descending: Vec<Role> = self.links.iter().filter(|link| !link.asserted).map(|link| link.role).collect();
        if self.counts_successors() {
            // A merge with the predecessor turns an edge around.
            descending.extend(self.links.iter().flat_map(|link| [link.role, link.role.inverse()]));
            descending.extend((2 * self.properties.len()..self.roles.count()).map(|qualified| Role(qualified as u32)));
        }
        descending.sort_unstable();
        descending.dedup();
        let transfers = |giver| {
            self.propagations.get(giver).iter().map(move |rule| Transfer {
                giver,
                label: rule.label,
                result: rule.result.0,
            })
        };
        let transfers: Vec<Transfer> = ids().flat_map(transfers).collect();
        let is_solid = |id: u32| {
            self.is_inherited(Concept(id))
                || self.has(Concept(id), flag::AT_MOST_ONE | flag::DATA)
                || self.qualifiers.has(id)
                || self.disjoint.has(id)
                || self.loops.iter().any(|(concept, _)| concept.0 == id)
        };
        let asks = Asks::new(self.first_link(), &transfers, &self.labels, &descending, is_solid)?;
        let rules = |id: u32| {
            // An element that has composed a head has not taken it apart, so that head is no excuse.
            let excuse = |sup: Concept| if self.parts.has(sup.0) { Concept::NOTHING } else { sup };
            let told = self.told.get(id).iter().map(move |&sup| ([id; 3], excuse(sup).0));
            let watches = self.conjunctions.by_rarest.get(id).iter();
            told.chain(watches.map(move |watch| ([id, watch.others[0].0, watch.others[1].0], watch.result.0)))
        };
        Some(asks.with_rules(ids().flat_map(rules)))
    }

    pub(crate) fn gifts_along(&self, role: Role) -> &GiftsAlong {
        self.gifts.by_role[role.index()].get_or_init(|| {
            let mut along = GiftsAlong::default();
            for &(giver, gift) in
                self.labels.get(role.inverse().0).iter().flat_map(|&label| self.gifts.by_label.get(label))
            {
                along.givers.insert(giver.0);
                along.gifts.entry(giver).or_default().push(gift);
            }
            along
        })
    }

    /// All that an element is told to be, and takes apart, once it is assumed to be in `filler`.
    pub(crate) fn told_above(&self, filler: Concept) -> &[Concept] {
        let next = |concept: Concept| self.told.get(concept.0).iter().chain(self.parts.get(concept.0)).copied();
        self.gifts.told_above.at(filler.0).get_or_init(|| reach([filler], next).into())
    }
}
