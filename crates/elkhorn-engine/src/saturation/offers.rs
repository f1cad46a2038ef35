//! What one element passes to its successors.

use elkhorn_model::Role;

use crate::bits::Bits;
use crate::concept::Concept;
use crate::index::{Index, Roles};

/// What goes along the edges with one set of roles.
#[derive(Default)]
pub struct Offer {
    roles: Roles,
    pub gifts: Vec<Concept>,
    /// So many facts were looked at, and so many it takes to give all the gifts.
    read: usize,
    pub needed: usize,
}

/// An element has many edges, but few sets of roles among them.
#[derive(Default)]
pub struct Offers {
    made: Vec<Offer>,
    pub scratch: Bits,
}

impl Offers {
    /// For the next element.
    pub fn clear(&mut self) {
        self.made.clear();
    }

    /// `facts` may have grown since the last call.
    pub fn along(&mut self, index: &Index, facts: &[Concept], roles: &[Role]) -> &Offer {
        let at = self.made.iter().position(|offer| *offer.roles == *roles).unwrap_or_else(|| {
            self.made.push(Offer { roles: roles.into(), ..Offer::default() });
            self.made.len() - 1
        });
        let offer = &mut self.made[at];
        if offer.read < facts.len() {
            self.scratch.extend(offer.gifts.iter().map(|gift| gift.0));
            for &role in roles {
                let along = index.gifts_along(role);
                for (position, fact) in
                    facts.iter().enumerate().skip(offer.read).filter(|(_, fact)| along.givers.contains(fact.0))
                {
                    for &gift in along.gifts[fact].iter().filter(|gift| self.scratch.insert(gift.0)) {
                        offer.gifts.push(gift);
                        offer.needed = offer.needed.max(position + 1);
                    }
                }
            }
            self.scratch.clear(offer.gifts.iter().map(|gift| gift.0));
            offer.read = facts.len();
        }
        offer
    }
}
