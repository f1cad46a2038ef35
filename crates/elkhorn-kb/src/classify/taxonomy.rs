//! A hierarchy, as users walk it.

use std::sync::Arc;

use elkhorn_engine::Position;
use elkhorn_model::{Kind, Logic, Op, Term};

use crate::error::Result;
use crate::knowledge::{Asker, Hierarchy, Source};
use crate::ontology::Ontology;
use crate::pool::cached;
use crate::report::Report;
use crate::task::name_each;

/// The hierarchy of an ontology's classes, or of its properties. It is cheap to clone.
#[derive(Clone)]
pub struct Taxonomy<'o> {
    pub ontology: &'o Ontology,
    pub hierarchy: Arc<Hierarchy>,
    pub source: Source,
    pub report: Report,
}

impl<'o> Asker<'o> {
    pub fn taxonomy(&self) -> Result<Taxonomy<'o>> {
        // A report under `Logic::Dl` checks the model beside the classification.
        if self.options.logic == Logic::Dl {
            self.report()?;
        }
        self.taxonomy_of(self.hierarchy()?)
    }

    fn taxonomy_of(&self, hierarchy: &Arc<Hierarchy>) -> Result<Taxonomy<'o>> {
        Ok(Taxonomy {
            ontology: self.ontology,
            hierarchy: hierarchy.clone(),
            source: self.source(),
            report: self.report()?,
        })
    }

    /// The hierarchy of the object or data properties: `r ⊑ s` exactly if `∃r.X ⊑ ∃s.X` for a fresh `X`.
    pub fn properties(&self, kind: Kind) -> Result<Taxonomy<'o>> {
        if !self.ontology.proper_properties(kind).is_empty() {
            self.leave_proof();
        }
        let terms = self.terms();
        let (cell, op, filler) = if kind == Kind::ObjectProperty {
            (&self.knowledge.object_properties, Op::ObjectSomeValuesFrom, terms.fresh(Kind::Class, "filler"))
        } else {
            (&self.knowledge.data_properties, Op::DataSomeValuesFrom, terms.fresh(Kind::Datatype, "range"))
        };
        self.taxonomy_of(cached(cell, || {
            let properties = self.ontology.entities(kind);
            let restrictions: Vec<Term> =
                properties.iter().map(|&property| terms.compound(op, &[property, filler])).collect();
            self.order_expressions(kind, properties, &restrictions).map(Arc::new)
        })?)
    }

    /// Orders `entities` as the class expressions at their positions are.
    fn order_expressions(&self, kind: Kind, entities: Vec<Term>, expressions: &[Term]) -> Result<Hierarchy> {
        let (classes, definitions) = name_each(self.terms(), expressions);
        let task = self.task(&[&self.module_for(&definitions, &[]), &definitions], &[])?;
        let entailments = self.timed("saturate", || task.saturate(&classes, &self.options))?;
        Hierarchy::new(kind, entities, &classes, &entailments, &self.options.control)
    }
}

impl Taxonomy<'_> {
    pub fn is_consistent(&self) -> bool {
        self.hierarchy.consistent
    }

    pub fn top(&self) -> Node<'_> {
        self.at(self.hierarchy.order.top)
    }

    pub fn bottom(&self) -> Node<'_> {
        self.at(self.hierarchy.order.bottom)
    }

    pub fn node(&self, iri: &str) -> Option<Node<'_>> {
        self.position(iri).map(|position| self.at(position))
    }

    /// The full IRI of an entity of this hierarchy that is named as in a question.
    pub fn resolve<'n>(&'n self, name: &'n str) -> Result<&'n str> {
        if self.position(name).is_some() { Ok(name) } else { self.ontology.resolve(self.hierarchy.kind, name) }
    }

    pub fn edges(&self) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
        let edges = self.nodes().flat_map(|child| child.parents().map(move |parent| (child, parent)));
        edges.filter(|&(_, parent)| parent != self.top())
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.hierarchy.nodes().map(|node| self.at(node))
    }

    pub fn current_roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.top().children().filter(|node| !node.members().all(|iri| self.ontology.is_obsolete(iri)))
    }

    pub fn entity_count(&self) -> usize {
        self.hierarchy.entities.len() - 2
    }

    pub fn position(&self, iri: &str) -> Option<Position> {
        self.hierarchy.position(self.ontology.terms(), iri)
    }

    pub fn at(&self, position: Position) -> Node<'_> {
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
