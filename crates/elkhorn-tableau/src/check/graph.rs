//! The neighbours of each node.

use std::sync::OnceLock;

use elkhorn_model::{Role, Table, Term};
use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use smallvec::SmallVec;

use super::roles::Roles;
use crate::model::Model;

#[derive(Clone)]
pub struct Neighbour {
    pub node: u32,
    /// The roles that lead to it.
    pub roles: SmallVec<[Role; 2]>,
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
    /// By node, each role that leads to neighbours or parents, with the group of those. A walk along one role skips the others.
    around: Table<(Role, u32)>,
    groups: Table<u32>,
    /// By role, the nodes that an edge of just that role leaves.
    sources: Vec<Vec<u32>>,
    /// By role, the nodes that an edge of it leads to.
    entered: Vec<OnceLock<FixedBitSet>>,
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
        let (mut around, mut groups, mut group_count) = (Table::default(), Table::default(), 0);
        for (node, (neighbours, parents)) in (0..).zip(neighbours.iter().zip(&parents)) {
            let all = neighbours.iter().chain(parents);
            let mut edges: Vec<(Role, u32)> =
                all.flat_map(|other| other.roles.iter().map(|&role| (role, other.node))).collect();
            edges.sort_unstable();
            let mut own_groups = Vec::new();
            for group in edges.chunk_by(|a, b| a.0 == b.0) {
                let role = group[0].0;
                sources[role.index()].push(node);
                own_groups.push((role, group_count));
                groups.push(group.iter().map(|&(_, other)| other));
                group_count += 1;
            }
            around.push(own_groups);
        }
        Graph {
            entered: roles.all().map(|_| OnceLock::new()).collect(),
            individuals: model.individuals.iter().copied().collect(),
            roles,
            is_individual,
            neighbours,
            parents,
            loops,
            around,
            groups,
            sources,
        }
    }

    pub fn node_count(&self) -> usize {
        self.neighbours.len()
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

    /// Visits the nodes from which one edge of the role leads to one of `targets`. A node may come twice.
    #[inline]
    pub fn for_each_before(&self, role: Role, targets: &[u32], mut visit: impl FnMut(u32)) {
        let entered = self.entered[role.index()].get_or_init(|| {
            let mut entered = FixedBitSet::with_capacity(self.node_count());
            entered.extend(self.with_edge(role.inverse()).into_iter().map(|node| node as usize));
            entered
        });
        for &target in targets.iter().filter(|&&target| entered.contains(target as usize)) {
            for &(own, group) in self.around.get(target) {
                if self.roles.is_below(own, role.inverse()) {
                    self.groups.get(group).iter().copied().for_each(&mut visit);
                }
            }
        }
    }

    pub fn has_edges(&self, role: Role) -> bool {
        !self.sources[role.index()].is_empty()
    }
}
