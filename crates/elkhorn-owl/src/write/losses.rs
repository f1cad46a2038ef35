//! Counts the axioms that OBO or JSON cannot hold.

use std::collections::BTreeMap;

use elkhorn_model::{Axiom, Terms};
use rayon::prelude::*;

use crate::Prefixes;
use crate::spelling::Functional;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    Whole,
    /// The axiom is written, but not its annotations or the language of its text.
    Part,
}

#[derive(Default)]
pub struct Losses(BTreeMap<Axiom, Loss>);

impl Losses {
    pub fn add<'a>(&mut self, losses: impl ParallelIterator<Item = (Loss, &'a Axiom)>) {
        self.0.par_extend(losses.map(|(loss, axiom)| (axiom.clone(), loss)));
    }

    pub fn warnings(&self, terms: &Terms, format: &str) -> Vec<String> {
        let kinds = [
            (Loss::Whole, "cannot hold, and that are left out"),
            (Loss::Part, "holds without their annotations or language"),
        ];
        let warning = |(kind, what)| {
            let axioms = self.0.iter().filter(|&(_, &loss)| loss == kind).map(|(axiom, _)| axiom);
            let first = axioms.clone().min_by(|a, b| a.compare(b, terms))?;
            let example = Functional::new(terms, &Prefixes::default()).axiom_text(first);
            Some(format!("axioms that {format} {what}: {}, such as {example}", axioms.count()))
        };
        kinds.into_iter().filter_map(warning).collect()
    }
}
