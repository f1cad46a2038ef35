//! Terms that a parser has seen, and that are interned later in one go.
//!
//! One at a time, each look-up waits for two cache misses. In batches the misses overlap.

use std::ops::Range;

use crate::{Kind, Op, Term, Terms, View};

/// Marks a provisional id.
const PENDING: u32 = 1 << 31;
const BATCH: usize = 256;

enum Pending {
    Name(Kind, Range<usize>),
    Compound(Op, Range<usize>),
}

#[derive(Default)]
pub struct Draft {
    /// Each term, with its height above the names.
    terms: Vec<(Pending, usize)>,
    by_height: Vec<Vec<usize>>,
    text: String,
    operands: Vec<Term>,
}

/// The final ids of a draft's terms.
pub struct Interned(Vec<Term>);

fn position(term: Term) -> Option<usize> {
    term.0.checked_sub(PENDING).map(|position| position as usize)
}

impl Interned {
    /// Any other term stays as it is.
    #[inline]
    pub fn get(&self, term: Term) -> Term {
        position(term).map_or(term, |position| self.0[position])
    }
}

impl Draft {
    #[inline]
    fn push(&mut self, pending: Pending, height: usize) -> Term {
        if height == self.by_height.len() {
            self.by_height.push(Vec::new());
        }
        self.by_height[height].push(self.terms.len());
        self.terms.push((pending, height));
        Term(PENDING + self.terms.len() as u32 - 1)
    }

    /// The IRI comes as a namespace and a local part.
    #[inline]
    pub fn name(&mut self, kind: Kind, iri: [&str; 2]) -> Term {
        let start = self.text.len();
        iri.iter().for_each(|part| self.text.push_str(part));
        self.push(Pending::Name(kind, start..self.text.len()), 0)
    }

    /// The operands may be provisional or final.
    #[inline]
    pub fn compound(&mut self, op: Op, operands: &[Term]) -> Term {
        let heights = operands.iter().filter_map(|&operand| Some(self.terms[position(operand)?].1 + 1));
        let (height, start) = (heights.max().unwrap_or(0), self.operands.len());
        self.operands.extend(operands.iter().copied());
        self.push(Pending::Compound(op, start..self.operands.len()), height)
    }

    pub fn intern(mut self, terms: &Terms) -> Interned {
        let mut interned = Interned(vec![Term::THING; self.terms.len()]);
        for batch in self.by_height.iter().flat_map(|level| level.chunks(BATCH)) {
            for &at in batch {
                if let Pending::Compound(op, operands) = &self.terms[at].0 {
                    let operands = &mut self.operands[operands.clone()];
                    operands.iter_mut().for_each(|operand| *operand = interned.get(*operand));
                    op.unordered(operands).sort_unstable();
                }
            }
            let view = |&at: &usize| match &self.terms[at].0 {
                Pending::Name(kind, text) => View::Name(*kind, &self.text[text.clone()]),
                Pending::Compound(op, operands) => View::Compound(*op, &self.operands[operands.clone()]),
            };
            let views: Vec<View> = batch.iter().map(view).collect();
            terms.add_all(&views, |position, term| interned.0[batch[position]] = term);
        }
        interned
    }
}
