//! Which edited axioms a change follows from, and a justification that holds them.

use elkhorn_model::{Axiom, Op, Term};
use foldhash::HashSet;

use crate::error::Result;
use crate::explain::{Explanation, Modules, Trial};
use crate::ontology::Ontology;
use crate::options::Options;

/// One version, searched for what the other lacks.
pub(super) struct Causes<'o> {
    ontology: &'o Ontology,
    modules: Modules,
    other: &'o Ontology,
    others_axioms: HashSet<(Op, &'o [Term])>,
    options: Options,
}

pub(super) struct Cause {
    /// The positions of edited axioms. The conclusion needs each, given all unedited ones.
    pub edits: Vec<usize>,
    /// The number of axioms that were looked at.
    pub effort: usize,
}

/// The axioms that can bear on a conclusion, by their places in `positions`.
struct Module {
    positions: Vec<usize>,
    edited: Vec<usize>,
    unedited: Vec<usize>,
}

impl<'o> Causes<'o> {
    pub fn new(ontology: &'o Ontology, other: &'o Ontology, options: &Options) -> Causes<'o> {
        let others_axioms = || {
            let mut set = HashSet::with_capacity_and_hasher(other.logical_axiom_count(), Default::default());
            let logical = other.owl.axioms.iter().filter(|axiom| axiom.op.is_logical_axiom());
            set.extend(logical.map(|axiom| (axiom.op, axiom.operands())));
            set
        };
        let (modules, others_axioms) =
            rayon::join(|| Modules::new(ontology.terms(), &ontology.owl.axioms), others_axioms);
        Causes { ontology, modules, other, others_axioms, options: options.clone() }
    }

    fn is_edited(&self, position: usize) -> bool {
        let axiom = self.ontology.owl.axioms[position].without_annotations();
        let copy = axiom.copy_to(self.ontology.terms(), self.other.terms());
        !self.others_axioms.contains(&(copy.op, copy.operands()))
    }

    /// The module of the subclass alone holds all justifications of its superclasses.
    fn module(&self, conclusion: &Axiom) -> Module {
        let positions =
            self.modules.extract(self.ontology.terms(), &self.ontology.owl.axioms, &conclusion.operands()[..1]);
        let (edited, unedited) = (0..positions.len()).partition(|&at| self.is_edited(positions[at]));
        Module { positions, edited, unedited }
    }

    pub fn cause(&self, conclusion: &Axiom) -> Result<Cause> {
        self.options.control.check()?;
        let Module { positions, mut edited, unedited } = self.module(conclusion);
        // The other version has the rest and does not entail the conclusion, so a lone edit is the cause.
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
        explanation.steps.iter_mut().for_each(|step| step.is_edited = self.is_edited(step.position));
        Ok(Some(explanation))
    }
}
