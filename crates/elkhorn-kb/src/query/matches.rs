//! The answer to a query.

use std::sync::Arc;

use elkhorn_engine::Position;
use elkhorn_model::{Term, Terms};
use foldhash::HashSet;

use crate::iri_order::by_iri;
use crate::knowledge::Hierarchy;

/// The place of a class expression in the hierarchy. Each list has full IRIs, sorted, without `owl:Thing` and
/// `owl:Nothing`.
#[derive(Clone)]
pub struct Matches {
    pub(super) terms: Arc<Terms>,
    pub(super) hierarchy: Arc<Hierarchy>,
    pub(super) equivalent: Option<Position>,
    /// The nodes strictly above, and the satisfiable ones strictly below, sorted.
    pub(super) above: Vec<Position>,
    pub(super) below: Vec<Position>,
    /// Each instance, and whether it is in no class strictly below.
    pub(super) instances: Vec<(Term, bool)>,
}

impl std::fmt::Debug for Matches {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Matches").field("direct_superclasses", &self.direct_superclasses()).finish_non_exhaustive()
    }
}

impl Matches {
    fn iris(&self, nodes: impl IntoIterator<Item = Position>) -> Vec<&str> {
        let mut positions: Vec<Position> =
            nodes.into_iter().flat_map(|node| self.hierarchy.order.members(node)).copied().collect();
        positions.sort_unstable();
        let classes = positions.into_iter().map(|position| self.hierarchy.entity(position));
        classes.filter(|&class| !class.is_built_in()).map(|class| self.terms.text(class)).collect()
    }

    /// The bottom node, unless the expression is in it.
    fn bottom(&self) -> Option<Position> {
        Some(self.hierarchy.order.bottom).filter(|&bottom| self.equivalent != Some(bottom))
    }

    /// Whether the expression can have an instance.
    pub fn is_satisfiable(&self) -> bool {
        self.bottom().is_some()
    }

    /// The classes that are equivalent to the expression.
    pub fn equivalents(&self) -> Vec<&str> {
        self.iris(self.equivalent)
    }

    /// The classes strictly above.
    pub fn superclasses(&self) -> Vec<&str> {
        self.iris(self.above.iter().copied())
    }

    /// The most specific of the classes strictly above.
    pub fn direct_superclasses(&self) -> Vec<&str> {
        self.iris(if self.is_satisfiable() {
            self.hierarchy.order.most_specific(&self.above)
        } else {
            self.hierarchy.leaves()
        })
    }

    /// The classes strictly below, unsatisfiable ones included.
    pub fn subclasses(&self) -> Vec<&str> {
        self.iris(self.below.iter().copied().chain(self.bottom()))
    }

    /// The most general of the classes strictly below.
    pub fn direct_subclasses(&self) -> Vec<&str> {
        let below: HashSet<Position> = self.below.iter().copied().collect();
        let direct = self
            .below
            .iter()
            .copied()
            .filter(|&node| !self.hierarchy.order.parents(node).iter().any(|up| below.contains(up)));
        self.iris(direct.chain(self.bottom().filter(|_| below.is_empty())))
    }

    /// The named instances.
    pub fn instances(&self) -> Vec<&str> {
        self.individuals(|_| true)
    }

    /// The named instances that are in no class strictly below.
    pub fn direct_instances(&self) -> Vec<&str> {
        self.individuals(|direct| direct)
    }

    fn individuals(&self, keep: impl Fn(bool) -> bool) -> Vec<&str> {
        let kept: Vec<Term> =
            self.instances.iter().filter(|instance| keep(instance.1)).map(|instance| instance.0).collect();
        by_iri(&self.terms, &kept).into_iter().map(|individual| self.terms.text(individual)).collect()
    }
}
