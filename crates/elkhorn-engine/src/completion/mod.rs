//! Drives the saturation to a complete answer.
//!
//! Nominals, the top property, keys and irregular chains can make demands on contexts that have closed. Then we assume
//! the demands and saturate again. A class may make demands that hold only if it has an instance; classes with the same
//! demands share a saturation of their own. An ontology without these features is saturated once.

mod classes;
mod demands;
mod equality;
mod keys;

use std::collections::BTreeMap;
use std::sync::Arc;

use elkhorn_model::{Concept, DataRange, Table, Term};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::bits::Bits;
use crate::control::{Control, Stopped};
use crate::graph::{self, Edge, Graph};
use crate::index::{Index, flag};
use crate::saturation::{Assumptions, Saturation, is_clash};
pub(crate) use classes::Split;
use demands::Demand;
pub use equality::Indexed;

type Result<T> = std::result::Result<T, Stopped>;

/// The subsumers of ⊤, of the individuals and of some goals.
pub struct Entailments {
    pub(crate) saturation: Saturation,
    consistent: bool,
    /// The facts of the goals that needed assumptions of their own.
    conditional: HashMap<Concept, Box<[Concept]>>,
    /// If the pendants were left out, those of them that are unsatisfiable.
    empty_pendants: Bits,
}

/// A saturation in which the individuals demand nothing more, and the goals that do, by their demands.
struct Settled {
    saturation: Saturation,
    consistent: bool,
    graph: Graph,
    demanding: BTreeMap<Vec<Demand>, Vec<Concept>>,
    /// The equal individuals that it stopped at.
    equal: Vec<(Concept, Concept)>,
}

/// What to do about individuals that turn out to be equal.
#[derive(Clone, Copy, PartialEq)]
enum Merges {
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
fn settle(
    mut saturation: Saturation,
    goals: &[Concept],
    merges: Merges,
    witnesses: impl Fn(&Assumptions) -> Vec<Concept>,
) -> Result<Settled> {
    let index = saturation.index.clone();
    loop {
        let existing = [vec![Term::THING], witnesses(&saturation.assumptions)].concat();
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
                let equal = equality::many_among(&index, &graph, &common);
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
        saturation = Saturation::new(index.clone(), saturation.assumptions, saturation.control);
    }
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
    let affected: HashSet<u32> = graph::reach(&graph.dependencies(true), demanding, |_| true).into_iter().collect();
    let dependencies = graph.dependencies(false);
    let of_goal = |&goal: &Concept| {
        let start = graph.position(goal).filter(|start| affected.contains(start))?;
        let reached = graph::reach(&dependencies, [start], |element| affected.contains(&element));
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
        let mut reached: Vec<Concept> = graph::reach(&self.dependents, changed, |_| true)
            .into_iter()
            .map(|at| graph.elements[at as usize])
            .collect();
        if !index.keys.is_empty() || reached.contains(&Term::THING) {
            return index.individuals.clone();
        }
        reached.retain(|&element| index.has(element, flag::NOMINAL));
        reached
    }

    /// The facts of each demanding goal of `settled`, given that it has an instance.
    fn suppose(&self, settled: &Settled) -> Result<Vec<(Concept, Box<[Concept]>)>> {
        let of_group = |(demands, goals): (&Vec<Demand>, &Vec<Concept>)| {
            let Saturation { index, assumptions, control, .. } = &settled.saturation;
            let mut saturation =
                Saturation::new(index.clone(), assumptions.clone(), Control { progress: None, ..control.clone() });
            assume(&mut saturation.assumptions, demands);
            let inner = settle(saturation, goals, Merges::Follow, |assumptions| self.affected(assumptions))?;
            let facts = |goal| if inner.consistent { inner.saturation.facts(goal) } else { &[Term::NOTHING] };
            // Later entries replace earlier ones.
            Ok(goals.iter().map(|&goal| (goal, facts(goal).into())).chain(self.suppose(&inner)?).collect())
        };
        let groups: Vec<Vec<_>> = settled.demanding.par_iter().map(of_group).collect::<Result<_>>()?;
        Ok(groups.into_iter().flatten().collect())
    }
}

impl Entailments {
    /// Saturates ⊤, the individuals and `goals`, and only what those depend on.
    pub fn new(indexed: &Indexed, goals: &[Concept], control: Control) -> Result<Entailments> {
        Entailments::from_saturation(indexed.start(control), goals)
    }

    fn from_saturation(saturation: Saturation, goals: &[Concept]) -> Result<Entailments> {
        let index = saturation.index.clone();
        let goals: Vec<Concept> = goals.par_iter().map(|&goal| index.id(goal)).collect();
        let settled = settle(saturation, &goals, Merges::Follow, |_| index.individuals.clone())?;
        let mut conditional = HashMap::default();
        if !settled.demanding.is_empty() {
            conditional
                .extend(Base { settled: &settled, dependents: settled.graph.dependencies(true) }.suppose(&settled)?);
        }
        Ok(Entailments {
            saturation: settled.saturation,
            consistent: settled.consistent,
            conditional,
            empty_pendants: Bits::default(),
        })
    }

    /// For the contexts that are saturated from now on.
    pub fn set_control(&mut self, control: Control) {
        self.saturation.control = control;
    }

    pub fn index(&self) -> &Arc<Index> {
        &self.saturation.index
    }

    pub fn is_consistent(&self) -> bool {
        self.consistent
    }

    /// The facts of a goal or an individual, by the id that the rules use.
    #[inline]
    pub(crate) fn facts(&self, id: Concept) -> &[Concept] {
        if !self.consistent || self.empty_pendants.contains(id.0) {
            return &[Term::NOTHING];
        }
        self.conditional.get(&id).map_or_else(|| self.saturation.facts(id), Box::as_ref)
    }

    pub fn is_unsatisfiable(&self, goal: Concept) -> bool {
        is_clash(self.facts(self.index().id(goal)))
    }

    /// Whether `goal ⊑ subsumer`, for a subsumer that occurs negatively.
    pub fn is_below(&self, goal: Concept, subsumer: Concept) -> bool {
        self.is_unsatisfiable(goal) || self.facts(self.index().id(goal)).contains(&self.index().id(subsumer))
    }

    /// Of a satisfiable goal, an individual or an element of [`Entailments::graph`]. Concepts that are told to be
    /// equivalent appear as the one that [`Entailments::representative`] gives.
    pub fn subsumers(&self, goal: Concept) -> &[Concept] {
        self.facts(self.index().id(goal))
    }

    pub fn representative(&self, concept: Concept) -> Concept {
        self.index().id(concept)
    }

    /// The representatives of the individuals that this one is equal to, with its own.
    pub fn equals(&self, individual: Concept) -> impl Iterator<Item = Concept> {
        self.subsumers(individual).iter().copied().filter(|&fact| self.index().has(fact, flag::NOMINAL))
    }

    /// What is known of each data value of an element, with each property that leads to it.
    pub fn data_values(&self, element: Concept) -> Vec<(Term, DataRange)> {
        let successors = self.index().data.merged_successors(self.subsumers(element).iter().copied());
        successors
            .iter()
            .flat_map(|successor| successor.properties.iter().map(|&p| (p, successor.range.clone())))
            .collect()
    }

    /// Whether an instance of this goal would tell more about the individuals or about everything.
    pub fn is_conditional(&self, goal: Concept) -> bool {
        self.conditional.contains_key(&self.index().id(goal))
    }

    /// The elements that `roots` reach. The distinct roots come first, in their order.
    pub fn graph(&mut self, roots: &[Concept]) -> Result<Graph> {
        let roots: Vec<Concept> = roots.iter().map(|&root| self.index().id(root)).collect();
        Graph::new(&mut self.saturation, &roots)
    }

    /// `edges` with all that the role axioms add to them, sorted, and without inverse roles.
    pub fn close_edges(&self, elements: usize, edges: &[Edge]) -> Vec<Edge> {
        let roles = &self.index().roles;
        let turned = |edge: Edge| Edge { source: edge.target, role: edge.role.inverse(), target: edge.source };
        let chains: Vec<usize> = (0..roles.chains.len()).collect();
        let both_ways = edges.iter().flat_map(|&edge| [edge, turned(edge)]);
        let composed = graph::compose(roles, &chains, elements, both_ways.clone());
        let raised = both_ways
            .chain(composed)
            .flat_map(|edge| roles.supers(edge.role).iter().map(move |&role| Edge { role, ..edge }));
        let mut closed: Vec<Edge> = raised.filter(|edge| !edge.role.is_inverse()).collect();
        closed.sort_unstable();
        closed.dedup();
        closed
    }
}
