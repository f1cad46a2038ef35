//! `Logic::Dl`: what a search by cases adds to the Horn logic, and how much it proves.

mod doubt;
mod questions;

use std::sync::Arc;

use elkhorn_engine::Control;
use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use elkhorn_owl::normalize::Datatypes;
use elkhorn_tableau::{Found, Limits, Verdict, check, search};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::canonical::canonical_copy;
use crate::error::Result;

pub(crate) use doubt::Proof;
pub(crate) use questions::decide;

/// The budget of a search. A step takes about fifty nanoseconds.
const LEAST_STEPS: u64 = 30_000_000;
const STEPS_FOR_AN_AXIOM: u64 = 15_000;
const MOST_STEPS: u64 = 1_000_000_000;

/// One search, in a store of its own whose ids depend only on what the axioms say. So its result never varies.
pub(crate) struct Searched {
    terms: Arc<Terms>,
    axioms: Vec<Axiom>,
    /// The classes that were asked about, as copies.
    classes: Vec<Term>,
    /// By its copy, each class and individual.
    originals: HashMap<Term, Term>,
    found: Found,
}

fn with_spaces<T>(terms: &Terms, axioms: &[Axiom], work: impl FnOnce(elkhorn_tableau::Spaces) -> T) -> T {
    let datatypes =
        Datatypes::new(terms, &axioms.iter().filter(|axiom| axiom.op == Op::DatatypeDefinition).collect::<Vec<_>>());
    work(&|term| Some(datatypes.evaluate(term).range).filter(|range| !range.is_opaque()).map(|range| range.space))
}

impl Searched {
    /// `classes` are in an order that does not depend on ids, and have `owl:Thing`.
    pub fn new(source: &Terms, axioms: &[&[Axiom]], classes: &[Term], control: &Control) -> Result<Searched> {
        let matters = |axiom: &&Axiom| match axiom.op {
            Op::Declaration => source.kind(axiom.operands()[0]) == Some(Kind::NamedIndividual),
            op => op.is_logical_axiom(),
        };
        let (terms, axioms) =
            canonical_copy(source, axioms.iter().flat_map(|part| part.iter()).filter(matters).collect());
        let classes: Vec<Term> = classes.iter().map(|&class| terms.copy_from(source, class)).collect();
        let names = terms
            .par_iter()
            .filter(|&name| matches!(terms.kind(name), Some(Kind::Class | Kind::NamedIndividual | Kind::Anonymous)));
        let originals = names.map(|name| (name, source.copy_from(&terms, name))).collect();
        let goes_on = |done| {
            if let Some(report) = &control.progress {
                report(done, classes.len());
            }
            control.check().is_ok()
        };
        let steps = MOST_STEPS.min(LEAST_STEPS + STEPS_FOR_AN_AXIOM * axioms.len() as u64);
        let limits = Limits { steps, goes_on: &goes_on };
        let found = with_spaces(&terms, &axioms, |spaces| search(&terms, &axioms, &classes, spaces, limits));
        if found.is_over_budget && found.steps <= steps {
            // It was stopped, for a reason that may have passed by now.
            return Err(control.check().err().unwrap_or(elkhorn_engine::Stopped::Cancelled).into());
        }
        Ok(Searched { terms, axioms, classes, originals, found })
    }

    fn check(&self, control: &Control) -> Result<Verdict> {
        let Searched { terms, axioms, found, .. } = self;
        Ok(with_spaces(terms, axioms, |spaces| check(terms, axioms, &found.model, spaces, || control.check()))?)
    }

    /// What it found to follow, as axioms of the original store.
    pub fn lemmas(&self) -> Vec<Axiom> {
        if self.found.is_inconsistent {
            return vec![crate::explain::inconsistency()];
        }
        let lemma = |(sub, sup): &(Term, Term)| match self.terms.kind(*sub) {
            Some(Kind::Class) => Axiom::sub_class(self.originals[sub], self.originals[sup]),
            _ => Axiom::new(Op::ClassAssertion, &[self.originals[sup], self.originals[sub]]),
        };
        self.found.inclusions.iter().map(lemma).collect()
    }

    /// The original classes that all checked nodes among these have. `None` if none is checked.
    fn common_classes(&self, verdict: &Verdict, nodes: &[u32], having: Term) -> Option<Vec<Term>> {
        let checked = nodes.iter().filter(|&&node| verdict.is_witness[node as usize]);
        let mut lists = checked
            .clone()
            .map(|&node| &self.found.model.nodes[node as usize].classes)
            .filter(|classes| having == Term::THING || classes.binary_search(&having).is_ok());
        let first = lists.next()?;
        let common = first.iter().filter(|class| lists.clone().all(|other| other.binary_search(class).is_ok()));
        Some(common.map(|class| self.originals[class]).collect())
    }
}
