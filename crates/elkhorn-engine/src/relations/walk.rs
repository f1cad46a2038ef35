//! Follows one property's automaton through the model, forwards.

use std::sync::Arc;

use elkhorn_model::{Role, Table, Term, reach, reach_marking};

use super::cases::Cases;
use super::findings::{Case, Collector, Findings};
use super::model::RelationModel;
use super::returns::returns;
use super::shortcuts::Shortcuts;
use crate::bits::Bits;
use crate::index::Paths;
use crate::taxonomy::{Position, Taxonomy};

pub(super) type State = u32;

/// The state at the end of a path.
const END: State = 0;

/// An element, and the state in which a walk meets it.
pub(super) type Stop = (u32, State);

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
    todo: Vec<Stop>,
    /// By state, the elements that were met in it.
    seen: Vec<Bits>,
    collector: Collector,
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
    cases: Cases,
    /// The elements from which a walk can find anything. For most properties they are few.
    departures: Bits,
    shortcuts: Shortcuts,
}

impl Walk {
    /// `None` if the model lacks some paths that imply the property.
    pub fn new(model: &Arc<RelationModel>, order: &Taxonomy, property: Term) -> Option<Walk> {
        let index = &model.index;
        let moves = Moves::new(index.paths(index.role(property)?)?, index.roles.count());
        let (cases, departures, shortcuts) = Default::default();
        let mut walk =
            Walk { model: model.clone(), returns: returns(model, &moves), moves, cases, departures, shortcuts };
        let first_stops = walk.find_departures();
        let (shortcuts, mut cases) = Shortcuts::new(&walk, order, first_stops);
        walk.shortcuts = shortcuts;
        cases.extend((0..model.disjuncts.len() as u32).map(|union| walk.case(union, walk.moves.start)));
        walk.cases = Cases::new(&walk, order, cases);
        Some(walk)
    }

    /// Gives the stops that the first step of a subject leads to, but for the ends of paths.
    fn find_departures(&mut self) -> Vec<Stop> {
        let (model, mut first_stops) = (&*self.model, Vec::new());
        for role in (0..model.index.roles.count() as u32).map(Role) {
            for &state in self.moves.after(self.moves.start, role) {
                let edges = model.edges_of_subjects.get(role.0);
                self.departures.extend(edges.iter().map(|&(source, _)| source));
                if state != END {
                    first_stops.extend(edges.iter().map(|&(_, target)| (target, state)));
                }
            }
        }
        for &element in model.starts.iter().filter(|&&element| self.returns.has(element) || model.unions.has(element)) {
            self.departures.insert(element);
            let after_detours = self.returns.get(element).iter().map(|&(_, state)| (element, state));
            first_stops.extend(after_detours.filter(|&(_, state)| state != END));
        }
        first_stops
    }

    #[inline]
    fn case(&self, union: u32, state: State) -> Case {
        Case(union * self.moves.state_count + state)
    }

    /// Where the walk goes on, in each of the members of the union.
    pub(super) fn members(&self, case: Case) -> impl Iterator<Item = Stop> {
        let (union, state) = (case.0 / self.moves.state_count, case.0 % self.moves.state_count);
        self.model.disjuncts[union as usize].iter().map(move |&member| (member, state))
    }

    /// Some nodes, in no order. The objects of the subject at this place are just those at or above them.
    pub fn objects(&self, subject: usize, scratch: &mut Scratch) -> Vec<Position> {
        let start = self.model.starts[subject];
        if !self.departures.contains(start) {
            return Vec::new();
        }
        let Findings { classes: mut found, cases } = self.findings((start, self.moves.start), scratch);
        if !cases.is_empty() {
            scratch.collector.add_classes(&found);
            cases.into_iter().for_each(|case| scratch.collector.add_classes(self.cases.get(case)));
            found = scratch.collector.take().classes;
        }
        let detours =
            |state| self.returns.get(start).iter().filter(move |detour| detour.0 == state).map(|detour| detour.1);
        if self.returns.has(start) && reach([self.moves.start], detours).contains(&END) {
            found.extend(self.model.nodes[subject].filter(|node| !found.contains(node)));
        }
        found
    }

    /// Visits where one edge or one detour leads.
    #[inline]
    pub(super) fn for_each_step(&self, (element, state): Stop, mut visit: impl FnMut(Stop)) {
        if state == END {
            return;
        }
        for &(role, target) in self.model.edges.get(element).iter().filter(|&&(role, _)| self.moves.reads(role)) {
            self.moves.after(state, role).iter().for_each(|&next| visit((target, next)));
        }
        for &(_, next) in self.returns.get(element).iter().filter(|&&(before, _)| before == state) {
            visit((element, next));
        }
    }

    #[inline]
    pub(super) fn cases_at(&self, (element, state): Stop) -> impl Iterator<Item = Case> {
        let unions = if state == END { &[] } else { self.model.unions.get(element) };
        unions.iter().map(move |&union| self.case(union, state))
    }

    /// Adds what a stop gives by itself.
    #[inline]
    pub(super) fn collect_at(&self, stop @ (element, state): Stop, collector: &mut Collector) {
        if state == END {
            collector.add_classes(self.model.classes.get(element));
        }
        self.cases_at(stop).for_each(|case| collector.add_cases(&[case]));
    }

    pub(super) fn findings(&self, first: Stop, scratch: &mut Scratch) -> Findings {
        let Scratch { todo, seen, collector, .. } = scratch;
        if seen.len() < self.moves.state_count as usize {
            seen.resize(self.moves.state_count as usize, Bits::default());
        }
        let mut meet = |todo: &mut Vec<Stop>, (element, state): Stop| {
            if seen[state as usize].insert(element) {
                todo.push((element, state));
            }
        };
        meet(todo, first);
        let mut done = 0;
        while let Some(&stop @ (_, state)) = todo.get(done) {
            done += 1;
            if state == END || !self.shortcuts.collect(stop, collector) {
                self.collect_at(stop, collector);
                self.for_each_step(stop, |next| meet(todo, next));
            }
        }
        todo.drain(..).for_each(|(element, state)| seen[state as usize].remove(element));
        collector.take()
    }
}
