//! The rules of EL. `C` is the root of the context being run.

use foldhash::HashSet;

use super::context::Relation;
use super::is_clash;
use super::worker::Worker;
use crate::concept::Concept;
use crate::index::{Watch, flag};

/// A scan of a list tests this many entries in the time of one search in it.
const SEARCH_COST: usize = 24;
/// Looking at the watch list of a fact costs about as much as scanning this many entries.
const VISIT_COST: usize = 16;

/// Adds the results of the rules that apply. Which do cannot be predicted, so this does not branch on it.
#[inline]
fn select<R>(rules: &[R], results: &mut Vec<Concept>, outcome: impl Fn(&R) -> (bool, Concept)) {
    let mut end = results.len();
    results.resize(end + rules.len(), Concept::THING);
    for rule in rules {
        let (applies, result) = outcome(rule);
        results[end] = result;
        end += usize::from(applies);
    }
    results.truncate(end);
}

impl Worker<'_> {
    /// A subsumer that nothing makes true yet.
    ///
    /// ```text
    /// C ⊑ D₁ ⊓ … ⊓ Dₙ        C ⊑ ∃r.D
    /// ───────────────     ───────────────
    ///     C ⊑ Dᵢ          C ⊑ link(r, D)
    /// ```
    ///
    /// A subsumer that is known already was either taken apart or composed from its parts. The Horn rules drop links that
    /// such a composition may rest on, so they take it apart all the same.
    pub(super) fn assume(&mut self, subsumer: Concept) {
        if self.index.horn && self.known.contains(subsumer.0) {
            if self.index.parts.has(subsumer.0) && self.taken_apart.insert(subsumer) {
                self.todo.extend(self.index.parts.get(subsumer.0));
            }
        } else if self.index.is_inherited(subsumer) {
            if self.note(subsumer) {
                self.subscribe(subsumer, Relation::Parent);
            }
        } else if !self.known.contains(subsumer.0) {
            self.derive(subsumer);
            self.todo.extend(self.index.parts.get(subsumer.0));
        }
    }

    /// A subsumer whose parts hold already.
    ///
    /// ```text
    /// C ⊑ D    told D ⊑ E
    /// ───────────────────
    ///        C ⊑ E
    /// ```
    #[inline]
    pub(super) fn derive(&mut self, subsumer: Concept) {
        if self.note(subsumer) && self.index.told.has(subsumer.0) {
            self.todo.extend(self.index.told.get(subsumer.0));
        }
    }

    /// ```text
    /// C ⊑ D    D ⊑ E
    /// ──────────────
    ///     C ⊑ E
    /// ```
    pub(super) fn inherit(&mut self, parent_facts: &[Concept]) {
        self.known.append_new(parent_facts, &mut self.facts);
    }

    /// ```text
    /// C = ∃r.D    D ⊑ E    r ⊑* s                           C = ∃r.D    D ⊑ ⊥
    /// ─────────────────────────── if ∃s.E is negative       ─────────────────
    ///          C ⊑ ∃s.E                                           C ⊑ ⊥
    /// ```
    pub(super) fn compose_existentials(&mut self, successor_facts: &[Concept]) {
        if is_clash(successor_facts) {
            return self.derive(Concept::NOTHING);
        }
        let lists = &mut self.propagations;
        lists.clear();
        self.index.propagations.gather(successor_facts, lists);
        for list in lists.long.iter().copied().chain([lists.short()]) {
            select(list, &mut self.results, |rule| (self.labels.contains(rule.label), rule.result));
        }
        self.derive_results();
    }

    fn derive_results(&mut self) {
        let mut results = std::mem::take(&mut self.results);
        results.drain(..).for_each(|result| self.derive(result));
        self.results = results;
    }

    /// Applies the rules with several premises, wherever at least one of them is new.
    pub(super) fn join_new_facts(&mut self) {
        let (old, all) = (self.joined, self.facts.len());
        self.joined = all;
        self.compose_conjunctions(old, all);
        let (index, new) = (self.index, old..all);
        if !index.disjoint.is_empty() && self.facts[new.clone()].iter().any(|fact| index.disjoint.has(fact.0)) {
            self.check_disjointness();
        }
        if index.merges_data && self.facts[new].iter().any(|&fact| index.has(fact, flag::DATA)) {
            self.merge_data_values();
        }
    }

    /// ```text
    /// C ⊑ D₁    …    C ⊑ Dₙ
    /// ───────────────────── if the conjunction is negative
    ///    C ⊑ D₁ ⊓ … ⊓ Dₙ
    /// ```
    ///
    /// If the rarest conjunct is an old fact, the conjunction can be found from there or from a new conjunct. We take
    /// the cheaper side.
    fn compose_conjunctions(&mut self, old: usize, all: usize) {
        let (conjunctions, lists) = (&self.index.conjunctions, &mut self.watches);
        let mut unmatched = 0;
        lists.clear();
        if all - old < old {
            conjunctions.by_others.gather(&self.facts[old..all], lists);
            let long: usize = lists.long.iter().map(|list| VISIT_COST + list.len()).sum();
            if lists.short().len() + long <= old * VISIT_COST {
                unmatched = old;
            } else {
                lists.clear();
            }
        }
        conjunctions.by_rarest.gather(&self.facts[unmatched..all], lists);

        let known = &self.known;
        let mut scan = |watches: &[Watch]| {
            select(watches, &mut self.results, |watch| {
                (known.contains(watch.others[0].0) & known.contains(watch.others[1].0), watch.result)
            });
        };
        scan(lists.short());
        for watches in &lists.long {
            if watches.len() <= SEARCH_COST * all {
                scan(watches);
                continue;
            }
            // A very long list is searched for each fact instead.
            for &other in &self.facts {
                let from = &watches[watches.partition_point(|watch| watch.others[0] < other)..];
                scan(&from[..from.iter().take_while(|watch| watch.others[0] == other).count()]);
            }
        }
        self.derive_results();
    }

    /// ```text
    /// C ⊑ D₁    C ⊑ D₂    Disjoint(… D₁ … D₂ …)
    /// ─────────────────────────────────────────
    ///                   C ⊑ ⊥
    /// ```
    fn check_disjointness(&mut self) {
        let index = self.index;
        let members = self.facts.iter().filter(|&&fact| index.disjoint.has(fact.0));
        let mut axioms: Vec<Concept> = members.flat_map(|fact| index.disjoint.get(fact.0)).copied().collect();
        axioms.sort_unstable();
        if axioms.windows(2).any(|pair| pair[0] == pair[1]) {
            self.derive(Concept::NOTHING);
        }
    }

    /// The rules are drawn in the data index.
    fn merge_data_values(&mut self) {
        let index = self.index;
        let existentials = self.facts.iter().copied().filter(|&fact| index.has(fact, flag::DATA));
        if existentials.clone().nth(1).is_some() {
            for successor in index.data.merged_successors(existentials) {
                index.data.subsumers(&successor, |subsumer| self.derive(subsumer));
            }
        }
    }

    /// ```text
    /// C = D₁ ⊔ … ⊔ Dₙ    each Dᵢ ⊑ E or Dᵢ ⊑ ⊥
    /// ────────────────────────────────────────
    ///                  C ⊑ E
    /// ```
    pub(super) fn intersect_disjuncts(&mut self) {
        let index = self.index;
        let disjuncts = index.disjuncts.get(self.root.0).iter().map(|&disjunct| self.saturation.snapshot(disjunct));
        let common = disjuncts.filter(|facts| !is_clash(facts)).reduce(|mut common, facts| {
            let facts = HashSet::from_iter(facts.iter());
            common.to_mut().retain(|fact| facts.contains(fact));
            common
        });
        for &fact in common.as_deref().unwrap_or(&[Concept::NOTHING]) {
            self.derive(fact);
            // Each disjunct may satisfy an existential by another successor, so the union needs its own.
            self.todo.extend(index.parts.get(fact.0).iter().filter(|&&part| index.has(part, flag::LINK)));
        }
    }
}
