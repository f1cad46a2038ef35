//! One run of the engine: some axioms, and the expressions that a question adds to them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use elkhorn_engine::{Entailments, Index, Indexed, Links};
use elkhorn_model::{Axiom, Kind, Normal, NormalForm, Op, Origin, Shortfall, Term, Terms};
use elkhorn_owl::normalize::{Probe, normalize};
use rayon::prelude::*;

use crate::error::Result;
use crate::options::{Cases, Options};

pub(crate) struct Task {
    pub index: Arc<Index>,
    pub indexed: Indexed,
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
        let mut form = normalize(terms, parts, probes, options.logic);
        if options.cases == Cases::Ignore {
            form.batches
                .par_iter_mut()
                .for_each(|batch| batch.retain(|(axiom, _)| !matches!(axiom, Normal::Union(..))));
        }
        let normalize_time = start.elapsed();
        let indexed = Indexed::new(&mut form, links, &options.control);
        let index = indexed.index.clone();
        let mut shortfalls = [&form.shortfalls, index.shortfalls()].concat();
        shortfalls.sort_unstable();
        shortfalls.dedup();
        let first_probe = Origin::at(parts.iter().map(|part| part.len()).sum());
        Task { index, indexed, form: form.into_signature(), shortfalls, first_probe, normalize_time }
    }

    pub fn saturate(&self, goals: &[Term], options: &Options) -> Result<Entailments> {
        Ok(Entailments::new(&self.indexed, goals, options.control.clone())?)
    }
}

/// `∃p.⊤`, for an object or a data property.
pub(crate) fn has_some(terms: &Terms, property: Term) -> Term {
    match terms.kind(property) {
        Some(Kind::DataProperty) => terms.compound(Op::DataSomeValuesFrom, &[property, Term::RDFS_LITERAL]),
        _ => terms.some(property, Term::THING),
    }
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
