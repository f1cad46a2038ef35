//! Functional syntax, one axiom a line.

use std::io::{self, Write};

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};

use super::{Group, clean_iri, clean_language, literal_tag, node_id, write_groups, written_operands};
use crate::{Header, Prefixes};

pub struct Functional<'a> {
    terms: &'a Terms,
    prefixes: &'a Prefixes,
}

pub(super) fn write_header(out: &mut dyn Write, terms: &Terms, header: &Header) -> io::Result<()> {
    let writer = Functional::new(terms, &header.prefixes);
    for (name, namespace) in header.prefixes.iter() {
        writeln!(out, "Prefix({name}:=<{namespace}>)")?;
    }
    let names = header.iri.iter().flat_map(|iri| [iri].into_iter().chain(&header.version));
    writeln!(out, "Ontology({}", names.map(|iri| format!("<{}>", clean_iri(iri))).collect::<Vec<_>>().join(" "))?;
    for import in &header.imports {
        writeln!(out, "Import(<{}>)", clean_iri(import))?;
    }
    for annotation in terms.in_order(Op::Annotations, &header.annotations) {
        writeln!(out, "{}", writer.term_text(annotation))?;
    }
    Ok(())
}

pub(super) fn write(out: &mut dyn Write, terms: &Terms, header: &Header, groups: &[&Group]) -> io::Result<()> {
    let writer = Functional::new(terms, &header.prefixes);
    write_header(out, terms, header)?;
    write_groups(out, groups, |group, text| {
        for (_, axiom) in group {
            writer.axiom(axiom, text);
            text.push('\n');
        }
        Ok(())
    })?;
    writeln!(out, ")")
}

impl<'a> Functional<'a> {
    pub fn new(terms: &'a Terms, prefixes: &'a Prefixes) -> Functional<'a> {
        Functional { terms, prefixes }
    }

    pub fn axiom_text(&self, axiom: &Axiom) -> String {
        let mut text = String::new();
        self.axiom(axiom, &mut text);
        text
    }

    pub fn term_text(&self, term: Term) -> String {
        let mut text = String::new();
        self.term(term, &mut text);
        text
    }

    fn axiom(&self, axiom: &Axiom, out: &mut String) {
        self.compound(axiom.op, axiom.annotations(self.terms), axiom.operands(), out);
    }

    fn iri(&self, iri: &str, out: &mut String) {
        match self.prefixes.shorten(iri) {
            Some((prefix, local)) => out.extend([prefix, ":", local]),
            None => {
                out.push('<');
                out.push_str(&clean_iri(iri));
                out.push('>');
            }
        }
    }

    fn term(&self, term: Term, out: &mut String) {
        match self.terms.view(term) {
            View::Name(Kind::Anonymous, id) => out.extend(["_:", &node_id(self.terms, id)]),
            View::Name(Kind::Number, digits) => out.push_str(digits),
            View::Name(_, iri) => self.iri(iri, out),
            View::Literal(text, tag) => {
                out.push('"');
                if text.contains(['"', '\\']) {
                    out.push_str(&text.replace('\\', "\\\\").replace('"', "\\\""));
                } else {
                    out.push_str(text);
                }
                out.push('"');
                match literal_tag(self.terms, tag) {
                    Some((Kind::Language, language)) => out.extend(["@", &clean_language(language)]),
                    Some((_, datatype)) => {
                        out.push_str("^^");
                        self.iri(datatype, out);
                    }
                    None => {}
                }
            }
            View::Compound(Op::FacetRestriction, operands) => self.list(operands, out),
            View::Compound(Op::Annotation, operands) => {
                self.compound(Op::Annotation, &operands[2..], &operands[..2], out)
            }
            View::Compound(op, operands) => self.compound(op, &[], operands, out),
        }
    }

    fn list(&self, terms: &[Term], out: &mut String) {
        for (position, &term) in terms.iter().enumerate() {
            out.extend((position > 0).then_some(' '));
            self.term(term, out);
        }
    }

    fn compound(&self, op: Op, annotations: &[Term], operands: &[Term], out: &mut String) {
        out.extend([op.name(), "("]);
        if !annotations.is_empty() {
            self.list(&self.terms.in_order(Op::Annotations, annotations), out);
            out.push(' ');
        }
        self.operands(op, &written_operands(self.terms, op, operands), out);
        out.push(')');
    }

    /// An axiom on a line of its own, with its operands in the order given.
    pub fn line(&self, op: Op, operands: &[Term], out: &mut String) {
        out.extend([op.name(), "("]);
        self.operands(op, operands, out);
        out.push_str(")\n");
    }

    fn operands(&self, op: Op, operands: &[Term], out: &mut String) {
        match op {
            Op::Declaration => {
                out.extend([self.terms.kind(operands[0]).and_then(Kind::keyword).unwrap_or_default(), "("]);
                self.term(operands[0], out);
                out.push(')');
            }
            Op::HasKey => {
                let (data, roles): (Vec<Term>, Vec<Term>) =
                    operands[1..].iter().partition(|&&p| self.terms.kind(p) == Some(Kind::DataProperty));
                self.term(operands[0], out);
                for properties in [roles, data] {
                    out.push_str(" (");
                    self.list(&properties, out);
                    out.push(')');
                }
            }
            _ => self.list(operands, out),
        }
    }
}
