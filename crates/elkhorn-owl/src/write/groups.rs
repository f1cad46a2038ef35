//! The plain layout of Turtle, OWL/XML and a hierarchy: the axioms by the IRI of their subject.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

/// The axioms about one entity, or one general axiom.
pub type Group<'a> = [(u32, &'a Axiom)];

pub fn groups<'s, 'a>(sorted: &'s Group<'a>) -> Vec<&'s Group<'a>> {
    sorted.chunk_by(|a, b| a.0 == b.0 && a.0 != u32::MAX).collect()
}

/// The name that an axiom is about, if there is one.
fn subject(terms: &Terms, axiom: &Axiom) -> Option<Term> {
    let operands = axiom.operands();
    let candidate = match axiom.op {
        Op::AnnotationAssertion | Op::ClassAssertion | Op::ObjectPropertyAssertion | Op::DataPropertyAssertion => {
            operands[1]
        }
        Op::SubObjectPropertyOf if terms.kind(operands[0]).is_none() => operands[1],
        op => terms.in_order(op, operands)[0],
    };
    terms.kind(candidate).map(|_| candidate)
}

/// Distinct axioms by the IRI of their subject, each with the rank of that. General axioms come last.
pub fn sort<'a>(terms: &Terms, axioms: Vec<&'a Axiom>) -> Vec<(u32, &'a Axiom)> {
    let subjects: Vec<Option<Term>> = axioms.par_iter().map(|axiom| subject(terms, axiom)).collect();
    let names: HashSet<Term> = subjects.iter().flatten().copied().collect();
    let key = |name: Term| (terms.kind(name) == Some(Kind::Anonymous), terms.text(name));
    let mut names: Vec<_> = names.par_iter().map(|&name| (key(name), name)).collect();
    names.par_sort_unstable();
    let same_iri = names.chunk_by(|a, b| a.0 == b.0);
    let ranks: HashMap<Term, u32> =
        same_iri.zip(0..).flat_map(|(names, rank)| names.iter().map(move |&(_, name)| (name, rank))).collect();
    let mut sorted: Vec<_> =
        subjects.par_iter().map(|subject| subject.map_or(u32::MAX, |name| ranks[&name])).zip(axioms).collect();
    sorted.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.compare(b.1, terms)));
    sorted.dedup();
    sorted
}
