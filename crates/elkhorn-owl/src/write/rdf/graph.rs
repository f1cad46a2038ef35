//! The triples of a few axioms, by subject and in the order in which they were made.

use elkhorn_model::{Term, Terms};
use foldhash::{HashMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    /// A built-in name with its prefix, such as `owl:Class`.
    Word(&'static str),
    /// A name or a literal.
    Term(Term),
    /// The place of a blank node among the subjects.
    Blank(usize),
}

pub const TYPE: Node = Node::Word("rdf:type");
pub const NIL: Node = Node::Word("rdf:nil");

pub struct Subject {
    pub node: Node,
    /// Each predicate with its object.
    pub properties: Vec<[Node; 2]>,
    /// The rest is for a blank node: its number in the file, and how many triples have it as their object.
    pub number: u32,
    pub references: u32,
    pub needs_id: bool,
    pub is_list: bool,
}

pub struct Graph<'t> {
    pub terms: &'t Terms,
    pub subjects: Vec<Subject>,
    /// The names of one IRI are one subject.
    named: HashMap<&'t str, usize>,
    /// An axiom with and without annotations has one triple.
    stated: HashSet<(usize, [Node; 2])>,
}

impl<'t> Graph<'t> {
    pub fn new(terms: &'t Terms) -> Graph<'t> {
        Graph { terms, subjects: Vec::new(), named: HashMap::default(), stated: HashSet::default() }
    }

    fn push(&mut self, node: Node, number: u32) -> usize {
        self.subjects.push(Subject {
            node,
            properties: Vec::new(),
            number,
            references: 0,
            needs_id: false,
            is_list: false,
        });
        self.subjects.len() - 1
    }

    pub fn blank(&mut self, number: u32) -> Node {
        Node::Blank(self.push(Node::Blank(self.subjects.len()), number))
    }

    pub fn place_of(&self, name: Term) -> Option<usize> {
        self.named.get(self.terms.text(name)).copied()
    }

    pub fn subject_mut(&mut self, node: Node) -> &mut Subject {
        let place = self.place(node);
        &mut self.subjects[place]
    }

    fn place(&mut self, subject: Node) -> usize {
        match subject {
            Node::Blank(place) => place,
            Node::Term(name) => self.place_of(name).unwrap_or_else(|| {
                self.named.insert(self.terms.text(name), self.subjects.len());
                self.push(subject, 0)
            }),
            Node::Word(word) => unreachable!("{word} is described nowhere"),
        }
    }

    /// For a node of our own making, which gets no triple twice.
    pub fn add(&mut self, subject: Node, predicate: Node, object: Node) {
        self.subject_mut(subject).properties.push([predicate, object]);
        if let Node::Blank(place) = object {
            self.subjects[place].references += 1;
        }
    }

    pub fn add_once(&mut self, subject: Node, predicate: Node, object: Node) {
        let place = self.place(subject);
        if self.stated.insert((place, [predicate, object])) {
            self.add(subject, predicate, object);
        }
    }

    /// The places of the blank nodes that have triples, and that no triple refers to.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        let is_root = |subject: &Subject| {
            matches!(subject.node, Node::Blank(_)) && subject.references == 0 && !subject.properties.is_empty()
        };
        (0..self.subjects.len()).filter(move |&place| is_root(&self.subjects[place]))
    }

    /// The members, if the blank node at this place starts a list of the type `rdf:List`.
    pub fn members(&self, place: usize) -> Option<impl Iterator<Item = Node> + Clone> {
        // A cell ends in its first member and its rest.
        let cell = |place: usize| self.subjects[place].properties.last_chunk().map(|[first, rest]| (first[1], rest[1]));
        let cells = std::iter::successors(cell(place), move |&(_, rest)| match rest {
            Node::Blank(next) => cell(next),
            _ => None,
        });
        self.subjects[place].is_list.then(|| cells.map(|(first, _)| first))
    }
}
