//! The triples of one document, indexed by subject.

use elkhorn_model::{Kind, Table, Term};
use rayon::prelude::*;

use super::part::{Object, Part, Property, Subject};
use super::vocabulary::{Nodes, Word};
use crate::Header;

/// A description, a triple or a literal: its part, and its position there.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub part: u32,
    pub position: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Iri(Term),
    Labelled(Term),
    Nested(Place),
    Literal(Place),
}

impl Node {
    #[inline]
    pub fn word(self) -> Word {
        if let Node::Iri(iri) = self { Word::of(iri) } else { Word::Other }
    }

    pub fn iri(self) -> Option<Term> {
        if let Node::Iri(iri) = self { Some(iri) } else { None }
    }

    pub fn is_blank(self) -> bool {
        matches!(self, Node::Labelled(_) | Node::Nested(_))
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Node::Literal(_))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub subject: Node,
    pub predicate: Term,
    pub object: Node,
    pub place: Place,
}

impl Triple {
    /// That of the predicate.
    #[inline]
    pub fn word(&self) -> Word {
        Word::of(self.predicate)
    }

    /// The built-in type that it gives its subject, if any.
    #[inline]
    pub fn type_word(&self) -> Word {
        if self.word() == Word::Type { self.object.word() } else { Word::Other }
    }
}

/// A triple may be in it twice.
pub(crate) struct Graph {
    pub(super) nodes: Nodes,
    pub(super) parts: Vec<Part>,
    /// The descriptions of each IRI and label.
    by_subject: Table<Place>,
    /// The number of descriptions before each part.
    before: Vec<usize>,
    /// The node that stands for the ontology.
    pub(super) ontology: Option<Node>,
    /// The number of the document.
    pub(super) scope: usize,
    imports: Vec<Node>,
}

impl Graph {
    pub(super) fn new(nodes: Nodes, parts: Vec<Part>, scope: usize) -> Graph {
        let numbered: Vec<(u32, &Part)> = (0..).zip(&parts).collect();
        let by_subject = Table::group(nodes.bound(), &numbered, |&(number, part), pairs| {
            for position in 0..part.description_count() {
                if let (Subject::Iri(subject) | Subject::Labelled(subject), _) = part.description(position) {
                    pairs.add(subject.0, Place { part: number, position });
                }
            }
        });
        let (mut before, mut count) = (Vec::new(), 0);
        for part in &parts {
            before.push(count);
            count += part.description_count() as usize;
        }
        let mut graph = Graph { nodes, parts, by_subject, before, ontology: None, scope, imports: Vec::new() };
        graph.find_ontology();
        graph
    }

    fn find_ontology(&mut self) {
        let found = self.filter(|triple| triple.word() == Word::Imports || triple.type_word() == Word::Ontology);
        let (imports, typed): (Vec<Triple>, _) = found.into_iter().partition(|triple| triple.word() == Word::Imports);
        let mut candidates: Vec<Node> = typed.iter().map(|triple| triple.subject).collect();
        if candidates.len() > 1 {
            // Other ontologies are typed too where they are imported or are a prior version.
            let typed: foldhash::HashSet<Node> = candidates.iter().copied().collect();
            let mentions = self.filter(|triple| triple.object != triple.subject && typed.contains(&triple.object));
            let mentioned: foldhash::HashSet<Node> = mentions.iter().map(|triple| triple.object).collect();
            candidates.sort_by_key(|node| (mentioned.contains(node), node.is_blank(), self.text(*node)));
        }
        self.ontology = candidates.first().copied();
        self.imports = imports.iter().map(|triple| triple.object).collect();
    }

    /// Without prefixes and annotations.
    pub(super) fn header(&self) -> Header {
        let iri = |node: Node| node.iri().map(|iri| self.nodes.text(iri).to_string());
        let mut imports: Vec<String> = self.imports.iter().map(|&node| self.text(node).to_string()).collect();
        imports.dedup();
        Header {
            iri: self.ontology.and_then(iri),
            version: self.ontology.and_then(|node| self.only(node, Word::VersionIri)).and_then(iri),
            imports,
            ..Header::default()
        }
    }

    /// The numbers of the parts.
    pub(super) fn par_parts(&self) -> impl IndexedParallelIterator<Item = u32> + use<> {
        (0..self.parts.len() as u32).into_par_iter().with_max_len(8)
    }

    /// The triples that `keeps` accepts, in the order of the file.
    pub(super) fn filter(&self, keeps: impl Fn(&Triple) -> bool + Sync) -> Vec<Triple> {
        let of_part = |part| {
            let mut found = Vec::new();
            self.for_each_triple(part, |triple| found.extend(keeps(&triple).then_some(triple)));
            found
        };
        self.par_parts().flat_map_iter(of_part).collect()
    }

    pub(super) fn descriptions(&self, part: u32) -> impl DoubleEndedIterator<Item = Place> + use<> {
        (0..self.parts[part as usize].description_count()).map(move |position| Place { part, position })
    }

    #[inline]
    pub(super) fn for_each_triple(&self, part: u32, mut visit: impl FnMut(Triple)) {
        for description in self.descriptions(part) {
            self.triples(description).for_each(&mut visit);
        }
    }

    #[inline]
    pub(super) fn triples(&self, description: Place) -> impl Iterator<Item = Triple> + Clone {
        let (number, part) = (description.part, &self.parts[description.part as usize]);
        let (subject, positions) = part.description(description.position);
        let subject = match subject {
            Subject::Iri(iri) => Node::Iri(iri),
            Subject::Labelled(label) => Node::Labelled(label),
            Subject::Nested | Subject::List => Node::Nested(description),
        };
        positions.map(move |position| {
            let Property { predicate, object } = part.properties[position as usize];
            let object = match object {
                Object::Iri(iri) => Node::Iri(iri),
                Object::Labelled(label) => Node::Labelled(label),
                Object::Nested(position) => Node::Nested(Place { part: number, position }),
                Object::Literal(position) => Node::Literal(Place { part: number, position }),
            };
            Triple { subject, predicate, object, place: Place { part: number, position } }
        })
    }

    /// Calls `visit` on each triple with this subject.
    #[inline]
    pub(super) fn about(&self, subject: Node, mut visit: impl FnMut(Triple)) {
        let descriptions = match &subject {
            Node::Iri(term) | Node::Labelled(term) => self.by_subject.get(term.0),
            Node::Nested(description) => std::slice::from_ref(description),
            Node::Literal(_) => &[],
        };
        for &description in descriptions {
            self.triples(description).for_each(&mut visit);
        }
    }

    pub(super) fn has(&self, subject: Node, accepts: impl Fn(&Triple) -> bool) -> bool {
        let mut found = false;
        self.about(subject, |triple| found |= accepts(&triple));
        found
    }

    /// The object of this subject and predicate, if there is exactly one.
    pub(super) fn only(&self, subject: Node, predicate: Word) -> Option<Node> {
        self.only_with(subject, predicate, &mut |_| {})
    }

    /// The same, telling `seen` the triples that say so.
    #[inline]
    pub(super) fn only_with(&self, subject: Node, predicate: Word, seen: &mut impl FnMut(Place)) -> Option<Node> {
        let (mut first, mut agree) = (None, true);
        self.about(subject, |triple| {
            if triple.predicate == predicate.term() {
                agree &= first.is_none_or(|first| self.is_same(first, triple.object));
                first = Some(triple.object);
                seen(triple.place);
            }
        });
        first.filter(|_| agree)
    }

    pub(super) fn is_same(&self, a: Node, b: Node) -> bool {
        a == b || matches!((a, b), (Node::Literal(a), Node::Literal(b)) if self.literal(a) == self.literal(b))
    }

    /// The members of a list, unless it is broken, forked or cyclic. `seen` is told its triples.
    pub(super) fn list(&self, mut node: Node, seen: &mut impl FnMut(Place)) -> Option<Vec<Node>> {
        let (mut members, mut landmark) = (Vec::new(), node);
        while node.word() != Word::Nil {
            if let Node::Nested(description) = node
                && let (Subject::List, _) = self.parts[description.part as usize].description(description.position)
            {
                members.extend(self.triples(description).inspect(|cell| seen(cell.place)).map(|cell| cell.object));
                break;
            }
            members.push(self.only_with(node, Word::First, seen)?);
            node = self.only_with(node, Word::Rest, seen).filter(|&next| next != landmark)?;
            // Brent's way to find a cycle without a set.
            if members.len().is_power_of_two() {
                landmark = node;
            }
        }
        Some(members)
    }

    pub(super) fn first_member(&self, list: Node) -> Option<Node> {
        let mut first = None;
        self.about(list, |triple| first = first.or((triple.word() == Word::First).then_some(triple.object)));
        first
    }

    /// The text, and the datatype or language.
    pub(super) fn literal(&self, place: Place) -> (&str, Term) {
        self.parts[place.part as usize].literal(place.position)
    }

    /// The IRI, the label or the text of a literal.
    pub(super) fn text(&self, node: Node) -> &str {
        match node {
            Node::Iri(term) | Node::Labelled(term) => self.nodes.text(term),
            Node::Literal(place) => self.literal(place).0,
            Node::Nested(_) => "",
        }
    }

    /// A label for a nested node that no other node has, and that does not depend on the chunks.
    pub(super) fn made_up_label(&self, description: Place) -> String {
        let number = self.before[description.part as usize] + description.position as usize;
        let mut label = format!("anonymous-node-number-{number}");
        while self.nodes.has_name(Kind::Anonymous, &label) {
            label.push('-');
        }
        label
    }
}
