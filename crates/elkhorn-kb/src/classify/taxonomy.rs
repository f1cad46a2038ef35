//! A hierarchy, as users walk it.

use std::sync::Arc;

use elkhorn_engine::Position;
use elkhorn_model::Kind;

use crate::error::Result;
use crate::knowledge::{Asker, Hierarchy, Source};
use crate::ontology::Ontology;
use crate::pool::in_pool;
use crate::report::Report;

/// The hierarchy of an ontology's classes, or of its properties. It is cheap to clone.
#[derive(Clone)]
pub struct Taxonomy {
    #[doc(hidden)]
    pub ontology: Ontology,
    #[doc(hidden)]
    pub hierarchy: Arc<Hierarchy>,
    #[doc(hidden)]
    pub source: Source,
    #[doc(hidden)]
    pub report: Report,
}

impl Asker<'_> {
    pub fn taxonomy(&self) -> Result<Taxonomy> {
        self.taxonomy_of(self.named_hierarchy()?)
    }

    /// The hierarchy of the object or data properties.
    pub fn properties(&self, kind: Kind) -> Result<Taxonomy> {
        self.taxonomy_of(self.property_hierarchy(kind)?)
    }

    fn taxonomy_of(&self, hierarchy: &Arc<Hierarchy>) -> Result<Taxonomy> {
        let (ontology, hierarchy) = (self.ontology.clone(), hierarchy.clone());
        Ok(Taxonomy { ontology, hierarchy, source: self.source(), report: self.report()? })
    }
}

impl std::fmt::Debug for Taxonomy {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Taxonomy").field("entity_count", &self.entity_count()).finish_non_exhaustive()
    }
}

impl Taxonomy {
    /// Whether no inconsistency was found. In a complete result that proves consistency.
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

    /// The nodes directly below the top one, without those that are obsolete.
    pub fn current_roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.top().children().filter(|node| !node.members().all(|iri| self.ontology.is_obsolete(iri)))
    }

    /// The number of classes or properties, without the two built-in ones.
    pub fn entity_count(&self) -> usize {
        self.hierarchy.entities.len() - 2
    }

    /// The IRIs of the entities whose place is not what it was in `earlier`, sorted: those that came or went, became or ceased
    /// to be unsatisfiable, or have other equivalents or direct parents. An editor need redraw only these.
    ///
    /// After an edit that only moved some classes, this costs about as much as the edit.
    pub fn changed_since<'t>(&'t self, earlier: &'t Taxonomy) -> Vec<&'t str> {
        let changed =
            || self.hierarchy.changed_since(self.ontology.terms(), &earlier.hierarchy, earlier.ontology.terms());
        in_pool(self.ontology.threads, changed)
    }

    #[doc(hidden)]
    pub fn position(&self, iri: &str) -> Option<Position> {
        self.hierarchy.position(self.ontology.terms(), iri)
    }

    #[doc(hidden)]
    pub fn at(&self, position: Position) -> Node<'_> {
        Node { ontology: &self.ontology, hierarchy: &self.hierarchy, node: self.hierarchy.order.node(position) }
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

impl std::hash::Hash for Node<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.node.hash(state);
    }
}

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
