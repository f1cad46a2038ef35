//! Turtle.

use std::io::{self, Write};

use elkhorn_model::{Kind, Terms, View, ns};

use super::graph::{Graph, Node};
use super::mapping::Mapper;
use crate::spelling::{Functional, clean_iri, clean_language, literal_tag, node_id};
use crate::write::groups::Group;
use crate::write::write_items;
use crate::write::xml::new_line;
use crate::{Header, Prefixes};

struct Turtle<'a> {
    graph: Graph<'a>,
    prefixes: &'a Prefixes,
    /// Starts the ids of the blank nodes. It comes from the group itself, so that an edit elsewhere does not change them.
    stem: String,
}

pub fn write(out: &mut dyn Write, terms: &Terms, header: &Header, groups: &[&Group]) -> io::Result<()> {
    let prefixes = &mut header.prefixes.clone();
    prefixes.insert("swrl", ns::SWRL);
    let mut text: String =
        prefixes.iter().map(|(name, namespace)| format!("@prefix {name}: <{namespace}> .\n")).collect();
    let mut mapper = Mapper::new(terms, None, 0);
    mapper.header(header);
    let mut graph = mapper.finish().0;
    graph.subjects[0].needs_id = true;
    Turtle { graph, prefixes, stem: "_ontology".into() }.descriptions(&mut text);
    out.write_all(text.as_bytes())?;
    write_items(out, groups, |group, text| {
        let mut mapper = Mapper::new(terms, None, 1);
        group.iter().for_each(|(_, axiom)| mapper.axiom(axiom));
        let mut turtle = Turtle { graph: mapper.finish().0, prefixes, stem: String::new() };
        if (0..turtle.graph.subjects.len()).any(|place| turtle.has_id(place)) {
            turtle.stem = stem(&Functional::new(terms, &Prefixes::none()).axiom_text(group[0].1));
        }
        turtle.descriptions(text);
        Ok(())
    })
}

/// FNV-1a, because the ids must not change with the compiler's hasher.
fn stem(text: &str) -> String {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("_{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

impl Turtle<'_> {
    fn has_id(&self, place: usize) -> bool {
        let subject = &self.graph.subjects[place];
        matches!(subject.node, Node::Blank(_)) && (subject.needs_id || subject.references > 1)
    }

    fn descriptions(&self, out: &mut String) {
        for (place, subject) in self.graph.subjects.iter().enumerate() {
            match subject.node {
                Node::Blank(_) if !self.has_id(place) && subject.references > 0 => continue,
                Node::Blank(_) if !self.has_id(place) => out.push_str("\n[]"),
                node => {
                    out.push('\n');
                    self.node(node, 0, out);
                }
            }
            self.properties(place, 1, out);
            out.push_str(" .\n");
        }
    }

    fn properties(&self, place: usize, depth: usize, out: &mut String) {
        let subject = &self.graph.subjects[place];
        // A cell needs no type.
        for (position, &[predicate, object]) in subject.properties.iter().skip(subject.is_list.into()).enumerate() {
            out.push_str(if position > 0 { " ;" } else { "" });
            new_line(depth, out);
            self.node(predicate, depth, out);
            out.push(' ');
            self.node(object, depth, out);
        }
    }

    fn iri(&self, iri: &str, out: &mut String) {
        match self.prefixes.shorten(iri) {
            Some((prefix, local)) => out.extend([prefix, ":", local]),
            None => out.extend(["<", &clean_iri(iri), ">"]),
        }
    }

    fn node(&self, node: Node, depth: usize, out: &mut String) {
        let terms = self.graph.terms;
        match node {
            Node::Word(word) => out.push_str(word),
            Node::Term(term) => match terms.view(term) {
                View::Name(Kind::Anonymous, id) => out.extend(["_:", &node_id(terms, id)]),
                View::Literal(text, tag) => {
                    out.push_str(&oxrdf::LiteralRef::new_simple_literal(text).to_string());
                    match literal_tag(terms, tag) {
                        Some((Kind::Language, language)) => out.extend(["@", &clean_language(language)]),
                        Some((_, datatype)) => {
                            out.push_str("^^");
                            self.iri(datatype, out);
                        }
                        None => {}
                    }
                }
                _ => self.iri(terms.text(term), out),
            },
            Node::Blank(place) if self.has_id(place) => match self.graph.subjects[place].number {
                0 => out.extend(["_:", &self.stem]),
                number => out.push_str(&format!("_:{}-{number}", self.stem)),
            },
            Node::Blank(place) => self.nested(place, depth, out),
        }
    }

    fn nested(&self, place: usize, depth: usize, out: &mut String) {
        if let Some(members) = self.graph.members(place) {
            out.push('(');
            for member in members {
                out.push(' ');
                self.node(member, depth, out);
            }
            out.push_str(" )");
        } else {
            out.push('[');
            self.properties(place, depth + 1, out);
            new_line(depth, out);
            out.push(']');
        }
    }
}
