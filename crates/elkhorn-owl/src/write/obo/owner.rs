//! In whose stanza a logical axiom belongs.

use elkhorn_model::{Axiom, Op, Term, Terms};
use smallvec::SmallVec;

use crate::order::Order;

pub const CHARACTERISTICS: [(Op, &str); 6] = [
    (Op::TransitiveObjectProperty, "is_transitive"),
    (Op::SymmetricObjectProperty, "is_symmetric"),
    (Op::AsymmetricObjectProperty, "is_asymmetric"),
    (Op::ReflexiveObjectProperty, "is_reflexive"),
    (Op::FunctionalObjectProperty, "is_functional"),
    (Op::InverseFunctionalObjectProperty, "is_inverse_functional"),
];

/// A name other than the top and bottom ones.
fn is_proper(terms: &Terms, term: Term) -> bool {
    term > Term::BOTTOM_DATA_PROPERTY && terms.kind(term).is_some()
}

/// Distinct, and as the OWL API sorts them.
pub fn in_order(terms: &Terms, operands: &[Term]) -> SmallVec<[Term; 4]> {
    let mut operands: SmallVec<[Term; 4]> = operands.into();
    operands.sort_unstable_by(|&a, &b| Order::new(terms).terms(a, b));
    operands.dedup();
    operands
}

/// `A and r some B`, as its three names.
pub fn general_subject(terms: &Terms, class: Term) -> Option<[Term; 3]> {
    let &[genus, restriction] = &in_order(terms, terms.operands_of(class, Op::ObjectIntersectionOf)?)[..] else {
        return None;
    };
    let &[role, filler] = terms.operands_of(restriction, Op::ObjectSomeValuesFrom)? else { return None };
    Some([genus, role, filler]).filter(|names| names.iter().all(|&name| terms.kind(name).is_some()))
}

/// The entity in whose stanza an axiom belongs. That has a stanza then, even if the axiom turns out to have no clause.
pub fn owner(terms: &Terms, axiom: &Axiom) -> Option<Term> {
    let operands = axiom.operands();
    let all_proper = || operands.iter().all(|&operand| is_proper(terms, operand));
    let has_no_end = || operands.iter().all(|&operand| operand > Term::BOTTOM_DATA_PROPERTY);
    let owner = match axiom.op {
        Op::SubClassOf if has_no_end() => general_subject(terms, operands[0]).map_or(operands[0], |names| names[0]),
        Op::EquivalentClasses if has_no_end() => *in_order(terms, operands).first().filter(|_| operands.len() == 2)?,
        Op::DisjointClasses => match in_order(terms, operands)[..] {
            [first, second, ..] if terms.kind(second).is_some() => first,
            _ => return None,
        },
        Op::EquivalentObjectProperties | Op::DisjointObjectProperties if all_proper() => in_order(terms, operands)[0],
        Op::SubObjectPropertyOf => match terms.operands_of(operands[0], Op::ObjectPropertyChain) {
            Some(&[a, b]) if [a, b, operands[1]].iter().all(|&role| is_proper(terms, role)) => operands[1],
            None if all_proper() => operands[0],
            _ => return None,
        },
        Op::InverseObjectProperties if all_proper() => in_order(terms, operands)[0],
        Op::ObjectPropertyDomain | Op::ObjectPropertyRange if terms.kind(operands[1]).is_some() => operands[0],
        op if CHARACTERISTICS.iter().any(|&(known, _)| known == op) => operands[0],
        _ => return None,
    };
    terms.kind(owner).map(|_| owner)
}
