//! Follows one property's automaton through the model, forwards.

use std::sync::Arc;

use elkhorn_model::{Role, Table, Term, reach, reach_marking};
use foldhash::{HashMap, HashSet};

use super::model::RelationModel;
use super::returns::returns;
use crate::bits::Bits;
use crate::index::Paths;
use crate::taxonomy::{Position, Taxonomy};

pub(super) type State = u32;

/// The state at the end of a path.
const END: State = 0;

/// An automaton that reads a path from its start.
pub(super) struct Moves {
    start: State,
    state_count: u32,
    /// By role, and then by state.
    next: Table<State>,
    roles: Bits,
}

impl Moves {
    /// Any path that implies the role serves where an edge of it does. So one state can start them all.
    fn new(paths: &Paths, role_count: usize) -> Moves {
        let (start, state_count) = (paths.own() as State, paths.state_count() as u32);
        let (mut moves, mut roles) = (Vec::new(), Bits::default());
        for (at_source, role, at_target) in paths.transitions() {
            roles.insert(role.0);
            moves.push((role.0 * state_count + at_source as State, at_target as State));
            if paths.accepts(at_source) {
                moves.push((role.0 * state_count + start, at_target as State));
            }
        }
        moves.sort_unstable();
        moves.dedup();
        Moves { start, state_count, roles, next: Table::from_pairs(role_count * state_count as usize, moves) }
    }

    #[inline]
    pub fn after(&self, state: State, role: Role) -> &[State] {
        self.next.get(role.0 * self.state_count + state)
    }

    #[inline]
    pub fn reads(&self, role: Role) -> bool {
        self.roles.contains(role.0)
    }

    /// The states before and after an edge.
    pub fn along(&self, role: Role) -> impl Iterator<Item = (State, State)> {
        (0..self.state_count).flat_map(move |before| self.after(before, role).iter().map(move |&after| (before, after)))
    }
}

/// What one thread reuses from walk to walk.
#[derive(Default)]
pub struct Scratch {
    todo: Vec<(u32, State)>,
    /// By state, the elements that were met in it.
    seen: Vec<Bits>,
    classes: Bits,
}

impl Scratch {
    /// These nodes and all above them, sorted.
    pub fn with_ancestors(&mut self, order: &Taxonomy, nodes: &[Position]) -> Vec<Position> {
        let parents = |node| order.parents(node).iter().copied();
        let mut all = reach_marking(nodes.iter().copied(), |node| self.classes.insert(node.0), parents);
        self.classes.clear(all.iter().map(|node| node.0));
        all.sort_unstable();
        all
    }

    pub fn most_specific(&mut self, order: &Taxonomy, nodes: &[Position]) -> Vec<Position> {
        order.most_specific_with(nodes, &mut self.classes)
    }
}

pub struct Walk {
    model: Arc<RelationModel>,
    moves: Moves,
    returns: Table<(State, State)>,
    /// By union and state, the classes that a walk reaches from each of its members.
    cases: HashMap<(u32, State), Vec<Position>>,
}

impl Walk {
    /// `None` if the model lacks some paths that imply the property.
    pub fn new(model: &Arc<RelationModel>, order: &Taxonomy, property: Term) -> Option<Walk> {
        let index = &model.index;
        let moves = Moves::new(index.paths(index.role(property)?)?, index.roles.count());
        let mut walk = Walk { model: model.clone(), returns: returns(model, &moves), moves, cases: HashMap::default() };
        walk.find_cases(order);
        Some(walk)
    }

    /// The members of a union may lead to other unions, so this repeats until nothing is new.
    fn find_cases(&mut self, order: &Taxonomy) {
        let (mut scratch, mut has_grown) = (Scratch::default(), true);
        while std::mem::take(&mut has_grown) {
            for (union, members) in (0..).zip(&self.model.disjuncts) {
                for state in END + 1..self.moves.state_count {
                    let common = self.common_classes(order, members, state, &mut scratch);
                    if common.len() > self.cases.get(&(union, state)).map_or(0, Vec::len) {
                        self.cases.insert((union, state), common);
                        has_grown = true;
                    }
                }
            }
        }
    }

    fn common_classes(&self, order: &Taxonomy, members: &[u32], state: State, scratch: &mut Scratch) -> Vec<Position> {
        let mut common: Option<HashSet<Position>> = None;
        for &member in members {
            let reached = self.from(member, state, scratch);
            let mut classes = scratch.with_ancestors(order, &reached);
            classes.retain(|class| common.as_ref().is_none_or(|common| common.contains(class)));
            if classes.is_empty() {
                return Vec::new();
            }
            common = Some(classes.into_iter().collect());
        }
        common.into_iter().flatten().collect()
    }

    /// Some nodes, in no order. The objects of the subject at this place are just those at or above them.
    pub fn objects(&self, subject: usize, scratch: &mut Scratch) -> Vec<Position> {
        let start = self.model.starts[subject];
        let mut found = self.from(start, self.moves.start, scratch);
        let detours =
            |state| self.returns.get(start).iter().filter(move |detour| detour.0 == state).map(|detour| detour.1);
        if self.returns.has(start) && reach([self.moves.start], detours).contains(&END) {
            found.extend(self.model.nodes[subject].filter(|node| !found.contains(node)));
        }
        found
    }

    fn from(&self, element: u32, state: State, scratch: &mut Scratch) -> Vec<Position> {
        let (model, Scratch { todo, seen, classes }) = (&*self.model, scratch);
        if seen.len() < self.moves.state_count as usize {
            seen.resize(self.moves.state_count as usize, Bits::default());
        }
        let mut meet = |todo: &mut Vec<_>, element, state: State| {
            if seen[state as usize].insert(element) {
                todo.push((element, state));
            }
        };
        meet(todo, element, state);
        let (mut found, mut done) = (Vec::new(), 0);
        while let Some(&(element, state)) = todo.get(done) {
            done += 1;
            if state == END {
                found.extend(model.classes.get(element).iter().filter(|class| classes.insert(class.0)));
                continue;
            }
            for &(role, target) in model.edges.get(element) {
                self.moves.after(state, role).iter().for_each(|&next| meet(todo, target, next));
            }
            for &(_, next) in self.returns.get(element).iter().filter(|&&(before, _)| before == state) {
                meet(todo, element, next);
            }
            for common in model.unions.get(element).iter().filter_map(|&union| self.cases.get(&(union, state))) {
                found.extend(common.iter().filter(|class| classes.insert(class.0)));
            }
        }
        todo.drain(..).for_each(|(element, state)| seen[state as usize].remove(element));
        classes.clear(found.iter().map(|class: &Position| class.0));
        found
    }
}
