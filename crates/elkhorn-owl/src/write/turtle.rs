//! Turtle.

use std::io::{self, Write};

use elkhorn_model::{Kind, Terms};

use super::rdf::{self, Describer, Description, Node, Properties};
use super::xml::new_line;
use super::{Group, clean_iri, clean_language, literal_tag, write_groups};
use crate::{Header, Prefixes};

struct Turtle<'a> {
    terms: &'a Terms,
    prefixes: Prefixes,
}

pub(super) fn write(out: &mut dyn Write, terms: &Terms, header: &Header, groups: &[&Group]) -> io::Result<()> {
    let turtle = Turtle { terms, prefixes: rdf::prefixes(header) };
    let mut text: String =
        turtle.prefixes.iter().map(|(name, namespace)| format!("@prefix {name}: <{namespace}> .\n")).collect();
    turtle.descriptions(&Describer::header(terms, header), &mut text);
    out.write_all(text.as_bytes())?;
    write_groups(out, groups, |group, text| {
        turtle.descriptions(&Describer::group(terms, group), text);
        Ok(())
    })
}

impl Turtle<'_> {
    fn descriptions(&self, descriptions: &[Description], out: &mut String) {
        for (subject, properties) in descriptions {
            out.push('\n');
            match subject {
                Some(subject) => self.node(subject, 0, out),
                None => out.push_str("[]"),
            }
            self.properties(properties, 1, out);
            out.push_str(" .\n");
        }
    }

    fn properties(&self, properties: &Properties, depth: usize, out: &mut String) {
        for (position, (predicate, object)) in properties.iter().enumerate() {
            out.push_str(if position > 0 { " ;" } else { "" });
            new_line(depth, out);
            self.node(predicate, depth, out);
            out.push(' ');
            self.node(object, depth, out);
        }
    }

    fn node(&self, node: &Node, depth: usize, out: &mut String) {
        match node {
            Node::Word(word) => out.push_str(word),
            Node::Iri(iri) => match self.prefixes.shorten(iri) {
                Some((prefix, local)) => out.extend([prefix, ":", local]),
                None => out.extend(["<", &clean_iri(iri), ">"]),
            },
            Node::Id(id) => out.extend(["_:", id]),
            Node::Literal(text, tag) => {
                out.push_str(&oxrdf::LiteralRef::new_simple_literal(text).to_string());
                match literal_tag(self.terms, *tag) {
                    Some((Kind::Language, language)) => out.extend(["@", &clean_language(language)]),
                    Some((_, datatype)) => {
                        out.push_str("^^");
                        self.node(&Node::Iri(datatype), depth, out);
                    }
                    None => {}
                }
            }
            Node::Blank(properties) => {
                out.push('[');
                self.properties(properties, depth + 1, out);
                new_line(depth, out);
                out.push(']');
            }
            Node::List(members) => {
                out.push('(');
                for member in members {
                    out.push(' ');
                    self.node(member, depth, out);
                }
                out.push_str(" )");
            }
        }
    }
}
