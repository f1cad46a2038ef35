//! The canonical model.

mod build;

use elkhorn_model::{Axiom, Term, Terms};

use crate::classify::{Relation, relation};
use crate::ontology::Ontology;

/// A finite interpretation in which a class holds of an element only if the ontology says that it must.
///
/// It has an element for each individual, one for each satisfiable class, and those that their existentials call for.
pub struct Model {
    #[doc(hidden)]
    pub ontology: Ontology,
    /// In the ontology's store.
    #[doc(hidden)]
    pub elements: Vec<Facts>,
    notes: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Facts {
    /// The individuals that name the element; or else one fresh name.
    pub names: Vec<Term>,
    pub witness_of: Option<Term>,
    pub classes: Vec<Term>,
    /// Object and data property assertions.
    pub assertions: Vec<Axiom>,
}

/// An element of a [`Model`].
#[derive(Clone, Copy)]
pub struct Element<'m> {
    terms: &'m Terms,
    facts: &'m Facts,
}

impl std::fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_tuple("Element").field(&self.iri()).finish()
    }
}

impl<'m> Element<'m> {
    /// The first individual that names it, or else a fresh IRI.
    pub fn iri(self) -> &'m str {
        self.terms.text(self.facts.names[0])
    }

    /// All individuals that name it, or else its fresh IRI.
    pub fn names(self) -> impl Iterator<Item = &'m str> {
        self.facts.names.iter().map(move |&name| self.terms.text(name))
    }

    /// The class whose typical instance it is, if it was made as one.
    pub fn witness_of(self) -> Option<&'m str> {
        self.facts.witness_of.map(|class| self.terms.text(class))
    }

    /// The classes that it is in, sorted, without `owl:Thing`.
    pub fn classes(self) -> impl Iterator<Item = &'m str> {
        self.facts.classes.iter().map(move |&class| self.terms.text(class))
    }

    /// Its edges, closed under the property axioms, and the data values that the ontology fixes.
    pub fn relations(self) -> impl Iterator<Item = Relation<&'m str>> {
        self.facts.assertions.iter().map(move |assertion| relation(self.terms, assertion))
    }
}

impl Model {
    /// Individuals first, then the witnesses of classes, then the others.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        self.elements.iter().map(|facts| Element { terms: self.ontology.terms(), facts })
    }

    /// Where this falls short of one model for all classes, if anywhere.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }
}
