//! Which edited axioms a change follows from, and a justification that holds them.

use elkhorn_model::Axiom;

use super::edited::Edited;
use crate::error::Result;
use crate::explain::{Explanation, Trial};
use crate::ontology::{AxiomId, Ontology};
use crate::options::Options;

/// One version, searched for what the other lacks.
pub(super) struct Causes<'o> {
    pub ontology: &'o Ontology,
    pub edited: Edited,
    pub options: Options,
}

pub(super) struct Cause {
    /// The conclusion needs each of these, given all unedited axioms.
    pub edits: Vec<AxiomId>,
    /// The number of axioms that were looked at.
    pub effort: usize,
}

/// The axioms that can bear on a conclusion, by their places in `positions`.
struct Module {
    positions: Vec<AxiomId>,
    edited: Vec<usize>,
    unedited: Vec<usize>,
}

impl<'o> Causes<'o> {
    fn is_edited(&self, id: AxiomId) -> bool {
        self.edited.ids.contains(&id)
    }

    /// The module of the subclass alone holds all justifications of its superclasses.
    fn module(&self, conclusion: &Axiom) -> Module {
        let positions = self.ontology.sorted_module(&conclusion.operands()[..1]);
        let (edited, unedited) = (0..positions.len()).partition(|&at| self.is_edited(positions[at]));
        Module { positions, edited, unedited }
    }

    /// The other version has the rest and does not entail the conclusion, so a lone edit is the cause.
    pub fn cause(&self, conclusion: &Axiom) -> Result<Cause> {
        self.options.control.check()?;
        if self.edited.distinct.len() == 1 {
            return Ok(Cause { edits: self.edited.distinct.clone(), effort: 0 });
        }
        let Module { positions, mut edited, unedited } = self.module(conclusion);
        if edited.len() > 1 {
            edited = Trial::new(self.ontology, &positions, conclusion, &self.options).needed(&unedited, &edited)?;
        }
        Ok(Cause { edits: edited.into_iter().map(|at| positions[at]).collect(), effort: positions.len() })
    }

    /// A justification whose edited axioms are those of [`Causes::cause`].
    pub fn explain(&self, conclusion: &Axiom) -> Result<Option<Explanation<'o>>> {
        let Module { positions, edited, unedited } = self.module(conclusion);
        let trial = Trial::new(self.ontology, &positions, conclusion, &self.options);
        if !trial.suffices(&(0..positions.len()).collect::<Vec<_>>())? {
            return Ok(None);
        }
        let edits = trial.needed(&unedited, &edited)?;
        let mut set = [trial.needed(&edits, &unedited)?, edits].concat();
        set.sort_unstable();
        let mut explanation =
            Explanation::new(self.ontology, conclusion, set.into_iter().map(|at| positions[at]).collect());
        explanation.steps.iter_mut().for_each(|step| step.is_edited = self.is_edited(step.id));
        Ok(Some(explanation))
    }
}
