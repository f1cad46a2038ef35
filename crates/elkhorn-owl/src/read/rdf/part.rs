//! The triples of one chunk, grouped by subject as the file has them.

use std::hash::BuildHasher;
use std::ops::Range;

use elkhorn_model::Term;

use super::vocabulary::Word;
use crate::Unread;

/// A node, as its part refers to it.
#[derive(Clone, Copy)]
pub(super) enum Object {
    Iri(Term),
    /// A blank node with a label, which any part may mention.
    Labelled(Term),
    /// A blank node without one, by the position of its description.
    Nested(u32),
    Literal(u32),
}

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Iri(Term),
    Labelled(Term),
    Nested,
    /// A whole collection, with an `rdf:first` for each member.
    List,
}

#[derive(Clone, Copy)]
pub(super) struct Property {
    pub predicate: Term,
    pub object: Object,
}

#[derive(Default)]
pub(super) struct Part {
    /// Each subject, and where its properties end.
    descriptions: Vec<(Subject, u32)>,
    pub properties: Vec<Property>,
    /// Where the text of each literal ends, and its datatype or language.
    literals: Vec<(usize, Term)>,
    text: String,
    pub unread: Vec<Unread>,
}

impl Part {
    pub fn description_count(&self) -> u32 {
        self.descriptions.len() as u32
    }

    /// The subject, and the positions of its properties.
    #[inline]
    pub fn description(&self, position: u32) -> (Subject, Range<u32>) {
        let start = position.checked_sub(1).map_or(0, |before| self.descriptions[before as usize].1);
        let (subject, end) = self.descriptions[position as usize];
        (subject, start..end)
    }

    pub fn literal(&self, position: u32) -> (&str, Term) {
        let start = position.checked_sub(1).map_or(0, |before| self.literals[before as usize].0);
        let (end, tag) = self.literals[position as usize];
        (&self.text[start..end], tag)
    }
}

/// Marks the start of a description that is still open.
#[derive(Clone, Copy)]
pub(super) struct Opening(usize);

/// Fills a part for a parser. Descriptions may nest.
#[derive(Default)]
pub(super) struct PartBuilder {
    part: Part,
    open: Vec<Property>,
}

impl PartBuilder {
    pub fn open(&self) -> Opening {
        Opening(self.open.len())
    }

    /// Adds a triple to the innermost open description.
    #[inline]
    pub fn add(&mut self, predicate: Term, object: Object) {
        self.open.push(Property { predicate, object });
    }

    #[inline]
    pub fn close(&mut self, Opening(start): Opening, subject: Subject) -> Object {
        let is_empty = start == self.open.len();
        let node = match subject {
            Subject::Iri(iri) => Object::Iri(iri),
            Subject::Labelled(label) => Object::Labelled(label),
            Subject::List if is_empty => Object::Iri(Word::Nil.term()),
            Subject::Nested | Subject::List => Object::Nested(self.part.description_count()),
        };
        if !is_empty || matches!(subject, Subject::Nested) {
            self.part.properties.extend(self.open.drain(start..));
            self.part.descriptions.push((subject, self.part.properties.len() as u32));
        }
        node
    }

    /// `tag` is a datatype or a language.
    pub fn literal(&mut self, text: &str, tag: Term) -> Object {
        self.part.text.push_str(text);
        self.part.literals.push((self.part.text.len(), tag));
        Object::Literal(self.part.literals.len() as u32 - 1)
    }

    pub fn leave_unread(&mut self, unread: Unread) {
        self.part.unread.push(unread);
    }

    pub fn finish(mut self) -> Part {
        self.part.descriptions.shrink_to_fit();
        self.part.properties.shrink_to_fit();
        self.part.literals.shrink_to_fit();
        self.part.text.shrink_to_fit();
        self.part
    }
}

/// IRIs as they were last spelt. Most recur at once, and this spares their expansion and look-up.
pub(super) struct Spellings<'a> {
    slots: Vec<(&'a str, u32, Term)>,
    /// Only the slots of this generation count.
    generation: u32,
}

impl<'a> Spellings<'a> {
    pub fn new() -> Spellings<'a> {
        Spellings { slots: vec![("", 0, Term::THING); 512], generation: 1 }
    }

    #[inline]
    fn slot(&self, spelling: &str) -> usize {
        foldhash::fast::FixedState::default().hash_one(spelling) as usize & (self.slots.len() - 1)
    }

    #[inline]
    pub fn get(&self, spelling: &str) -> Option<Term> {
        let (known, generation, iri) = self.slots[self.slot(spelling)];
        (generation == self.generation && known == spelling).then_some(iri)
    }

    pub fn insert(&mut self, spelling: &'a str, iri: Term) -> Term {
        let slot = self.slot(spelling);
        self.slots[slot] = (spelling, self.generation, iri);
        iri
    }

    /// For when a prefix or the base has changed.
    pub fn forget(&mut self) {
        self.generation += 1;
    }
}
