//! The single steps of a walk through the model.

use std::sync::Arc;

use elkhorn_model::Table;

use super::findings::{Case, Collector};
use super::model::RelationModel;
use super::moves::{END, Moves, State, Stop};

pub(super) struct Steps {
    pub model: Arc<RelationModel>,
    pub moves: Moves,
    pub returns: Table<(State, State)>,
}

impl Steps {
    #[inline]
    pub fn case(&self, union: u32, state: State) -> Case {
        Case(union * self.moves.state_count + state)
    }

    /// Where the walk goes on, in each of the members of the union.
    pub fn members(&self, case: Case) -> impl Iterator<Item = Stop> {
        let (union, state) = (case.0 / self.moves.state_count, case.0 % self.moves.state_count);
        self.model.disjuncts[union as usize].iter().map(move |&member| (member, state))
    }

    /// Visits where one edge or one detour leads.
    #[inline]
    pub fn for_each_step(&self, (element, state): Stop, mut visit: impl FnMut(Stop)) {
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
    pub fn cases_at(&self, (element, state): Stop) -> impl Iterator<Item = Case> {
        let unions = if state == END { &[] } else { self.model.unions.get(element) };
        unions.iter().map(move |&union| self.case(union, state))
    }

    /// Adds what a stop gives by itself.
    #[inline]
    pub fn collect_at(&self, stop @ (element, state): Stop, collector: &mut Collector) {
        if state == END {
            collector.add_classes(self.model.classes.get(element));
        }
        self.cases_at(stop).for_each(|case| collector.add_cases(&[case]));
    }
}
