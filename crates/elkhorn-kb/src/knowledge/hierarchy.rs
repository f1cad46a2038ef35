//! The engine's taxonomy, with the entity at each position.

use std::sync::Arc;

use elkhorn_engine::{Completion, Control, Position};
use elkhorn_model::{Kind, Term, Terms};

use rayon::prelude::*;

use crate::error::Result;
use crate::iri_order::compare_iris;

/// Classes or properties, sorted by IRI, and their order.
pub struct Hierarchy {
    pub kind: Kind,
    pub entities: Arc<Vec<Term>>,
    pub order: elkhorn_engine::Taxonomy,
    pub consistent: bool,
}

impl Hierarchy {
    /// Each of `classes` stands for the entity at its position.
    pub(crate) fn new(
        kind: Kind,
        entities: Vec<Term>,
        classes: &[Term],
        completion: &Completion,
        control: &Control,
    ) -> Result<Hierarchy> {
        let ends = match kind {
            Kind::ObjectProperty => [Term::TOP_OBJECT_PROPERTY, Term::BOTTOM_OBJECT_PROPERTY],
            Kind::DataProperty => [Term::TOP_DATA_PROPERTY, Term::BOTTOM_DATA_PROPERTY],
            _ => [Term::THING, Term::NOTHING],
        };
        let position = |end| entities.iter().position(|&entity| entity == end).expect("every signature has both ends");
        let order =
            elkhorn_engine::Taxonomy::new(completion, classes, ends.map(|end| Position::at(position(end))), control)?;
        Ok(Hierarchy { kind, entities: Arc::new(entities), order, consistent: completion.is_consistent() })
    }

    /// Whether it suits an index for edits. That abridges nothing, which for a long chain or a large cycle takes quadratic room.
    pub(super) fn is_moderate(&self) -> bool {
        self.order.size_in_full() < (1 << 24) + 256 * self.entities.len()
    }

    pub fn position(&self, terms: &Terms, iri: &str) -> Option<Position> {
        let compare = |&entity: &Term| compare_iris(terms.text(entity).as_bytes(), iri.as_bytes());
        self.entities.binary_search_by(compare).ok().map(Position::at)
    }

    /// `None` for anything but one of the entities.
    pub fn node_of(&self, terms: &Terms, entity: Term) -> Option<Position> {
        let position = self.position(terms, terms.text(entity)).filter(|&position| self.entity(position) == entity)?;
        Some(self.order.node(position))
    }

    #[inline]
    pub fn entity(&self, position: Position) -> Term {
        self.entities[position.index()]
    }

    pub fn positions(&self) -> impl Iterator<Item = Position> + use<> {
        (0..self.entities.len()).map(Position::at)
    }

    /// Whether one node is at or below another. Either may be the bottom one.
    pub(crate) fn is_subsumed(&self, sub: Position, sup: Position) -> bool {
        sub == self.order.bottom || (sup != self.order.bottom && self.order.is_below(sub, sup))
    }

    /// The positions that stand for a node.
    pub fn nodes(&self) -> impl Iterator<Item = Position> {
        self.positions().filter(|&position| self.order.node(position) == position)
    }

    /// The entities of these nodes.
    pub fn members(&self, nodes: impl IntoIterator<Item = Position>) -> impl Iterator<Item = Term> {
        nodes.into_iter().flat_map(|node| self.order.members(node)).map(|&member| self.entity(member))
    }

    /// The IRIs of the entities that came, went, or have other equivalents or direct parents than in `earlier`, sorted.
    pub fn changed_since<'t>(&self, terms: &'t Terms, earlier: &Hierarchy, earlier_terms: &'t Terms) -> Vec<&'t str> {
        let has_moved = |iri: &str| match (self.position(terms, iri), earlier.position(earlier_terms, iri)) {
            (Some(now), Some(before)) => {
                let (now, before) = (self.order.node(now), earlier.order.node(before));
                let are_same = |now: &[Position], before: &[Position]| {
                    let ours = self.members(now.iter().copied()).map(|entity| terms.text(entity));
                    now.len() == before.len()
                        && ours.eq(earlier.members(before.iter().copied()).map(|entity| earlier_terms.text(entity)))
                };
                let is_unsatisfiable = [now == self.order.bottom, before == earlier.order.bottom];
                is_unsatisfiable != [true; 2]
                    && !(are_same(&[now], &[before])
                        && are_same(self.order.parents(now), earlier.order.parents(before)))
            }
            _ => true,
        };
        let mut iris: Vec<&str> = match self.order.touched_since(&earlier.order) {
            Some(mut touched) => {
                touched.retain(|&class| self.order.parents(class) != earlier.order.parents(class));
                self.members(touched).map(|entity| terms.text(entity)).collect()
            }
            None => {
                let all = self.entities.par_iter().map(|&entity| terms.text(entity));
                let gone = earlier
                    .entities
                    .par_iter()
                    .map(|&entity| earlier_terms.text(entity))
                    .filter(|iri| self.position(terms, iri).is_none());
                all.filter(|iri| has_moved(iri)).chain(gone).collect()
            }
        };
        iris.sort_unstable();
        iris
    }

    /// The satisfiable nodes with nothing else below them.
    pub fn leaves(&self) -> Vec<Position> {
        self.nodes().filter(|&node| node != self.order.bottom && self.order.children(node).is_empty()).collect()
    }
}
