//! Room for walks.

use elkhorn_model::reach_marking;

use super::findings::Collector;
use super::moves::Stop;
use crate::bits::Bits;
use crate::taxonomy::{Position, Taxonomy};

/// What one thread reuses from walk to walk.
#[derive(Default)]
pub struct Scratch {
    pub(super) todo: Vec<Stop>,
    /// By state, the elements that were met in it.
    pub(super) seen: Vec<Bits>,
    pub(super) collector: Collector,
    classes: Bits,
}

impl Scratch {
    /// These nodes and all above them, sorted.
    pub fn with_ancestors(&mut self, order: &Taxonomy, nodes: &[Position]) -> Vec<Position> {
        let parents = |node| order.parents(node).iter().copied();
        let mut all = reach_marking(nodes.iter().copied(), |node| self.classes.insert(node.0), parents);
        self.classes.clear(all.iter().map(|node| node.0));
        all.sort_unstable();
        all
    }

    pub fn most_specific(&mut self, order: &Taxonomy, nodes: &[Position]) -> Vec<Position> {
        order.most_specific_with(nodes, &mut self.classes)
    }
}
