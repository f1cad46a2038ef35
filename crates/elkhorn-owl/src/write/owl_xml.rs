//! OWL/XML.

use std::io::{self, Write};

use elkhorn_model::{Kind, Op, Term, Terms, View, ns};

use super::groups::Group;
use super::xml::{attribute, escape, iri_attribute, new_line};
use super::{clean_iri, literal_tag, node_id, write_items, written_operands};
use crate::Header;

pub(super) fn write(out: &mut dyn Write, terms: &Terms, header: &Header, groups: &[&Group]) -> io::Result<()> {
    let text = &mut format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Ontology xmlns=\"{}\"", ns::OWL);
    if let Some(iri) = &header.iri {
        iri_attribute("ontologyIRI", iri, text)?;
        header.version.iter().try_for_each(|version| iri_attribute("versionIRI", version, text))?;
    }
    text.push('>');
    for (name, namespace) in header.prefixes.iter() {
        text.push_str("\n    <Prefix");
        attribute("name", name, text).and_then(|()| attribute("IRI", namespace, text))?;
        text.push_str("/>");
    }
    header.imports.iter().try_for_each(|import| iri_element("Import", import, 1, text))?;
    terms
        .in_order(Op::Annotations, &header.annotations)
        .into_iter()
        .try_for_each(|annotation| term(terms, annotation, 1, text))?;
    out.write_all(text.as_bytes())?;
    write_items(out, groups, |group, text| {
        group
            .iter()
            .try_for_each(|(_, axiom)| compound(terms, axiom.op, axiom.annotations(terms), axiom.operands(), 1, text))
    })?;
    writeln!(out, "\n</Ontology>")
}

fn iri_element(name: &str, iri: &str, depth: usize, out: &mut String) -> io::Result<()> {
    new_line(depth, out);
    out.extend(["<", name, ">"]);
    escape(&clean_iri(iri), out)?;
    out.extend(["</", name, ">"]);
    Ok(())
}

fn term(terms: &Terms, term: Term, depth: usize, out: &mut String) -> io::Result<()> {
    match terms.view(term) {
        View::Compound(Op::Annotation, operands) => {
            return compound(terms, Op::Annotation, &operands[2..], &operands[..2], depth, out);
        }
        View::Compound(op, operands) => return compound(terms, op, &[], operands, depth, out),
        View::Name(Kind::Iri, iri) => return iri_element("IRI", iri, depth, out),
        View::Name(kind, name) => {
            new_line(depth, out);
            out.extend(["<", kind.keyword().unwrap_or("AnonymousIndividual")]);
            if kind == Kind::Anonymous {
                attribute("nodeID", &node_id(terms, name), out)
            } else {
                iri_attribute("IRI", name, out)
            }?;
            out.push_str("/>");
        }
        View::Literal(text, tag) => {
            new_line(depth, out);
            out.push_str("<Literal");
            match literal_tag(terms, tag) {
                Some((Kind::Language, language)) => attribute("xml:lang", language, out)?,
                Some((_, datatype)) => iri_attribute("datatypeIRI", datatype, out)?,
                None => {}
            }
            out.push('>');
            escape(text, out)?;
            out.push_str("</Literal>");
        }
    }
    Ok(())
}

fn compound(
    terms: &Terms,
    op: Op,
    annotations: &[Term],
    operands: &[Term],
    depth: usize,
    out: &mut String,
) -> io::Result<()> {
    new_line(depth, out);
    out.extend(["<", op.name()]);
    let mut operands = written_operands(terms, None, op, operands);
    let first_as_attribute = match op {
        Op::FacetRestriction => Some("facet"),
        Op::BuiltInAtom | Op::Variable => Some("IRI"),
        _ => operands.first().filter(|&&first| terms.kind(first) == Some(Kind::Number)).map(|_| "cardinality"),
    };
    if let Some(name) = first_as_attribute {
        iri_attribute(name, terms.text(operands.remove(0)), out)?;
    }
    if op == Op::HasKey {
        operands[1..].sort_by_key(|&property| terms.kind(property) == Some(Kind::DataProperty));
    }
    if operands.is_empty() {
        out.push_str("/>");
        return Ok(());
    }
    out.push('>');
    terms
        .in_order(Op::Annotations, annotations)
        .into_iter()
        .chain(operands)
        .try_for_each(|child| term(terms, child, depth + 1, out))?;
    new_line(depth, out);
    out.extend(["</", op.name(), ">"]);
    Ok(())
}
