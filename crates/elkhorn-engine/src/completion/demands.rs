//! The rules that no single context can apply, because they depend on which elements exist.

use std::hash::Hash;

use elkhorn_model::{Concept, Term, Value};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::graph::{self, Graph};
use crate::index::{Key, Root, flag};
use crate::saturation::Saturation;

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
    let (index, facts) = (&*saturation.index, saturation.facts(element));
    let conjuncts = match index.roots.get(element) {
        Some(Root::Conjunction { assumed, given }) => [&assumed[..], given].concat(),
        _ => vec![element],
    };
    let nominals = facts.iter().filter(|&&fact| fact != element && index.has(fact, flag::NOMINAL));
    let merges = nominals.flat_map(|&nominal| conjuncts.iter().map(move |&conjunct| (nominal, conjunct)));
    let global =
        index.global.iter().filter(|(filler, _)| facts.contains(filler)).map(|&(_, result)| (Term::THING, result));
    merges.chain(global).filter(|&demand| is_unmet(saturation, demand)).collect()
}

fn is_unmet(saturation: &Saturation, (root, subsumer): Demand) -> bool {
    !saturation.is_unsatisfiable(root) && !saturation.facts(root).contains(&subsumer)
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
        let mut known: HashSet<Concept> = saturation.facts(source).iter().copied().collect();
        let mut demands = Vec::new();
        for edge in edges {
            let labels = index.labels.get(edge.role.0);
            let offered =
                saturation.facts(graph.elements[edge.target as usize]).iter().flat_map(|f| index.propagations.get(f.0));
            let new = offered.filter(|offer| labels.contains(&offer.label) && known.insert(offer.result));
            demands.extend(new.map(|offer| (source, offer.result)));
        }
        demands
    };
    composed.par_chunk_by(|a, b| a.source == b.source).flat_map_iter(of_source).collect()
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum KeyValue {
    Data(Value),
    /// `∃r.{a}`, or a literal that we cannot evaluate.
    Named(Term),
}

/// ```text
/// {a} ⊑ C    {b} ⊑ C    a and b share a value of each property of a key of C
/// ────────────────────────────────────────────────────────────────────────── if a and b are named
///                                 {a} ≡ {b}
/// ```
pub fn of_key(saturation: &Saturation, key: &Key) -> Vec<Demand> {
    let index = &*saturation.index;
    let values = |&individual: &Concept| {
        let facts = Some(saturation.facts(individual)).filter(|facts| facts.contains(&key.class))?;
        let objects = key.object_values.iter().map(|related| {
            facts.iter().filter(|fact| related.contains(fact)).map(|&fact| KeyValue::Named(fact)).collect()
        });
        let successors = index.data.merged_successors(facts.iter().copied());
        let data = key.data_properties.iter().map(|property| {
            let ranges = successors.iter().filter(|s| s.properties.contains(property)).map(|s| &s.range);
            let values = ranges.flat_map(|range| {
                let opaque = range.opaque_values.iter().map(|&literal| KeyValue::Named(literal));
                range.value().cloned().map(KeyValue::Data).into_iter().chain(opaque)
            });
            values.collect()
        });
        Some((individual, objects.chain(data).collect::<Vec<Vec<KeyValue>>>()))
    };
    let instances: Vec<_> = index.named_individuals.par_iter().filter_map(values).collect();
    let mut groups: Vec<Vec<usize>> = vec![(0..instances.len()).collect()];
    for property in 0..key.object_values.len() + key.data_properties.len() {
        groups = groups.iter().flat_map(|group| sharing(group, |member| &instances[member].1[property])).collect();
        groups.sort_unstable();
        groups.dedup();
    }
    let pairs =
        groups.iter().flat_map(|group| group.iter().map(|&member| (instances[group[0]].0, instances[member].0)));
    pairs.flat_map(|(a, b)| [(a, b), (b, a)]).filter(|&demand| is_unmet(saturation, demand)).collect()
}

/// The sets of two or more members that share a value.
fn sharing<'v, V: Eq + Hash + 'v>(members: &[usize], values: impl Fn(usize) -> &'v [V]) -> Vec<Vec<usize>> {
    let mut holders = HashMap::<&V, Vec<usize>>::default();
    members
        .iter()
        .for_each(|&member| values(member).iter().for_each(|value| holders.entry(value).or_default().push(member)));
    holders.into_values().filter(|holders| holders.len() > 1).collect()
}
