//! Ids that do not depend on how threads met.

use std::sync::Arc;

use elkhorn_model::{Axiom, Terms};
use rayon::prelude::*;

/// The axioms in the order of their text, in a store of their own. With one thread, all ids that a task gives them are the
/// same from run to run.
pub(crate) fn canonical_copy(source: &Terms, mut axioms: Vec<&Axiom>) -> (Arc<Terms>, Vec<Axiom>) {
    axioms.par_sort_unstable_by(|a, b| a.compare(b, source));
    let terms = Arc::new(Terms::default());
    let mut axioms: Vec<Axiom> = axioms.iter().map(|axiom| axiom.copy_to(source, &terms)).collect();
    axioms.dedup();
    (terms, axioms)
}
