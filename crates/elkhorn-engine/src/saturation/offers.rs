//! What an element can pass to its successors.

use elkhorn_model::{Concept, Role};

use crate::index::{Index, Label, Propagation, Roles};

#[derive(Clone, Copy)]
pub struct Offer {
    pub fact: Concept,
    /// The position of the latest fact that it rests on.
    pub since: u32,
}

pub struct Offers<'i> {
    index: &'i Index,
    candidates: Vec<(Label, Offer)>,
    /// An element has many edges, but few sets of roles among them.
    by_roles: Vec<(Roles, Vec<Offer>)>,
}

impl<'i> Offers<'i> {
    pub fn new(index: &'i Index, facts: &[Concept]) -> Offers<'i> {
        let mut candidates = Vec::new();
        for (since, fact) in (0..).zip(facts).filter(|&(_, &fact)| index.propagations.has(fact.0)) {
            for &Propagation { label, result } in index.propagations.get(fact.0) {
                candidates.push((label, Offer { fact: result, since }));
            }
        }
        Offers { index, candidates, by_roles: Vec::new() }
    }

    /// What a successor is passed along an edge with these roles, sorted.
    pub fn along(&mut self, roles: &[Role]) -> &[Offer] {
        let known = self.by_roles.iter().position(|(known, _)| **known == *roles);
        let at = known.unwrap_or_else(|| {
            self.by_roles.push((roles.into(), self.select(roles)));
            self.by_roles.len() - 1
        });
        &self.by_roles[at].1
    }

    fn select(&self, roles: &[Role]) -> Vec<Offer> {
        let index = self.index;
        let holds = |label: Label, role: Role| index.labels.get(role.0).binary_search(&label).is_ok();
        let passed =
            self.candidates.iter().filter(|&&(label, _)| roles.iter().any(|role| holds(label, role.inverse())));
        let mut offers: Vec<Offer> = passed.map(|&(_, offer)| offer).collect();
        offers.sort_unstable_by_key(|offer| (offer.fact, offer.since));
        offers.dedup_by_key(|offer| offer.fact);
        offers
    }
}
