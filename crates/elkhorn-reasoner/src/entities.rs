//! What an ontology says of its entities.

use elkhorn_kb::{Annotation, Result, Synonym, in_pool};
use elkhorn_model::Kind;

use crate::ontology::Ontology;

/// Each `iri` is a full one, as from [`Ontology::find`]. Only the annotations that were loaded count, which by default are all.
impl Ontology {
    /// The IRIs of the classes, sorted, without the two built-in ones.
    pub fn classes(&self) -> Vec<&str> {
        let classes = in_pool(self.0.threads, || self.0.entities(Kind::Class));
        let mut iris: Vec<&str> =
            classes.into_iter().filter(|class| !class.is_built_in()).map(|class| self.0.terms().text(class)).collect();
        iris.sort_unstable();
        iris
    }

    /// Whether it has one object property of this name, which is given as in a question.
    pub fn is_object_property(&self, name: &str) -> bool {
        matches!(self.0.names().find(&[Kind::ObjectProperty], name, elkhorn_owl::text::Unknown::Refuse), Ok(Some(_)))
    }

    /// The OBO id of an IRI, or else a name with one of the ontology's prefixes, or else the IRI.
    pub fn curie(&self, iri: &str) -> String {
        self.0.curie(iri)
    }

    /// All annotations of an entity, sorted.
    pub fn annotations(&self, iri: &str) -> Vec<Annotation<'_>> {
        self.0.annotations(iri)
    }

    /// The synonyms of OBO and the labels of SKOS, sorted, without the label itself.
    pub fn synonyms(&self, iri: &str) -> Vec<Synonym<'_>> {
        self.0.synonyms(iri)
    }

    /// The definition of OBO or SKOS. Of several, it is the one in the language of the labels.
    pub fn definition(&self, iri: &str) -> Option<&str> {
        self.0.definition(iri)
    }

    /// Whether it is `owl:deprecated`, as the obsolete terms and the merged ids of an OBO file are.
    pub fn is_obsolete(&self, iri: &str) -> bool {
        self.0.is_obsolete(iri)
    }

    /// The terms that replace an obsolete one, or the term that an id was merged into, sorted.
    pub fn replacements(&self, iri: &str) -> Vec<&str> {
        self.0.replacements(iri)
    }

    /// The IRI of the term that stands for a name today: its own, or the one that merges and replacements lead to. It is
    /// `None` for an unknown name, and for an obsolete term without exactly one successor.
    pub fn current(&self, name: &str) -> Result<Option<&str>> {
        self.0.current(name)
    }
}
