//! The individuals that keys make equal.

use elkhorn_model::{Term, Value};
use foldhash::HashMap;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::demands::{Demand, is_unmet};
use crate::concept::Concept;
use crate::index::Key;
use crate::saturation::Saturation;

/// An instance with more combinations of values than this waits for the next saturation.
const MOST_COMBINATIONS: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
enum KeyValue {
    Data(Value),
    /// A literal that we cannot evaluate.
    Opaque(Term),
    Individual(Concept),
}

/// A named instance of a key's class, with its values of each property.
struct Instance {
    key: usize,
    individual: Concept,
    values: Vec<Vec<KeyValue>>,
}

/// ```text
/// {a} ⊑ C    {b} ⊑ C    a and b share a value of each property of a key of C
/// ────────────────────────────────────────────────────────────────────────── if a and b are named
///                                 {a} ≡ {b}
/// ```
pub fn demands(saturation: &Saturation) -> Vec<Demand> {
    let (mut all, mut equal) = (Vec::new(), Vec::new());
    for (number, key) in saturation.index.keys.iter().enumerate() {
        let instances = instances(saturation, number, key);
        let mut groups: Vec<Vec<usize>> = vec![(0..instances.len()).collect()];
        for property in 0..key.object_values.len() + key.data_properties.len() {
            groups =
                groups.iter().flat_map(|group| sharing(group, |member| &instances[member].values[property])).collect();
            groups.sort_unstable();
            groups.dedup();
        }
        for group in groups {
            equal.extend(group.iter().map(|&member| (instances[group[0]].individual, instances[member].individual)));
        }
        all.extend(instances);
    }
    equal.retain(|&(a, b)| is_unmet(saturation, (a, b)) || is_unmet(saturation, (b, a)));
    if !equal.is_empty() {
        equal = cascade(&all, equal, saturation.index.concept_count());
    }
    equal.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).filter(|&demand| is_unmet(saturation, demand)).collect()
}

fn instances(saturation: &Saturation, number: usize, key: &Key) -> Vec<Instance> {
    let index = &*saturation.index;
    let instance = |&individual: &Concept| {
        let facts = saturation.closed(individual).filter(|facts| facts.contains(&key.class))?;
        let objects = key.object_values.iter().map(|related| {
            facts.iter().filter_map(|fact| related.get(fact)).map(|&object| KeyValue::Individual(object)).collect()
        });
        let successors = index.data.merged_successors(facts.iter().copied());
        let data = key.data_properties.iter().map(|property| {
            let ranges = successors.iter().filter(|s| s.properties.contains(property)).map(|s| &s.range);
            let values = ranges.flat_map(|range| {
                let opaque = range.opaque_values.iter().map(|&literal| KeyValue::Opaque(literal));
                range.value().cloned().map(KeyValue::Data).into_iter().chain(opaque)
            });
            values.collect()
        });
        Some(Instance { key: number, individual, values: objects.chain(data).collect() })
    };
    index.named_individuals.par_iter().filter_map(instance).collect()
}

/// The sets of two or more members that share a value.
fn sharing<'v>(members: &[usize], values: impl Fn(usize) -> &'v [KeyValue]) -> Vec<Vec<usize>> {
    let mut holders = HashMap::<&KeyValue, Vec<usize>>::default();
    for &member in members {
        values(member).iter().for_each(|value| holders.entry(value).or_default().push(member));
    }
    holders.into_values().filter(|holders| holders.len() > 1).collect()
}

impl Instance {
    /// Each choice of one value a property, with equal individuals as one.
    fn combinations(&self, sets: &UnionFind<u32>) -> Vec<Vec<KeyValue>> {
        let mut combinations = vec![Vec::new()];
        for values in &self.values {
            if combinations.len() * values.len() > MOST_COMBINATIONS {
                return Vec::new();
            }
            let current = |value: &KeyValue| match value {
                KeyValue::Individual(object) => KeyValue::Individual(Concept(sets.find(object.0))),
                KeyValue::Data(_) | KeyValue::Opaque(_) => value.clone(),
            };
            let longer = |start: &Vec<KeyValue>| {
                values.iter().map(|value| [&start[..], &[current(value)]].concat()).collect::<Vec<_>>()
            };
            combinations = combinations.iter().flat_map(longer).collect();
        }
        combinations
    }
}

/// `equal`, and the pairs that share their values once those are merged: a congruence closure. Without it, each step of
/// a cascade would take a saturation.
fn cascade(instances: &[Instance], mut equal: Vec<(Concept, Concept)>, bound: usize) -> Vec<(Concept, Concept)> {
    let (mut sets, mut users) = (UnionFind::new(bound), HashMap::<u32, Vec<&Instance>>::default());
    for instance in instances {
        for value in instance.values.iter().flatten() {
            if let KeyValue::Individual(object) = value {
                users.entry(object.0).or_default().push(instance);
            }
        }
    }
    let (mut holders, mut done) = (HashMap::default(), 0);
    let mut changed: Vec<&Instance> = instances.iter().collect();
    loop {
        for instance in changed.drain(..) {
            for combination in instance.combinations(&sets) {
                let holder: Concept = *holders.entry((instance.key, combination)).or_insert(instance.individual);
                equal.extend((!sets.equiv(holder.0, instance.individual.0)).then_some((holder, instance.individual)));
            }
        }
        let Some(&(a, b)) = equal.get(done) else { return equal };
        done += 1;
        let (a, b) = (sets.find(a.0), sets.find(b.0));
        if sets.union(a, b) {
            let (kept, gone) = if sets.find(a) == a { (a, b) } else { (b, a) };
            changed = users.remove(&gone).unwrap_or_default();
            users.entry(kept).or_default().extend(&changed);
        }
    }
}
