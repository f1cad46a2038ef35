//! What an element passes to its successors under the Horn rules.

use std::sync::OnceLock;

use elkhorn_model::{Asks, Role, Slots, Table, Transfer, reach};
use foldhash::HashMap;

use super::compile::Rules;
use super::conjunctions::Triple;
use super::{Concepts, Index, flag};
use crate::bits::Bits;
use crate::concept::Concept;

/// The propagations, filed for use against the direction of an edge.
#[derive(Default)]
pub struct Gifts {
    /// `(A, ∃s.A)`, by the label of `s`.
    by_label: Table<(Concept, Concept)>,
    /// A class has propagations for many roles, and an edge needs those of one. Few roles are ever on an edge.
    by_role: Vec<OnceLock<OfRole>>,
    /// By filler.
    told_above: Slots<OnceLock<Box<[Concept]>>>,
}

#[derive(Default)]
struct OfRole {
    givers: Bits,
    gifts: HashMap<Concept, Concepts>,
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
    /// For an index that is whole but for them.
    pub(super) fn find_asks(&self, rules: &[Rules], triples: &[Vec<Triple>]) -> Option<Asks> {
        let mut descending: Vec<Role> = self.links.iter().filter(|link| !link.asserted).map(|link| link.role).collect();
        if self.counts_successors() {
            // A merge with the predecessor turns an edge around.
            descending.extend(self.links.iter().flat_map(|link| [link.role, link.role.inverse()]));
            descending.extend((2 * self.properties.len()..self.roles.count()).map(|qualified| Role(qualified as u32)));
        }
        descending.sort_unstable();
        descending.dedup();
        let transfers = rules.iter().flat_map(|rules| &rules.propagations);
        let transfers: Vec<Transfer> =
            transfers.map(|&(giver, rule)| Transfer { giver, label: rule.label, result: rule.result.0 }).collect();
        let is_solid = |id: u32| {
            self.is_inherited(Concept(id))
                || self.has(Concept(id), flag::AT_MOST_ONE | flag::DATA)
                || self.qualifiers.has(id)
                || self.disjoint.has(id)
                || self.loops.iter().any(|(concept, _)| concept.0 == id)
        };
        let asks = Asks::new(self.first_link(), &transfers, &self.labels, &descending, is_solid)?;
        let told = rules.iter().flat_map(|rules| &rules.told).map(|&(sub, sup)| ([sub; 3], sup.0));
        let conjunctions = triples.iter().flatten().map(|&(body, head)| (body.map(|conjunct| conjunct.0), head.0));
        Some(asks.with_rules(told.chain(conjunctions)))
    }

    fn gifts_along(&self, role: Role) -> &OfRole {
        self.gifts.by_role[role.index()].get_or_init(|| {
            let mut of_role = OfRole::default();
            for &(giver, gift) in
                self.labels.get(role.inverse().0).iter().flat_map(|&label| self.gifts.by_label.get(label))
            {
                of_role.givers.insert(giver.0);
                of_role.gifts.entry(giver).or_default().push(gift);
            }
            of_role
        })
    }

    /// All that an element is told to be, and takes apart, once it is assumed to be in `filler`.
    pub(crate) fn told_above(&self, filler: Concept) -> &[Concept] {
        let next = |concept: Concept| self.told.get(concept.0).iter().chain(self.parts.get(concept.0)).copied();
        self.gifts.told_above.at(filler.0).get_or_init(|| reach([filler], next).into())
    }

    /// Whether these facts give anything to a successor along an edge of `role`.
    pub(crate) fn has_gifts(&self, facts: &[Concept], role: Role) -> bool {
        let givers = &self.gifts_along(role).givers;
        facts.iter().any(|fact| givers.contains(fact.0))
    }

    /// Visits what they give. A gift may come twice.
    pub(crate) fn for_each_gift(&self, facts: &[Concept], role: Role, mut visit: impl FnMut(Concept)) {
        let OfRole { givers, gifts } = self.gifts_along(role);
        for fact in facts.iter().filter(|fact| givers.contains(fact.0)) {
            gifts[fact].iter().copied().for_each(&mut visit);
        }
    }
}
