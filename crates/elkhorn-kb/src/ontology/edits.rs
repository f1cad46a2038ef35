//! Adding and removing axioms. Edits lie beside the loaded axioms, so a copy of an ontology costs only as much as they.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use elkhorn_model::Axiom;
use elkhorn_owl::label_in;
use foldhash::HashSet;
use foldhash::fast::FixedState;
use rayon::prelude::*;

use super::{AxiomId, Ontology, State};
use crate::pool::{cached_in_pool, in_pool};

/// More edits than this are merged into the loaded axioms.
const MOST_EDITS: usize = 4096;

#[derive(Clone, Default)]
pub(super) struct Edits {
    /// They belong to the last input.
    pub added: BTreeMap<AxiomId, Axiom>,
    /// Of the loaded axioms.
    pub removed: BTreeSet<AxiomId>,
}

impl Edits {
    pub fn len(&self) -> usize {
        self.added.len() + self.removed.len()
    }
}

/// The difference between two states of an ontology.
pub(crate) struct Changes {
    pub added: Vec<Axiom>,
    pub removed: Vec<Axiom>,
}

/// The same for axioms that differ only in annotations.
fn content_hash(axiom: &Axiom) -> u32 {
    FixedState::default().hash_one((axiom.op, axiom.operands())) as u32
}

impl Ontology {
    pub fn axiom(&self, id: AxiomId) -> &Axiom {
        self.loaded().axioms.get(id.index()).unwrap_or_else(|| &self.state.edits.added[&id])
    }

    /// All axioms as they are now.
    pub(crate) fn axioms(&self) -> impl ParallelIterator<Item = (AxiomId, &Axiom)> {
        let Edits { added, removed } = &self.state.edits;
        let loaded = self.loaded().axioms.par_iter().enumerate().map(|(at, axiom)| (AxiomId::at(at), axiom));
        loaded.filter(|(id, _)| !removed.contains(id)).chain(added.par_iter().map(|(&id, axiom)| (id, axiom)))
    }

    /// The place among the documents of the one that has this axiom.
    pub(crate) fn document_of(&self, id: AxiomId) -> usize {
        let documents = &self.loaded().documents;
        documents.iter().position(|document| document.axioms.contains(&id.index())).unwrap_or_else(|| self.last_input())
    }

    pub(crate) fn file(&self, document: usize) -> &str {
        &self.loaded().documents[document].name
    }

    fn last_input(&self) -> usize {
        self.inputs().count() - 1
    }

    /// The loaded axioms, removed ones too, that differ from this one at most in annotations.
    fn loaded_like(&self, axiom: &Axiom) -> impl Iterator<Item = AxiomId> {
        let by_content = cached_in_pool(&self.state.loaded.by_content, self.threads, || {
            let axioms = self.loaded().axioms.par_iter().enumerate();
            let mut pairs: Vec<(u32, AxiomId)> =
                axioms.map(|(at, axiom)| (content_hash(axiom), AxiomId::at(at))).collect();
            pairs.par_sort_unstable();
            pairs
        });
        let hash = content_hash(axiom);
        let from = &by_content[by_content.partition_point(|&(other, _)| other < hash)..];
        let ids = from.iter().take_while(move |&&(other, _)| other == hash).map(|&(_, id)| id);
        ids.filter(move |&id| self.axiom(id).op == axiom.op && self.axiom(id).operands() == axiom.operands())
    }

    /// Whether the ontology has the axiom, with any annotations.
    pub(crate) fn states(&self, axiom: &Axiom) -> bool {
        let Edits { added, removed } = &self.state.edits;
        self.loaded_like(axiom).any(|id| !removed.contains(&id))
            || added.values().any(|other| other.op == axiom.op && other.operands() == axiom.operands())
    }

    /// Adds those that the inputs do not have, and says how many.
    pub fn insert(&mut self, axioms: Vec<Axiom>) -> usize {
        let (mut edits, last_input) = (self.state.edits.clone(), self.last_input());
        let mut known: HashSet<Axiom> = edits.added.values().cloned().collect();
        let (mut count, mut changes_labels) = (0, false);
        for axiom in axioms {
            let same =
                self.loaded_like(&axiom).filter(|&id| *self.axiom(id) == axiom && self.document_of(id) <= last_input);
            let (gone, present): (Vec<AxiomId>, Vec<AxiomId>) = same.partition(|id| edits.removed.contains(id));
            if !present.is_empty() || !known.insert(axiom.clone()) {
                continue;
            }
            count += 1;
            changes_labels |= label_in(&axiom).is_some();
            if let Some(id) = gone.iter().find(|&&id| self.document_of(id) == last_input) {
                edits.removed.remove(id);
            } else {
                let next =
                    edits.added.last_key_value().map_or(self.loaded().axioms.len(), |(last, _)| last.index() + 1);
                edits.added.insert(AxiomId::at(next), axiom);
            }
        }
        if count > 0 {
            self.set_edits(edits, changes_labels);
        }
        count
    }

    /// Removes axioms from the inputs and the imports, and says how many went. One without annotations stands for all like it.
    pub fn delete(&mut self, axioms: Vec<Axiom>) -> usize {
        let doomed: HashSet<Axiom> = axioms.into_iter().collect();
        let goes = |axiom: &Axiom| {
            doomed.contains(axiom) || (axiom.is_annotated() && doomed.contains(&axiom.without_annotations()))
        };
        let (before, mut edits) = (&self.state.edits, self.state.edits.clone());
        edits.added.retain(|_, axiom| !goes(axiom));
        edits
            .removed
            .extend(doomed.iter().flat_map(|axiom| self.loaded_like(axiom)).filter(|&id| goes(self.axiom(id))));
        let count = (before.added.len() - edits.added.len()) + (edits.removed.len() - before.removed.len());
        if count > 0 {
            self.set_edits(edits, doomed.iter().any(|axiom| label_in(axiom).is_some()));
        }
        count
    }

    /// `None` unless both come from the same loaded axioms.
    pub(crate) fn changes_since(&self, earlier: &Ontology) -> Option<Changes> {
        let only_in = |own: &Ontology, other: &Ontology| {
            let (ours, theirs) = (&own.state.edits, &other.state.edits);
            let added =
                ours.added.iter().filter(|&(id, axiom)| theirs.added.get(id) != Some(axiom)).map(|(_, axiom)| axiom);
            added.chain(theirs.removed.difference(&ours.removed).map(|&id| own.axiom(id))).cloned().collect()
        };
        let is_related = Arc::ptr_eq(&self.state.loaded, &earlier.state.loaded);
        is_related.then(|| Changes { added: only_in(self, earlier), removed: only_in(earlier, self) })
    }

    /// Whether the two show the same labels. It may say no where they do.
    pub(crate) fn shares_labels_with(&self, other: &Ontology) -> bool {
        self.state.labels.get().zip(other.state.labels.get()).is_some_and(|(ours, theirs)| Arc::ptr_eq(ours, theirs))
    }

    fn set_edits(&mut self, edits: Edits, changes_labels: bool) {
        let labels = if changes_labels { OnceLock::new() } else { self.state.labels.clone() };
        self.state = Arc::new(State { labels, ..State::new(self.state.loaded.clone(), edits) });
        if self.state.edits.len() > MOST_EDITS {
            self.state = Arc::new(State::of(self.with_edits()));
        }
    }

    /// The documents, with the edits made in them.
    pub(super) fn with_edits(&self) -> elkhorn_owl::Ontology {
        let (loaded, Edits { added, removed }) = (self.loaded(), &self.state.edits);
        let (mut axioms, mut documents) =
            (Vec::with_capacity(loaded.axioms.len() + added.len()), loaded.documents.clone());
        in_pool(self.threads, || {
            for (number, document) in documents.iter_mut().enumerate() {
                let (start, end) = (axioms.len(), document.axioms.end);
                let mut next = document.axioms.start;
                for gap in removed.range(AxiomId::at(next)..AxiomId::at(end)).map(|id| id.index()).chain([end]) {
                    axioms.par_extend(loaded.axioms[next..gap].par_iter().with_min_len(1 << 14).cloned());
                    next = gap + 1;
                }
                if number == self.last_input() {
                    axioms.extend(added.values().cloned());
                }
                document.axioms = start..axioms.len();
            }
        });
        elkhorn_owl::Ontology { terms: self.store(), axioms, documents, warnings: loaded.warnings.clone() }
    }

    pub fn add_to_document(&mut self, document: usize, axioms: Vec<Axiom>) {
        let owl = self.owl_mut();
        let (end, count) = (owl.documents[document].axioms.end, axioms.len());
        owl.axioms.splice(end..end, axioms);
        owl.documents[document].axioms.end += count;
        for later in &mut owl.documents[document + 1..] {
            later.axioms = later.axioms.start + count..later.axioms.end + count;
        }
    }
}
