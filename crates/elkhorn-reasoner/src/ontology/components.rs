//! A whole ontology from and to horned-owl's components.

use std::sync::Arc;

use elkhorn_model::Terms;
use elkhorn_owl::horned::{self, ToTerms};
use horned_owl::model::{AnnotatedComponent, Build, ForIRI};

use super::Ontology;
use crate::error::Result;

impl Ontology {
    /// Builds an ontology from a `SetOntology`, or from any other of horned-owl's components.
    ///
    /// Imports are not loaded, and are reported as unused. Chain their components to these instead.
    pub fn from_components<A: ForIRI>(
        components: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<Ontology> {
        let terms = Arc::new(Terms::default());
        let (document, axioms) = ToTerms::new(&terms).document(components.into_iter().map(Into::into))?;
        let owl = elkhorn_owl::Ontology { terms, axioms, documents: vec![document], warnings: Vec::new() };
        Ok(Ontology::from_owl(owl, 0))
    }

    /// The header and the axioms of the inputs, as horned-owl's components. They can be collected into a `SetOntology`.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Ok(horned::components(self.terms(), &self.header(), self.own_axioms(), build)?)
    }
}
