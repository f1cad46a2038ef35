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
pub struct Matches<'o> {
    pub(super) terms: &'o Arc<Terms>,
    pub(super) found: Arc<Found>,
}

/// [`Matches`] that borrow nothing.
#[derive(Clone)]
pub struct MatchesSnapshot {
    terms: Arc<Terms>,
    found: Arc<Found>,
}

impl MatchesSnapshot {
    /// The matches as they were.
    pub fn view(&self) -> Matches<'_> {
        Matches { terms: &self.terms, found: self.found.clone() }
    }
}

impl std::fmt::Debug for MatchesSnapshot {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.view().fmt(f)
    }
}

impl std::fmt::Debug for Matches<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = f.debug_struct("Matches");
        fields
            .field("equivalents", &self.equivalents())
            .field("direct_superclasses", &self.direct_superclasses())
            .finish_non_exhaustive()
    }
}

pub(super) struct Found {
    pub(super) hierarchy: Arc<Hierarchy>,
    pub(super) equivalent: Option<Position>,
    /// The nodes strictly above, and the satisfiable ones strictly below, sorted.
    pub(super) above: Vec<Position>,
    pub(super) below: Vec<Position>,
    /// Each instance, and whether it is in no class strictly below.
    pub(super) instances: Vec<(Term, bool)>,
    pub(super) complete: bool,
}

impl<'o> Matches<'o> {
    /// A copy that can outlive the reasoner and the ontology.
    pub fn snapshot(&self) -> MatchesSnapshot {
        MatchesSnapshot { terms: self.terms.clone(), found: self.found.clone() }
    }

    fn iris(&self, nodes: impl IntoIterator<Item = Position>) -> Vec<&'o str> {
        let mut positions: Vec<Position> =
            nodes.into_iter().flat_map(|node| self.found.hierarchy.order.members(node)).copied().collect();
        positions.sort_unstable();
        let classes = positions.into_iter().map(|position| self.found.hierarchy.entity(position));
        classes
            .filter(|&class| !class.is_built_in() && !self.terms.is_fresh(class))
            .map(|class| self.terms.text(class))
            .collect()
    }

    /// The bottom node, unless the expression is in it.
    fn bottom(&self) -> Option<Position> {
        Some(self.found.hierarchy.order.bottom).filter(|&bottom| self.found.equivalent != Some(bottom))
    }

    /// Whether the ontology and the expression were both used in full, so that the lists lack nothing.
    pub fn is_complete(&self) -> bool {
        self.found.complete
    }

    /// Whether the expression can have an instance.
    pub fn is_satisfiable(&self) -> bool {
        self.bottom().is_some()
    }

    /// The classes that are equivalent to the expression.
    pub fn equivalents(&self) -> Vec<&'o str> {
        self.iris(self.found.equivalent)
    }

    /// The classes strictly above.
    pub fn superclasses(&self) -> Vec<&'o str> {
        self.iris(self.found.above.iter().copied())
    }

    /// The most specific of the classes strictly above.
    pub fn direct_superclasses(&self) -> Vec<&'o str> {
        self.iris(if self.is_satisfiable() {
            self.found.hierarchy.order.most_specific(&self.found.above)
        } else {
            self.found.hierarchy.leaves()
        })
    }

    /// The classes strictly below, unsatisfiable ones included.
    pub fn subclasses(&self) -> Vec<&'o str> {
        self.iris(self.found.below.iter().copied().chain(self.bottom()))
    }

    /// The most general of the classes strictly below.
    pub fn direct_subclasses(&self) -> Vec<&'o str> {
        let below: HashSet<Position> = self.found.below.iter().copied().collect();
        let direct = self
            .found
            .below
            .iter()
            .copied()
            .filter(|&node| !self.found.hierarchy.order.parents(node).iter().any(|up| below.contains(up)));
        self.iris(direct.chain(self.bottom().filter(|_| below.is_empty())))
    }

    /// The named instances.
    pub fn instances(&self) -> Vec<&'o str> {
        self.individuals(|_| true)
    }

    /// The named instances that are in no class strictly below.
    pub fn direct_instances(&self) -> Vec<&'o str> {
        self.individuals(|direct| direct)
    }

    fn individuals(&self, keep: impl Fn(bool) -> bool) -> Vec<&'o str> {
        let kept: Vec<Term> =
            self.found.instances.iter().filter(|instance| keep(instance.1)).map(|instance| instance.0).collect();
        by_iri(self.terms, &kept).into_iter().map(|individual| self.terms.text(individual)).collect()
    }
}
