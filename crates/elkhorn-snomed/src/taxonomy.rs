//! The inferred hierarchy, in concepts.

use std::sync::Arc;

use elkhorn_kb::{Hierarchy, Position};
use elkhorn_model::{Term, Terms};
use elkhorn_owl::read::rf2::Sctid;
use rayon::prelude::*;

pub(crate) struct Taxonomy {
    pub hierarchy: Arc<Hierarchy>,
    /// By position. `owl:Thing` and a foreign class have none.
    ids: Vec<Option<Sctid>>,
    /// By node.
    leaders: Vec<Option<Sctid>>,
    /// By term.
    positions: Vec<Option<Position>>,
}

impl Taxonomy {
    pub fn new(terms: &Terms, hierarchy: Arc<Hierarchy>) -> Taxonomy {
        let ids: Vec<Option<Sctid>> =
            hierarchy.entities.par_iter().map(|&class| Sctid::from_iri(terms.text(class))).collect();
        let mut positions = vec![None; terms.bound()];
        let mut leaders: Vec<Option<Sctid>> = vec![None; ids.len()];
        for position in hierarchy.positions() {
            let leader = &mut leaders[hierarchy.order.node(position).index()];
            *leader = leader.iter().chain(&ids[position.index()]).min().copied();
            positions[hierarchy.entity(position).index()] = Some(position);
        }
        Taxonomy { hierarchy, ids, leaders, positions }
    }

    #[inline]
    pub fn id(&self, position: Position) -> Option<Sctid> {
        self.ids[position.index()]
    }

    /// `None` for anything but a named class.
    #[inline]
    pub fn position(&self, class: Term) -> Option<Position> {
        self.positions.get(class.index()).copied().flatten()
    }

    #[inline]
    pub fn node(&self, position: Position) -> Position {
        self.hierarchy.order.node(position)
    }

    pub fn concepts(&self, node: Position) -> impl Iterator<Item = Sctid> {
        self.hierarchy.order.members(node).iter().filter_map(|&member| self.id(member))
    }

    /// Of equivalent concepts, that with the least id takes the parents and the children.
    pub fn leader(&self, node: Position) -> Option<Sctid> {
        self.leaders[node.index()]
    }

    /// The leaders of the nearest nodes above that have a concept.
    pub fn parents(&self, node: Position) -> Vec<Sctid> {
        let order = &self.hierarchy.order;
        let direct = order.parents(node).iter().filter(|&&parent| parent != order.top || self.leader(parent).is_some());
        direct
            .map(|&parent| self.leader(parent))
            .collect::<Option<_>>()
            .unwrap_or_else(|| self.nearest(order.ancestors(node)))
    }

    /// The leaders of the most specific of these nodes that have a concept.
    pub fn nearest(&self, mut nodes: Vec<Position>) -> Vec<Sctid> {
        nodes.retain(|&node| self.leader(node).is_some());
        self.hierarchy.order.most_specific(&nodes).into_iter().filter_map(|node| self.leader(node)).collect()
    }
}
