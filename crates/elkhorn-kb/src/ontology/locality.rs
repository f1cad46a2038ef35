//! An axiom is local if it holds once every class and property outside a signature is empty.

use elkhorn_model::{Axiom, Op, Term, Terms, View};

pub struct Locality<'a, F> {
    pub terms: &'a Terms,
    pub in_signature: F,
    /// After [`Locality::is_local`], the names that keep the axiom so.
    pub watched: Vec<Term>,
}

impl<F: Fn(Term) -> bool> Locality<'_, F> {
    /// Whether a class or property is empty. If so, the names that make it so are added to the watched ones.
    fn is_empty(&mut self, term: Term) -> bool {
        use Op::*;
        let before = self.watched.len();
        let empty = match self.terms.view(term) {
            _ if [Term::THING, Term::TOP_OBJECT_PROPERTY, Term::TOP_DATA_PROPERTY].contains(&term) => false,
            View::Name(..) => {
                self.watched.push(term);
                !(self.in_signature)(term)
            }
            // Later operands tend to be the rarer ones.
            View::Compound(ObjectIntersectionOf | ObjectSomeValuesFrom | ObjectPropertyChain, operands) => {
                operands.iter().rev().any(|&operand| self.is_empty(operand))
            }
            View::Compound(ObjectUnionOf, operands) => operands.iter().all(|&operand| self.is_empty(operand)),
            View::Compound(
                ObjectInverseOf | ObjectHasValue | ObjectHasSelf | DataSomeValuesFrom | DataHasValue,
                operands,
            ) => self.is_empty(operands[0]),
            View::Compound(
                ObjectMinCardinality | ObjectExactCardinality | DataMinCardinality | DataExactCardinality,
                operands,
            ) => self.terms.text(operands[0]) != "0" && self.is_empty(operands[1]),
            View::Compound(..) | View::Literal(..) => false,
        };
        if !empty {
            self.watched.truncate(before);
        }
        empty
    }

    pub fn is_local(&mut self, axiom: &Axiom) -> bool {
        use Op::*;
        self.watched.clear();
        let operands = axiom.operands();
        match axiom.op {
            op if !op.is_logical_axiom() => true,
            EquivalentClasses
            | EquivalentObjectProperties
            | EquivalentDataProperties
            | InverseObjectProperties
            | DisjointUnion => operands.iter().all(|&operand| self.is_empty(operand)),
            DisjointClasses | DisjointObjectProperties | DisjointDataProperties => {
                operands.iter().filter(|&&operand| !self.is_empty(operand)).count() <= 1
            }
            ReflexiveObjectProperty | DatatypeDefinition | SameIndividual | DifferentIndividuals | DLSafeRule => false,
            ClassAssertion | ObjectPropertyAssertion | DataPropertyAssertion => false,
            // The others say nothing if their first operand is empty.
            _ => self.is_empty(operands[0]),
        }
    }
}
