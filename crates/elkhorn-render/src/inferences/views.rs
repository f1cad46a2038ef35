//! Inferences for people and scripts, with labels: TSV, a tree and dot.

use std::io::{self, BufWriter, Write};

use elkhorn_kb::{Inferences, Ontology};
use elkhorn_model::{Kind, Op, Table, Term};

use super::lines::write_lines;
use crate::escape::{dot, one_line, tsv};

/// Deeper levels are numbered instead, so that a long chain does not take quadratic space.
const MOST_INDENTS: usize = 60;

#[derive(Clone, Copy)]
enum Link {
    BuiltIn(&'static str),
    Property(Term),
}

/// A statement as rows of subject, relation and object.
fn rows(op: Op, operands: &[Term]) -> Vec<(Term, Link, Term)> {
    let with_first =
        |relation| operands[1..].iter().map(|&other| (operands[0], Link::BuiltIn(relation), other)).collect();
    match op {
        Op::Declaration => Vec::new(),
        Op::SubClassOf => with_first("subClassOf"),
        Op::SubObjectPropertyOf | Op::SubDataPropertyOf => with_first("subPropertyOf"),
        Op::SameIndividual => with_first("sameAs"),
        Op::ClassAssertion => vec![(operands[1], Link::BuiltIn("type"), operands[0])],
        Op::ObjectPropertyAssertion | Op::DataPropertyAssertion => {
            vec![(operands[1], Link::Property(operands[0]), operands[2])]
        }
        // The built-in member is the one that matters to each of the others.
        _ => match operands.iter().copied().find(|&member| member.is_built_in()) {
            Some(end) => operands
                .iter()
                .filter(|&&member| member != end)
                .map(|&member| (member, Link::BuiltIn("equivalentTo"), end))
                .collect(),
            None => with_first("equivalentTo"),
        },
    }
}

pub(super) fn write_tsv(inferences: &Inferences, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "subject\tsubject_label\trelation\tobject\tobject_label")?;
    write_lines(inferences, out, |op, operands, text| {
        for (subject, relation, object) in rows(op, operands) {
            let relation = match relation {
                Link::BuiltIn(name) => name,
                Link::Property(property) => iri(&inferences.ontology, property),
            };
            let label = |entity| label_of(&inferences.ontology, entity).unwrap_or_default();
            text.push_str(
                &[
                    iri(&inferences.ontology, subject),
                    label(subject),
                    relation,
                    iri(&inferences.ontology, object),
                    label(object),
                ]
                .map(tsv)
                .join("\t"),
            );
            text.push('\n');
        }
    })
}

pub(super) fn write_dot(inferences: &Inferences, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph inferred {{\n  rankdir=BT;\n  node [shape=box];")?;
    write_lines(inferences, out, |op, operands, text| {
        if op == Op::Declaration {
            let shape =
                if inferences.ontology.terms().kind(operands[0]) == Some(Kind::Class) { "" } else { ", shape=ellipse" };
            text.push_str(&format!(
                "  {} [label={}{shape}];\n",
                dot(&[iri(&inferences.ontology, operands[0])]),
                dot(&[inferences.ontology.short_name(operands[0])])
            ));
        }
        for (subject, relation, object) in rows(op, operands) {
            let style = match relation {
                Link::BuiltIn("equivalentTo" | "sameAs") => " [dir=both, style=bold]".into(),
                Link::BuiltIn("type") => " [style=dashed]".into(),
                Link::BuiltIn(_) => String::new(),
                Link::Property(property) => format!(" [label={}]", dot(&[inferences.ontology.short_name(property)])),
            };
            text.push_str(&format!(
                "  {} -> {}{style};\n",
                dot(&[iri(&inferences.ontology, subject)]),
                dot(&[iri(&inferences.ontology, object)])
            ));
        }
    })?;
    writeln!(out, "}}")
}

/// A class with several parents shows its branch the first time only.
pub(super) fn write_tree(inferences: &Inferences, out: &mut dyn Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let name = |entity| one_line(inferences.ontology.short_name(entity));
    let indent = |depth: usize| {
        "  ".repeat(depth.min(MOST_INDENTS)) + &if depth > MOST_INDENTS { format!("({depth}) ") } else { String::new() }
    };
    for hierarchy in inferences.taxonomies.iter().map(|taxonomy| &taxonomy.hierarchy) {
        let (order, count) = (&hierarchy.order, hierarchy.entities.len());
        let typed = inferences
            .realization
            .as_ref()
            .filter(|_| hierarchy.kind == Kind::Class)
            .into_iter()
            .flat_map(|r| r.types.direct.iter().zip(&r.types.individuals));
        let instances = Table::from_pairs(
            count,
            typed.flat_map(|(types, &individual)| types.iter().map(move |&node| (node.0, individual))),
        );
        let mut todo = match inferences.branch_of(hierarchy) {
            Some(branch) => vec![(branch.root, 0)],
            None if !inferences.is_consistent() => vec![(order.bottom, 0)],
            None if order.members(order.bottom).len() > 1 => vec![(order.bottom, 0), (order.top, 0)],
            None => vec![(order.top, 0)],
        };
        let mut shown = vec![false; count];
        while let Some((node, depth)) = todo.pop() {
            let first = hierarchy.entity(node);
            let names: Vec<String> = [first]
                .into_iter()
                .chain(hierarchy.members([node]).filter(|&other| other != first))
                .map(name)
                .collect();
            let repeats = std::mem::replace(&mut shown[node.index()], true);
            let has_more = !(order.children(node).is_empty() && instances.get(node.0).is_empty());
            writeln!(out, "{}{}{}", indent(depth), names.join(" = "), if repeats && has_more { " …" } else { "" })?;
            if !repeats {
                instances
                    .get(node.0)
                    .iter()
                    .try_for_each(|&individual| writeln!(out, "{}• {}", indent(depth + 1), name(individual)))?;
                let mut children = order.children(node).to_vec();
                children.sort_by_cached_key(|&child| name(hierarchy.entity(child)).to_lowercase());
                todo.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
            }
        }
    }
    inferences
        .assertions
        .iter()
        .try_for_each(|assertion| writeln!(out, "{}", inferences.ontology.plain_text(assertion)))?;
    out.flush()
}

fn iri(ontology: &Ontology, entity: Term) -> &str {
    ontology.terms().text(entity)
}

fn label_of(ontology: &Ontology, entity: Term) -> Option<&str> {
    ontology.terms().kind(entity).and_then(|_| ontology.label(iri(ontology, entity)))
}
