//! One run of the engine: some axioms, and the expressions that a question adds to them.

use elkhorn_engine::{Control, Entailments, Index, Indexed, Purpose};
use elkhorn_model::{Axiom, Kind, NormalForm, Op, Origin, Shortfall, Term, Terms};
use elkhorn_owl::normalize::{Probe, normalize};
use rayon::prelude::*;

use crate::error::Result;
use crate::options::Options;

pub(crate) struct Task {
    pub indexed: Indexed,
    /// The signature. The axioms are gone into the index.
    pub form: NormalForm<'static>,
    /// Sorted. The origins of probes come after those of the axioms.
    pub shortfalls: Vec<(Origin, Shortfall)>,
}

impl Task {
    pub fn new(terms: &Terms, parts: &[&[Axiom]], probes: &[Probe], options: &Options) -> Result<Task> {
        Task::of_form(normalize(terms, parts, probes, options.logic), Purpose::Answers, &options.control)
    }

    pub fn of_form(mut form: NormalForm, purpose: Purpose, control: &Control) -> Result<Task> {
        control.check()?;
        let indexed = Indexed::new(&mut form, purpose, control)?;
        let mut shortfalls = [&form.shortfalls, indexed.index.shortfalls()].concat();
        shortfalls.sort_unstable();
        shortfalls.dedup();
        Ok(Task { indexed, form: form.into_signature(), shortfalls })
    }

    pub fn index(&self) -> &Index {
        &self.indexed.index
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
