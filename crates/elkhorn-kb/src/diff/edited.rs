//! The logical axioms that only one version has.

use std::hash::BuildHasher;

use elkhorn_model::{Op, Term, Terms, View};
use foldhash::HashSet;
use foldhash::quality::FixedState;
use rayon::prelude::*;

use crate::ontology::{AxiomId, Ontology};

/// The same for equal terms of any two stores. That spares a copy of one version into the store of the other.
fn fingerprint(terms: &Terms, term: Term) -> u64 {
    match terms.view(term) {
        View::Name(kind, text) => FixedState::default().hash_one((kind, text)),
        View::Literal(text, tag) => FixedState::default().hash_one((text, fingerprint(terms, tag))),
        View::Compound(op, operands) => fingerprint_of_compound(terms, op, operands),
    }
}

fn fingerprint_of_compound(terms: &Terms, op: Op, operands: &[Term]) -> u64 {
    let is_unordered =
        |at| op == Op::InverseObjectProperties || (op.signature().unordered && at >= op.signature().fixed.len());
    let part = |(at, &operand): (usize, &Term)| {
        FixedState::default().hash_one((if is_unordered(at) { usize::MAX } else { at }, fingerprint(terms, operand)))
    };
    FixedState::default().hash_one((op, operands.iter().enumerate().map(part).fold(0, u64::wrapping_add)))
}

fn fingerprints(ontology: &Ontology) -> Vec<(u64, AxiomId)> {
    let logical = ontology.axioms().filter(|(_, axiom)| axiom.op.is_logical_axiom());
    let mut all: Vec<(u64, AxiomId)> = logical
        .map(|(id, axiom)| (fingerprint_of_compound(ontology.terms(), axiom.op, axiom.operands()), id))
        .collect();
    all.par_sort_unstable();
    all
}

/// The axioms of one version that the other lacks, whatever their annotations.
pub(super) struct Edited {
    pub ids: HashSet<AxiomId>,
    /// The first of each set of those that differ only in annotations.
    pub distinct: Vec<AxiomId>,
}

pub(super) fn edited(versions: [&Ontology; 2]) -> [Edited; 2] {
    let (old, new) = rayon::join(|| fingerprints(versions[0]), || fingerprints(versions[1]));
    [(&old, &new), (&new, &old)].map(|(own, other)| {
        let mut others = other.iter().map(|&(print, _)| print).peekable();
        let mut edited = Edited { ids: HashSet::default(), distinct: Vec::new() };
        for same in own.chunk_by(|a, b| a.0 == b.0) {
            while others.next_if(|&print| print < same[0].0).is_some() {}
            if others.peek() != Some(&same[0].0) {
                edited.ids.extend(same.iter().map(|&(_, id)| id));
                edited.distinct.push(same[0].1);
            }
        }
        edited
    })
}
