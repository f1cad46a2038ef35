//! The paths that imply a role, through chains and transitivity.

use std::borrow::Cow;

use elkhorn_model::{Role, reach};
use fixedbitset::FixedBitSet;

use super::graph::{Graph, sorted};
use super::roles::Roles;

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

pub struct Paths {
    grammars: Vec<Grammar>,
    /// By role, whether any path could imply it.
    occurs: Vec<bool>,
}

/// What a search along one role has met. With it, the search can go on to further targets and cross no node again.
#[derive(Default)]
struct Met {
    /// A path that implies the role may end at each of `ends`, and starts at each of `starts`.
    ends: FixedBitSet,
    starts: FixedBitSet,
    /// The searches along the parts of its words, of its prefixes and of its suffixes.
    parts: [Vec<Met>; 3],
}

/// Adds `nodes` to the set, and gives those that are new. They are sorted, so that their edges are read in order.
fn new_among(set: &mut FixedBitSet, nodes: &[u32]) -> Vec<u32> {
    sorted(nodes.iter().copied().filter(|&node| !set.put(node as usize)).collect())
}

fn find_occurring(roles: &Roles, has_edge: impl Fn(Role) -> bool) -> Vec<bool> {
    let mut occurs = vec![false; roles.all().count()];
    let mut todo: Vec<Role> = roles.all().filter(|&role| has_edge(role)).collect();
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
    occurs
}

fn find_grammars(roles: &Roles, occurs: &[bool]) -> Vec<Grammar> {
    let chains: Vec<_> = roles.chains.iter().filter(|(word, _)| word.iter().all(|role| occurs[role.index()])).collect();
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
    grammars
}

impl Paths {
    pub fn new(roles: &Roles, has_edge: impl Fn(Role) -> bool) -> Paths {
        let occurs = find_occurring(roles, has_edge);
        Paths { grammars: find_grammars(roles, &occurs), occurs }
    }

    /// At least the nodes from which a path that implies the role leads to one of `targets`, sorted.
    pub fn reaching(&self, graph: &Graph, role: Role, targets: &[u32]) -> Vec<u32> {
        let mut met = Met::default();
        self.go_on(graph, role, targets, &mut met);
        met.starts.ones().map(|node| node as u32).collect()
    }

    /// Gives the starts that the search had not met.
    fn go_on(&self, graph: &Graph, role: Role, targets: &[u32], met: &mut Met) -> Vec<u32> {
        if targets.is_empty() || !self.occurs[role.index()] {
            return Vec::new();
        }
        let (grammar, Met { ends, starts, parts: [words, prefixes, suffixes] }) = (&self.grammars[role.index()], met);
        ends.grow(graph.node_count());
        starts.grow(graph.node_count());
        let (mut new_ends, mut new_starts, mut found) = (new_among(ends, targets), Vec::new(), Vec::new());
        while !new_ends.is_empty() || !new_starts.is_empty() {
            let (mut more_starts, mut more_ends) = (Vec::new(), Vec::new());
            let mut start_at = |node: u32| {
                if !starts.put(node as usize) {
                    more_starts.push(node);
                }
            };
            graph.for_each_before(role, &new_ends, &mut start_at);
            if let Some(parts) = &grammar.irregular {
                // Any path of these roles counts.
                parts.iter().for_each(|&part| graph.for_each_before(part, &new_ends, &mut start_at));
            } else {
                self.along(graph, &grammar.words, &new_ends, words).into_iter().for_each(&mut start_at);
                self.along(graph, &grammar.prefixes, &new_starts, prefixes).into_iter().for_each(&mut start_at);
                more_ends = self.along(graph, &grammar.suffixes, &new_ends, suffixes);
            }
            if grammar.is_transitive || grammar.irregular.is_some() {
                more_ends.extend(&more_starts);
            }
            found.extend(&more_starts);
            (new_ends, new_starts) = (new_among(ends, &more_ends), more_starts);
        }
        found
    }

    /// The nodes from which one of `words` leads to one of `targets`, less some that were given before.
    fn along(&self, graph: &Graph, words: &[Vec<Role>], targets: &[u32], met: &mut Vec<Met>) -> Vec<u32> {
        if targets.is_empty() {
            return Vec::new();
        }
        met.resize_with(words.iter().map(Vec::len).sum(), Met::default);
        let (mut searches, mut found) = (met.iter_mut(), Vec::new());
        for word in words {
            let mut nodes = Cow::from(targets);
            for (&part, search) in word.iter().rev().zip(&mut searches) {
                nodes = self.go_on(graph, part, &nodes, search).into();
            }
            found.extend_from_slice(&nodes);
        }
        found
    }
}
