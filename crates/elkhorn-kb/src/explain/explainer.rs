//! Finds the justifications of a conclusion.

use elkhorn_model::{Axiom, Term};
use rayon::prelude::*;

use super::explanation::{Conclusion, Explanation, Explanations};
use super::pinpoint;
use super::trial::Trial;
use crate::answer::Answer;
use crate::entail::Verdict;
use crate::error::Result;
use crate::knowledge::Asker;
use crate::ontology::{AxiomId, Ontology};

impl Ontology {
    /// The module of `seed` as an ontology, with the labels of its entities.
    pub fn module_with_labels(&self, seed: &[Term]) -> Ontology {
        self.excerpt(self.sorted_module(seed).into_iter().map(|id| self.axiom(id).clone()).collect())
    }
}

impl Asker<'_> {
    fn justifications(&self, module: Vec<AxiomId>, conclusion: &Axiom, most: usize) -> Result<Vec<Explanation>> {
        let trial = Trial::new(self.ontology, &module, &[conclusion], &self.options);
        let sets =
            self.timed("explain", || pinpoint::justifications(module.len(), most, |set| trial.minimal(&[], set)))?;
        let axioms = sets.into_iter().map(|set| set.into_iter().map(|at| module[at]).collect());
        Ok(axioms.map(|axioms| Explanation::new(self.ontology, conclusion, axioms)).collect())
    }

    pub fn explain_each(&self, conclusions: Vec<Axiom>, most: usize) -> Result<Explanations> {
        let (mut sections, mut all, mut unproved) = (Vec::new(), Vec::new(), None);
        for conclusion in conclusions {
            let mut found =
                self.justifications(self.ontology.sorted_module(conclusion.operands()), &conclusion, most)?;
            if found.is_empty() && most > 0 {
                let answer = self.entails(&conclusion)?;
                if answer == Answer::Yes {
                    // The module suffices, but a search can be luckier with all axioms.
                    let logical = self.ontology.axioms().filter(|(_, axiom)| !axiom.op.is_annotation_axiom());
                    let whole = self.ontology.in_order_of_text(logical.map(|(id, _)| id).collect());
                    found = self.justifications(whole, &conclusion, most)?;
                }
                if found.is_empty() && unproved.is_none() {
                    unproved = Some(Verdict { axiom: self.ontology.plain_text(&conclusion), answer });
                }
            }
            let justifications = all.len()..all.len() + found.len();
            sections.push(Conclusion { conclusion: conclusion.without_annotations(), justifications });
            all.extend(found);
        }
        Ok(Explanations { ontology: self.ontology.clone(), sections, all, following: 0, unproved })
    }
}
