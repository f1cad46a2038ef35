//! The page of a classification or a realization.

use std::io::Write;

use elkhorn_model::{Axiom, Op, Term};
use serde_json::{Value, json};

use super::document::{title, unused, write_document};
use super::graph::Graph;
use crate::classify::{Findings, Inferences};
use crate::error::Result;
use crate::explain::{Explainer, Faults, Step};
use crate::options::Options;
use crate::runner::Runner;

const MOST_EXPLANATIONS: usize = 50;

impl Inferences<'_> {
    pub(crate) fn write_page(&self, out: &mut dyn Write) -> Result<()> {
        let taxonomy = self.taxonomy();
        let (ontology, hierarchy) = (taxonomy.ontology, &*taxonomy.hierarchy);
        let mut runner = Runner::new(ontology, Options::new().logic(taxonomy.logic));
        drop(runner.task(&[], &[]));

        let mut notes = Vec::new();
        if !taxonomy.is_consistent() {
            notes.push("The ontology is inconsistent, so it has no hierarchy.".to_string());
        } else if !runner.report.is_complete() {
            let count = runner.report.unused().len();
            notes.push(format!("The hierarchy may be incomplete. Axioms not used in full: {count}."));
        }
        let unsatisfiable = self.unsatisfiable(&mut runner)?;
        if unsatisfiable.len() > MOST_EXPLANATIONS {
            notes.push(format!(
                "The first {MOST_EXPLANATIONS} unsatisfiable classes are explained. elkhorn explain has the rest."
            ));
        }
        let unused: Value = unused(&runner.report, "").collect();
        let fields = json!({"title": title(ontology), "notes": notes, "unsatisfiable": unsatisfiable, "unused": unused, "properties": self.about_properties()});
        let root = self.branch_of(hierarchy).map_or(hierarchy.order.top, |branch| branch.root);
        let graph = Graph::new(taxonomy, self.realization(), root, |node| self.shows(hierarchy, node));
        Ok(write_document(out, |out| {
            write!(out, "{{\"findings\":{fields},\n\"graph\":")?;
            graph.write(out)?;
            write!(out, "}}")
        })?)
    }

    /// Root causes first.
    fn unsatisfiable(&self, runner: &mut Runner) -> Result<Vec<Value>> {
        let (hierarchy, ontology) = (&self.taxonomy().hierarchy, runner.ontology);
        let is_class = |&class: &Term| class != Term::NOTHING && hierarchy.kind == elkhorn_model::Kind::Class;
        let classes: Vec<Term> = hierarchy.members([hierarchy.order.bottom]).filter(is_class).collect();
        if classes.is_empty() {
            return Ok(Vec::new());
        }
        let findings = Findings { consistent: hierarchy.consistent, classes, properties: Vec::new() };
        let (Faults { roots, following }, mut explainer) = (Faults::new(ontology, &findings), Explainer::default());
        let mut entries = Vec::new();
        for (number, conclusion) in roots.iter().chain(&following).enumerate() {
            let found = if number < MOST_EXPLANATIONS { explainer.explain(runner, conclusion, 1)?.pop() } else { None };
            let step = |step: Step| json!({"text": step.text, "file": step.file, "depth": step.depth, "edited": false});
            let subject = ontology.terms().text(conclusion.operands()[0]);
            entries.push(json!({
                "subject": subject,
                "subject_label": ontology.label(subject),
                "root_cause": number < roots.len(),
                "justification": found.map(|found| found.steps().map(step).collect::<Value>()),
            }));
        }
        Ok(entries)
    }

    /// What was inferred about properties has no place in the tree.
    fn about_properties(&self) -> Vec<String> {
        use Op::*;
        let is_in_tree = |axiom: &Axiom| {
            matches!(axiom.op, Declaration | SubClassOf | EquivalentClasses | ClassAssertion | SameIndividual)
        };
        let axioms = if self.has_properties() { self.axioms() } else { Vec::new() };
        axioms
            .iter()
            .filter(|axiom| !is_in_tree(axiom))
            .map(|axiom| self.taxonomy().ontology.plain_text(axiom))
            .collect()
    }
}
