//! Triples from RDF/XML.

use std::borrow::Cow;

use elkhorn_model::{Kind, Term};
use smallvec::SmallVec;

use super::part::{Object, Part, PartBuilder, Spellings, Subject};
use super::vocabulary::{Nodes, Word};
use crate::error::{Fault, Parsed, quoted};
use crate::read::MOST_LEVELS;
use crate::read::iri::Base;
use crate::read::source::Source;
use crate::read::xml::{Document, Element, Elements, Inside, attribute_value, standalone};
use crate::{Prefixes, Unread};

/// One level of an expression takes up to four elements.
pub(crate) const MOST_ELEMENT_LEVELS: usize = 4 * MOST_LEVELS + 8;

/// What an element inherits.
#[derive(Clone)]
struct Scope {
    /// Prefixes and their namespaces, the innermost last.
    namespaces: Vec<(String, String)>,
    base: Base,
    /// `xsd:string` for none.
    language: Term,
}

/// What to restore after an element that changed its scope.
struct Outer {
    namespaces: usize,
    base: Option<Base>,
    language: Term,
}

pub(super) fn parse(source: Source, base: Base, nodes: &Nodes) -> Parsed<(Prefixes, Vec<Part>)> {
    let document = Document::open(source)?;
    let namespaces = vec![("xml".into(), elkhorn_model::ns::XML.into())];
    let outside = Scope { namespaces, base, language: Term::XSD_STRING };
    let (inside, root_name) = document.with_root(|root| {
        let mut scope = outside.clone();
        scope.enter(&root, nodes)?;
        let name = scope.expand(&root, root.name, nodes)?;
        Ok((scope, name))
    })?;
    let mut prefixes = Prefixes::default();
    inside.namespaces.iter().for_each(|(prefix, namespace)| prefixes.insert(prefix, namespace));

    let indent = document.indent().as_bytes();
    let starts_node =
        |line: &[u8]| matches!(line.strip_prefix(indent), Some([b'<', next, ..]) if !b"/!?".contains(next));
    // A document of one description needs no rdf:RDF around it.
    let parts = if Word::of(root_name) == Word::Rdf {
        document.children(starts_node, |elements| Parser::new(elements, &inside, nodes).chunk())?
    } else {
        document.whole(|elements| Parser::new(elements, &outside, nodes).chunk())?
    };
    Ok((prefixes, parts))
}

impl Scope {
    /// Takes in the element's `xmlns`, `xml:base` and `xml:lang`.
    fn enter(&mut self, element: &Element, nodes: &Nodes) -> Parsed<Outer> {
        let mut outer = Outer { namespaces: self.namespaces.len(), base: None, language: self.language };
        for attribute in element.attributes() {
            let (name, value) = attribute?;
            let value = || attribute_value(element, value);
            match name.split_once(':').unwrap_or((name, "")) {
                ("xmlns", prefix) => self.namespaces.push((prefix.into(), value()?.into())),
                ("xml", "base") => {
                    let inner = self.base.changed_to(&value()?);
                    outer.base.get_or_insert(std::mem::replace(&mut self.base, inner));
                }
                ("xml", "lang") => {
                    let language = value()?;
                    self.language =
                        if language.is_empty() { Term::XSD_STRING } else { nodes.name(Kind::Language, &language) };
                }
                _ => {}
            }
        }
        Ok(outer)
    }

    /// The IRI of an element's or attribute's name.
    fn expand(&self, element: &Element, name: &str, nodes: &Nodes) -> Parsed<Term> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        match self.namespaces.iter().rfind(|(known, _)| known == prefix).filter(|(_, iri)| !iri.is_empty()) {
            Some((_, namespace)) => Ok(nodes.iri(self.base.resolve(&[namespace, local].concat(), &mut String::new()))),
            None if prefix.is_empty() => element.fault(format!("the name {} has no namespace", quoted(name))),
            None => element.fault(format!("undeclared prefix {}", quoted(&name[..=prefix.len()]))),
        }
    }
}

/// The attributes of an element, with their values still escaped.
#[derive(Default)]
struct Attributes<'a> {
    /// Those of RDF/XML's own syntax.
    syntax: SmallVec<[(Word, &'a str); 2]>,
    properties: Vec<(Term, &'a str)>,
    /// Whether one of RDF's attributes lacks its prefix.
    has_unqualified: bool,
}

impl<'a> Attributes<'a> {
    fn take(&mut self, word: Word) -> Option<&'a str> {
        let position = self.syntax.iter().position(|&(other, _)| other == word)?;
        Some(self.syntax.swap_remove(position).1)
    }

    /// Refuses the attributes that were not taken.
    fn finish(&self, element: &Element, nodes: &Nodes) -> Parsed<()> {
        let name = |word: Word| nodes.text(word.term()).rsplit('#').next().unwrap_or_default();
        match self.syntax.first() {
            Some(&(word, _)) => element.fault(format!("<{}> cannot have rdf:{} here", element.name, name(word))),
            None => Ok(()),
        }
    }
}

struct Parser<'a> {
    elements: Elements<'a>,
    nodes: &'a Nodes,
    scope: Cow<'a, Scope>,
    part: PartBuilder,
    names: Spellings<'a>,
    references: Spellings<'a>,
    buffer: String,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(elements: Elements<'a>, scope: &'a Scope, nodes: &'a Nodes) -> Parser<'a> {
        Parser {
            elements,
            nodes,
            scope: Cow::Borrowed(scope),
            part: PartBuilder::default(),
            names: Spellings::new(),
            references: Spellings::new(),
            buffer: String::new(),
            depth: 0,
        }
    }

    fn chunk(mut self) -> Parsed<Part> {
        while let Some(element) = self.elements.next_top()? {
            self.node(&element)?;
        }
        Ok(self.part.finish())
    }

    #[inline]
    fn name(&mut self, element: &Element, name: &'a str) -> Parsed<Term> {
        match self.names.get(name) {
            Some(iri) => Ok(iri),
            None => Ok(self.names.insert(name, self.scope.expand(element, name, self.nodes)?)),
        }
    }

    fn reference(&mut self, element: &Element, escaped: &'a str) -> Parsed<Term> {
        if let Some(iri) = self.references.get(escaped) {
            return Ok(iri);
        }
        let iri = self.nodes.iri(self.scope.base.resolve(&attribute_value(element, escaped)?, &mut self.buffer));
        Ok(self.references.insert(escaped, iri))
    }

    /// The IRI of an `rdf:ID`. Old files repeat ids, and have some that are no XML names.
    fn fragment(&mut self, element: &Element, id: &str) -> Parsed<Term> {
        let reference = ["#", &attribute_value(element, id)?].concat();
        Ok(self.nodes.iri(self.scope.base.resolve(&reference, &mut self.buffer)))
    }

    fn label(&self, element: &Element, id: &str) -> Parsed<Term> {
        Ok(self.nodes.name(Kind::Anonymous, &attribute_value(element, id)?))
    }

    fn forget_spellings(&mut self, outer: &Outer) {
        if outer.base.is_some() || outer.namespaces < self.scope.namespaces.len() {
            self.names.forget();
            self.references.forget();
        }
    }

    /// Runs `read` on an element's name and attributes, in its scope. `None` if the element is left unread.
    #[inline]
    fn in_scope<T>(
        &mut self,
        element: &Element<'a>,
        read: impl FnOnce(&mut Self, Term, &mut Attributes<'a>) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.depth += 1;
        if self.depth > MOST_ELEMENT_LEVELS {
            return Err(Fault::too_deep(Some(element.offset)));
        }
        let (mut written, mut outer) = (SmallVec::<[(&str, &str); 2]>::new(), None);
        for attribute in element.attributes() {
            let (name, value) = attribute?;
            if !name.starts_with("xml") {
                written.push((name, value));
            } else if outer.is_none() {
                let entered = self.scope.to_mut().enter(element, self.nodes)?;
                self.forget_spellings(&entered);
                outer = Some(entered);
            }
        }
        let (name, mut attributes) = (self.name(element, element.name)?, Attributes::default());
        for &(name, value) in &written {
            self.sort_attribute(element, name, value, &mut attributes)?;
        }
        let result = if attributes.has_unqualified {
            self.elements.markup(element, MOST_ELEMENT_LEVELS)?;
            None
        } else {
            Some(read(self, name, &mut attributes)?)
        };
        if let Some(outer) = outer {
            self.forget_spellings(&outer);
            let scope = self.scope.to_mut();
            scope.namespaces.truncate(outer.namespaces);
            scope.language = outer.language;
            if let Some(base) = outer.base {
                scope.base = base;
            }
        }
        self.depth -= 1;
        Ok(result)
    }

    #[inline]
    fn sort_attribute(
        &mut self,
        element: &Element,
        name: &'a str,
        value: &'a str,
        sorted: &mut Attributes<'a>,
    ) -> Parsed<()> {
        use Word::*;
        if !name.bytes().any(|byte| byte == b':') {
            // The specification of 2004 tolerates these and the OWL API ignores them, so the meaning is in doubt.
            let is_rdf = ["about", "ID", "nodeID", "resource", "datatype", "parseType", "type"].contains(&name);
            sorted.has_unqualified |= is_rdf;
            let (kind, reason) = if is_rdf {
                ("XML element", "an attribute lacks its prefix \"rdf:\"")
            } else {
                ("XML attribute", "it has no namespace")
            };
            self.part.leave_unread(Unread { kind, reason, text: format!("<{} {name}=\"{value}\">", element.name) });
            return Ok(());
        }
        let iri = self.name(element, name)?;
        match Word::of(iri) {
            word @ (About | Id | NodeId | Resource | DatatypeAttribute | ParseType) => {
                sorted.syntax.push((word, value))
            }
            _ => sorted.properties.push((iri, value)),
        }
        Ok(())
    }

    fn property_attributes(&mut self, element: &Element, attributes: &Attributes<'a>) -> Parsed<()> {
        for &(predicate, value) in &attributes.properties {
            let object = match Word::of(predicate) {
                Word::Type => Object::Iri(self.reference(element, value)?),
                _ => self.part.literal(&attribute_value(element, value)?, self.scope.language),
            };
            self.part.add(predicate, object);
        }
        Ok(())
    }

    fn node(&mut self, element: &Element<'a>) -> Parsed<Object> {
        let node = self.in_scope(element, |parser, name, attributes| {
            let subject = if let Some(reference) = attributes.take(Word::About) {
                Subject::Iri(parser.reference(element, reference)?)
            } else if let Some(id) = attributes.take(Word::Id) {
                Subject::Iri(parser.fragment(element, id)?)
            } else if let Some(id) = attributes.take(Word::NodeId) {
                Subject::Labelled(parser.label(element, id)?)
            } else {
                Subject::Nested
            };
            attributes.finish(element, parser.nodes)?;
            let opening = parser.part.open();
            match Word::of(name) {
                Word::Description => {}
                Word::Rdf => return element.fault("rdf:RDF can only be the root; were two files joined?"),
                _ => parser.part.add(Word::Type.term(), Object::Iri(name)),
            }
            parser.property_attributes(element, attributes)?;
            parser.properties(element)?;
            Ok(parser.part.close(opening, subject))
        })?;
        Ok(node.unwrap_or_else(|| self.part.close(self.part.open(), Subject::Nested)))
    }

    fn properties(&mut self, parent: &Element<'a>) -> Parsed<()> {
        while let Some(element) = self.elements.child(parent)? {
            self.in_scope(&element, |parser, predicate, attributes| {
                // RDF's reification means nothing in OWL. One triple of it is enough to have it reported.
                if let Some(id) = attributes.take(Word::Id) {
                    let (statement, opening) = (parser.fragment(&element, id)?, parser.part.open());
                    parser.part.add(Word::Type.term(), Object::Iri(Word::Statement.term()));
                    parser.part.close(opening, Subject::Iri(statement));
                }
                let object = parser.object(&element, attributes)?;
                parser.part.add(predicate, object);
                attributes.finish(&element, parser.nodes)
            })?;
        }
        Ok(())
    }

    /// The value of a property element.
    fn object(&mut self, element: &Element<'a>, attributes: &mut Attributes<'a>) -> Parsed<Object> {
        let subject = if let Some(reference) = attributes.take(Word::Resource) {
            Subject::Iri(self.reference(element, reference)?)
        } else if let Some(id) = attributes.take(Word::NodeId) {
            Subject::Labelled(self.label(element, id)?)
        } else if !attributes.properties.is_empty() {
            Subject::Nested
        } else if let Some(parse_type) = attributes.take(Word::ParseType) {
            return self.of_parse_type(element, &attribute_value(element, parse_type)?);
        } else if let Some(datatype) = attributes.take(Word::DatatypeAttribute) {
            let datatype = self.reference(element, datatype)?;
            return self.typed_literal(element, datatype);
        } else {
            return match self.elements.inside(element)? {
                Inside::Text(text) => Ok(self.part.literal(&text, self.scope.language)),
                Inside::Child(child) => {
                    let node = self.node(&child)?;
                    self.elements.end(element).map(|()| node)
                }
            };
        };
        let opening = self.part.open();
        self.property_attributes(element, attributes)?;
        self.elements.end(element)?;
        Ok(self.part.close(opening, subject))
    }

    fn of_parse_type(&mut self, element: &Element<'a>, parse_type: &str) -> Parsed<Object> {
        let opening = self.part.open();
        match parse_type {
            "Resource" => self.properties(element).map(|()| self.part.close(opening, Subject::Nested)),
            "Collection" => {
                while let Some(child) = self.elements.child(element)? {
                    let member = self.node(&child)?;
                    self.part.add(Word::First.term(), member);
                }
                Ok(self.part.close(opening, Subject::List))
            }
            // RDF/XML takes any other for "Literal", but it is more likely a slip that hides axioms.
            _ => {
                if parse_type != "Literal" {
                    let text = format!("<{} rdf:parseType=\"{parse_type}\">", element.name);
                    let reason = "its parseType is not Collection, Resource or Literal, so it was read as text";
                    self.part.leave_unread(Unread { kind: "XML element", reason, text });
                }
                let (markup, _) = self.elements.markup(element, MOST_ELEMENT_LEVELS)?;
                let markup = self.standalone(element, &markup)?;
                Ok(self.part.literal(&markup, Word::XmlLiteral.term()))
            }
        }
    }

    fn standalone(&self, element: &Element, markup: &str) -> Parsed<String> {
        let namespace =
            |prefix: &str| Some(self.scope.namespaces.iter().rfind(|(known, _)| known == prefix)?.1.as_str());
        standalone(markup, namespace).or_else(|cause| element.fault(format!("in this XML literal: {cause}")))
    }

    fn typed_literal(&mut self, element: &Element<'a>, datatype: Term) -> Parsed<Object> {
        let (text, tag) = match Word::of(datatype) {
            Word::XmlLiteral => match self.elements.text_or_markup(element, MOST_ELEMENT_LEVELS)? {
                (markup, true) => (self.standalone(element, &markup)?.into(), datatype),
                (text, false) => (text, datatype),
            },
            Word::LangString | Word::PlainLiteral if self.scope.language != Term::XSD_STRING => {
                (self.elements.text(element)?, self.scope.language)
            }
            _ => (self.elements.text(element)?, datatype),
        };
        Ok(self.part.literal(&text, tag))
    }
}
