//! The store of names, literals and expressions. Equal terms get one id.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crossbeam::utils::CachePadded;
use parking_lot::{Mutex, MutexGuard};
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::node::{Node, Slot};
use crate::term::{BUILT_IN, Term, View};
use crate::term_set::TermSet;
use crate::{Kind, Op, Slots};

const ID_BLOCK: u32 = 1024;
const WRITERS: usize = 64;

/// Starts every name of our own. No reader lets it into an IRI.
const FRESH: char = '\0';

/// Any thread may add terms, and reading takes no lock.
pub struct Terms {
    nodes: Slots<Slot>,
    set: TermSet,
    /// Each thread takes ids in blocks, which keeps the terms of one axiom together in memory.
    blocks: Box<[CachePadded<Mutex<Range<u32>>>]>,
    next_block: AtomicU32,
    hasher: foldhash::fast::RandomState,
}

impl Default for Terms {
    fn default() -> Self {
        let terms = Terms {
            nodes: Slots::default(),
            set: TermSet::new(),
            blocks: (0..WRITERS).map(|_| CachePadded::default()).collect(),
            next_block: AtomicU32::new(0),
            hasher: foldhash::fast::RandomState::default(),
        };
        for (kind, namespace, local) in BUILT_IN {
            terms.name(kind, &[namespace, local].concat());
        }
        terms
    }
}

impl Terms {
    #[inline]
    fn hash(&self, view: View) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        let (tag, text, operands) = match view {
            View::Name(kind, text) => (kind as u32, text, &[][..]),
            View::Literal(text, tag) => (!tag.0, text, &[][..]),
            View::Compound(op, operands) => (op as u32, "", operands),
        };
        hasher.write_u32(tag);
        if operands.is_empty() {
            hasher.write(text.as_bytes());
        }
        operands.iter().for_each(|operand| hasher.write_u32(operand.0));
        hasher.finish()
    }

    fn intern(&self, view: View) -> Term {
        let (hash, is_same) = (self.hash(view), |term| self.view(term) == view);
        self.set.find(hash, is_same).unwrap_or_else(|| {
            let mut ids = self.free_ids();
            self.set.adding(|adder| adder.find_or_add(hash, is_same, || self.store(view, &mut ids)))
        })
    }

    #[inline]
    fn store(&self, view: View, ids: &mut Range<u32>) -> Term {
        let id = ids.next().expect("the block has an id left");
        self.nodes.at(id).0.get_or_init(|| Node::new(view));
        Term(id)
    }

    /// Interns a batch, with the cache misses of its look-ups overlapping. Unordered operands are sorted already.
    pub(crate) fn add_all(&self, views: &[View], mut added: impl FnMut(usize, Term)) {
        let hashes: Vec<u64> = views.iter().map(|&view| self.hash(view)).collect();
        let likely = self.set.likely(&hashes);
        self.prefetch(&likely);
        let mut new = Vec::with_capacity(views.len());
        for (position, (&view, &likely)) in views.iter().zip(&likely).enumerate() {
            match view {
                _ if likely != Term::THING && self.view(likely) == view => added(position, likely),
                View::Name(..) | View::Compound(Op::ObjectSomeValuesFrom | Op::ObjectIntersectionOf, _) => {
                    new.push(position)
                }
                // These may have another spelling.
                View::Literal(text, tag) => added(position, self.literal(text, tag)),
                View::Compound(op, operands) => added(position, self.compound(op, operands)),
            }
        }
        let mut rest = &new[..];
        while !rest.is_empty() {
            let mut ids = self.free_ids();
            let run = rest.split_off(..ids.len().min(rest.len())).unwrap_or_default();
            self.set.adding(|adder| {
                for &position in run {
                    let (view, hash) = (views[position], hashes[position]);
                    added(
                        position,
                        adder.find_or_add(hash, |term| self.view(term) == view, || self.store(view, &mut ids)),
                    );
                }
            });
        }
    }

    /// Draws terms into the cache, with the misses overlapping.
    pub fn prefetch(&self, terms: &[Term]) {
        terms.iter().for_each(|term| _ = std::hint::black_box(self.nodes.at(term.0).0.get().is_some()));
    }

    /// Makes room for about this many more terms. While the store grows, other threads must wait.
    pub fn reserve(&self, more: usize) {
        self.set.reserve_in_parallel(self.bound() + more);
    }

    /// This thread's block, which is not empty. The set has room for all its ids.
    fn free_ids(&self) -> MutexGuard<'_, Range<u32>> {
        let mut block = self.blocks[rayon::current_thread_index().unwrap_or(0) % WRITERS].lock();
        if block.is_empty() {
            let start = self.next_block.fetch_add(ID_BLOCK, Relaxed);
            *block = start..start + ID_BLOCK;
            self.set.reserve(block.end as usize);
        }
        block
    }

    /// Every id so far is below this.
    pub fn bound(&self) -> usize {
        self.next_block.load(Relaxed) as usize
    }

    /// All terms so far.
    pub fn par_iter(&self) -> impl ParallelIterator<Item = Term> {
        (0..self.bound() as u32).into_par_iter().filter(|&id| self.nodes.at(id).0.get().is_some()).map(Term)
    }

    pub fn name(&self, kind: Kind, text: &str) -> Term {
        self.intern(View::Name(kind, text))
    }

    /// Whether the store has this name. It is not added.
    pub fn has_name(&self, kind: Kind, text: &str) -> bool {
        let view = View::Name(kind, text);
        self.set.find(self.hash(view), |term| self.view(term) == view).is_some()
    }

    /// A name that no input can hold. The same `purpose` gives the same name.
    pub fn fresh(&self, kind: Kind, purpose: impl std::fmt::Display) -> Term {
        self.name(kind, &format!("{FRESH}{purpose}"))
    }

    pub fn is_fresh(&self, term: Term) -> bool {
        self.text(term).starts_with(FRESH)
    }

    /// `tag` is a datatype or a language.
    pub fn literal(&self, text: &str, tag: Term) -> Term {
        match text.rsplit_once('@').filter(|_| tag == Term::PLAIN_LITERAL) {
            Some((text, "")) => self.string(text),
            Some((text, language)) => self.tagged(text, language),
            None if tag == Term::PLAIN_LITERAL => self.string(text),
            None => self.intern(View::Literal(text, tag)),
        }
    }

    pub fn string(&self, text: &str) -> Term {
        self.intern(View::Literal(text, Term::XSD_STRING))
    }

    pub fn tagged(&self, text: &str, language: &str) -> Term {
        self.intern(View::Literal(text, self.name(Kind::Language, &language.to_ascii_lowercase())))
    }

    pub fn number(&self, number: u64) -> Term {
        self.name(Kind::Number, &number.to_string())
    }

    pub fn compound(&self, op: Op, operands: &[Term]) -> Term {
        let operands = match (op, operands) {
            (Op::ObjectInverseOf, &[role]) => match self.view(role) {
                View::Compound(Op::ObjectInverseOf, &[named]) => return named,
                _ => operands,
            },
            // A cardinality over everything is the unqualified one.
            (_, &[_, _, Term::THING | Term::RDFS_LITERAL]) if op.signature().fixed.len() == 2 => &operands[..2],
            _ => operands,
        };
        if !op.signature().unordered {
            return self.intern(View::Compound(op, operands));
        }
        let mut sorted = SmallVec::<[Term; 8]>::from_slice(operands);
        op.unordered(&mut sorted).sort_unstable();
        self.intern(View::Compound(op, &sorted))
    }

    /// `∃role.filler`
    pub fn some(&self, role: Term, filler: Term) -> Term {
        self.compound(Op::ObjectSomeValuesFrom, &[role, filler])
    }

    /// The conjunction of any number of classes.
    pub fn and(&self, conjuncts: &[Term]) -> Term {
        match conjuncts {
            [] => Term::THING,
            &[only] => only,
            _ => self.compound(Op::ObjectIntersectionOf, conjuncts),
        }
    }

    pub fn inverse(&self, role: Term) -> Term {
        self.compound(Op::ObjectInverseOf, &[role])
    }

    /// The same IRI in another kind.
    pub fn as_kind(&self, name: Term, kind: Kind) -> Term {
        self.name(kind, self.text(name))
    }

    #[inline]
    pub fn view(&self, term: Term) -> View<'_> {
        self.nodes.at(term.0).0.get().expect("the term is of this store").view()
    }

    /// The IRI of a name or the text of a literal; empty for a compound.
    #[inline]
    pub fn text(&self, term: Term) -> &str {
        match self.view(term) {
            View::Name(_, text) | View::Literal(text, _) => text,
            View::Compound(..) => "",
        }
    }

    pub fn kind(&self, term: Term) -> Option<Kind> {
        match self.view(term) {
            View::Name(kind, _) => Some(kind),
            View::Literal(..) | View::Compound(..) => None,
        }
    }

    /// The operands of `term` if `op` made it.
    pub fn operands_of(&self, term: Term, op: Op) -> Option<&[Term]> {
        match self.view(term) {
            View::Compound(made_by, operands) if made_by == op => Some(operands),
            _ => None,
        }
    }

    /// Calls `visit` on each name in `term`, datatypes of literals included.
    pub fn for_each_name(&self, term: Term, visit: &mut impl FnMut(Term, Kind)) {
        match self.view(term) {
            View::Name(kind, _) => visit(term, kind),
            View::Literal(_, tag) => self.for_each_name(tag, visit),
            View::Compound(_, operands) => operands.iter().for_each(|&operand| self.for_each_name(operand, visit)),
        }
    }

    /// Copies a term of another store into this one.
    pub fn copy_from(&self, source: &Terms, term: Term) -> Term {
        match source.view(term) {
            View::Name(kind, text) => self.name(kind, text),
            View::Literal(text, tag) => self.literal(text, self.copy_from(source, tag)),
            View::Compound(op, operands) => self.compound(op, &self.copy_operands(source, op, operands)),
        }
    }

    /// In an order that does not depend on the ids in `source`, so that the new ids do not either.
    pub(crate) fn copy_operands(&self, source: &Terms, op: Op, operands: &[Term]) -> Vec<Term> {
        source.in_order(op, operands).into_iter().map(|operand| self.copy_from(source, operand)).collect()
    }
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn threads_agree_on_ids() {
        let terms = Terms::default();
        let intern = |i: usize| terms.name(Kind::Class, &format!("c{}", i % 1000));
        let ids: Vec<Term> = (0..20_000).into_par_iter().map(intern).collect();
        assert!(
            ids.iter().enumerate().all(|(i, &id)| id == ids[i % 1000] && terms.text(id) == format!("c{}", i % 1000))
        );
    }

    #[test]
    fn spellings_of_one_term_share_an_id() {
        let terms = Terms::default();
        let [a, b] = ["a", "b"].map(|name| terms.name(Kind::Class, name));
        assert_eq!(terms.and(&[a, b]), terms.and(&[b, a]));
        assert_eq!(terms.literal("x@EN", Term::PLAIN_LITERAL), terms.tagged("x", "en"));
        assert_eq!(terms.name(Kind::Class, "http://www.w3.org/2002/07/owl#Nothing"), Term::NOTHING);
        assert_ne!(a, terms.name(Kind::NamedIndividual, "a"));
    }
}
