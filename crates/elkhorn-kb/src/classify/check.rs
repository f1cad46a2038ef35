//! Consistency, and what is unsatisfiable.

use elkhorn_model::{Kind, Term, Terms};

use crate::error::Result;
use crate::iri_order::by_iri;
use crate::knowledge::{Asker, Findings};
use crate::pool::cached;
use crate::task::has_some;

/// What `Reasoner::check` found.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Check<'o> {
    /// Whether the ontology has a model. If not, the lists are empty.
    pub consistent: bool,
    /// The IRIs of the classes that can have no instance, sorted.
    pub unsatisfiable_classes: Vec<&'o str>,
    /// The IRIs of the object and data properties that can relate nothing, sorted.
    pub unsatisfiable_properties: Vec<&'o str>,
}

impl Check<'_> {
    /// Whether the ontology is consistent and nothing in it is unsatisfiable.
    pub fn is_coherent(&self) -> bool {
        self.consistent && self.unsatisfiable_classes.is_empty() && self.unsatisfiable_properties.is_empty()
    }
}

impl Findings {
    pub fn with_iris<'o>(&self, terms: &'o Terms) -> Check<'o> {
        let iris = |names: &[Term]| names.iter().map(|&name| terms.text(name)).collect();
        Check {
            consistent: self.consistent,
            unsatisfiable_classes: iris(&self.classes),
            unsatisfiable_properties: iris(&self.properties),
        }
    }
}

impl Asker<'_> {
    pub fn findings(&self) -> Result<&Findings> {
        cached(&self.knowledge.findings, || {
            let (terms, completion) = (self.terms(), self.classes()?);
            if !completion.is_consistent() {
                return Ok(Findings { consistent: false, classes: Vec::new(), properties: Vec::new() });
            }
            let mut classes = self.compiled()?.task.form.classes.clone();
            classes.retain(|&class| class != Term::NOTHING && completion.is_unsatisfiable(class));
            let properties =
                [Kind::ObjectProperty, Kind::DataProperty].map(|kind| self.ontology.proper_properties(kind)).concat();

            let properties = self.those_with(properties, |property| (has_some(terms, property), Term::NOTHING))?;
            Ok(Findings { consistent: true, classes: by_iri(terms, &classes), properties: by_iri(terms, &properties) })
        })
    }
}
