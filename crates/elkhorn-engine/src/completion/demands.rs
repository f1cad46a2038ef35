//! The rules that no single context can apply, because they depend on which elements exist.

use foldhash::HashSet;
use rayon::prelude::*;

use crate::concept::Concept;
use crate::graph::{self, Graph};
use crate::index::flag;
use crate::saturation::{Root, Saturation, is_clash};

/// `(C, D)`: the root `C` must be assumed to be under `D`.
pub type Demand = (Concept, Concept);

/// What follows if this element exists.
///
/// ```text
/// C exists    C ⊑ {a}        C exists    C ⊑ D
/// ───────────────────        ───────────────── if ∃⊤.D is negative
///       {a} ⊑ C                  ⊤ ⊑ ∃⊤.D
/// ```
pub fn of_element(saturation: &Saturation, element: Concept) -> Vec<Demand> {
    let (index, facts) = (&*saturation.index, saturation.list(element));
    let conjuncts = match saturation.roots.get(element) {
        Some(Root::Conjunction { assumed, given, .. }) => [&assumed[..], given].concat(),
        _ => vec![element],
    };
    let nominals = facts.iter().filter(|&&fact| fact != element && index.has(fact, flag::NOMINAL));
    let merges = nominals.flat_map(|&nominal| conjuncts.iter().map(move |&conjunct| (nominal, conjunct)));
    let global =
        index.global.iter().filter(|(filler, _)| facts.contains(filler)).map(|&(_, result)| (Concept::THING, result));
    merges.chain(global).filter(|&demand| is_unmet(saturation, demand)).collect()
}

pub fn is_unmet(saturation: &Saturation, (root, subsumer): Demand) -> bool {
    saturation.closed(root).is_none_or(|facts| !is_clash(facts) && !facts.contains(&subsumer))
}

/// The existentials along edges that only irregular chains imply. They hold whether or not the source exists.
pub fn of_chains(saturation: &Saturation, graph: &Graph) -> Vec<Demand> {
    let index = &*saturation.index;
    if index.unfollowed_chains.is_empty() {
        return Vec::new();
    }
    let mut composed = graph::compose(&index.roles, &index.unfollowed_chains, graph.elements.len(), graph.all_edges());
    composed.par_sort_unstable();
    let of_source = |edges: &[graph::Edge]| {
        let source = graph.elements[edges[0].source as usize];
        let mut known: HashSet<Concept> = saturation.list(source).iter().copied().collect();
        let mut demands = Vec::new();
        for edge in edges {
            let labels = index.labels.get(edge.role.0);
            let offered =
                saturation.list(graph.elements[edge.target as usize]).iter().flat_map(|f| index.propagations.get(f.0));
            let new = offered.filter(|offer| labels.contains(&offer.label) && known.insert(offer.result));
            demands.extend(new.map(|offer| (source, offer.result)));
        }
        demands
    };
    composed.par_chunk_by(|a, b| a.source == b.source).flat_map_iter(of_source).collect()
}
