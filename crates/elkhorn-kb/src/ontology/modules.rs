//! Locality modules: the few axioms that can bear on a signature, found without any reasoning.
//!
//! Each local axiom watches a name that keeps it so, and is looked at again only when that name joins the signature.

use elkhorn_model::{Axiom, Table, Term, Terms};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::locality::Locality;
use super::{AxiomId, Ontology};
use crate::pool::cached_in_pool;

pub(super) struct Watchers {
    /// The axioms that each name keeps local while the signature is empty, sorted.
    by_name: Table<AxiomId>,
    never_local: Vec<AxiomId>,
}

impl Watchers {
    fn new(terms: &Terms, axioms: &[Axiom]) -> Watchers {
        const BATCH: usize = 4096;
        let never_local = terms.bound() as u32;
        let starts: Vec<usize> = (0..axioms.len()).step_by(BATCH).collect();
        let by_name = Table::group(never_local as usize + 1, &starts, |&start, out| {
            let mut locality = Locality { terms, in_signature: |_| false, watched: Vec::new() };
            for (id, axiom) in (start..).map(AxiomId::at).zip(axioms[start..].iter().take(BATCH)) {
                if locality.is_local(axiom) {
                    locality.watched.iter().for_each(|name| out.add(name.0, id));
                } else {
                    out.add(never_local, id);
                }
            }
        });
        Watchers { never_local: by_name.get(never_local).to_vec(), by_name }
    }
}

impl Ontology {
    fn watchers(&self) -> &Watchers {
        cached_in_pool(&self.state.loaded.watchers, self.threads, || Watchers::new(self.terms(), &self.loaded().axioms))
    }

    /// To call before parallel searches, each of which would build the look-up.
    pub(crate) fn prepare_modules(&self) {
        self.watchers();
    }

    /// The module of the names in `seed`, in no order.
    pub(crate) fn module(&self, seed: impl IntoIterator<Item = Term>) -> Vec<AxiomId> {
        let (terms, edits) = (self.terms(), &self.state.edits);
        let watchers = self.watchers();
        let (mut signature, mut module, mut new_names) = (HashSet::default(), HashSet::default(), Vec::new());
        for term in seed {
            terms.for_each_name(term, &mut |name, _| new_names.push(name));
        }
        let mut later_watchers = HashMap::<Term, Vec<AxiomId>>::default();
        let mut to_examine: Vec<AxiomId> = watchers.never_local.iter().chain(edits.added.keys()).copied().collect();
        loop {
            for name in new_names.drain(..).filter(|&name| signature.insert(name)) {
                to_examine.extend(watchers.by_name.get(name.0));
                to_examine.extend(later_watchers.remove(&name).unwrap_or_default());
            }
            let Some(id) = to_examine.pop() else { return module.into_iter().collect() };
            if module.contains(&id) || edits.removed.contains(&id) {
                continue;
            }
            let mut locality = Locality { terms, in_signature: |name| signature.contains(&name), watched: Vec::new() };
            if locality.is_local(self.axiom(id)) {
                for name in
                    locality.watched.into_iter().filter(|name| watchers.by_name.get(name.0).binary_search(&id).is_err())
                {
                    let later = later_watchers.entry(name).or_default();
                    if !later.contains(&id) {
                        later.push(id);
                    }
                }
            } else {
                module.insert(id);
                self.axiom(id).for_each_name(terms, |name, _| new_names.push(name));
            }
        }
    }

    /// The same in the order of their text, with one for axioms that differ only in annotations.
    pub(crate) fn sorted_module(&self, seed: &[Term]) -> Vec<AxiomId> {
        self.in_order_of_text(self.module(seed.iter().copied()))
    }

    /// One is kept of axioms that differ only in annotations.
    pub(crate) fn in_order_of_text(&self, mut ids: Vec<AxiomId>) -> Vec<AxiomId> {
        let by_text = |a, b| self.axiom(a).compare(self.axiom(b), self.terms());
        ids.par_sort_unstable_by(|&a, &b| by_text(a, b).then_with(|| self.document_of(a).cmp(&self.document_of(b))));
        ids.dedup_by_key(|&mut id| self.axiom(id).without_annotations());
        ids
    }
}
