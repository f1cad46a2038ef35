//! Consistency, and what is unsatisfiable.

use elkhorn_model::{Kind, Term};

use crate::answer::Answer;
use crate::error::Result;
use crate::iri_order::by_iri;
use crate::knowledge::{Asker, Findings};
use crate::task::has_some;

/// What `Reasoner::check` found. Its report has the classes and properties that may be unsatisfiable too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Check {
    /// Whether the ontology has a model. If not, the lists are empty.
    pub consistent: Answer,
    /// The IRIs of the classes that can have no instance, sorted.
    pub unsatisfiable_classes: Vec<String>,
    /// The IRIs of the object and data properties that can relate nothing, sorted.
    pub unsatisfiable_properties: Vec<String>,
    /// Whether the ontology is consistent and nothing in it is unsatisfiable.
    pub coherent: Answer,
}

impl Asker<'_> {
    pub fn coherence(&self) -> Result<Check> {
        let Findings { consistent, classes, properties } = self.findings()?;
        let iris = |names: &[Term]| names.iter().map(|&name| self.terms().text(name).into()).collect();
        let satisfiable = if classes.is_empty() && properties.is_empty() { Answer::Yes } else { Answer::No };
        let proven = if self.report()?.is_complete() { Answer::Yes } else { Answer::Unknown };
        Ok(Check {
            consistent: *consistent,
            unsatisfiable_classes: iris(classes),
            unsatisfiable_properties: iris(properties),
            coherent: consistent.and(satisfiable).and(proven),
        })
    }

    pub fn findings(&self) -> Result<&Findings> {
        self.piece(&self.knowledge.findings, |asker| {
            let (terms, completion) = (asker.terms(), asker.classes()?);
            if !completion.is_consistent() {
                return Ok(Findings { consistent: Answer::No, classes: Vec::new(), properties: Vec::new() });
            }
            let proper = asker.signature(Kind::Class)?.iter().copied().filter(|&class| class != Term::NOTHING);
            let (classes, mut others): (Vec<Term>, Vec<Term>) =
                proper.partition(|&class| completion.is_unsatisfiable(class));
            if let Some(proof) = asker.proof()? {
                let compiled = asker.compiled()?;
                others.retain(|&class| {
                    proof.witnesses(class).next().is_none() && !compiled.do_rules_suffice_for(terms, class)
                });
                asker.leave_unbounded(&others)?;
            }
            let properties =
                [Kind::ObjectProperty, Kind::DataProperty].map(|kind| asker.ontology.proper_properties(kind));
            let properties =
                asker.those_with(properties.concat(), |property| (has_some(terms, property), Term::NOTHING))?;
            let consistent = asker.consistency()?;
            Ok(Findings { consistent, classes: by_iri(terms, &classes), properties: by_iri(terms, &properties) })
        })
    }
}
