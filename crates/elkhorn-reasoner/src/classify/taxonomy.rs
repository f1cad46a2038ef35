//! A hierarchy, as users walk it.

use std::sync::Arc;

use elkhorn_engine::Position;
use elkhorn_model::{Logic, Term};

use super::hierarchy::Hierarchy;
use crate::error::Result;
use crate::iri_order::compare_iris;
use crate::ontology::Ontology;

/// The hierarchy of an ontology's classes, or of its properties. It is cheap to clone.
#[derive(Clone)]
pub struct Taxonomy<'o> {
    pub(crate) ontology: &'o Ontology,
    pub(crate) hierarchy: Arc<Hierarchy>,
    pub(crate) logic: Logic,
}

impl Taxonomy<'_> {
    /// Whether the ontology has a model.
    pub fn is_consistent(&self) -> bool {
        self.hierarchy.consistent
    }

    /// The node of `owl:Thing`, or of the top property.
    pub fn top(&self) -> Node<'_> {
        self.at(self.hierarchy.order.top)
    }

    /// The node of `owl:Nothing` or the bottom property, which holds all that is unsatisfiable.
    pub fn bottom(&self) -> Node<'_> {
        self.at(self.hierarchy.order.bottom)
    }

    /// The node of the entity with this full IRI.
    pub fn node(&self, iri: &str) -> Option<Node<'_>> {
        self.position(iri).map(|position| self.at(position))
    }

    /// The full IRI of an entity of this hierarchy that is named as in a question.
    pub fn resolve<'n>(&'n self, name: &'n str) -> Result<&'n str> {
        if self.position(name).is_some() { Ok(name) } else { self.ontology.resolve(self.hierarchy.kind, name) }
    }

    /// The direct edges as child and parent, in the order in which they are written: without those to the top node.
    pub fn edges(&self) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
        let edges = self.nodes().flat_map(|child| child.parents().map(move |parent| (child, parent)));
        edges.filter(|&(_, parent)| parent != self.top())
    }

    /// All nodes, sorted by [`Node::iri`].
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.hierarchy.nodes().map(|node| self.at(node))
    }

    /// The number of classes or properties, without the two built-in ones.
    pub fn entity_count(&self) -> usize {
        self.hierarchy.entities.len() - 2
    }

    pub(crate) fn position(&self, iri: &str) -> Option<Position> {
        let compare = |&entity: &Term| compare_iris(self.ontology.terms().text(entity).as_bytes(), iri.as_bytes());
        self.hierarchy.entities.binary_search_by(compare).ok().map(Position::at)
    }

    pub(crate) fn at(&self, position: Position) -> Node<'_> {
        Node { ontology: self.ontology, hierarchy: &self.hierarchy, node: self.hierarchy.order.node(position) }
    }
}

/// A set of equivalent classes or properties.
///
/// The bottom node stands apart: it has no parents or ancestors, and is no node's child or descendant.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    ontology: &'t Ontology,
    hierarchy: &'t Hierarchy,
    node: Position,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.hierarchy, other.hierarchy) && self.node == other.node
    }
}

impl Eq for Node<'_> {}

impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_set().entries(self.members()).finish()
    }
}

impl<'t> Node<'t> {
    /// The IRI that stands for the set: the built-in one in the top and bottom nodes, and otherwise the first.
    pub fn iri(self) -> &'t str {
        self.ontology.terms().text(self.hierarchy.entity(self.node))
    }

    /// The IRIs of all members, sorted.
    pub fn members(self) -> impl Iterator<Item = &'t str> {
        self.hierarchy.members([self.node]).map(move |member| self.ontology.terms().text(member))
    }

    /// The nodes directly above.
    pub fn parents(self) -> impl Iterator<Item = Node<'t>> {
        self.hierarchy.order.parents(self.node).iter().map(move |&node| Node { node, ..self })
    }

    /// The nodes directly below.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        self.hierarchy.order.children(self.node).iter().map(move |&node| Node { node, ..self })
    }

    /// All nodes strictly above.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'t>> {
        self.hierarchy.order.ancestors(self.node).into_iter().map(move |node| Node { node, ..self })
    }

    /// All nodes strictly below.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        self.hierarchy.order.descendants(self.node).into_iter().map(move |node| Node { node, ..self })
    }
}
