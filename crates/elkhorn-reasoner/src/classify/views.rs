//! Inferences for people and scripts, with labels: TSV, JSON, a tree and dot.

use std::io::{self, BufWriter, Write};

use elkhorn_engine::Position;
use elkhorn_model::{Axiom, Kind, Op, Table, Term};
use serde_json::{Value, json};

use super::hierarchy::Hierarchy;
use super::inferences::Inferences;
use super::realization::Realization;
use super::relations::Relation;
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
        _ => match operands.iter().copied().find(|&member| member <= Term::BOTTOM_DATA_PROPERTY) {
            Some(end) => operands
                .iter()
                .filter(|&&member| member != end)
                .map(|&member| (member, Link::BuiltIn("equivalentTo"), end))
                .collect(),
            None => with_first("equivalentTo"),
        },
    }
}

pub(crate) fn relation_json(relation: Relation) -> Value {
    match relation.literal_tag {
        None => json!({"property": relation.property, "object": relation.object}),
        Some(tag) => {
            let key = if tag.contains(':') { "datatype" } else { "language" };
            json!({"property": relation.property, "value": relation.object, key: tag})
        }
    }
}

/// Writes `"key": [...]`, one item a line.
pub(crate) fn json_list(out: &mut dyn Write, key: &str, items: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out, "\n  \"{key}\": [")?;
    for (position, item) in items.enumerate() {
        write!(out, "{}\n    {item}", if position > 0 { "," } else { "" })?;
    }
    write!(out, "\n  ]")
}

impl Inferences<'_> {
    fn iri(&self, entity: Term) -> &str {
        self.ontology.terms().text(entity)
    }

    fn label(&self, entity: Term) -> Option<&str> {
        self.ontology.terms().kind(entity).and_then(|_| self.ontology.label(self.iri(entity)))
    }

    pub(super) fn write_tsv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "subject\tsubject_label\trelation\tobject\tobject_label")?;
        self.write_lines(out, |op, operands, text| {
            for (subject, relation, object) in rows(op, operands) {
                let relation = match relation {
                    Link::BuiltIn(name) => name,
                    Link::Property(property) => self.iri(property),
                };
                let label = |entity| self.label(entity).unwrap_or_default();
                text.push_str(
                    &[self.iri(subject), label(subject), relation, self.iri(object), label(object)].map(tsv).join("\t"),
                );
                text.push('\n');
            }
        })
    }

    pub(super) fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph inferred {{\n  rankdir=BT;\n  node [shape=box];")?;
        self.write_lines(out, |op, operands, text| {
            if op == Op::Declaration {
                let shape =
                    if self.ontology.terms().kind(operands[0]) == Some(Kind::Class) { "" } else { ", shape=ellipse" };
                text.push_str(&format!(
                    "  {} [label={}{shape}];\n",
                    dot(&[self.iri(operands[0])]),
                    dot(&[self.ontology.short_name(operands[0])])
                ));
            }
            for (subject, relation, object) in rows(op, operands) {
                let style = match relation {
                    Link::BuiltIn("equivalentTo" | "sameAs") => " [dir=both, style=bold]".into(),
                    Link::BuiltIn("type") => " [style=dashed]".into(),
                    Link::BuiltIn(_) => String::new(),
                    Link::Property(property) => format!(" [label={}]", dot(&[self.ontology.short_name(property)])),
                };
                text.push_str(&format!("  {} -> {}{style};\n", dot(&[self.iri(subject)]), dot(&[self.iri(object)])));
            }
        })?;
        writeln!(out, "}}")
    }

    fn entity_json(&self, hierarchy: &Hierarchy, position: Position) -> Value {
        let (entity, node) = (hierarchy.entity(position), hierarchy.order.node(position));
        let satisfiable = node != hierarchy.order.bottom;
        let equivalents = hierarchy.members(satisfiable.then_some(node)).filter(|&other| other != entity);
        let mut parents = Vec::new();
        self.above(hierarchy, node, |above| parents.push(self.iri(hierarchy.entity(above))));
        let equivalents: Vec<&str> = equivalents.map(|other| self.iri(other)).collect();
        json!({
            "iri": self.iri(entity),
            "label": self.label(entity),
            "satisfiable": satisfiable,
            "equivalents": equivalents,
            "parents": parents,
        })
    }

    fn individuals_json(&self, realization: &Realization, out: &mut dyn Write) -> io::Result<()> {
        let (terms, classes) = (self.ontology.terms(), &realization.taxonomy.hierarchy.entities);
        let about = |a: &Axiom, b: &Axiom| a.operands()[1] == b.operands()[1];
        let assertions: foldhash::HashMap<Term, &[Axiom]> =
            self.assertions.chunk_by(about).map(|run| (run[0].operands()[1], run)).collect();
        let individuals = realization.individuals().enumerate().filter_map(|(at, individual)| {
            let name = realization.individuals[at];
            let types = self.types(realization, at)?.into_iter().map(|node| self.iri(classes[node.index()]));
            let assertions = assertions.get(&name).copied().unwrap_or_default();
            let relations = assertions.iter().map(|assertion| relation_json(Relation::of(terms, assertion)));
            Some(json!({
                "iri": individual.iri(),
                "label": self.label(name),
                "types": types.collect::<Vec<_>>(),
                "same_as": individual.same_as().map(|other| other.iri()).collect::<Vec<_>>(),
                "relations": relations.collect::<Vec<_>>(),
            }))
        });
        json_list(out, "individuals", individuals)
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let out = &mut BufWriter::new(out);
        write!(out, "{{\n  \"consistent\": {}", self.is_consistent())?;
        for hierarchy in self.taxonomies.iter().map(|taxonomy| &taxonomy.hierarchy) {
            let order = &hierarchy.order;
            let key = ["classes", "object_properties", "data_properties"][hierarchy.kind as usize];
            let shown = hierarchy
                .positions()
                .filter(|&at| at != order.top && at != order.bottom && self.shows(hierarchy, order.node(at)));
            write!(out, ",")?;
            json_list(out, key, shown.map(|position| self.entity_json(hierarchy, position)))?;
        }
        if let Some(realization) = &self.realization {
            write!(out, ",")?;
            self.individuals_json(realization, out)?;
        }
        writeln!(out, "\n}}").and_then(|()| out.flush())
    }

    /// A class with several parents shows its branch the first time only.
    pub(super) fn write_tree(&self, out: &mut dyn Write) -> io::Result<()> {
        let out = &mut BufWriter::new(out);
        let name = |entity| one_line(self.ontology.short_name(entity));
        let indent = |depth: usize| {
            "  ".repeat(depth.min(MOST_INDENTS))
                + &if depth > MOST_INDENTS { format!("({depth}) ") } else { String::new() }
        };
        for hierarchy in self.taxonomies.iter().map(|taxonomy| &taxonomy.hierarchy) {
            let (order, count) = (&hierarchy.order, hierarchy.entities.len());
            let typed = self
                .realization
                .as_ref()
                .filter(|_| hierarchy.kind == Kind::Class)
                .into_iter()
                .flat_map(|r| r.direct_types.iter().zip(&r.individuals));
            let instances = Table::from_pairs(
                count,
                typed.flat_map(|(types, &individual)| types.iter().map(move |&node| (node.0, individual))),
            );
            let mut todo = match self.branch_of(hierarchy) {
                Some(branch) => vec![(branch.root, 0)],
                None if !self.is_consistent() => vec![(order.bottom, 0)],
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
        self.assertions.iter().try_for_each(|assertion| writeln!(out, "{}", self.ontology.plain_text(assertion)))?;
        out.flush()
    }
}
