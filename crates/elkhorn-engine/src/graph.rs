//! The canonical model of a saturation: the elements that some roots reach, and the edges between them.

use elkhorn_model::{Role, Table};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::bits::Bits;
use crate::concept::Concept;
use crate::control::Stopped;
use crate::index::{RoleBox, Roles, flag};
use crate::saturation::{Saturation, Successor, is_clash, successors};

/// Between elements, by their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edge {
    pub source: u32,
    pub role: Role,
    pub target: u32,
}

#[derive(Default)]
pub struct Graph {
    /// The root of each element's context.
    pub elements: Vec<Concept>,
    pub edges: Vec<Edge>,
    /// `∃r.Self`: unlike an edge to its own context, this leads to the very same element.
    pub loops: Vec<(u32, Role)>,
    /// The elements that are under the nominal of another element.
    pub nominals: Vec<(u32, u32)>,
    /// The sources, roles and targets of the edges that lead to one and the same successor.
    pub(crate) merged: Vec<(u32, Roles, u32)>,
    positions: HashMap<Concept, u32>,
}

type Successors = fn(&Saturation, &[Concept]) -> Vec<Successor>;

/// An unsatisfiable element has none.
fn facts_of(saturation: &Saturation, element: Concept) -> &[Concept] {
    Some(saturation.list(element)).filter(|facts| !is_clash(facts)).unwrap_or_default()
}

/// The edges of each element. One to a target that asks is final only once that is saturated.
fn final_edges(
    saturation: &mut Saturation,
    elements: &[Concept],
    successors: Successors,
) -> Result<Vec<Vec<Successor>>, Stopped> {
    let mut edges = vec![Vec::new(); elements.len()];
    let mut open: Vec<usize> = (0..elements.len()).collect();
    while !open.is_empty() {
        let found: Vec<_> =
            open.par_iter().map(|&at| successors(saturation, facts_of(saturation, elements[at]))).collect();
        let is_unheard =
            |&target: &Concept| saturation.entered_by(target).is_some() && saturation.closed(target).is_none();
        let mut unheard = Vec::new();
        for (at, found) in std::mem::take(&mut open).into_iter().zip(found) {
            let before = unheard.len();
            unheard.extend(found.iter().map(|edge| edge.target).filter(is_unheard));
            if unheard.len() > before {
                open.push(at);
            }
            edges[at] = found;
        }
        if !unheard.is_empty() {
            saturation.saturate(&unheard)?;
        }
    }
    Ok(edges)
}

impl Graph {
    pub(crate) fn new(saturation: &mut Saturation, roots: &[Concept]) -> Result<Graph, Stopped> {
        Graph::along(saturation, roots, successors)
    }

    /// With the edges that `successors` gives for the facts of each element.
    pub(crate) fn along(
        saturation: &mut Saturation,
        roots: &[Concept],
        successors: Successors,
    ) -> Result<Graph, Stopped> {
        let mut graph = Graph::default();
        for &root in roots {
            graph.add(root);
        }
        let mut done = 0;
        while done < graph.elements.len() {
            let frontier = graph.elements[done..].to_vec();
            saturation.saturate(&frontier)?;
            let edges = final_edges(saturation, &frontier, successors)?;
            let index = &*saturation.index;
            let others = |&element: &Concept| {
                let facts = facts_of(saturation, element);
                let nominals = facts.iter().filter(|&&fact| fact != element && index.has(fact, flag::NOMINAL));
                let loops = index.loops.iter().filter(|(concept, _)| facts.contains(concept)).map(|&(_, role)| role);
                (nominals.copied().collect::<Vec<_>>(), loops.collect::<Vec<_>>())
            };
            let found: Vec<_> = frontier.par_iter().map(others).collect();
            for ((source, successors), (nominals, loops)) in (done as u32..).zip(edges).zip(found) {
                for successor in successors {
                    let target = graph.add(successor.target);
                    graph.edges.extend(successor.roles.iter().map(|&role| Edge { source, role, target }));
                    if successor.roles.len() > 1 {
                        graph.merged.push((source, successor.roles, target));
                    }
                }
                for nominal in nominals {
                    let individual = graph.add(nominal);
                    graph.nominals.push((source, individual));
                }
                graph.loops.extend(loops.into_iter().map(|role| (source, role)));
            }
            done += frontier.len();
        }
        Ok(graph)
    }

    fn add(&mut self, root: Concept) -> u32 {
        *self.positions.entry(root).or_insert_with(|| {
            self.elements.push(root);
            self.elements.len() as u32 - 1
        })
    }

    pub fn position(&self, root: Concept) -> Option<u32> {
        self.positions.get(&root).copied()
    }

    /// For each element, those that exist if it does; or, `reversed`, those that it exists for.
    pub(crate) fn dependencies(&self, reversed: bool) -> Table<u32> {
        let pairs = self.edges.iter().map(|edge| (edge.source, edge.target)).chain(self.nominals.iter().copied());
        Table::from_pairs(self.elements.len(), pairs.map(|(a, b)| if reversed { (b, a) } else { (a, b) }))
    }

    /// The edges, with the loops among them.
    pub fn all_edges(&self) -> impl Iterator<Item = Edge> {
        let loops = self.loops.iter().map(|&(element, role)| Edge { source: element, role, target: element });
        self.edges.iter().copied().chain(loops)
    }
}

/// The edges that the chosen chains add to `edges`.
///
/// ```text
/// x ─r₁→ … ─rₙ→ y    rᵢ ⊑* sᵢ    s₁ ∘ … ∘ sₙ ⊑ s
/// ──────────────────────────────────────────────
///                    x ─s→ y
/// ```
pub(crate) fn compose(
    roles: &RoleBox,
    chains: &[usize],
    elements: usize,
    edges: impl Iterator<Item = Edge>,
) -> Vec<Edge> {
    /// A path from `source` that has matched `matched` roles of a chain.
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    struct Prefix {
        source: u32,
        chain: u32,
        matched: u32,
    }
    let mut occurs = Bits::default();
    let mut starts = vec![Vec::new(); roles.count()];
    for &chain in chains {
        let word = &roles.chains[chain].word;
        word.iter().flat_map(|&role| roles.subs(role)).for_each(|role| _ = occurs.insert(role.0));
        roles.subs(word[0]).iter().for_each(|role| starts[role.index()].push(chain as u32));
    }
    let mut known_edges = HashSet::default();
    let mut new_edges: Vec<Edge> =
        edges.filter(|&edge| occurs.contains(edge.role.0) && known_edges.insert(edge)).collect();
    let (mut known_prefixes, mut new_prefixes) = (HashSet::default(), Vec::<(Prefix, u32)>::new());
    let (mut leaving, mut arriving) = (vec![Vec::<Edge>::new(); elements], vec![Vec::<Prefix>::new(); elements]);
    let mut composed = Vec::new();
    let extend = |prefix: Prefix, edge: Edge| {
        let wanted = roles.chains[prefix.chain as usize].word[prefix.matched as usize];
        roles.is_below(edge.role, wanted).then_some((Prefix { matched: prefix.matched + 1, ..prefix }, edge.target))
    };
    loop {
        if let Some((prefix, end)) = new_prefixes.pop() {
            let chain = &roles.chains[prefix.chain as usize];
            if prefix.matched as usize == chain.word.len() {
                let edge = Edge { source: prefix.source, role: chain.implied, target: end };
                if known_edges.insert(edge) {
                    composed.push(edge);
                    new_edges.push(edge);
                }
            } else if known_prefixes.insert((prefix, end)) {
                arriving[end as usize].push(prefix);
                new_prefixes.extend(leaving[end as usize].iter().filter_map(|&edge| extend(prefix, edge)));
            }
        } else if let Some(edge) = new_edges.pop() {
            leaving[edge.source as usize].push(edge);
            let empty =
                starts[edge.role.index()].iter().map(|&chain| Prefix { source: edge.source, chain, matched: 0 });
            new_prefixes
                .extend(empty.chain(arriving[edge.source as usize].iter().copied()).filter_map(|p| extend(p, edge)));
        } else {
            return composed;
        }
    }
}
