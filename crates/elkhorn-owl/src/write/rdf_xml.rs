//! RDF/XML.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};

use elkhorn_model::{Kind, Op, Term, Terms, ns};
use foldhash::HashSet;

use super::rdf::{self, Describer, Description, Node};
use super::xml::{attribute, escape, iri_attribute, new_line, split_name};
use super::{Group, clean_iri, literal_tag, write_groups};
use crate::{Header, Prefixes};

struct RdfXml<'a> {
    terms: &'a Terms,
    prefixes: Prefixes,
    /// A prefix for the namespace of each property.
    names: BTreeMap<String, String>,
}

/// The namespace and the local name of a property's element.
fn split(iri: &str) -> Option<(&str, &str)> {
    split_name(iri).filter(|&(namespace, local)| !is_reserved(namespace, local))
}

/// A prefix for a namespace that has none, as the OWL API makes it: from the namespace's last word.
fn prefix_stem(namespace: &str) -> &str {
    const USUAL: [(&str, &str); 2] =
        [("dc", "http://purl.org/dc/elements/1.1/"), ("skos", "http://www.w3.org/2004/02/skos/core#")];
    if let Some((name, _)) = USUAL.iter().find(|(_, known)| *known == namespace) {
        return name;
    }
    let words = namespace.rsplit(['/', '#', ':']).filter_map(|segment| segment.split('.').find(|&word| word != "www"));
    let mut words = words.filter(|word| word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte)));
    words.find(|word| word.starts_with(char::is_alphabetic) && !word.to_lowercase().starts_with("xml")).unwrap_or("p")
}

/// Whether XML or RDF/XML gives this name a meaning that is not a property's.
fn is_reserved(namespace: &str, local: &str) -> bool {
    const SYNTAX: [&str; 12] = [
        "RDF",
        "Description",
        "ID",
        "about",
        "resource",
        "nodeID",
        "parseType",
        "datatype",
        "li",
        "bagID",
        "aboutEach",
        "aboutEachPrefix",
    ];
    [ns::XML, ns::XMLNS].contains(&namespace) || (namespace == ns::RDF && SYNTAX.contains(&local))
}

pub(super) fn write(
    out: &mut dyn Write,
    terms: &Terms,
    header: &Header,
    signature: &HashSet<Term>,
    groups: &[&Group],
) -> io::Result<()> {
    let mut prefixes = rdf::prefixes(header);
    let mut names: BTreeMap<String, String> =
        prefixes.iter().map(|(name, namespace)| (namespace.into(), name.into())).collect();
    // Only the properties of annotations and assertions become elements.
    let asserted = groups.iter().copied().flatten().filter_map(|(_, axiom)| match axiom.op {
        Op::ObjectPropertyAssertion | Op::DataPropertyAssertion => {
            let property = axiom.operands()[0];
            Some(terms.operands_of(property, Op::ObjectInverseOf).map_or(property, |named| named[0]))
        }
        _ => None,
    });
    let annotating = signature.iter().copied().filter(|&entity| terms.kind(entity) == Some(Kind::AnnotationProperty));
    let properties: HashSet<Term> = asserted.chain(annotating).collect();
    let mut namespaces: Vec<&str> = properties.into_iter().filter_map(|p| Some(split(terms.text(p))?.0)).collect();
    namespaces.sort_unstable();
    let mut numbers = BTreeMap::<&str, usize>::new();
    for namespace in namespaces {
        names.entry(namespace.into()).or_insert_with(|| {
            let stem = prefix_stem(namespace);
            let number = numbers.entry(stem).or_default();
            let numbered = std::iter::repeat_with(|| {
                *number += 1;
                format!("{stem}{number}")
            });
            let mut names = [stem.to_string()].into_iter().chain(numbered);
            let name = names.find(|name| prefixes.get(name).is_none());
            name.inspect(|name| prefixes.insert(name, namespace)).unwrap_or_default()
        });
    }

    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (name, namespace) in prefixes.iter().filter(|&(name, _)| name != "xml") {
        new_line(1, &mut text);
        attribute(&["xmlns", if name.is_empty() { "" } else { ":" }, name].concat(), &clean_iri(namespace), &mut text)?;
    }
    text.push('>');
    let writer = RdfXml { terms, prefixes, names };
    writer.descriptions(&Describer::header(terms, header), &mut text)?;
    out.write_all(text.as_bytes())?;
    write_groups(out, groups, |group, text| writer.descriptions(&Describer::group(terms, group), text))?;
    writeln!(out, "\n</rdf:RDF>")
}

impl RdfXml<'_> {
    fn descriptions(&self, descriptions: &[Description], out: &mut String) -> io::Result<()> {
        descriptions.iter().try_for_each(|(subject, properties)| self.description(subject.as_ref(), properties, 1, out))
    }

    fn element_name(&self, predicate: &Node) -> io::Result<Cow<'static, str>> {
        let iri = match *predicate {
            Node::Word(word) => return Ok(word.into()),
            Node::Iri(iri) => iri,
            _ => "",
        };
        match split(iri).and_then(|(namespace, local)| Some((self.names.get(namespace)?, local))) {
            Some((prefix, local)) => {
                Ok([prefix.as_str(), if prefix.is_empty() { "" } else { ":" }, local].concat().into())
            }
            None => {
                let cause = format!(
                    "RDF/XML cannot write the property <{iri}>, which does not end in an XML name that it allows; \
                     choose another format"
                );
                Err(io::Error::new(io::ErrorKind::InvalidData, cause))
            }
        }
    }

    fn reference(&self, node: &Node, attribute_name: &str, out: &mut String) -> io::Result<()> {
        match node {
            Node::Id(id) => attribute("rdf:nodeID", id, out),
            Node::Iri(iri) => iri_attribute(attribute_name, iri, out),
            Node::Word(word) => {
                let (prefix, local) = word.split_once(':').unwrap_or_default();
                attribute(attribute_name, &[self.prefixes.get(prefix).unwrap_or_default(), local].concat(), out)
            }
            Node::Literal(..) | Node::Blank(_) | Node::List(_) => unreachable!("only named nodes are referred to"),
        }
    }

    fn description(
        &self,
        subject: Option<&Node>,
        properties: &[(Node, Node)],
        depth: usize,
        out: &mut String,
    ) -> io::Result<()> {
        let (name, properties) = match properties {
            [(Node::Word("rdf:type"), Node::Word(class)), rest @ ..] => (*class, rest),
            _ => ("rdf:Description", properties),
        };
        new_line(depth, out);
        out.extend(["<", name]);
        subject.into_iter().try_for_each(|subject| self.reference(subject, "rdf:about", out))?;
        if properties.is_empty() {
            out.push_str("/>");
            return Ok(());
        }
        out.push('>');
        properties.iter().try_for_each(|(predicate, object)| self.property(predicate, object, depth + 1, out))?;
        new_line(depth, out);
        out.extend(["</", name, ">"]);
        Ok(())
    }

    fn property(&self, predicate: &Node, object: &Node, depth: usize, out: &mut String) -> io::Result<()> {
        let name = self.element_name(predicate)?;
        let nested = |properties: &[(Node, Node)], out: &mut String| {
            out.push('>');
            self.description(None, properties, depth + 1, out).map(|()| new_line(depth, out))
        };
        new_line(depth, out);
        out.extend(["<", &name]);
        match object {
            Node::Literal(text, tag) => {
                match literal_tag(self.terms, *tag) {
                    Some((Kind::Language, language)) => attribute("xml:lang", language, out)?,
                    Some((_, datatype)) => iri_attribute("rdf:datatype", datatype, out)?,
                    None => {}
                }
                out.push('>');
                escape(text, out)?;
            }
            Node::Blank(properties) => nested(properties, out)?,
            // A collection cannot hold literals, so such a list is written cell by cell.
            Node::List(members) if members.iter().any(|member| matches!(member, Node::Literal(..))) => {
                nested(
                    &[
                        (Node::Word("rdf:first"), members[0].clone()),
                        (Node::Word("rdf:rest"), Node::List(members[1..].to_vec())),
                    ],
                    out,
                )?;
            }
            Node::List(members) if !members.is_empty() => {
                out.push_str(" rdf:parseType=\"Collection\">");
                for member in members {
                    match member {
                        Node::Blank(properties) => self.description(None, properties, depth + 1, out)?,
                        named => self.description(Some(named), &[], depth + 1, out)?,
                    }
                }
                new_line(depth, out);
            }
            named => {
                self.reference(
                    if let Node::List(_) = named { &Node::Word("rdf:nil") } else { named },
                    "rdf:resource",
                    out,
                )?;
                out.push_str("/>");
                return Ok(());
            }
        }
        out.extend(["</", &name, ">"]);
        Ok(())
    }
}
