//! Groups changes by their causes, and shares the explanations out among the groups.

use std::cmp::Reverse;

use elkhorn_model::Axiom;
use foldhash::HashMap;
use rayon::prelude::*;

use super::causes::Causes;
use super::edited::edited;
use super::types::{Change, ChangeKind, Group, Version};
use crate::error::Result;
use crate::explain::{Placed, Step};
use crate::ontology::{AxiomId, Ontology};
use crate::options::Options;

/// A cause is much cheaper than an explanation. For each explanation allowed, the search looks at this many axioms.
const EFFORT: usize = 10_000;
const BATCH: usize = 32;
/// Changes share work within a batch, and all their modules are held at once.
const LARGEST_BATCH: usize = 4 * BATCH;

/// The searches of both versions.
pub(super) struct Search<'o>([Causes<'o>; 2]);

impl<'o> Search<'o> {
    pub fn new(ontologies: [&'o Ontology; 2], options: &Options) -> Search<'o> {
        let [removed, added] = edited(ontologies);
        let causes = |ontology, edited| Causes { ontology, edited, options: options.clone() };
        Search([causes(ontologies[0], removed), causes(ontologies[1], added)])
    }

    /// The number of axioms that only this version has.
    pub fn edit_count(&self, version: Version) -> usize {
        self.0[version as usize].edited.distinct.len()
    }

    pub fn prepare(&self, changes: &[Change]) {
        for version in [Version::Old, Version::New] {
            if changes.iter().any(|change| change.kind.is_entailment() && change.kind.version() == version) {
                self.0[version as usize].ontology.prepare_modules();
            }
        }
    }

    fn of(&self, change: &Change) -> Option<(&Causes<'o>, Axiom)> {
        let causes = &self.0[change.kind.version() as usize];
        change.kind.is_entailment().then(|| (causes, change.conclusion(causes.ontology.terms())))
    }

    /// The edits behind the first `most` changes, and behind further ones while that stays quick. The kinds take turns.
    fn edits(&self, changes: &[Change], most: usize) -> Result<Vec<Vec<AxiomId>>> {
        let kinds = changes.chunk_by(|a, b| a.kind == b.kind);
        let mut turns: Vec<(usize, usize)> = kinds.flat_map(|kind| 0..kind.len()).zip(0..).collect();
        turns.retain(|&(_, at)| changes[at].kind.is_entailment());
        turns.sort_unstable();
        let (mut edits, mut done, mut effort) = (vec![Vec::new(); changes.len()], 0, 0);
        while done < turns.len() && (done < most || effort < most.saturating_mul(EFFORT)) {
            let size = most.saturating_sub(done).clamp(BATCH, LARGEST_BATCH).next_multiple_of(BATCH);
            let mut batch: Vec<usize> = turns[done..].iter().take(size).map(|&(_, at)| at).collect();
            batch.sort_unstable();
            done += batch.len();
            for (version, causes) in self.0.iter().enumerate() {
                let places = batch.iter().copied().filter(|&at| changes[at].kind.version() as usize == version);
                let conclusions: Vec<Axiom> =
                    places.clone().map(|at| changes[at].conclusion(causes.ontology.terms())).collect();
                for (at, cause) in places.zip(causes.causes(&conclusions)?) {
                    effort += cause.effort;
                    edits[at] = cause.edits;
                }
            }
        }
        Ok(edits)
    }

    /// Unsatisfiable classes come first, with root causes before the others. Then the largest group comes first.
    pub fn groups(&self, changes: Vec<Change>, most: usize) -> Result<Vec<Group>> {
        let edits = self.edits(&changes, most)?;
        let (mut groups, mut places) = (Vec::<Group>::new(), HashMap::<(ChangeKind, Vec<AxiomId>), usize>::default());
        for (change, edits) in changes.into_iter().zip(edits) {
            let place = *places.entry((change.kind, edits)).or_insert_with_key(|(kind, edits)| {
                let ontology = self.0[kind.version() as usize].ontology;
                let step = |&id: &AxiomId| Step::of(ontology, Placed { depth: 0, id, is_edited: true });
                groups.push(Group { kind: *kind, edits: edits.iter().map(step).collect(), changes: Vec::new() });
                groups.len() - 1
            });
            groups[place].changes.push(change);
        }
        groups.sort_by_key(|group| {
            let size = if group.edits.is_empty() { 0 } else { group.changes.len() };
            (group.kind != ChangeKind::Unsatisfiable, !group.changes[0].is_root_cause, Reverse(size))
        });
        Ok(groups)
    }

    /// Explains up to `most` changes: the root causes, then the first of each group, then the second, and so on.
    pub fn explain(&self, groups: &mut [Group], most: usize) -> Result<()> {
        let explicable = groups.iter_mut().filter(|group| group.kind.is_entailment());
        let mut turns: Vec<(usize, &mut Change)> =
            explicable.flat_map(|group| group.changes.iter_mut().enumerate()).collect();
        turns.sort_by_key(|(turn, change)| (!change.is_root_cause, *turn));
        turns.truncate(most);
        turns.into_par_iter().try_for_each(|(_, change)| {
            if let Some((causes, conclusion)) = self.of(change) {
                change.explanation = causes.explain(&conclusion)?;
            }
            Ok(())
        })
    }
}
