//! The order in which terms are written.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::{Op, Term, Terms, View};

impl Terms {
    /// An order that depends on the terms alone, not on their ids: names, then literals, then compounds.
    pub fn compare(&self, a: Term, b: Term) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        match (self.view(a), self.view(b)) {
            (View::Name(a_kind, a), View::Name(b_kind, b)) => (a_kind, a).cmp(&(b_kind, b)),
            (View::Literal(a, a_tag), View::Literal(b, b_tag)) => a.cmp(b).then_with(|| self.compare(a_tag, b_tag)),
            (View::Compound(a_op, a), View::Compound(b_op, b)) => self.compare_compounds((a_op, a), (b_op, b)),
            (View::Name(..), _) | (_, View::Compound(..)) => Ordering::Less,
            (_, View::Name(..)) | (View::Compound(..), _) => Ordering::Greater,
        }
    }

    pub(crate) fn compare_compounds(&self, (op, a): (Op, &[Term]), (b_op, b): (Op, &[Term])) -> Ordering {
        op.cmp(&b_op).then_with(|| {
            let (a, b) = (self.in_order(op, a), self.in_order(op, b));
            let first_difference = a.iter().zip(&b).find(|(a, b)| a != b);
            first_difference.map_or(a.len().cmp(&b.len()), |(&a, &b)| self.compare(a, b))
        })
    }

    /// The operands as they are written: the unordered ones sorted by [`Terms::compare`].
    pub fn in_order(&self, op: Op, operands: &[Term]) -> SmallVec<[Term; 4]> {
        let mut operands = SmallVec::from_slice(operands);
        op.unordered(&mut operands).sort_unstable_by(|&a, &b| self.compare(a, b));
        operands
    }
}
