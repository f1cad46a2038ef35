//! What one element passes to its successors.

use elkhorn_model::Role;

use crate::bits::Bits;
use crate::concept::Concept;
use crate::index::{Index, Roles};

/// What goes along the edges with one set of roles.
pub struct Offer {
    roles: Roles,
    /// Sorted.
    pub gifts: Vec<Concept>,
    has_grown: bool,
}

pub struct Offers<'a> {
    index: &'a Index,
    old: &'a [Concept],
    new: &'a [Concept],
    /// Scratch space.
    given: &'a mut Bits,
    /// An element has many edges, but few sets of roles among them.
    made: Vec<Offer>,
    /// Whether the element may be given more itself, so that it must hear even those that it has nothing for.
    pub may_grow: bool,
}

impl<'a> Offers<'a> {
    /// The facts from `seen` on are new.
    pub fn new(index: &'a Index, facts: &'a [Concept], seen: usize, given: &'a mut Bits) -> Offers<'a> {
        let (old, new) = facts.split_at(seen);
        Offers { index, old, new, given, made: Vec::new(), may_grow: false }
    }

    pub fn scratch(&mut self) -> &mut Bits {
        self.given
    }

    /// Whether some gift along these roles comes only from the facts that are new. Most of those give nothing.
    pub fn has_grown(&mut self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.index.has_gifts(self.new, role)) && self.along(roles).has_grown
    }

    pub fn along(&mut self, roles: &[Role]) -> &Offer {
        let known = self.made.iter().position(|offer| *offer.roles == *roles);
        let at = known.unwrap_or_else(|| {
            let offer = self.collect(roles);
            self.made.push(offer);
            self.made.len() - 1
        });
        &self.made[at]
    }

    fn collect(&mut self, roles: &[Role]) -> Offer {
        let mut gifts = Vec::new();
        let [old_count, count] = [self.old, self.new].map(|facts| {
            for &role in roles {
                self.index.for_each_gift(facts, role, |gift| gifts.extend(self.given.insert(gift.0).then_some(gift)));
            }
            gifts.len()
        });
        self.given.clear(gifts.iter().map(|gift| gift.0));
        gifts.sort_unstable();
        Offer { roles: roles.into(), gifts, has_grown: count > old_count }
    }
}
