//! The results of classification and realization.

use std::fmt;
use std::io::Write;
use std::sync::Arc;

use elkhorn_kb::{self as kb, Individual, Node, Report, Result};

use elkhorn_owl::Format;

/// The hierarchy of an ontology's classes, or of its properties. It is cheap to clone.
#[derive(Clone)]
pub struct Taxonomy<'o>(pub(crate) kb::Taxonomy<'o>);

impl fmt::Debug for Taxonomy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Taxonomy")
            .field("is_consistent", &self.is_consistent())
            .field("entity_count", &self.entity_count())
            .finish_non_exhaustive()
    }
}

impl Taxonomy<'_> {
    /// Whether the ontology has a model.
    pub fn is_consistent(&self) -> bool {
        self.0.is_consistent()
    }

    /// The node of `owl:Thing`, or of the top property.
    pub fn top(&self) -> Node<'_> {
        self.0.top()
    }

    /// The node of `owl:Nothing` or the bottom property, which holds all that is unsatisfiable.
    pub fn bottom(&self) -> Node<'_> {
        self.0.bottom()
    }

    /// The node of the entity with this full IRI.
    pub fn node(&self, iri: &str) -> Option<Node<'_>> {
        self.0.node(iri)
    }

    /// The full IRI of an entity of this hierarchy that is named as in a question.
    ///
    /// # Errors
    /// If no entity has this name, or several do.
    pub fn resolve<'n>(&'n self, name: &'n str) -> Result<&'n str> {
        self.0.resolve(name)
    }

    /// The direct edges as child and parent, in the order in which they are written: without those to the top node.
    pub fn edges(&self) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
        self.0.edges()
    }

    /// All nodes, sorted by [`Node::iri`].
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.0.nodes()
    }

    /// The nodes directly below the top one, without those that are [obsolete](crate::Ontology::is_obsolete).
    pub fn current_roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.0.current_roots()
    }

    /// The number of classes or properties, without the two built-in ones.
    pub fn entity_count(&self) -> usize {
        self.0.entity_count()
    }

    /// Writes the sets of equivalent entities and the direct edges.
    ///
    /// # Errors
    /// If the format cannot hold this kind of result, or `out` fails.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        elkhorn_render::inferences::write(&kb::Inferences::of(self.0.clone()), out, format)
    }

    /// The IRIs of the entities whose place is not what it was in `earlier`, sorted: those that came or went, became or ceased
    /// to be unsatisfiable, or have other equivalents or direct parents. An editor need redraw only these.
    ///
    /// After an edit that only moved some classes, this costs about as much as the edit.
    pub fn changed_since<'t>(&'t self, earlier: &'t Taxonomy) -> Vec<&'t str> {
        let (now, before) = (&self.0, &earlier.0);
        kb::in_pool(now.ontology.threads, || {
            now.hierarchy.changed_since(now.ontology.terms(), &before.hierarchy, before.ontology.terms())
        })
    }

    /// A cheap copy that can outlive the reasoner and the ontology. Later edits do not change it.
    pub fn snapshot(&self) -> TaxonomySnapshot {
        let kb::Taxonomy { ontology, hierarchy, source, report } = self.0.clone();
        TaxonomySnapshot { ontology: ontology.clone(), hierarchy, source, report }
    }
}

/// A [`Taxonomy`] that borrows nothing.
#[derive(Clone)]
pub struct TaxonomySnapshot {
    ontology: kb::Ontology,
    hierarchy: Arc<kb::Hierarchy>,
    source: kb::Source,
    report: Report,
}

impl fmt::Debug for TaxonomySnapshot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("TaxonomySnapshot").field("view", &self.view()).finish_non_exhaustive()
    }
}

impl TaxonomySnapshot {
    /// The taxonomy as it was.
    pub fn view(&self) -> Taxonomy<'_> {
        Taxonomy(kb::Taxonomy {
            ontology: &self.ontology,
            hierarchy: self.hierarchy.clone(),
            source: self.source.clone(),
            report: self.report.clone(),
        })
    }
}

/// The types of the named individuals, and which of them are equal. That of an inconsistent ontology has none.
#[derive(Clone)]
pub struct Realization<'o>(pub(crate) kb::Realization<'o>, Taxonomy<'o>);

impl fmt::Debug for Realization<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Realization")
            .field("taxonomy", &self.taxonomy())
            .field("individuals", &self.0.types.individuals.len())
            .finish_non_exhaustive()
    }
}

impl<'o> Realization<'o> {
    pub(crate) fn of(realization: kb::Realization<'o>) -> Realization<'o> {
        let taxonomy = Taxonomy(realization.taxonomy.clone());
        Realization(realization, taxonomy)
    }

    /// The class hierarchy that the types are nodes of.
    pub fn taxonomy(&self) -> &Taxonomy<'o> {
        &self.1
    }

    /// Sorted by IRI.
    pub fn individuals(&self) -> impl Iterator<Item = Individual<'_>> {
        self.0.individuals()
    }

    /// The individual with this full IRI.
    pub fn individual(&self, iri: &str) -> Option<Individual<'_>> {
        self.0.individual(iri)
    }

    /// The full IRI of an individual that is named as in a question.
    ///
    /// # Errors
    /// If no entity has this name, or several do.
    pub fn resolve(&self, name: &str) -> Result<&'o str> {
        self.0.resolve(name)
    }

    /// Writes the class hierarchy, the sets of equal individuals and the direct types.
    ///
    /// # Errors
    /// If the format cannot hold this kind of result, or `out` fails.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        let inferences =
            kb::Inferences { realization: Some(self.0.clone()), ..kb::Inferences::of(self.0.taxonomy.clone()) };
        elkhorn_render::inferences::write(&inferences, out, format)
    }

    /// A cheap copy that can outlive the reasoner and the ontology. Later edits do not change it.
    pub fn snapshot(&self) -> RealizationSnapshot {
        RealizationSnapshot { taxonomy: self.taxonomy().snapshot(), types: self.0.types.clone() }
    }
}

/// A [`Realization`] that borrows nothing.
#[derive(Clone)]
pub struct RealizationSnapshot {
    taxonomy: TaxonomySnapshot,
    types: Arc<kb::Types>,
}

impl fmt::Debug for RealizationSnapshot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("RealizationSnapshot").field("view", &self.view()).finish_non_exhaustive()
    }
}

impl RealizationSnapshot {
    /// The realization as it was.
    pub fn view(&self) -> Realization<'_> {
        Realization::of(kb::Realization { taxonomy: self.taxonomy.view().0, types: self.types.clone() })
    }
}

/// The class hierarchy, and whatever else was [`Wanted`](crate::Wanted).
pub struct Inferences<'o> {
    pub(crate) all: kb::Inferences<'o>,
    taxonomy: Taxonomy<'o>,
    realization: Option<Realization<'o>>,
}

impl fmt::Debug for Inferences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Inferences")
            .field("taxonomy", &self.taxonomy)
            .field("realization", &self.realization)
            .finish_non_exhaustive()
    }
}

impl<'o> Inferences<'o> {
    pub(crate) fn of(all: kb::Inferences<'o>) -> Inferences<'o> {
        Inferences {
            taxonomy: Taxonomy(all.taxonomy().clone()),
            realization: all.realization.clone().map(Realization::of),
            all,
        }
    }

    /// The whole class hierarchy.
    pub fn taxonomy(&self) -> &Taxonomy<'o> {
        &self.taxonomy
    }

    /// The individuals, if they were wanted.
    pub fn realization(&self) -> Option<&Realization<'o>> {
        self.realization.as_ref()
    }

    /// Writes them as OWL, OBO, TSV, JSON, a tree, a graph or a page of HTML.
    ///
    /// # Errors
    /// If the format cannot hold this kind of result, or `out` fails.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        elkhorn_render::inferences::write(&self.all, out, format)
    }
}
