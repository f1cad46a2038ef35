//! The elements and edges that ids stand for.

use elkhorn_model::Role;

use super::Saturation;
use super::roots::{Root, Successor};
use crate::concept::Concept;
use crate::index::{Concepts, Roles};

fn distinct(mut conjuncts: Concepts) -> Concepts {
    conjuncts.retain(|&mut concept| concept != Concept::THING);
    conjuncts.sort_unstable();
    conjuncts.dedup();
    conjuncts
}

impl Saturation {
    /// The id of an element; a lone concept of the index is its own.
    pub fn conjunction(&self, assumed: Concepts, given: Box<[Concept]>) -> Concept {
        let assumed = distinct(assumed);
        match *assumed {
            [] if given.is_empty() => Concept::THING,
            [only] if given.is_empty() && only.index() < self.index.concept_count() => only,
            _ => self.roots.intern(Root::Conjunction { assumed, given, entered_by: Roles::new() }),
        }
    }

    /// Whether `id` is the context of an edge, not of an element.
    #[inline]
    pub fn is_edge(&self, id: Concept) -> bool {
        self.index.link(id).is_some() || matches!(self.roots.get(id), Some(Root::Successor(_)))
    }

    fn with_ranges(&self, roles: &[Role], mut fillers: Concepts) -> Concepts {
        let index = &*self.index;
        fillers.extend(roles.iter().flat_map(|&role| index.roles.ranges(role)).map(|&range| index.id(range)));
        fillers
    }

    /// The element that edges of these roles lead to: the fillers, with the roles' ranges.
    pub fn target(&self, roles: &[Role], fillers: Concepts, given: Box<[Concept]>) -> Concept {
        self.conjunction(self.with_ranges(roles, fillers), given)
    }

    /// The same for one that was given nothing yet, and asks.
    pub fn asker(&self, roles: &[Role], fillers: Concepts) -> Concept {
        let assumed = distinct(self.with_ranges(roles, fillers));
        self.roots.intern(Root::Conjunction { assumed, given: Box::default(), entered_by: roles.into() })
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
