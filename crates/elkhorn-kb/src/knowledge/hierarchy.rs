//! The engine's taxonomy, with the entity at each position.

use elkhorn_engine::{Completion, Control, Position};
use elkhorn_model::{Kind, Term, Terms};

use crate::error::Result;
use crate::iri_order::compare_iris;

/// Classes or properties, sorted by IRI, and their order.
pub struct Hierarchy {
    pub kind: Kind,
    pub entities: Vec<Term>,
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
        Ok(Hierarchy { kind, entities, order, consistent: completion.is_consistent() })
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

    /// The positions that stand for a node.
    pub fn nodes(&self) -> impl Iterator<Item = Position> {
        self.positions().filter(|&position| self.order.node(position) == position)
    }

    /// The entities of these nodes.
    pub fn members(&self, nodes: impl IntoIterator<Item = Position>) -> impl Iterator<Item = Term> {
        nodes.into_iter().flat_map(|node| self.order.members(node)).map(|&member| self.entity(member))
    }

    /// The satisfiable nodes with nothing else below them.
    pub fn leaves(&self) -> Vec<Position> {
        self.nodes().filter(|&node| node != self.order.bottom && self.order.children(node).is_empty()).collect()
    }
}
