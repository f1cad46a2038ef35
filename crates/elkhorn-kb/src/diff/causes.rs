//! Which edited axioms a change follows from, and a justification that holds them.

use elkhorn_model::{Axiom, Op, Term};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::edited::Edited;
use crate::error::{Error, Result};
use crate::explain::{Explanation, Trial};
use crate::ontology::{AxiomId, Ontology};
use crate::options::Options;

/// One version, searched for what the other lacks.
pub(super) struct Causes<'o> {
    pub ontology: &'o Ontology,
    pub edited: Edited,
    pub options: Options,
}

#[derive(Clone)]
pub(super) struct Cause {
    /// The conclusion needs each of these, given all unedited axioms.
    pub edits: Vec<AxiomId>,
    /// The number of axioms that were looked at.
    pub effort: usize,
}

/// The axioms that can bear on a subject. They hold all justifications of its superclasses.
struct Module {
    /// In the order of their text.
    edited: Vec<AxiomId>,
    unedited: Vec<AxiomId>,
}

fn subject(conclusion: &Axiom) -> Term {
    conclusion.operands()[0]
}

impl<'o> Causes<'o> {
    fn is_edited(&self, id: AxiomId) -> bool {
        self.edited.ids.contains(&id)
    }

    fn module(&self, subject: Term) -> Result<Module> {
        self.options.control.check()?;
        let (edited, unedited) = self.ontology.module([subject]).into_iter().partition(|&id| self.is_edited(id));
        Ok(Module { edited: self.ontology.in_order_of_text(edited), unedited })
    }

    /// The other version has the rest and does not entail the conclusions, so a lone edit is the cause.
    pub fn causes(&self, conclusions: &[Axiom]) -> Result<Vec<Cause>> {
        self.options.control.check()?;
        if self.edited.distinct.len() == 1 {
            return Ok(vec![Cause { edits: self.edited.distinct.clone(), effort: 0 }; conclusions.len()]);
        }
        let runs = conclusions.par_chunk_by(|a, b| subject(a) == subject(b)).map(|run| subject(&run[0]));
        let modules = runs.map(|subject| Ok((subject, self.module(subject)?))).collect::<Result<HashMap<_, _>>>()?;
        let suspects = |Module { edited, unedited }: &Module| Cause { edits: edited.clone(), effort: unedited.len() };
        let mut causes: Vec<Cause> = conclusions.iter().map(|axiom| suspects(&modules[&subject(axiom)])).collect();

        // Conclusions with the same suspects share their trials, unless each needs a run of its own anyway.
        let mut parties = HashMap::<_, Vec<(&Axiom, &mut Cause)>>::default();
        for (conclusion, cause) in conclusions.iter().zip(&mut causes).filter(|(_, cause)| cause.edits.len() > 1) {
            let alone = (conclusion.op != Op::SubClassOf).then_some(conclusion);
            parties.entry((cause.edits.clone(), alone)).or_default().push((conclusion, cause));
        }
        parties.into_par_iter().try_for_each(|((suspects, _), party)| {
            let (conclusions, causes): (Vec<&Axiom>, Vec<&mut Cause>) = party.into_iter().unzip();
            let unedited = conclusions.iter().flat_map(|axiom| &modules[&subject(axiom)].unedited).copied().collect();
            let needed = self.needed(&conclusions, &suspects, unedited)?;
            causes.into_iter().zip(needed).for_each(|(cause, edits)| cause.edits = edits);
            Ok::<_, Error>(())
        })?;
        Ok(causes)
    }

    /// The suspects that each conclusion needs, given the unedited axioms.
    fn needed(
        &self,
        conclusions: &[&Axiom],
        suspects: &[AxiomId],
        unedited: HashSet<AxiomId>,
    ) -> Result<Vec<Vec<AxiomId>>> {
        let mut module: Vec<AxiomId> = suspects.iter().copied().chain(unedited).collect();
        module[suspects.len()..].sort_unstable();
        let places: Vec<usize> = (0..module.len()).collect();
        let (candidates, given) = places.split_at(suspects.len());
        let sets = Trial::new(self.ontology, &module, conclusions, &self.options).needed_for_each(given, candidates)?;
        Ok(sets.into_iter().map(|set| set.into_iter().map(|at| module[at]).collect()).collect())
    }

    /// A justification whose edited axioms are those of [`Causes::causes`].
    pub fn explain(&self, conclusion: &Axiom) -> Result<Option<Explanation>> {
        let positions = self.ontology.sorted_module(&[subject(conclusion)]);
        let (edited, unedited): (Vec<usize>, Vec<usize>) =
            (0..positions.len()).partition(|&at| self.is_edited(positions[at]));
        let trial = Trial::new(self.ontology, &positions, &[conclusion], &self.options);
        let Some(edits) = trial.needed(&unedited, &edited)? else { return Ok(None) };
        let Some(others) = trial.minimal(&edits, &unedited)? else { return Ok(None) };
        let mut set = [others, edits].concat();
        set.sort_unstable();
        let mut explanation =
            Explanation::new(self.ontology, conclusion, set.into_iter().map(|at| positions[at]).collect());
        explanation.steps.iter_mut().for_each(|step| step.is_edited = self.is_edited(step.id));
        Ok(Some(explanation))
    }
}
