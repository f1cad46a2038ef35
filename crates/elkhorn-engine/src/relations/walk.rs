//! Follows one property's automaton through the model, forwards.

use std::sync::Arc;

use elkhorn_model::{Role, Term, reach};

use super::cases::Cases;
use super::findings::Findings;
use super::model::RelationModel;
use super::moves::{END, Moves, Stop};
use super::returns::returns;
use super::scratch::Scratch;
use super::shortcuts::Shortcuts;
use super::steps::Steps;
use crate::bits::Bits;
use crate::taxonomy::{Position, Taxonomy};

pub struct Walk {
    steps: Steps,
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
        let steps = Steps { model: model.clone(), returns: returns(model, &moves), moves };
        let mut walk =
            Walk { steps, cases: Cases::default(), departures: Bits::default(), shortcuts: Shortcuts::default() };
        let first_stops = walk.find_departures();
        let (shortcuts, mut cases) = Shortcuts::new(&walk.steps, order, first_stops);
        walk.shortcuts = shortcuts;
        cases.extend((0..model.disjuncts.len() as u32).map(|union| walk.steps.case(union, walk.steps.moves.start)));
        let of_members =
            |case, scratch: &mut Scratch| walk.steps.members(case).map(|stop| walk.findings(stop, scratch)).collect();
        walk.cases = Cases::new(order, cases, of_members);
        Some(walk)
    }

    /// Gives the stops that the first step of a subject leads to, but for the ends of paths.
    fn find_departures(&mut self) -> Vec<Stop> {
        let (model, mut first_stops) = (&*self.steps.model, Vec::new());
        for role in (0..model.index.roles.count() as u32).map(Role) {
            for &state in self.steps.moves.after(self.steps.moves.start, role) {
                let edges = model.edges_of_subjects.get(role.0);
                self.departures.extend(edges.iter().map(|&(source, _)| source));
                if state != END {
                    first_stops.extend(edges.iter().map(|&(_, target)| (target, state)));
                }
            }
        }
        for &element in
            model.starts.iter().filter(|&&element| self.steps.returns.has(element) || model.unions.has(element))
        {
            self.departures.insert(element);
            let after_detours = self.steps.returns.get(element).iter().map(|&(_, state)| (element, state));
            first_stops.extend(after_detours.filter(|&(_, state)| state != END));
        }
        first_stops
    }

    /// Some nodes, in no order. The objects of the subject at this place are just those at or above them.
    pub fn objects(&self, subject: usize, scratch: &mut Scratch) -> Vec<Position> {
        let start = self.steps.model.starts[subject];
        if !self.departures.contains(start) {
            return Vec::new();
        }
        let Findings { classes: mut found, cases } = self.findings((start, self.steps.moves.start), scratch);
        if !cases.is_empty() {
            scratch.collector.add_classes(&found);
            cases.into_iter().for_each(|case| scratch.collector.add_classes(self.cases.get(case)));
            found = scratch.collector.take().classes;
        }
        let detours =
            |state| self.steps.returns.get(start).iter().filter(move |detour| detour.0 == state).map(|detour| detour.1);
        if self.steps.returns.has(start) && reach([self.steps.moves.start], detours).contains(&END) {
            found.extend(self.steps.model.nodes[subject].filter(|node| !found.contains(node)));
        }
        found
    }

    fn findings(&self, first: Stop, scratch: &mut Scratch) -> Findings {
        let Scratch { todo, seen, collector, .. } = scratch;
        if seen.len() < self.steps.moves.state_count as usize {
            seen.resize(self.steps.moves.state_count as usize, Bits::default());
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
                self.steps.collect_at(stop, collector);
                self.steps.for_each_step(stop, |next| meet(todo, next));
            }
        }
        todo.drain(..).for_each(|(element, state)| seen[state as usize].remove(element));
        collector.take()
    }
}
