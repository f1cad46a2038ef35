//! The rules of EL. `C` is the root of the context being run.

use elkhorn_model::{Concept, Table, Term};
use foldhash::HashSet;

use super::context::Relation;
use super::is_clash;
use super::worker::Worker;
use crate::index::{Watch, flag};

/// A scan of a list tests this many entries in the time of one search in it.
const SEARCH_COST: usize = 24;
/// Looking at the watch list of a fact costs about as much as scanning this many entries.
const VISIT_COST: usize = 16;

impl Worker<'_> {
    /// A subsumer that nothing makes true yet.
    ///
    /// ```text
    /// C ⊑ D₁ ⊓ … ⊓ Dₙ        C ⊑ ∃r.D
    /// ───────────────     ───────────────
    ///     C ⊑ Dᵢ          C ⊑ link(r, D)
    /// ```
    ///
    /// A subsumer that is known already was either taken apart or composed from its parts.
    pub(super) fn assume(&mut self, subsumer: Concept) {
        if self.index.has(subsumer, flag::INHERITED) {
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
        if self.note(subsumer) && self.index.has(subsumer, flag::TOLD) {
            self.todo.extend(self.index.told.get(subsumer.0));
        }
    }

    /// ```text
    /// C ⊑ D    D ⊑ E
    /// ──────────────
    ///     C ⊑ E
    /// ```
    pub(super) fn inherit(&mut self, parent_facts: &[Concept]) {
        parent_facts.iter().for_each(|&fact| _ = self.note(fact));
    }

    /// ```text
    /// C = ∃r.D    D ⊑ E    r ⊑* s                           C = ∃r.D    D ⊑ ⊥
    /// ─────────────────────────── if ∃s.E is negative       ─────────────────
    ///          C ⊑ ∃s.E                                           C ⊑ ⊥
    /// ```
    pub(super) fn compose_existentials(&mut self, successor_facts: &[Concept]) {
        if is_clash(successor_facts) {
            return self.derive(Term::NOTHING);
        }
        let index = self.index;
        for &fact in successor_facts.iter().filter(|&&fact| index.has(fact, flag::FILLER)) {
            for propagation in index.propagations.get(fact.0) {
                if self.labels.contains(propagation.label) {
                    self.derive(propagation.result);
                }
            }
        }
    }

    /// Applies the rules with several premises, wherever at least one of them is new.
    pub(super) fn join_new_facts(&mut self) {
        let (old, all) = (self.joined, self.facts.len());
        self.joined = all;
        let flags = self.facts[old..].iter().fold(0, |flags, &fact| flags | self.index.flags(fact));
        if flags & (flag::RAREST_CONJUNCT | flag::OTHER_CONJUNCT) != 0 {
            self.compose_conjunctions(old, all);
        }
        if flags & flag::DISJOINT != 0 {
            self.check_disjointness();
        }
        if flags & flag::DATA != 0 {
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
        let index = self.index;
        let conjunctions = &index.conjunctions;
        self.probe(old..all, flag::RAREST_CONJUNCT, &conjunctions.by_rarest);
        let mut budget = Some(old * VISIT_COST);
        let new_side_is_cheaper =
            self.facts[old..all].iter().filter(|&&fact| index.has(fact, flag::OTHER_CONJUNCT)).all(|fact| {
                budget =
                    budget.and_then(|left| left.checked_sub(VISIT_COST + conjunctions.by_others.get(fact.0).len()));
                budget.is_some()
            });
        if new_side_is_cheaper {
            self.probe(old..all, flag::OTHER_CONJUNCT, &conjunctions.by_others);
        } else {
            self.probe(0..old, flag::RAREST_CONJUNCT, &conjunctions.by_rarest);
        }
    }

    fn probe(&mut self, positions: std::ops::Range<usize>, flag: u16, watches: &Table<Watch>) {
        for position in positions {
            let fact = self.facts[position];
            if !self.index.has(fact, flag) {
                continue;
            }
            let watches = watches.get(fact.0);
            if watches.len() <= SEARCH_COST * self.facts.len() {
                self.fire(watches);
                continue;
            }
            for other in 0..self.facts.len() {
                let other = self.facts[other];
                let from = &watches[watches.partition_point(|watch| watch.others[0] < other)..];
                self.fire(&from[..from.iter().take_while(|watch| watch.others[0] == other).count()]);
            }
        }
    }

    #[inline]
    fn fire(&mut self, watches: &[Watch]) {
        for watch in watches {
            if watch.others.iter().all(|other| self.known.contains(other.0)) {
                self.derive(watch.result);
            }
        }
    }

    /// ```text
    /// C ⊑ D₁    C ⊑ D₂    Disjoint(… D₁ … D₂ …)
    /// ─────────────────────────────────────────
    ///                   C ⊑ ⊥
    /// ```
    fn check_disjointness(&mut self) {
        let index = self.index;
        let members = self.facts.iter().filter(|&&fact| index.has(fact, flag::DISJOINT));
        let mut axioms: Vec<Concept> = members.flat_map(|fact| index.disjoint.get(fact.0)).copied().collect();
        axioms.sort_unstable();
        if axioms.windows(2).any(|pair| pair[0] == pair[1]) {
            self.derive(Term::NOTHING);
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
        let disjuncts = index.disjuncts.get(self.root.0).iter().map(|&disjunct| self.snapshot(disjunct));
        let common = disjuncts.filter(|facts| !is_clash(facts)).reduce(|mut common, facts| {
            let facts = HashSet::from_iter(facts);
            common.retain(|fact| facts.contains(fact));
            common
        });
        for fact in common.unwrap_or(vec![Term::NOTHING]) {
            self.derive(fact);
            // Each disjunct may satisfy an existential by another successor, so the union needs its own.
            self.todo.extend(index.parts.get(fact.0).iter().filter(|&&part| index.has(part, flag::LINK)));
        }
    }
}
