//! The links of an element that need no successor of their own.
//!
//! A class inherits the links of all its superclasses, and most are only weaker forms of a few.

use super::Saturation;
use crate::bits::Bits;
use crate::concept::Concept;
use crate::index::Link;

/// For each of `links`, whether the successor of another serves for it. Following those ends at one that stays.
/// `fillers` is scratch space.
///
/// ```text
/// M ⊑ ∃r.A    M ⊑ ∃s.B    r ⊑* s    A ⊑ B
/// ───────────────────────────────────────
///            ∃s.B is redundant
/// ```
///
/// `A ⊑ B` must not rest on the very link that is to go. So under the Horn rules it must be told, and in a finished
/// saturation of EL, `A` must have the links of `B`.
pub(super) fn find_redundant(saturation: &Saturation, links: &[Link], fillers: &mut Bits) -> Vec<bool> {
    let index = &*saturation.index;
    let mut by_filler: Vec<(Concept, usize)> = links.iter().map(|link| link.filler).zip(0..).collect();
    by_filler.sort_unstable();
    by_filler.iter().for_each(|(filler, _)| _ = fillers.insert(filler.0));
    let mut redundant = vec![false; links.len()];
    for (at, link) in links.iter().enumerate() {
        if redundant[at] {
            continue;
        }
        let above =
            if index.horn { index.told_above(link.filler) } else { saturation.closed(link.filler).unwrap_or_default() };
        let has_link = |fact: &Concept| index.link(*fact).is_none() || above.contains(fact);
        let serves = |other| index.horn || saturation.closed(other).is_some_and(|facts| facts.iter().all(has_link));
        for &subsumer in above.iter().filter(|fact| fillers.contains(fact.0)) {
            let from = &by_filler[by_filler.partition_point(|&(filler, _)| filler < subsumer)..];
            for &(_, other) in from.iter().take_while(|&&(filler, _)| filler == subsumer) {
                if other != at && !redundant[other] && index.roles.is_below(link.role, links[other].role) {
                    redundant[other] = serves(subsumer);
                }
            }
        }
    }
    fillers.clear(by_filler.iter().map(|(filler, _)| filler.0));
    redundant
}
