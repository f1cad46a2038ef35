//! Saturates until no demand is left.
//!
//! Nominals, the top property, keys and irregular chains can make demands on contexts that have closed. Then we assume
//! the demands and saturate again. A class may make demands that hold only if it has an instance; classes with the same
//! demands share a saturation of their own. An ontology without these features is saturated once.

use std::collections::BTreeMap;

use elkhorn_model::{Table, reach};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::demands::{self, Demand};
use super::{Result, keys};
use crate::concept::Concept;
use crate::graph::Graph;
use crate::index::flag;
use crate::saturation::{Assumptions, Saturation};

/// The rules deal with fewer merges than this sooner than an index is built.
pub(super) const MANY: usize = 16;

/// A saturation in which the individuals demand nothing more, and the goals that do, by their demands.
pub(super) struct Settled {
    pub saturation: Saturation,
    pub consistent: bool,
    graph: Graph,
    demanding: BTreeMap<Vec<Demand>, Vec<Concept>>,
    /// The equal individuals that it stopped at.
    pub equal: Vec<(Concept, Concept)>,
}

/// What to do about individuals that turn out to be equal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Merges {
    Follow,
    StopAtMany,
}

/// The unconditional result, for saturations under further assumptions.
struct Base<'a> {
    settled: &'a Settled,
    dependents: Table<u32>,
}

fn assume(assumptions: &mut Assumptions, demands: &[Demand]) {
    demands.iter().for_each(|&(root, subsumer)| assumptions.entry(root).or_default().push(subsumer));
}

/// `witnesses` gives the individuals that must be saturated under some assumptions.
pub(super) fn settle(
    mut saturation: Saturation,
    goals: &[Concept],
    merges: Merges,
    witnesses: impl Fn(&Assumptions) -> Vec<Concept>,
) -> Result<Settled> {
    let index = saturation.index.clone();
    loop {
        let existing = [vec![Concept::THING], witnesses(&saturation.assumptions)].concat();
        saturation.saturate(&existing[..1])?;
        saturation.saturate(&existing[1..])?;
        let consistent = !existing.par_iter().any(|&element| saturation.is_unsatisfiable(element));
        let (mut graph, mut demanding, mut common) = (Graph::default(), BTreeMap::new(), Vec::new());
        if consistent && index.makes_demands {
            graph = Graph::new(&mut saturation, &existing)?;
            common.par_extend(
                graph.elements.par_iter().flat_map_iter(|&element| demands::of_element(&saturation, element)),
            );
            common.extend(keys::demands(&saturation));
            if merges == Merges::StopAtMany {
                let equal = many_among(&index, &graph, &common);
                if !equal.is_empty() {
                    return Ok(Settled { saturation, consistent, graph, demanding, equal });
                }
            }
        }
        if consistent && common.is_empty() {
            saturation.saturate(goals)?;
            if index.makes_demands {
                let graph = Graph::new(&mut saturation, &[&existing, goals].concat())?;
                common = demands::of_chains(&saturation, &graph);
                demanding = by_demands(&saturation, &graph, goals);
            }
        }
        if common.is_empty() {
            return Ok(Settled { saturation, consistent, graph, demanding, equal: Vec::new() });
        }
        common.par_sort_unstable();
        common.dedup();
        assume(&mut saturation.assumptions, &common);
        saturation = saturation.afresh(saturation.control.clone());
    }
}

/// The pairs of individuals that one element is under, or that `demands` put under each other, if there are many.
fn many_among(index: &crate::index::Index, graph: &Graph, demands: &[Demand]) -> Vec<(Concept, Concept)> {
    let is_individual = |id| index.has(id, flag::NOMINAL);
    let mut equal: Vec<_> = demands.iter().copied().filter(|&(a, b)| is_individual(a) && is_individual(b)).collect();
    for nominals in graph.nominals.chunk_by(|a, b| a.0 == b.0) {
        let element = graph.elements[nominals[0].0 as usize];
        let first = if is_individual(element) { element } else { graph.elements[nominals[0].1 as usize] };
        equal.extend(nominals.iter().map(|&(_, nominal)| (first, graph.elements[nominal as usize])));
    }
    equal.retain(|(a, b)| a != b);
    if equal.len() < MANY { Vec::new() } else { equal }
}

/// Groups the goals by the demands of the elements that each reaches.
fn by_demands(saturation: &Saturation, graph: &Graph, goals: &[Concept]) -> BTreeMap<Vec<Demand>, Vec<Concept>> {
    let of_element = |&element: &Concept| {
        if saturation.is_unsatisfiable(element) { Vec::new() } else { demands::of_element(saturation, element) }
    };
    let own: Vec<Vec<Demand>> = graph.elements.par_iter().map(of_element).collect();
    let demanding: Vec<u32> = (0..own.len() as u32).filter(|&element| !own[element as usize].is_empty()).collect();
    let mut groups = BTreeMap::<Vec<Demand>, Vec<Concept>>::new();
    if demanding.is_empty() {
        return groups;
    }
    let dependents = graph.dependencies(true);
    let affected: HashSet<u32> =
        reach(demanding, |element| dependents.get(element).iter().copied()).into_iter().collect();
    let dependencies = graph.dependencies(false);
    let of_goal = |&goal: &Concept| {
        let start = graph.position(goal).filter(|start| affected.contains(start))?;
        let reached =
            reach([start], |element| dependencies.get(element).iter().copied().filter(|next| affected.contains(next)));
        let mut demands: Vec<Demand> = reached.iter().flat_map(|&element| &own[element as usize]).copied().collect();
        demands.sort_unstable();
        demands.dedup();
        Some((demands, goal))
    };
    for (demands, goal) in goals.par_iter().filter_map(of_goal).collect::<Vec<_>>() {
        groups.entry(demands).or_default().push(goal);
    }
    groups
}

impl Base<'_> {
    /// The individuals whose facts the further assumptions can change.
    fn affected(&self, assumptions: &Assumptions) -> Vec<Concept> {
        let Settled { saturation, graph, .. } = self.settled;
        let index = &saturation.index;
        let changed = assumptions.iter().filter(|&(root, assumed)| saturation.assumptions.get(root) != Some(assumed));
        let changed: Vec<u32> = changed.filter_map(|(&root, _)| graph.position(root)).collect();
        let mut reached: Vec<Concept> = reach(changed, |element| self.dependents.get(element).iter().copied())
            .into_iter()
            .map(|at| graph.elements[at as usize])
            .collect();
        if !index.keys.is_empty() || reached.contains(&Concept::THING) {
            return index.individuals.clone();
        }
        reached.retain(|&element| index.has(element, flag::NOMINAL));
        reached
    }

    /// The facts of each demanding goal of `settled`, given that it has an instance.
    fn suppose(&self, settled: &Settled) -> Result<Vec<(Concept, Box<[Concept]>)>> {
        let of_group = |(demands, goals): (&Vec<Demand>, &Vec<Concept>)| {
            let mut saturation = settled.saturation.afresh(settled.saturation.control.quiet());
            assume(&mut saturation.assumptions, demands);
            let inner = settle(saturation, goals, Merges::Follow, |assumptions| self.affected(assumptions))?;
            let facts = |goal| if inner.consistent { inner.saturation.list(goal) } else { &[Concept::NOTHING] };
            // Later entries replace earlier ones.
            Ok(goals.iter().map(|&goal| (goal, facts(goal).into())).chain(self.suppose(&inner)?).collect())
        };
        let groups: Vec<Vec<_>> = settled.demanding.par_iter().map(of_group).collect::<Result<_>>()?;
        Ok(groups.into_iter().flatten().collect())
    }
}

impl Settled {
    /// The facts of the goals that need assumptions of their own.
    pub fn conditional_facts(&self) -> Result<HashMap<Concept, Box<[Concept]>>> {
        if self.demanding.is_empty() {
            return Ok(HashMap::default());
        }
        let base = Base { settled: self, dependents: self.graph.dependencies(true) };
        Ok(base.suppose(self)?.into_iter().collect())
    }
}
