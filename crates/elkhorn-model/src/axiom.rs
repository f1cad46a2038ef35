use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::{Interned, Kind, Op, Term, Terms, View};

/// An OWL axiom. Two axioms of one store are equal exactly if they are structurally equal.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Axiom {
    pub op: Op,
    operands: SmallVec<[Term; 4]>,
    /// An [`Op::Annotations`] term, or `owl:Thing` for none: an `Option` would add 8 bytes to each axiom.
    annotations: Term,
}

// The derived one would copy the operands one by one.
impl Clone for Axiom {
    #[inline]
    fn clone(&self) -> Axiom {
        Axiom { operands: SmallVec::from_slice(&self.operands), ..*self }
    }
}

impl Axiom {
    #[inline]
    pub fn new(op: Op, operands: &[Term]) -> Axiom {
        let mut operands = SmallVec::from_slice(operands);
        op.unordered(&mut operands).sort_unstable();
        Axiom { op, operands, annotations: Term::THING }
    }

    #[inline]
    pub fn sub_class(sub: Term, sup: Term) -> Axiom {
        Axiom::new(Op::SubClassOf, &[sub, sup])
    }

    /// Replaces the annotations.
    pub fn annotated(mut self, terms: &Terms, annotations: &[Term]) -> Axiom {
        self.annotations = Term::THING;
        if !annotations.is_empty() {
            let mut distinct = annotations.to_vec();
            distinct.sort_unstable();
            distinct.dedup();
            self.annotations = terms.compound(Op::Annotations, &distinct);
        }
        self
    }

    /// Gives the operands their final ids.
    pub fn finish(&mut self, interned: &Interned) {
        self.operands.iter_mut().for_each(|operand| *operand = interned.get(*operand));
        self.op.unordered(&mut self.operands).sort_unstable();
    }

    pub fn without_annotations(&self) -> Axiom {
        Axiom { annotations: Term::THING, ..self.clone() }
    }

    #[inline]
    pub fn operands(&self) -> &[Term] {
        &self.operands
    }

    pub fn is_annotated(&self) -> bool {
        self.annotations != Term::THING
    }

    pub fn annotations<'t>(&self, terms: &'t Terms) -> &'t [Term] {
        match terms.view(self.annotations) {
            View::Compound(_, annotations) => annotations,
            View::Name(..) | View::Literal(..) => &[],
        }
    }

    /// Calls `visit` on each name in the operands.
    pub fn for_each_name(&self, terms: &Terms, mut visit: impl FnMut(Term, Kind)) {
        self.operands.iter().for_each(|&operand| terms.for_each_name(operand, &mut visit));
    }

    /// This axiom in another store, without its annotations.
    pub fn copy_to(&self, source: &Terms, target: &Terms) -> Axiom {
        Axiom::new(self.op, &target.copy_operands(source, self.op, &self.operands))
    }

    /// An order that does not depend on ids.
    pub fn compare(&self, other: &Axiom, terms: &Terms) -> Ordering {
        terms
            .compare_compounds((self.op, &self.operands), (other.op, &other.operands))
            .then_with(|| terms.compare(self.annotations, other.annotations))
    }
}
