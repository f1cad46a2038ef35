use std::io::Write;
use std::sync::Arc;

use elkhorn_engine::Entailments;
use elkhorn_model::{Kind, Term};

use crate::output::Inferences;
use crate::task::compare_iris;
use crate::{Format, Ontology, Result};

/// Classes or properties, sorted by IRI, and their order.
pub(crate) struct Hierarchy {
    pub kind: Kind,
    pub entities: Vec<Term>,
    pub order: elkhorn_engine::Taxonomy,
    pub consistent: bool,
}

impl Hierarchy {
    /// Each of `classes` stands for the entity at its position.
    pub fn new(kind: Kind, entities: Vec<Term>, classes: &[Term], entailments: &Entailments) -> Hierarchy {
        let ends = match kind {
            Kind::ObjectProperty => [Term::TOP_OBJECT_PROPERTY, Term::BOTTOM_OBJECT_PROPERTY],
            Kind::DataProperty => [Term::TOP_DATA_PROPERTY, Term::BOTTOM_DATA_PROPERTY],
            _ => [Term::THING, Term::NOTHING],
        };
        let [top, bottom] = ends.map(|end| {
            entities.iter().position(|&entity| entity == end).expect("every signature has both ends") as u32
        });
        let order = elkhorn_engine::Taxonomy::new(entailments, classes, top, bottom);
        Hierarchy { kind, entities, order, consistent: entailments.is_consistent() }
    }

    /// The positions that stand for a node.
    pub fn nodes(&self) -> impl Iterator<Item = u32> {
        (0..self.entities.len() as u32).filter(|&position| self.order.node(position) == position)
    }

    /// The entities of these nodes.
    pub fn members(&self, nodes: impl IntoIterator<Item = u32>) -> impl Iterator<Item = Term> {
        nodes.into_iter().flat_map(|node| self.order.members(node)).map(|&member| self.entities[member as usize])
    }

    /// The satisfiable nodes with nothing else below them.
    pub fn leaves(&self) -> Vec<u32> {
        self.nodes().filter(|&node| node != self.order.bottom && self.order.children(node).is_empty()).collect()
    }
}

/// The hierarchy of an ontology's classes, or of its properties. It is cheap to clone.
#[derive(Clone)]
pub struct Taxonomy<'o> {
    pub(crate) ontology: &'o Ontology,
    pub(crate) hierarchy: Arc<Hierarchy>,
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

    /// All nodes, sorted by [`Node::iri`].
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.hierarchy.nodes().map(|node| self.at(node))
    }

    /// Writes the sets of equivalent entities and the direct edges.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        Inferences::of(self.clone()).write(out, format)
    }

    pub(crate) fn position(&self, iri: &str) -> Option<u32> {
        let compare = |&entity: &Term| compare_iris(self.ontology.terms().text(entity).as_bytes(), iri.as_bytes());
        self.hierarchy.entities.binary_search_by(compare).ok().map(|position| position as u32)
    }

    pub(crate) fn at(&self, position: u32) -> Node<'_> {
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
    node: u32,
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
        self.ontology.terms().text(self.hierarchy.entities[self.node as usize])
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
