//! Leaves out the inferred axioms that would take an ontology out of OWL 2 DL, so that other reasoners still accept it.

use elkhorn_model::{Axiom, Terms};
use elkhorn_owl::restrictions::{breaches, is_restricted};
use rayon::prelude::*;

/// Of two inferred axioms that may not stand together, the earlier stays.
pub(crate) fn without_breaches(terms: &Terms, told: &[Axiom], inferred: Vec<Axiom>) -> Vec<Axiom> {
    let (risky, mut safe): (Vec<Axiom>, Vec<Axiom>) =
        inferred.into_iter().partition(|axiom| is_restricted(terms, axiom));
    if risky.is_empty() {
        return safe;
    }
    let mut accepted: Vec<&Axiom> = told.par_iter().filter(|axiom| is_restricted(terms, axiom)).collect();
    let told_count = accepted.len();
    let told_breaches = breaches(terms, &accepted).len();
    // Nearly all are harmless, so they are tried in runs, and only a run that fails is halved.
    let mut runs = vec![&risky[..]];
    while let Some(run) = runs.pop() {
        accepted.extend(run);
        if breaches(terms, &accepted).len() > told_breaches {
            accepted.truncate(accepted.len() - run.len());
            if run.len() > 1 {
                let (front, back) = run.split_at(run.len() / 2);
                runs.extend([back, front]);
            }
        }
    }
    safe.extend(accepted.drain(told_count..).cloned());
    safe
}
