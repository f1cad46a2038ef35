//! Hands the results of classification to the writer of each format.

mod json;
mod lines;
mod page;
mod views;

use std::io::Write;

use elkhorn_kb::{Inferences, Result, in_pool};
use elkhorn_model::{Axiom, Kind, Op, Term, ns};
use elkhorn_owl::write::{Functional, OboOptions, write_hierarchy, write_obo};
use elkhorn_owl::{Format, Header, Prefixes};

/// Writes them as OWL, OBO, TSV, JSON, a tree, a graph or a page of HTML.
pub fn write(inferences: &Inferences, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
    in_pool(inferences.ontology.threads, || match format {
        Format::Functional => Ok(write_functional(inferences, out)?),
        Format::Obo => Ok(write_stanzas(inferences, out)?),
        Format::Tsv => Ok(views::write_tsv(inferences, out)?),
        Format::Json => Ok(json::write(inferences, out)?),
        Format::Tree => Ok(views::write_tree(inferences, out)?),
        Format::Html => page::write_page(inferences, out),
        Format::Dot => Ok(views::write_dot(inferences, out)?),
        Format::RdfXml => Ok(write_hierarchy(out, format, inferences.ontology.terms(), &inferences.axioms())?),
        _ => inferences.ontology.write_axioms(out, format, &Header::default(), &inferences.axioms()),
    })
}

/// A stanza with a name for each entity. OBO says equivalence of two classes only.
fn write_stanzas(inferences: &Inferences, out: &mut dyn Write) -> std::io::Result<()> {
    let (terms, mut axioms) = (inferences.ontology.terms(), Vec::new());
    let id = terms.name(Kind::AnnotationProperty, &[ns::OBO_IN_OWL, "id"].concat());
    for axiom in inferences.axioms() {
        let members = terms.in_order(axiom.op, axiom.operands());
        if axiom.op == Op::EquivalentClasses && members.iter().all(|&member| !member.is_built_in()) {
            axioms.extend(members[1..].iter().map(|&other| Axiom::new(axiom.op, &[members[0], other])));
            continue;
        }
        if axiom.op == Op::Declaration {
            // An entity needs some annotation to get a stanza.
            let subject = terms.as_kind(members[0], Kind::Iri);
            let label = inferences.ontology.labels().get(&subject).map(|&label| [Term::LABEL, subject, label]);
            axioms.push(Axiom::new(Op::AnnotationAssertion, &label.unwrap_or([id, subject, subject])));
        }
        axioms.push(axiom);
    }
    let Header { iri, prefixes, .. } = inferences.ontology.header();
    let mut options = OboOptions::default();
    options.exact_ids = true;
    write_obo(out, terms, &Header { iri, prefixes, ..Header::default() }, &axioms, &[], &options).map(drop)
}

/// The statements are in order already, which spares the general writer's sorting.
fn write_functional(inferences: &Inferences, out: &mut dyn Write) -> std::io::Result<()> {
    let prefixes = Prefixes::none();
    let writer = Functional::new(inferences.ontology.terms(), &prefixes);
    writeln!(out, "Prefix(owl:=<{}>)\nOntology(", ns::OWL)?;
    if inferences.is_consistent() {
        lines::write_lines(inferences, out, |op, operands, text| writer.line(op, operands, text))?;
    } else {
        writeln!(out, "SubClassOf(owl:Thing owl:Nothing)")?;
    }
    writeln!(out, ")")
}
