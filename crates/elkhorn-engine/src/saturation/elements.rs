//! The elements and edges that ids stand for.

use elkhorn_model::Role;

use super::Saturation;
use super::roots::{Root, Successor};
use crate::concept::Concept;
use crate::index::{Concepts, Roles};

impl Saturation {
    /// The id of an element; a lone concept of the index is its own.
    pub fn conjunction(&self, mut assumed: Concepts, given: Box<[Concept]>) -> Concept {
        assumed.retain(|&mut concept| concept != Concept::THING);
        assumed.sort_unstable();
        assumed.dedup();
        match *assumed {
            [] if given.is_empty() => Concept::THING,
            [only] if given.is_empty() && only.index() < self.index.concept_count() => only,
            _ => self.roots.intern(Root::Conjunction { assumed, given }),
        }
    }

    /// Whether `id` is the context of an edge, not of an element.
    #[inline]
    pub fn is_edge(&self, id: Concept) -> bool {
        self.index.link(id).is_some() || matches!(self.roots.get(id), Some(Root::Successor(_)))
    }

    /// The element that edges of these roles lead to: the fillers, with the roles' ranges.
    pub fn target(&self, roles: &[Role], mut fillers: Concepts, given: Box<[Concept]>) -> Concept {
        let index = &*self.index;
        fillers.extend(roles.iter().flat_map(|&role| index.roles.ranges(role)).map(|&range| index.id(range)));
        self.conjunction(fillers, given)
    }

    /// The edge that `id` is the context of, unless it is an element.
    #[inline]
    pub fn successor(&self, id: Concept) -> Option<Successor> {
        if let Some(link) = self.index.link(id) {
            let target = if link.asserted || self.index.roles.ranges(link.role).is_empty() {
                link.filler
            } else {
                self.target(&[link.role], [link.filler][..].into(), Box::default())
            };
            return Some(Successor { link: id, roles: Roles::from_elem(link.role, 1), target });
        }
        match self.roots.get(id)? {
            Root::Successor(successor) => Some(successor.clone()),
            Root::Conjunction { .. } | Root::Gain(..) | Root::Unknown(_) | Root::Value(_) => None,
        }
    }
}
