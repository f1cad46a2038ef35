//! The page of a classification or a realization.

use std::io::Write;

use elkhorn_kb::{Inferences, Result, Taxonomy, inconsistency};
use elkhorn_model::{Axiom, Kind, Op, Term};
use serde_json::{Value, json};

use crate::page::document::{Page, explain_command, title, unused, write_document};
use crate::page::graph::Graph;
use crate::page::phrases::steps;

const MOST_EXPLANATIONS: usize = 50;

pub(crate) fn write_page(inferences: &Inferences, out: &mut dyn Write) -> Result<()> {
    let taxonomy = inferences.taxonomy();
    let (ontology, hierarchy) = (&taxonomy.ontology, &*taxonomy.hierarchy);

    let mut warnings = Vec::new();
    if !taxonomy.is_consistent() {
        warnings.push("The ontology is inconsistent, so it has no hierarchy.".to_string());
    } else if !taxonomy.report.is_complete() {
        warnings.push(format!("The result may be incomplete; {}.", taxonomy.report.shortfall()));
    }
    let fields = json!({
        "title": title(ontology),
        "warnings": warnings,
        "notes": if warnings.is_empty() { vec!["The result is proven complete.".into()] } else { warnings },
        "command": explain_command(taxonomy),
        "unsatisfiable": unsatisfiable(taxonomy)?,
        "unused": unused(taxonomy, "").collect::<Value>(),
        "properties": about_properties(inferences),
    });
    let root = inferences.branch_of(hierarchy).map_or(hierarchy.order.top, |branch| branch.root);
    let graph = Graph::new(taxonomy, inferences.realization(), root, |node| inferences.shows(hierarchy, node))
        .with_relations(taxonomy)?;
    Ok(write_document(out, &Page { findings: fields, graph: graph.columns(), before: None })?)
}

/// Root causes first.
fn unsatisfiable(taxonomy: &Taxonomy) -> Result<Vec<Value>> {
    let (hierarchy, ontology) = (&taxonomy.hierarchy, &taxonomy.ontology);
    let is_class = |&class: &Term| class != Term::NOTHING && hierarchy.kind == Kind::Class;
    let mut classes: Vec<Term> = hierarchy.members([hierarchy.order.bottom]).filter(is_class).collect();
    let asker = taxonomy.source.asker(ontology);
    let roots =
        if hierarchy.consistent { asker.independent_roots(&classes)? } else { vec![inconsistency().operands()[0]] };
    let is_root: foldhash::HashSet<Term> = roots.iter().copied().collect();
    classes.retain(|class| hierarchy.consistent && !is_root.contains(class));
    let mut entries = Vec::new();
    for (number, &class) in roots.iter().chain(&classes).enumerate() {
        let conclusion = Axiom::sub_class(class, Term::NOTHING);
        let found =
            if number < MOST_EXPLANATIONS { asker.explain_each(vec![conclusion], 1)?.into_iter().next() } else { None };
        entries.push(json!({
            "subject": ontology.terms().text(class),
            "phrase": ["", ontology.terms().text(class), ontology.short_name(class), ""],
            "rootCause": number < roots.len(),
            "justification": found.map(|found| steps(ontology, found.steps())),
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
