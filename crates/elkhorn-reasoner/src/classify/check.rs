//! Consistency, and what is unsatisfiable.

use elkhorn_engine::Entailments;
use elkhorn_model::{Kind, Polarity, Term, Terms};
use elkhorn_owl::normalize::Probe;

use crate::error::Result;
use crate::iri_order::by_iri;
use crate::runner::Runner;
use crate::task::{Task, has_some};

/// What [`Reasoner::check`](crate::Reasoner::check) found.
#[derive(Clone, Debug)]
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

/// A [`Check`] in terms.
pub(crate) struct Findings {
    pub consistent: bool,
    pub classes: Vec<Term>,
    pub properties: Vec<Term>,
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

/// The findings, and the saturation of all classes that they rest on.
pub(super) fn check(runner: &mut Runner) -> Result<(Findings, Task, Entailments)> {
    let terms = runner.terms();
    let mut properties = [Kind::ObjectProperty, Kind::DataProperty].map(|kind| runner.ontology.entities(kind)).concat();
    properties.retain(|property| ![Term::BOTTOM_OBJECT_PROPERTY, Term::BOTTOM_DATA_PROPERTY].contains(property));
    let probes: Vec<Probe> = properties.iter().map(|&p| (has_some(terms, p), Polarity::POSITIVE)).collect();
    let task = runner.task(&[], &probes);
    let goals: Vec<Term> = task.form.classes.iter().copied().chain(probes.iter().map(|probe| probe.0)).collect();
    let entailments = runner.saturate_classes(&task, &goals)?;

    let consistent = entailments.is_consistent();
    let is_empty = |class| consistent && class != Term::NOTHING && entailments.is_unsatisfiable(class);
    let classes: Vec<Term> = task.form.classes.iter().copied().filter(|&class| is_empty(class)).collect();
    properties.retain(|&property| is_empty(has_some(terms, property)));
    let findings = Findings { consistent, classes: by_iri(terms, &classes), properties: by_iri(terms, &properties) };
    Ok((findings, task, entailments))
}
