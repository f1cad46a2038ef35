//! The state of the mapping: which triples are used, and how far shared nodes have expanded.

use std::sync::atomic::{
    AtomicBool, AtomicU32, AtomicUsize,
    Ordering::{Acquire, Relaxed, Release},
};

use elkhorn_model::{Kind, Sort, Term, Terms};
use foldhash::HashMap;
use rayon::prelude::*;

use super::graph::{Graph, Node, Place};
use super::types::Types;
use super::vocabulary::Word;
use crate::error::Fault;
use crate::read::{MOST_LEVELS, Reading};

/// Shared blank nodes can make a small graph stand for a huge expression. This many nodes are allowed, and a hundred
/// for each triple.
const MOST_EXPANDED: usize = 10_000_000;

/// A triple by its subject, its predicate and the term of its object.
pub(super) type Statement = (Node, Term, Term);

/// What the mappers of one graph share.
pub(super) struct Mapping<'a> {
    pub graph: &'a Graph,
    pub types: &'a Types,
    pub reading: Reading<'a>,
    /// The `owl:Annotation` nodes, by the triple that each annotates.
    pub annotation_nodes: HashMap<Statement, Node>,
    /// For each triple of each part, whether it is part of something that was read.
    used: Vec<Box<[AtomicBool]>>,
    /// The class of each IRI that has been one, which spares a look-up by its text.
    classes: Vec<AtomicU32>,
    expanded: AtomicUsize,
    most_expanded: usize,
}

impl<'a> Mapping<'a> {
    pub fn new(graph: &'a Graph, types: &'a Types, reading: Reading<'a>) -> Mapping<'a> {
        let flags = |count| (0..count).map(|_| AtomicBool::new(false)).collect();
        let triples: usize = graph.parts.iter().map(|part| part.properties.len()).sum();
        Mapping {
            graph,
            types,
            reading,
            annotation_nodes: HashMap::default(),
            used: graph.parts.par_iter().map(|part| flags(part.properties.len())).collect(),
            classes: (0..graph.nodes.bound()).map(|_| AtomicU32::new(Term::THING.0)).collect(),
            expanded: AtomicUsize::new(0),
            most_expanded: MOST_EXPANDED + 100 * triples,
        }
    }

    #[inline]
    pub fn is_used(&self, triple: Place) -> bool {
        self.used[triple.part as usize][triple.position as usize].load(Relaxed)
    }

    pub fn has_unused(&self, part: u32) -> bool {
        self.used[part as usize].iter().any(|used| !used.load(Relaxed))
    }

    #[inline]
    pub fn mark_used(&self, triple: Place) {
        self.used[triple.part as usize][triple.position as usize].store(true, Relaxed);
    }
}

/// An expression, with its size and height written out.
#[derive(Clone, Copy)]
struct Known {
    term: Term,
    size: usize,
    height: usize,
}

/// Reads the nodes of one part, and whatever they refer to. Its methods give `None` for a node that is not what they
/// look for.
pub(super) struct Mapper<'a> {
    pub mapping: &'a Mapping<'a>,
    pub graph: &'a Graph,
    pub types: &'a Types,
    pub terms: &'a Terms,
    /// The triples of what is being read. They are used only if that turns out well.
    pub taken: Vec<Place>,
    /// Labelled nodes, by what each is read as. `None` while it is being read, which stops cycles.
    known: HashMap<(Node, Sort), Option<Known>>,
    properties: HashMap<(Term, Kind), Term>,
    depth: usize,
    deepest: usize,
    /// The size of all that was read, and how much of it the mapping has been told.
    expanded: usize,
    reported: usize,
    /// A limit that was exceeded.
    pub fault: Option<Fault>,
}

impl<'a> Mapper<'a> {
    pub fn new(mapping: &'a Mapping<'a>) -> Mapper<'a> {
        Mapper {
            mapping,
            graph: mapping.graph,
            types: mapping.types,
            terms: mapping.reading.terms,
            taken: Vec::new(),
            known: HashMap::default(),
            properties: HashMap::default(),
            depth: 0,
            deepest: 0,
            expanded: 0,
            reported: 0,
            fault: None,
        }
    }

    /// Runs `read`. The triples that it takes count as used if it gives something.
    #[inline]
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.taken.len();
        let result = read(self);
        if result.is_some() {
            self.taken[start..].iter().for_each(|&triple| self.mapping.mark_used(triple));
        }
        self.taken.truncate(start);
        result
    }

    /// The object of the one such triple.
    #[inline]
    pub fn take(&mut self, subject: Node, predicate: Word) -> Option<Node> {
        let start = self.taken.len();
        let object = self.graph.only_with(subject, predicate, &mut |triple| self.taken.push(triple));
        if object.is_none() {
            self.taken.truncate(start);
        }
        object
    }

    pub fn list(&mut self, node: Node, mut member: impl FnMut(&mut Self, Node) -> Option<Term>) -> Option<Vec<Term>> {
        let members = self.graph.list(node, &mut |triple| self.taken.push(triple))?;
        self.expanded += members.len();
        self.check_size();
        members.into_iter().map(|node| member(self, node)).collect::<Option<_>>().filter(|_| self.fault.is_none())
    }

    pub fn named(&mut self, node: Node, kind: Kind) -> Option<Term> {
        let (iri, terms, nodes) = (node.iri()?, self.terms, &self.graph.nodes);
        let intern = || terms.name(kind, nodes.text(iri));
        Some(match kind {
            Kind::Class => {
                let slot = &self.mapping.classes[iri.index()];
                // Acquiring the id also makes its term readable.
                match Term(slot.load(Acquire)) {
                    Term::THING => {
                        let class = intern();
                        slot.store(class.0, Release);
                        class
                    }
                    class => class,
                }
            }
            Kind::Iri | Kind::NamedIndividual => intern(),
            _ => *self.properties.entry((iri, kind)).or_insert_with(intern),
        })
    }

    /// An IRI, an anonymous individual or a literal.
    pub fn value(&mut self, node: Node) -> Term {
        let nodes = &self.graph.nodes;
        match node {
            Node::Iri(iri) => self.terms.name(Kind::Iri, nodes.text(iri)),
            Node::Labelled(label) => self.mapping.reading.anonymous(nodes.text(label)),
            Node::Nested(description) => self.mapping.reading.anonymous(&self.graph.made_up_label(description)),
            Node::Literal(place) => match self.graph.literal(place) {
                (text, Term::XSD_STRING) => self.terms.string(text),
                (text, tag) if nodes.kind(tag) == Some(Kind::Language) => self.terms.tagged(text, nodes.text(tag)),
                (text, tag) => self.terms.literal(text, self.terms.name(Kind::Datatype, nodes.text(tag))),
            },
        }
    }

    /// Reads a blank node, within the limits on nesting and size.
    #[inline]
    pub fn nested(
        &mut self,
        node: Node,
        sort: Sort,
        read: impl FnOnce(&mut Self, Node) -> Option<Term>,
    ) -> Option<Term> {
        let is_shared = !matches!(node, Node::Nested(_));
        let known = match is_shared.then(|| self.known.get(&(node, sort))).flatten() {
            _ if self.fault.is_some() => return None,
            Some(&known) => known.inspect(|known| self.expanded += known.size),
            None if self.depth >= MOST_LEVELS => Some(Known { term: Term::THING, size: 0, height: 1 }),
            None if is_shared => {
                self.known.insert((node, sort), None);
                let known = self.measure(|mapper| read(mapper, node));
                self.known.insert((node, sort), known);
                known
            }
            None => self.measure(|mapper| read(mapper, node)),
        }?;
        self.deepest = self.deepest.max(self.depth + known.height);
        if self.deepest > MOST_LEVELS {
            self.fault = Some(Fault::too_deep(None));
        }
        self.check_size();
        Some(known.term).filter(|_| self.fault.is_none())
    }

    #[inline]
    fn measure(&mut self, read: impl FnOnce(&mut Self) -> Option<Term>) -> Option<Known> {
        self.depth += 1;
        let (expanded, deepest) = (self.expanded, std::mem::replace(&mut self.deepest, self.depth));
        self.expanded += 1;
        let term = self.attempt(read);
        self.depth -= 1;
        let height = std::mem::replace(&mut self.deepest, deepest) - self.depth;
        term.map(|term| Known { term, size: self.expanded - expanded, height })
    }

    #[inline]
    fn check_size(&mut self) {
        const STEP: usize = 1 << 12;
        let more = self.expanded - self.reported;
        if more >= STEP {
            self.reported = self.expanded;
            if self.mapping.expanded.fetch_add(more, Relaxed) + more > self.mapping.most_expanded {
                self.fault = Some(Fault::anywhere("shared blank nodes expand to expressions over the size limit"));
            }
        }
    }
}
