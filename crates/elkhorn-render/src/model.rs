//! The canonical model as OWL assertions, JSON or dot.

use std::io::{self, BufWriter, Write};

use elkhorn_kb::{Model, Result};
use elkhorn_model::{Axiom, Op};
use elkhorn_owl::{Format, Header};
use serde_json::{Value, json};

use crate::escape::dot;
use crate::json::{relation_json, write_json};

/// Writes the model as OWL assertions, JSON or dot.
pub fn write(model: &Model, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
    match format {
        Format::Json => Ok(write_elements(model, out)?),
        Format::Dot => Ok(write_dot(model, &mut BufWriter::new(out))?),
        _ => {
            let mut axioms = Vec::new();
            for element in &model.elements {
                let name = element.names[0];
                axioms.push(if element.names.len() > 1 {
                    Axiom::new(Op::SameIndividual, &element.names)
                } else {
                    Axiom::new(Op::Declaration, &[name])
                });
                axioms.extend(element.classes.iter().map(|&class| Axiom::new(Op::ClassAssertion, &[class, name])));
                axioms.extend(element.assertions.iter().cloned());
            }
            model.ontology.write_axioms(
                out,
                format,
                &Header { prefixes: model.ontology.prefixes(), ..Header::default() },
                &axioms,
            )
        }
    }
}

fn write_elements(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let elements = model.elements().map(|element| {
        json!({
            "iri": element.iri(),
            "names": element.names().collect::<Vec<_>>(),
            "witness_of": element.witness_of(),
            "classes": element.classes().collect::<Vec<_>>(),
            "relations": element.relations().map(relation_json).collect::<Vec<_>>(),
        })
    });
    write_json(out, &json!({"elements": elements.collect::<Value>()}))
}

fn write_dot(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let (terms, name) = (model.ontology.terms(), |entity| model.ontology.short_name(entity));
    writeln!(out, "digraph model {{\n  node [shape=box];")?;
    for element in &model.elements {
        let id = dot(&[terms.text(element.names[0])]);
        let (edges, values): (Vec<&Axiom>, Vec<&Axiom>) =
            element.assertions.iter().partition(|a| a.op == Op::ObjectPropertyAssertion);
        let joined =
            |entities: &[_], separator| entities.iter().map(|&entity| name(entity)).collect::<Vec<_>>().join(separator);
        let values =
            values.iter().map(|value| format!("{} = {}", name(value.operands()[0]), terms.text(value.operands()[2])));
        let lines: Vec<String> =
            [joined(&element.names, " = "), joined(&element.classes, ", ")].into_iter().chain(values).collect();
        writeln!(out, "  {id} [label={}];", dot(&lines.iter().map(String::as_str).collect::<Vec<_>>()))?;
        for edge in edges {
            writeln!(
                out,
                "  {id} -> {} [label={}];",
                dot(&[terms.text(edge.operands()[2])]),
                dot(&[name(edge.operands()[0])])
            )?;
        }
    }
    writeln!(out, "}}").and_then(|()| out.flush())
}
