//! Finds the justifications of a conclusion.

use elkhorn_model::{Axiom, Term};

use super::explanation::{Explanation, Explanations, Section};
use super::modules::Modules;
use super::pinpoint;
use super::trial::Trial;
use crate::entail::{self, Verdict};
use crate::error::Result;
use crate::ontology::Ontology;
use crate::runner::Runner;

#[derive(Default)]
pub(crate) struct Explainer {
    /// Built on first use.
    modules: Option<Modules>,
}

impl Explainer {
    /// The positions of the axioms that can bear on `seed`.
    fn module(&mut self, ontology: &Ontology, seed: &[Term]) -> Vec<usize> {
        let (terms, axioms) = (ontology.terms(), &ontology.owl.axioms);
        self.modules.get_or_insert_with(|| Modules::new(terms, axioms)).extract(terms, axioms, seed)
    }

    /// The module of `seed` as an ontology, with the labels of its entities.
    pub fn module_with_labels(&mut self, ontology: &Ontology, seed: &[Term]) -> Ontology {
        ontology.excerpt(self.module(ontology, seed).into_iter().map(|at| ontology.owl.axioms[at].clone()).collect())
    }

    pub fn explain<'o>(
        &mut self,
        runner: &mut Runner<'o>,
        conclusion: &Axiom,
        most: usize,
    ) -> Result<Vec<Explanation<'o>>> {
        runner.timed("explain", |runner| {
            let (ontology, mut seed) = (runner.ontology, Vec::new());
            conclusion.for_each_name(ontology.terms(), |name, _| seed.push(name));
            let module = self.module(ontology, &seed);
            let trial = Trial::new(ontology, &module, conclusion, &runner.options);
            let explanation = |set: pinpoint::Set| {
                Explanation::new(ontology, conclusion, set.into_iter().map(|at| module[at]).collect())
            };
            let sets = pinpoint::justifications(module.len(), most, |set| trial.suffices(set))?;
            Ok(sets.into_iter().map(explanation).collect())
        })
    }

    pub fn explain_each<'o>(
        &mut self,
        runner: &mut Runner<'o>,
        conclusions: Vec<Axiom>,
        most: usize,
    ) -> Result<Explanations<'o>> {
        let (mut sections, mut unproved) = (Vec::new(), None);
        for conclusion in conclusions {
            let justifications = self.explain(runner, &conclusion, most)?;
            if justifications.is_empty() && most > 0 && unproved.is_none() {
                let answer = entail::verdicts(runner, std::slice::from_ref(&conclusion))?.answer;
                unproved = Some(Verdict { axiom: runner.ontology.plain_text(&conclusion), answer });
            }
            sections.push(Section { conclusion: conclusion.without_annotations(), justifications });
        }
        Ok(Explanations { ontology: runner.ontology, sections, following: 0, unproved })
    }
}
