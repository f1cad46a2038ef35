//! Follows an edit.
//!
//! A context can change only if it holds the premises of a rule that came or went, or if it reads one that can change.
//! These are cleared whole and saturated again, so nothing that rested on a removed axiom survives, in a cycle either.

use std::sync::Arc;

use elkhorn_model::NormalForm;

use crate::completion::Completion;
use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::index::flag;
use crate::query::Inverted;

/// However small the ontology, so many contexts are redone in no time.
const FEW: usize = 4096;

pub enum Followed {
    /// These roots were saturated again.
    InPlace(Vec<Concept>),
    /// The index is patched. So much can change that a new saturation is quicker.
    InTheIndex,
    /// The edit needs a new index.
    Not,
}

impl Completion {
    /// For a completion of all classes, whose index nothing else holds. Unless the edit was followed in place, both this and
    /// `inverted` are of no further use.
    pub fn edit(
        &mut self,
        inverted: &mut Inverted,
        added: &NormalForm,
        removed: &NormalForm,
        control: &Control,
    ) -> Result<Followed, Stopped> {
        let Some(saturation) = Arc::get_mut(&mut self.saturation) else { return Ok(Followed::Not) };
        let Some(premises) = Arc::get_mut(&mut saturation.index).and_then(|index| index.patch(added, removed)) else {
            return Ok(Followed::Not);
        };
        // There are about as many edges as elements, so this is a third of all contexts.
        let most = FEW + inverted.element_count() * 2 / 3;
        let Some(affected) = inverted.affected(&saturation.index, &premises, most) else {
            return Ok(Followed::InTheIndex);
        };
        let goals: Vec<Concept> =
            added.classes.iter().chain(&added.named_individuals).map(|&name| saturation.index.id(name)).collect();
        saturation.control = control.clone();
        let redone = saturation.redo(&affected, &goals)?;
        inverted.update(saturation, &redone);

        let (index, roots) = (&saturation.index, redone.into_iter().map(|(root, _)| root).collect::<Vec<_>>());
        let suspects = if self.consistent { &roots } else { &index.individuals };
        let individuals = suspects.iter().copied().filter(|&root| index.has(root, flag::NOMINAL));
        self.consistent = !individuals.chain([Concept::THING]).any(|root| saturation.is_unsatisfiable(root));
        Ok(Followed::InPlace(roots))
    }
}
