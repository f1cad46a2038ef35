//! A graph as the elements of RDF/XML. Each element starts its own line.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io;

use elkhorn_model::{Kind, Term, View, ns};

use super::graph::{Graph, Node, TYPE};
use super::namespaces::Namespaces;
use crate::spelling::{literal_tag, node_id};
use crate::write::xml::{MOST_INDENTS, attribute, escape, iri_attribute, new_line};

/// The types that name a subject's element.
const ELEMENT_TYPES: [&str; 12] = [
    "owl:Class",
    "owl:Restriction",
    "owl:Axiom",
    "owl:ObjectProperty",
    "owl:DatatypeProperty",
    "owl:AnnotationProperty",
    "owl:NamedIndividual",
    "owl:Ontology",
    "owl:Annotation",
    "owl:Thing",
    "owl:Nothing",
    "rdfs:Datatype",
];

pub struct Elements<'a> {
    graph: &'a Graph<'a>,
    namespaces: &'a Namespaces,

    out: &'a mut String,
    /// The blank nodes that were referred to by id. They follow the element that is being written.
    deferred: VecDeque<usize>,
    is_written: Vec<bool>,
}

fn expand(word: &str) -> (&'static str, &str) {
    match word.split_once(':').unwrap_or_default() {
        ("owl", local) => (ns::OWL, local),
        ("rdfs", local) => (ns::RDFS, local),
        ("swrl", local) => (ns::SWRL, local),
        (_, local) => (ns::RDF, local),
    }
}

impl<'a> Elements<'a> {
    pub fn new(graph: &'a Graph, namespaces: &'a Namespaces, out: &'a mut String) -> Elements<'a> {
        let is_written = vec![false; graph.subjects.len()];
        Elements { graph, namespaces, out, deferred: VecDeque::new(), is_written }
    }

    /// The element of a subject, and those of the blank nodes that it refers to by id.
    pub fn subject(&mut self, place: usize) -> io::Result<()> {
        self.description(place, 1)?;
        while let Some(next) = self.deferred.pop_front() {
            if !self.is_written[next] {
                self.description(next, 1)?;
            }
        }
        Ok(())
    }

    /// It has an element even if it has no triple.
    pub fn named(&mut self, name: Term) -> io::Result<()> {
        match self.graph.place_of(name) {
            Some(place) => self.subject(place),
            None => self.mention(Node::Term(name), 1),
        }
    }

    /// In the OWL API's order, which is that of the ids as text.
    pub fn roots(&mut self) -> io::Result<()> {
        let is_due = |&root: &usize| !self.is_written[root] || self.can_be_repeated(root);
        let mut roots: Vec<usize> = self.graph.roots().filter(is_due).collect();
        let digits = |&root: &usize| self.graph.subjects[root].number.checked_ilog10();
        if roots.first().map(digits) != roots.last().map(digits) {
            roots.sort_by_cached_key(|&root| self.graph.subjects[root].number.to_string());
        }
        roots.into_iter().try_for_each(|root| self.subject(root))
    }

    /// The OWL API repeats the roots after each member of an equality. That must not say anything new.
    fn can_be_repeated(&self, root: usize) -> bool {
        self.graph.subjects[root].properties.iter().all(|&[_, object]| match object {
            Node::Blank(place) => self.graph.subjects[place].needs_id,
            other => other != Node::Word("owl:Annotation"),
        })
    }

    /// Whatever has not been written, such as a cycle of anonymous individuals.
    pub fn rest(&mut self) -> io::Result<()> {
        for (place, subject) in self.graph.subjects.iter().enumerate() {
            if !self.is_written[place] && !subject.properties.is_empty() && !subject.is_list {
                self.subject(place)?;
            }
        }
        Ok(())
    }

    pub fn text(&mut self) -> &mut String {
        self.out
    }

    fn word(&self, word: &'static str) -> Cow<'a, str> {
        if self.namespaces.has_usual_words {
            return word.into();
        }
        let (namespace, local) = expand(word);
        self.namespaces.qualified(namespace, local).into()
    }

    /// An attribute needs a prefix even in the default namespace.
    fn rdf_attribute(&self, word: &'static str) -> Cow<'a, str> {
        if self.namespaces.has_usual_words {
            word.into()
        } else {
            self.namespaces.prefixed(ns::RDF, expand(word).1).into()
        }
    }

    fn element_type(&self, [predicate, object]: [Node; 2]) -> Option<&'static str> {
        match object {
            _ if predicate != TYPE => None,
            Node::Word(word) => ELEMENT_TYPES.contains(&word).then_some(word),
            Node::Term(Term::THING) => Some("owl:Thing"),
            Node::Term(Term::NOTHING) => Some("owl:Nothing"),
            _ => None,
        }
    }

    /// `by_iri` is the attribute for a node that has one.
    fn reference(&mut self, node: Node, by_iri: &'static str) -> io::Result<()> {
        let (terms, by_iri, by_id) = (self.graph.terms, self.rdf_attribute(by_iri), self.rdf_attribute("rdf:nodeID"));
        match node {
            Node::Blank(place) => attribute(&by_id, &format!("genid{}", self.graph.subjects[place].number), self.out),
            Node::Term(name) => match terms.view(name) {
                View::Name(Kind::Anonymous, id) => attribute(&by_id, &node_id(terms, id), self.out),
                _ => iri_attribute(&by_iri, terms.text(name), self.out),
            },
            Node::Word(word) => {
                let (namespace, local) = expand(word);
                self.out.extend([" ", &by_iri, "=\"", namespace, local, "\""]);
                Ok(())
            }
        }
    }

    fn open(&mut self, name: &str, depth: usize) {
        new_line(depth, self.out);
        self.out.extend(["<", name]);
    }

    fn close(&mut self, name: &str, depth: usize) {
        new_line(depth, self.out);
        self.out.extend(["</", name, ">"]);
    }

    fn description(&mut self, place: usize, depth: usize) -> io::Result<()> {
        let subject = &self.graph.subjects[place];
        self.is_written[place] = true;
        let mut types =
            subject.properties.iter().enumerate().filter_map(|(at, &pair)| Some((at, self.element_type(pair)?)));
        // The OWL API takes the last, and a hierarchy the first.
        let typed = if self.namespaces.default.is_some() { types.next_back() } else { types.next() };
        let (typed_at, word) = typed.unwrap_or((usize::MAX, "rdf:Description"));
        let name = self.word(word);
        self.open(&name, depth);
        let was_deferred = depth == 1 && subject.references > 0;
        if !matches!(subject.node, Node::Blank(_)) || subject.needs_id || was_deferred {
            self.reference(subject.node, "rdf:about")?;
        }
        let mut properties = subject.properties.iter().enumerate().filter(|&(at, _)| at != typed_at).peekable();
        if properties.peek().is_none() {
            self.out.push_str("/>");
            return Ok(());
        }
        self.out.push('>');
        properties.try_for_each(|(_, &[predicate, object])| self.property(predicate, object, depth + 1))?;
        self.close(&name, depth);
        Ok(())
    }

    /// The place of a blank node that is to be described at this depth. Any other is deferred.
    fn nested(&mut self, node: Node, depth: usize) -> Option<usize> {
        let Node::Blank(place) = node else { return None };
        if !self.graph.subjects[place].needs_id && depth < MOST_INDENTS {
            return Some(place);
        }
        self.deferred.extend((!self.graph.subjects[place].properties.is_empty()).then_some(place));
        None
    }

    fn mention(&mut self, node: Node, depth: usize) -> io::Result<()> {
        self.open(&self.word("rdf:Description"), depth);
        self.reference(node, "rdf:about").map(|()| self.out.push_str("/>"))
    }

    fn property(&mut self, predicate: Node, object: Node, depth: usize) -> io::Result<()> {
        let (graph, terms) = (self.graph, self.graph.terms);
        let name = match predicate {
            Node::Word(word) => self.word(word),
            Node::Term(property) => self.namespaces.element(terms, property)?,
            Node::Blank(_) => unreachable!("a predicate has a name"),
        };
        let literal = |node| match node {
            Node::Term(term) => match terms.view(term) {
                View::Literal(text, tag) => Some((text, tag)),
                _ => None,
            },
            _ => None,
        };
        let list = if let Node::Blank(place) = object { graph.members(place) } else { None };
        self.open(&name, depth);
        if let Some((text, tag)) = literal(object) {
            match literal_tag(terms, tag) {
                Some((Kind::Language, language)) => attribute("xml:lang", language, self.out)?,
                Some((_, datatype)) => iri_attribute(&self.rdf_attribute("rdf:datatype"), datatype, self.out)?,
                None => {}
            }
            self.out.push('>');
            escape(text, self.out)?;
            self.out.extend(["</", &name, ">"]);
            return Ok(());
        }
        // A collection cannot hold literals, so such a list is written cell by cell.
        if let Some(members) = list.filter(|members| members.clone().all(|member| literal(member).is_none())) {
            attribute(&self.rdf_attribute("rdf:parseType"), "Collection", self.out)?;
            self.out.push('>');
            for member in members {
                match self.nested(member, depth + 1) {
                    Some(place) => self.description(place, depth + 1)?,
                    None => self.mention(member, depth + 1)?,
                }
            }
        } else if let Some(place) = self.nested(object, depth + 1) {
            self.out.push('>');
            self.description(place, depth + 1)?;
        } else {
            return self.reference(object, "rdf:resource").map(|()| self.out.push_str("/>"));
        }
        self.close(&name, depth);
        Ok(())
    }
}
