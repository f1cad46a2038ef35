//! The neighbours of each node, and the paths between them.

use std::collections::BTreeMap;

use elkhorn_model::{Role, Term, reach};
use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use super::roles::Roles;
use crate::model::Model;

#[derive(Clone)]
pub struct Neighbour {
    pub node: u32,
    /// The roles that lead to it.
    pub roles: SmallVec<[Role; 2]>,
}

/// How a path that implies a role can be made up.
#[derive(Default)]
struct Grammar {
    /// Whole paths, parts that go before such a path, and parts that go after one.
    words: Vec<Vec<Role>>,
    prefixes: Vec<Vec<Role>>,
    suffixes: Vec<Vec<Role>>,
    is_transitive: bool,
    /// If its words lead back to it in another way, all roles that its paths can have.
    irregular: Option<Vec<Role>>,
}

impl Grammar {
    fn parts(&self) -> impl Iterator<Item = Role> {
        self.words.iter().chain(&self.prefixes).chain(&self.suffixes).flatten().copied()
    }
}

pub struct Graph<'g> {
    pub roles: Roles<'g>,
    pub individuals: HashMap<Term, u32>,
    pub is_individual: Vec<bool>,
    /// The distinct neighbours that every copy of a node has.
    pub neighbours: Vec<Vec<Neighbour>>,
    /// A copy of a node has one of these too. An individual has any number of copies of each.
    pub parents: Vec<Vec<Neighbour>>,
    /// The roles that relate the element to itself.
    pub loops: Vec<Vec<Role>>,
    /// By node, its neighbours and parents under each role that leads to them. A walk along one role skips the others.
    around: Vec<Vec<(Role, Vec<u32>)>>,
    /// By role, the nodes that an edge of it leaves.
    sources: Vec<Vec<u32>>,
    grammars: Vec<Grammar>,
    /// By role, whether any path could imply it.
    occurs: Vec<bool>,
}

fn add_once(neighbours: &mut Vec<Neighbour>, node: u32, roles: &[Role]) {
    match neighbours.iter_mut().find(|known| known.node == node) {
        Some(known) => known.roles.extend_from_slice(roles),
        None => neighbours.push(Neighbour { node, roles: roles.into() }),
    }
}

pub fn sorted(mut nodes: Vec<u32>) -> Vec<u32> {
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

impl<'g> Graph<'g> {
    pub fn new(model: &Model, roles: Roles<'g>) -> Graph<'g> {
        let count = model.nodes.len();
        let mut is_individual = vec![false; count];
        model.individuals.iter().for_each(|&(_, node)| is_individual[node as usize] = true);
        let (mut neighbours, mut parents, mut loops) = (vec![Vec::new(); count], vec![Vec::new(); count], Vec::new());
        for (source, node) in (0..).zip(&model.nodes) {
            let mut own: Vec<Role> = node.loops.iter().flat_map(|&role| [role, role.inverse()]).collect();
            if !own.is_empty() {
                add_once(&mut neighbours[source as usize], source, &own);
            }
            for edge in &node.edges {
                let (from, to) = (source as usize, edge.target as usize);
                let back: SmallVec<[Role; 2]> = edge.roles.iter().map(|role| role.inverse()).collect();
                if is_individual[to] {
                    add_once(&mut neighbours[from], edge.target, &edge.roles);
                } else {
                    neighbours[from].push(Neighbour { node: edge.target, roles: edge.roles.clone() });
                }
                if is_individual[from] && is_individual[to] {
                    add_once(&mut neighbours[to], source, &back);
                    own.extend(edge.roles.iter().chain(&back).filter(|_| from == to));
                } else {
                    parents[to].push(Neighbour { node: source, roles: back });
                }
            }
            loops.push(own);
        }
        let mut sources: Vec<Vec<u32>> = roles.all().map(|_| Vec::new()).collect();
        let by_role = |(neighbours, parents): (&Vec<Neighbour>, &Vec<Neighbour>)| {
            let mut groups: BTreeMap<Role, Vec<u32>> = BTreeMap::new();
            for neighbour in neighbours.iter().chain(parents) {
                neighbour.roles.iter().for_each(|&role| groups.entry(role).or_default().push(neighbour.node));
            }
            Vec::from_iter(groups)
        };
        let around: Vec<Vec<(Role, Vec<u32>)>> = neighbours.iter().zip(&parents).map(by_role).collect();
        for (node, groups) in (0..).zip(&around) {
            groups.iter().for_each(|(role, _)| sources[role.index()].push(node));
        }
        let individuals = model.individuals.iter().copied().collect();
        let mut graph = Graph {
            roles,
            individuals,
            is_individual,
            neighbours,
            parents,
            loops,
            around,
            sources,
            grammars: Vec::new(),
            occurs: Vec::new(),
        };
        graph.find_occurring();
        graph.find_grammars();
        graph
    }

    fn find_occurring(&mut self) {
        let (roles, mut occurs) = (&self.roles, vec![false; self.sources.len()]);
        let mut todo: Vec<Role> = roles.all().filter(|role| !self.sources[role.index()].is_empty()).collect();
        while !todo.is_empty() {
            for found in todo {
                roles.all().filter(|&sup| roles.is_below(found, sup)).for_each(|sup| occurs[sup.index()] = true);
            }
            let chains = roles
                .chains
                .iter()
                .filter(|(word, implied)| !occurs[implied.index()] && word.iter().all(|role| occurs[role.index()]));
            todo = chains.map(|&(_, implied)| implied).collect();
        }
        self.occurs = occurs;
    }

    fn find_grammars(&mut self) {
        let roles = &self.roles;
        let chains: Vec<_> =
            roles.chains.iter().filter(|(word, _)| word.iter().all(|role| self.occurs[role.index()])).collect();
        let grammar = |role: Role| {
            let (mut grammar, is_own) = (Grammar::default(), |other| roles.are_equivalent(other, role));
            let mut lower = Vec::new();
            for (word, implied) in chains.iter().filter(|(_, implied)| roles.is_below(*implied, role)) {
                match &word[..] {
                    _ if !is_own(*implied) => lower.push(*implied),
                    &[first, last] if is_own(first) && is_own(last) => grammar.is_transitive = true,
                    [first, rest @ ..] if is_own(*first) => grammar.suffixes.push(rest.into()),
                    [rest @ .., last] if is_own(*last) => grammar.prefixes.push(rest.into()),
                    word => grammar.words.push(word.into()),
                }
            }
            // The paths of a sub-role include those of the roles under it.
            while let Some(sub) = lower.pop() {
                if !lower
                    .iter()
                    .chain(grammar.words.iter().filter(|word| word.len() == 1).flatten())
                    .any(|&other| roles.is_below(sub, other))
                {
                    grammar.words.push(vec![sub]);
                }
            }
            grammar
        };
        let mut grammars: Vec<Grammar> = roles.all().map(grammar).collect();
        for role in roles.all() {
            let needed = reach(grammars[role.index()].parts(), |part| grammars[part.index()].parts());
            grammars[role.index()].irregular = needed.contains(&role).then_some(needed);
        }
        self.grammars = grammars;
    }

    #[inline]
    pub fn has(&self, neighbour: &Neighbour, role: Role) -> bool {
        neighbour.roles.iter().any(|&own| self.roles.is_below(own, role))
    }

    /// The nodes that an edge of the role leaves, sorted.
    pub fn with_edge(&self, role: Role) -> Vec<u32> {
        sorted(
            self.roles
                .all()
                .filter(|&sub| self.roles.is_below(sub, role))
                .flat_map(|sub| &self.sources[sub.index()])
                .copied()
                .collect(),
        )
    }

    /// The nodes from which one edge of the role leads to one of `targets`.
    fn one_step(&self, role: Role, targets: &[u32]) -> Vec<u32> {
        if targets.len() == self.neighbours.len() {
            return self.with_edge(role);
        }
        let groups = targets.iter().flat_map(|&target| &self.around[target as usize]);
        let fitting = groups.filter(|&&(own, _)| self.roles.is_below(own, role.inverse()));
        sorted(fitting.flat_map(|(_, nodes)| nodes).copied().collect())
    }

    fn along(&self, word: &[Role], targets: &[u32]) -> Vec<u32> {
        word.iter().rev().fold(targets.to_vec(), |nodes, &role| self.reaching(role, &nodes))
    }

    /// At least the nodes with a copy that the role relates to a copy of one of `targets`. Both are sorted and distinct.
    pub fn reaching(&self, role: Role, targets: &[u32]) -> Vec<u32> {
        if targets.is_empty() || !self.occurs[role.index()] {
            return Vec::new();
        }
        if self.roles.is_simple(role) {
            return self.one_step(role, targets);
        }
        let grammar = &self.grammars[role.index()];
        if let Some(parts) = &grammar.irregular {
            let before = |node| parts.iter().flat_map(|&part| self.one_step(part, &[node])).collect::<Vec<_>>();
            return sorted(reach(parts.iter().flat_map(|&part| self.one_step(part, targets)), before));
        }
        // A path that implies the role may end at each of `ends`, and starts at each of `starts`.
        let (mut ends, mut starts) = (HashSet::from_iter(targets.iter().copied()), HashSet::default());
        let (mut new_ends, mut new_starts) = (targets.to_vec(), Vec::new());
        while !new_ends.is_empty() || !new_starts.is_empty() {
            let mut more_starts = self.one_step(role, &new_ends);
            more_starts.extend(grammar.words.iter().flat_map(|word| self.along(word, &new_ends)));
            more_starts.extend(grammar.prefixes.iter().flat_map(|word| self.along(word, &new_starts)));
            more_starts.retain(|&node| starts.insert(node));
            let mut more_ends: Vec<u32> =
                grammar.suffixes.iter().flat_map(|word| self.along(word, &new_ends)).collect();
            more_ends.extend(more_starts.iter().filter(|_| grammar.is_transitive));
            more_ends.retain(|&node| ends.insert(node));
            (new_ends, new_starts) = (sorted(more_ends), sorted(more_starts));
        }
        sorted(starts.into_iter().collect())
    }
}
