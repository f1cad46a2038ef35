//! Sets of axioms.

use elkhorn_model::Axiom;
use foldhash::HashSet;
use rayon::prelude::*;

/// The logical axioms among these, without their annotations.
pub(crate) fn stated(axioms: &[Axiom]) -> HashSet<Axiom> {
    axioms.par_iter().filter(|axiom| axiom.op.is_logical_axiom()).map(Axiom::without_annotations).collect()
}

/// A filtered iterator collects in pieces, which are cheaper to join as references.
pub(crate) fn copies<'a>(axioms: impl ParallelIterator<Item = &'a Axiom>) -> Vec<Axiom> {
    axioms.collect::<Vec<_>>().into_par_iter().cloned().collect()
}
