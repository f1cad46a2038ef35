//! Saturates all classes and orders them, once.

use std::sync::Arc;

use elkhorn_engine::{Entailments, Queries};
use elkhorn_model::{Kind, Op, Term};

use super::check::{self, Findings};
use super::hierarchy::Hierarchy;
use super::taxonomy::Taxonomy;
use crate::error::Result;
use crate::iri_order::by_iri;
use crate::runner::Runner;
use crate::task::{Task, name_each};

pub(crate) struct Classified {
    pub task: Task,
    pub entailments: Entailments,
    pub hierarchy: Arc<Hierarchy>,
}

impl Classified {
    pub fn new(runner: &mut Runner, task: Task) -> Result<Classified> {
        let entailments = runner.saturate_classes(&task, &task.form.classes)?;
        Ok(Classified::order(runner, task, entailments))
    }

    fn order(runner: &mut Runner, task: Task, entailments: Entailments) -> Classified {
        let hierarchy = runner.timed("taxonomy", |runner| {
            let classes = by_iri(runner.terms(), &task.form.classes);
            Arc::new(Hierarchy::new(Kind::Class, classes.clone(), &classes, &entailments))
        });
        Classified { task, entailments, hierarchy }
    }
}

#[derive(Default)]
pub(crate) struct Classifier {
    findings: Option<Findings>,
    /// What a check left behind: all classes saturated, but not yet ordered.
    saturated: Option<(Task, Entailments)>,
    classified: Option<Classified>,
}

impl Classifier {
    pub fn classified(&mut self, runner: &mut Runner) -> Result<&mut Classified> {
        let classified = match (self.classified.take(), self.saturated.take()) {
            (Some(classified), _) => classified,
            (None, Some((task, entailments))) => Classified::order(runner, task, entailments),
            (None, None) => {
                let task = runner.task(&[], &[]);
                Classified::new(runner, task)?
            }
        };
        Ok(self.classified.insert(classified))
    }

    /// With the facts that a query of an expression reads, and a taxonomy does not.
    pub fn classified_for_queries(&mut self, runner: &mut Runner) -> Result<&mut Classified> {
        if self.classified.is_none() && self.saturated.is_none() {
            let task = runner.task(&[], &[]);
            let entailments = runner.saturate(&task, &task.form.classes)?;
            self.saturated = Some((task, entailments));
        }
        let classified = self.classified(runner)?;
        if classified.entailments.is_abridged() && Queries::are_possible(&classified.task.index) {
            classified.entailments = runner.saturate(&classified.task, &classified.task.form.classes)?;
        }
        Ok(classified)
    }

    pub fn taxonomy<'o>(&mut self, runner: &mut Runner<'o>) -> Result<Taxonomy<'o>> {
        let hierarchy = self.classified(runner)?.hierarchy.clone();
        Ok(Taxonomy { ontology: runner.ontology, hierarchy, logic: runner.options.logic })
    }

    pub fn check(&mut self, runner: &mut Runner) -> Result<&Findings> {
        let findings = match self.findings.take() {
            Some(findings) => findings,
            None => {
                let (findings, task, entailments) = check::check(runner)?;
                if self.classified.is_none() {
                    self.saturated = Some((task, entailments));
                }
                findings
            }
        };
        Ok(self.findings.insert(findings))
    }

    pub fn is_consistent(&self, runner: &mut Runner) -> Result<bool> {
        if let Some(classified) = &self.classified {
            return Ok(classified.entailments.is_consistent());
        }
        if let Some(findings) = &self.findings {
            return Ok(findings.consistent);
        }
        let task = runner.task(&[], &[]);
        Ok(runner.saturate(&task, &[])?.is_consistent())
    }
}

/// The hierarchy of the object or data properties: `r ⊑ s` exactly if `∃r.X ⊑ ∃s.X` for a fresh `X`.
pub(crate) fn properties<'o>(runner: &mut Runner<'o>, kind: Kind) -> Result<Taxonomy<'o>> {
    let terms = runner.terms();
    let (op, filler) = if kind == Kind::ObjectProperty {
        (Op::ObjectSomeValuesFrom, terms.fresh(Kind::Class, "filler"))
    } else {
        (Op::DataSomeValuesFrom, terms.fresh(Kind::Datatype, "range"))
    };
    let properties = runner.ontology.entities(kind);
    let restrictions: Vec<Term> = properties.iter().map(|&property| terms.compound(op, &[property, filler])).collect();
    let (classes, definitions) = name_each(terms, &restrictions);
    let task = runner.task_aside(&definitions, &[]);
    let hierarchy = Hierarchy::new(kind, properties, &classes, &runner.saturate(&task, &classes)?);
    Ok(Taxonomy { ontology: runner.ontology, hierarchy: Arc::new(hierarchy), logic: runner.options.logic })
}
