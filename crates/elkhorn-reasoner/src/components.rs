//! From and to horned-owl's components.

use std::sync::Arc;

use elkhorn_kb::{self as kb, Answer, Error, Matches, Result};
use elkhorn_model::{Axiom, Terms};
use elkhorn_owl::Header;
use elkhorn_owl::horned::{self, ToTerms};
use horned_owl::model::{AnnotatedComponent, Build, ClassExpression, ForIRI};

use crate::explanation::Explanation;
use crate::hierarchy::{Inferences, Taxonomy};
use crate::ontology::Ontology;
use crate::reasoner::Reasoner;

impl Ontology {
    /// Builds an ontology from a `SetOntology`, or from any other of horned-owl's components.
    ///
    /// Imports are not loaded, and are reported as unused. Chain their components to these instead.
    ///
    /// # Errors
    /// If a component is not valid OWL.
    pub fn from_components<A: ForIRI>(
        components: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<Ontology> {
        let terms = Arc::new(Terms::default());
        let (document, axioms) = ToTerms::new(&terms).document(components.into_iter().map(Into::into))?;
        let owl = elkhorn_owl::Ontology { terms, axioms, documents: vec![document], warnings: Vec::new() };
        Ok(Ontology(kb::Ontology::from_owl(owl, 0)))
    }

    /// The header and the axioms of the inputs, as horned-owl's components. They can be collected into a `SetOntology`.
    ///
    /// # Errors
    /// If horned-owl cannot hold an axiom.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Ok(horned::components(self.0.terms(), &self.0.header(), self.0.own_axioms(), build)?)
    }

    /// Adds horned-owl's axioms. After an error, none is added.
    ///
    /// # Errors
    /// If a component is not valid OWL.
    pub fn add_components<A: ForIRI>(
        &mut self,
        axioms: impl IntoIterator<Item = impl Into<AnnotatedComponent<A>>>,
    ) -> Result<()> {
        self.0.insert(self.convert_all(axioms)?);
        Ok(())
    }

    /// Removes horned-owl's axioms, and says how many went. After an error, none is removed.
    ///
    /// # Errors
    /// If a component is not valid OWL.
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

impl Inferences<'_> {
    /// The axioms that an OWL format would have, as horned-owl's components.
    ///
    /// # Errors
    /// If horned-owl cannot hold an axiom.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Ok(horned::components(self.all.ontology.terms(), &Header::default(), &self.all.axioms(), build)?)
    }
}

impl Taxonomy<'_> {
    /// The declarations, the sets of equivalent entities and the direct edges, as horned-owl's components.
    ///
    /// # Errors
    /// If horned-owl cannot hold an axiom.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Inferences::of(kb::Inferences::of(self.0.clone())).components(build)
    }
}

impl<'o> Reasoner<'o> {
    /// Whether one of horned-owl's axioms follows.
    ///
    /// # Errors
    /// If the axiom is not valid OWL, or the task is stopped.
    pub fn entails_component<A: ForIRI>(&mut self, axiom: impl Into<AnnotatedComponent<A>>) -> Result<Answer> {
        let axioms = self.ontology().convert_all([axiom])?;
        self.run(|asker| Ok(asker.verdicts(&axioms)?.answer))
    }

    /// [`Reasoner::query`] for one of horned-owl's class expressions, over the ontology's own names.
    ///
    /// # Errors
    /// As for a query in text.
    pub fn query_expression<A: ForIRI>(&mut self, class: &ClassExpression<A>) -> Result<Matches<'o>> {
        let class = ToTerms::new(self.ontology().0.terms()).class(class)?;
        if let Some(iri) = self.ontology().0.unknown_among(&[class]).first() {
            return Err(Error::input("the class", format!("the ontology does not mention <{iri}>")));
        }
        self.run(|asker| asker.query(class))
    }

    /// [`Reasoner::explain`] for one of horned-owl's axioms.
    ///
    /// # Errors
    /// If the axiom is not valid OWL, or the task is stopped.
    pub fn explain_component<A: ForIRI>(
        &mut self,
        axiom: impl Into<AnnotatedComponent<A>>,
        most: usize,
    ) -> Result<Vec<Explanation<'o>>> {
        let axioms = self.ontology().convert_all([axiom])?;
        Ok(self.run(|asker| asker.explain(&axioms[0], most))?.into_iter().map(Explanation).collect())
    }
}
