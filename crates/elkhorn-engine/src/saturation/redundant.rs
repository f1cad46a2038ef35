//! The links of an element that need no successor of their own under the Horn rules.
//!
//! A class inherits the links of all its superclasses, and most are only weaker forms of a few.

use elkhorn_model::Concept;

use super::worker::Worker;
use crate::index::Link;

impl Worker<'_> {
    /// For each of `links`, whether the successor of another serves for it. Following those ends at one that stays.
    ///
    /// ```text
    /// M ⊑ ∃r.A    M ⊑ ∃s.B    r ⊑* s    A ⊑ B
    /// ───────────────────────────────────────
    ///            ∃s.B is redundant
    /// ```
    pub(super) fn find_redundant(&mut self, links: &[Link]) -> Vec<bool> {
        let mut by_filler: Vec<(Concept, usize)> = links.iter().map(|link| link.filler).zip(0..).collect();
        by_filler.sort_unstable();
        by_filler.iter().for_each(|(filler, _)| _ = self.scratch.insert(filler.0));
        let mut redundant = vec![false; links.len()];
        for (at, link) in links.iter().enumerate() {
            if redundant[at] {
                continue;
            }
            for &subsumer in self.snapshot(link.filler).iter().filter(|fact| self.scratch.contains(fact.0)) {
                let from = &by_filler[by_filler.partition_point(|&(filler, _)| filler < subsumer)..];
                for &(_, other) in from.iter().take_while(|&&(filler, _)| filler == subsumer) {
                    redundant[other] |= other != at && self.index.roles.is_below(link.role, links[other].role);
                }
            }
        }
        self.scratch.clear(by_filler.iter().map(|(filler, _)| filler.0));
        redundant
    }
}
