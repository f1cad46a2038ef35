//! One run of the engine: some axioms, and the expressions that a question adds to them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use elkhorn_engine::{Entailments, Index, Links};
use elkhorn_model::{Axiom, Kind, NormalForm, Op, Origin, Shortfall, Term, Terms};
use elkhorn_owl::normalize::{Probe, normalize};
use rayon::prelude::*;

use crate::{Options, Result};

pub(crate) struct Task {
    pub index: Arc<Index>,
    /// The signature. The axioms are gone into the index.
    pub form: NormalForm<'static>,
    /// Sorted. Origins from [`Task::first_probe`] on are probes.
    pub shortfalls: Vec<(Origin, Shortfall)>,
    pub first_probe: Origin,
    pub normalize_time: Duration,
}

impl Task {
    pub fn new(terms: &Terms, parts: &[&[Axiom]], probes: &[Probe], options: &Options) -> Task {
        Task::with_links(terms, parts, probes, options, Links::Needed)
    }

    pub fn with_links(terms: &Terms, parts: &[&[Axiom]], probes: &[Probe], options: &Options, links: Links) -> Task {
        let start = Instant::now();
        let form = normalize(terms, parts, probes, options.logic);
        let normalize_time = start.elapsed();
        let index = Arc::new(Index::new(&form, links));
        let mut shortfalls = [&form.shortfalls, index.shortfalls()].concat();
        shortfalls.sort_unstable();
        shortfalls.dedup();
        let first_probe = parts.iter().map(|part| part.len() as Origin).sum();
        Task { index, form: form.into_signature(), shortfalls, first_probe, normalize_time }
    }

    pub fn saturate(&self, goals: &[Term], options: &Options) -> Result<Entailments> {
        Ok(Entailments::new(self.index.clone(), goals, options.control.clone())?)
    }
}

/// Sorts names as their IRIs sort inside angle brackets, so that lines which start with them are sorted too.
pub(crate) fn by_iri(terms: &Terms, names: &[Term]) -> Vec<Term> {
    let mut named: Vec<(&[u8], Term)> = names.par_iter().map(|&name| (terms.text(name).as_bytes(), name)).collect();
    named.par_sort_unstable_by(|a, b| compare_iris(a.0, b.0));
    named.into_par_iter().map(|(_, name)| name).collect()
}

pub(crate) fn compare_iris(a: &[u8], b: &[u8]) -> std::cmp::Ordering {
    let common = a.len().min(b.len());
    let next = |iri: &[u8]| (iri.get(common).copied().unwrap_or(b'>'), iri.len());
    a[..common].cmp(&b[..common]).then_with(|| next(a).cmp(&next(b)))
}

/// A class for each expression, and the axioms that define them. A class stands for itself.
pub(crate) fn name_each(terms: &Terms, expressions: &[Term]) -> (Vec<Term>, Vec<Axiom>) {
    let name = |&expression: &Term| match terms.kind(expression) {
        Some(_) => expression,
        None => terms.fresh(Kind::Class, expression.0),
    };
    let names: Vec<Term> = expressions.par_iter().map(name).collect();
    let defined = names.iter().zip(expressions).filter(|(name, expression)| name != expression);
    let definitions =
        defined.map(|(&name, &expression)| Axiom::new(Op::EquivalentClasses, &[name, expression])).collect();
    (names, definitions)
}
