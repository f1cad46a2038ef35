//! Finds the justifications of a conclusion.

use elkhorn_model::{Axiom, Term};

use super::explanation::{Conclusion, Explanation, Explanations};
use super::pinpoint;
use super::trial::Trial;
use crate::entail::Verdict;
use crate::error::Result;
use crate::knowledge::Asker;
use crate::ontology::Ontology;

impl Ontology {
    /// The module of `seed` as an ontology, with the labels of its entities.
    pub fn module_with_labels(&self, seed: &[Term]) -> Ontology {
        self.excerpt(self.sorted_module(seed).into_iter().map(|id| self.axiom(id).clone()).collect())
    }
}

impl<'o> Asker<'o> {
    pub fn explain(&self, conclusion: &Axiom, most: usize) -> Result<Vec<Explanation<'o>>> {
        self.timed("explain", || {
            let module = self.ontology.sorted_module(conclusion.operands());
            let trial = Trial::new(self.ontology, &module, &[conclusion], &self.options);
            let explanation = |set: pinpoint::Set| {
                Explanation::new(self.ontology, conclusion, set.into_iter().map(|at| module[at]).collect())
            };
            let sets = pinpoint::justifications(module.len(), most, |set| trial.suffices(set))?;
            Ok(sets.into_iter().map(explanation).collect())
        })
    }

    pub fn explain_each(&self, conclusions: Vec<Axiom>, most: usize) -> Result<Explanations<'o>> {
        let (mut sections, mut unproved) = (Vec::new(), None);
        for conclusion in conclusions {
            let justifications = self.explain(&conclusion, most)?;
            if justifications.is_empty() && most > 0 && unproved.is_none() {
                let answer = self.verdicts(std::slice::from_ref(&conclusion))?.answer;
                unproved = Some(Verdict { axiom: self.ontology.plain_text(&conclusion), answer });
            }
            sections.push(Conclusion { conclusion: conclusion.without_annotations(), justifications });
        }
        Ok(Explanations { ontology: self.ontology, sections, following: 0, unproved })
    }
}
