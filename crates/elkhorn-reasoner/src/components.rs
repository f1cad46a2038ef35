//! From and to horned-owl's components.

use std::sync::Arc;

use elkhorn_kb::{self as kb, Answer, Error, Explanations, Inferences, Matches, Result, Taxonomy};
use elkhorn_model::{Axiom, Terms};
use elkhorn_owl::Header;
use elkhorn_owl::horned::{self, ToTerms};
use horned_owl::model::{AnnotatedComponent, Build, ClassExpression, ForIRI};

use crate::ontology::Ontology;
use crate::reasoner::Reasoner;
use crate::reported::Reported;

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
        Ok(Ontology(kb::Ontology::from_owl(owl, 0)))
    }

    /// The header and the axioms of the inputs, as horned-owl's components. They can be collected into a `SetOntology`.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Ok(horned::components(self.0.terms(), &self.0.header(), self.0.own_axioms(), build)?)
    }

    /// Adds horned-owl's axioms. After an error, none is added.
    pub fn add_components<A: ForIRI>(
        &mut self,
        axioms: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<()> {
        self.0.insert(self.convert_all(axioms)?);
        Ok(())
    }

    /// Removes horned-owl's axioms, and says how many went. After an error, none is removed.
    pub fn remove_components<A: ForIRI>(
        &mut self,
        axioms: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<usize> {
        Ok(self.0.delete(self.convert_all(axioms)?))
    }

    fn convert_all<A: ForIRI>(
        &self,
        components: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<Vec<Axiom>> {
        let converter = ToTerms::new(self.0.terms());
        components.into_iter().map(|component| Ok(converter.lone_axiom(&component.into())?)).collect()
    }
}

impl Reported<Inferences> {
    /// The axioms that an OWL format would have, as horned-owl's components.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Ok(horned::components(self.ontology.terms(), &Header::default(), &self.axioms(), build)?)
    }
}

impl Reported<Taxonomy> {
    /// The declarations, the sets of equivalent entities and the direct edges, as horned-owl's components.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        self.clone().map(Inferences::of).components(build)
    }
}

impl Reasoner {
    /// Whether one of horned-owl's axioms follows.
    pub fn entails_component<A: ForIRI>(&self, axiom: impl Into<AnnotatedComponent<A>>) -> Result<Reported<Answer>> {
        let axioms = self.ontology().convert_all([axiom])?;
        self.run(|asker| asker.entails(&axioms[0]))
    }

    /// [`Reasoner::query`] for one of horned-owl's class expressions, over the ontology's own names.
    pub fn query_expression<A: ForIRI>(&self, class: &ClassExpression<A>) -> Result<Reported<Matches>> {
        let class = ToTerms::new(self.ontology().0.terms()).class(class)?;
        if let Some(iri) = self.ontology().0.unknown_among(&[class]).first() {
            return Err(Error::input("the class", format!("the ontology does not mention <{iri}>")));
        }
        self.run(|asker| asker.query(class))
    }

    /// [`Reasoner::explain`] for one of horned-owl's axioms.
    pub fn explain_component<A: ForIRI>(
        &self,
        axiom: impl Into<AnnotatedComponent<A>>,
        most: usize,
    ) -> Result<Reported<Explanations>> {
        let axioms = self.ontology().convert_all([axiom])?;
        self.run(|asker| asker.explain_each(axioms, most))
    }
}
