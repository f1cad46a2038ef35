//! The page of a classification or a realization.

use std::io::Write;

use elkhorn_kb::{Asker, Faults, Findings, Inferences, Options, Result, Step, Taxonomy};
use elkhorn_model::{Axiom, Op, Term};
use serde_json::{Value, json};

use crate::page::document::{title, unused, write_document};
use crate::page::graph::Graph;

const MOST_EXPLANATIONS: usize = 50;

pub(crate) fn write_page(inferences: &Inferences, out: &mut dyn Write) -> Result<()> {
    let taxonomy = inferences.taxonomy();
    let (ontology, hierarchy) = (taxonomy.ontology, &*taxonomy.hierarchy);

    let mut notes = Vec::new();
    if !taxonomy.is_consistent() {
        notes.push("The ontology is inconsistent, so it has no hierarchy.".to_string());
    } else if !taxonomy.report.is_complete() {
        let count = taxonomy.report.unused().len();
        notes.push(format!("The hierarchy may be incomplete. Axioms not used in full: {count}."));
    }
    let unsatisfiable = unsatisfiable(taxonomy)?;
    if unsatisfiable.len() > MOST_EXPLANATIONS {
        notes.push(format!(
            "The first {MOST_EXPLANATIONS} unsatisfiable classes are explained. elkhorn explain has the rest."
        ));
    }
    let unused: Value = unused(&taxonomy.report, "").collect();
    let fields = json!({"title": title(ontology), "notes": notes, "unsatisfiable": unsatisfiable, "unused": unused, "properties": about_properties(inferences)});
    let root = inferences.branch_of(hierarchy).map_or(hierarchy.order.top, |branch| branch.root);
    let graph = Graph::new(taxonomy, inferences.realization(), root, |node| inferences.shows(hierarchy, node));
    Ok(write_document(out, |out| {
        write!(out, "{{\"findings\":{fields},\n\"graph\":")?;
        graph.write(out)?;
        write!(out, "}}")
    })?)
}

/// Root causes first.
fn unsatisfiable(taxonomy: &Taxonomy) -> Result<Vec<Value>> {
    let (hierarchy, ontology) = (&taxonomy.hierarchy, taxonomy.ontology);
    let is_class = |&class: &Term| class != Term::NOTHING && hierarchy.kind == elkhorn_model::Kind::Class;
    let classes: Vec<Term> = hierarchy.members([hierarchy.order.bottom]).filter(is_class).collect();
    if classes.is_empty() {
        return Ok(Vec::new());
    }
    let findings = Findings { consistent: hierarchy.consistent, classes, properties: Vec::new() };
    let Faults { roots, following } = Faults::new(ontology, &findings);
    let asker = Asker::new(ontology, &Options::new().logic(taxonomy.logic));
    let mut entries = Vec::new();
    for (number, conclusion) in roots.iter().chain(&following).enumerate() {
        let found = if number < MOST_EXPLANATIONS { asker.explain(conclusion, 1)?.pop() } else { None };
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
fn about_properties(inferences: &Inferences) -> Vec<String> {
    use Op::*;
    let is_in_tree = |axiom: &Axiom| {
        matches!(axiom.op, Declaration | SubClassOf | EquivalentClasses | ClassAssertion | SameIndividual)
    };
    let axioms = if inferences.has_properties() { inferences.axioms() } else { Vec::new() };
    axioms
        .iter()
        .filter(|axiom| !is_in_tree(axiom))
        .map(|axiom| inferences.taxonomy().ontology.plain_text(axiom))
        .collect()
}
