//! The signature of some axioms.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use crate::{Axiom, Kind, Term, Terms};

/// How often each name occurs in declarations and logical axioms. The counts tell when an edit takes a name away.
pub struct Mentions(Vec<AtomicU32>);

impl Mentions {
    pub fn new(terms: &Terms, axioms: &[Axiom]) -> Mentions {
        let counts: Vec<AtomicU32> = (0..terms.bound()).into_par_iter().map(|_| AtomicU32::new(0)).collect();
        axioms.par_iter().with_min_len(1024).for_each(|axiom| {
            Mentions::for_each(terms, axiom, |name| {
                counts[name.index()].fetch_add(1, Relaxed);
            });
        });
        Mentions(counts)
    }

    /// Visits each occurrence of an entity that counts.
    pub fn for_each(terms: &Terms, axiom: &Axiom, mut visit: impl FnMut(Term)) {
        if !axiom.op.is_annotation_axiom() {
            axiom.for_each_name(terms, |name, kind: Kind| {
                if kind.keyword().is_some() {
                    visit(name);
                }
            });
        }
    }

    pub fn count(&self, name: Term) -> u32 {
        self.0.get(name.index()).map_or(0, |count| count.load(Relaxed))
    }

    pub fn contains(&self, name: Term) -> bool {
        self.count(name) > 0
    }

    pub fn entities(&self) -> impl Iterator<Item = Term> {
        (0..self.0.len() as u32).map(Term).filter(|&name| self.contains(name))
    }
}
