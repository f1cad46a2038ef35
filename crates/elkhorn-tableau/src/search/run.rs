//! One run of one context: close it, choose, and take a choice back after a clash.

use super::contexts::{Id, Seed, State};
use super::label::{Step, Why};
use super::solver::Solver;
use crate::clauses::Atom;

/// A context with more clashes than this in one run is left in doubt.
const MOST_CLASHES: usize = 4000;

impl Solver<'_> {
    pub fn run(&mut self, id: Id) {
        let seed = self.contexts[id].seed.clone();
        self.is_wanted = self.contexts[id].is_wanted;
        self.own_nominal =
            seed.holding.first().copied().filter(|atom| self.homes.get(atom).is_some_and(|home| home.context == id));
        self.pass += 1;
        let (mut outcome, mut clashes) = (self.start(id, &seed), 0);
        let state = loop {
            let clash = match std::mem::replace(&mut outcome, Ok(())).and_then(|()| self.step()) {
                Ok(Some(state)) => break state,
                Ok(None) => continue,
                Err(clash) => clash,
            };
            clashes += 1;
            self.pass += 1;
            match self.label.backjump(clash) {
                None if clash == Why::ENTAILED => break State::Unsatisfiable,
                Some(entry) if clashes < MOST_CLASHES => {
                    self.agenda.truncate(self.label.trail.len());
                    outcome = self.label.set(entry.atom, entry.is_true, entry.why);
                }
                _ => break State::InDoubt,
            }
        };
        self.keep(id, state, &seed);
        self.label.clear();
        self.agenda.truncate(0);
    }

    fn start(&mut self, id: Id, seed: &Seed) -> Step {
        self.label.set(Atom::DOUBT, false, Why::TAINTED)?;
        for &atom in [&Atom::NOTHING].into_iter().chain(&seed.failing) {
            self.label.set(atom, false, Why::ENTAILED)?;
        }
        let known = seed.holding.iter().chain([&Atom::THING]).chain(&self.contexts[id].entailed);
        known.into_iter().try_for_each(|&atom| self.label.add(atom, Why::ENTAILED))
    }

    /// Applies the first rule that has something to add, the cheapest first. Gives the state once none has.
    fn step(&mut self) -> Step<Option<State>> {
        self.propagate()?;
        if self.learn_from_sketches()? {
            return Ok(None);
        }
        if !self.is_wanted || !self.unsketched.is_empty() {
            return Ok(Some(State::Sketched));
        }
        let is_done = !(self.follow_individuals()? || self.split_disjunction()? || self.expand()?);
        if is_done {
            self.agree_with_individuals()?;
        }
        Ok(is_done.then_some(State::Modelled))
    }
}
