//! The plain layout of Turtle, OWL/XML and a hierarchy: the axioms by the IRI of their subject.

use elkhorn_model::{Axiom, Op};

use super::contents::Contents;

/// The axioms about one entity, or one general axiom.
pub type Group<'a> = [(u32, &'a Axiom)];

pub fn groups<'s, 'a>(sorted: &'s Group<'a>) -> Vec<&'s Group<'a>> {
    sorted.chunk_by(|a, b| a.0 == b.0 && a.0 != u32::MAX).collect()
}

/// Distinct axioms by the IRI of their subject, each with the rank of that. General axioms come last.
pub fn sort<'a>(
    contents: &Contents,
    axioms: impl rayon::iter::ParallelIterator<Item = &'a Axiom>,
) -> Vec<(u32, &'a Axiom)> {
    let is_name = |term| contents.terms.kind(term).is_some();
    contents.order.sort_by_key(axioms, |axiom| match contents.subject(axiom) {
        subject if is_name(subject) => contents.order.rank(subject),
        _ if axiom.op == Op::SubObjectPropertyOf && is_name(axiom.operands()[1]) => {
            contents.order.rank(axiom.operands()[1])
        }
        _ => u32::MAX,
    })
}
