//! Stores the result of a run, and wakes the contexts that have read the earlier one.

use super::contexts::{Id, Seed, State};
use super::label::Why;
use super::solver::Solver;
use crate::clauses::{Atom, Meaning};

impl Solver<'_> {
    /// Whether the predecessor needs to know of it.
    fn is_reported(&self, atom: Atom) -> bool {
        match self.clauses.meaning(atom) {
            Some(meaning) => matches!(meaning, Meaning::Edge(_)) || self.clauses.counted.has(atom.0),
            None => self.of_predecessor(atom).is_some(),
        }
    }

    /// Stores the result, and queues what it bears on.
    pub fn keep(&mut self, id: Id, state: State, seed: &Seed) {
        let (mut entailed, mut chosen, mut reports) = (Vec::new(), Vec::new(), Vec::new());
        for entry in self.label.true_atoms().filter(|entry| entry.why == Why::ENTAILED || state == State::Modelled) {
            if self.clauses.is_about_element(entry.atom) {
                if entry.why == Why::ENTAILED { &mut entailed } else { &mut chosen }.push(entry.atom);
            }
            if !self.agenda.edges.is_empty()
                && self.is_reported(entry.atom)
                && seed.holding.binary_search(&entry.atom).is_err()
            {
                reports.push((entry.atom, entry.why == Why::ENTAILED));
            }
        }
        let wants = if state == State::Modelled { self.wants() } else { None };
        let context = &mut self.contexts[id];
        let earlier_size = context.size();
        reports.retain(|&(atom, is_entailed)| {
            context.reports.binary_search(&(atom, true)).is_err()
                && (is_entailed || context.reports.binary_search(&(atom, false)).is_err())
        });
        if !reports.is_empty() {
            context.reports.extend(&reports);
            context.reports.sort_unstable_by_key(|&(atom, is_entailed)| (atom, !is_entailed));
            context.reports.dedup_by_key(|&mut (atom, _)| atom);
        }
        chosen.sort_unstable();
        let individual = self.agenda.nominals.iter().min();
        let has_grown = entailed.len() > context.entailed.len();
        let has_changed = has_grown || chosen != context.chosen || state != context.state;
        let concerns_all = individual != context.individual || (self.own_nominal.is_some() && has_changed);
        if has_grown {
            entailed.sort_unstable();
            context.entailed = entailed;
        }
        context.state = state;
        context.chosen = chosen;
        context.individual = individual;
        context.successors = std::mem::take(&mut self.successors);
        context.counts = !self.agenda.limits.is_empty();
        let size = context.size();
        self.contexts.size = self.contexts.size + size - earlier_size;
        let has_answered =
            self.own_nominal.is_some_and(|nominal| state != State::Sketched && self.answer_demands(nominal));

        self.subscribe(id);
        if self.contexts[id].has_failed() || concerns_all || has_answered {
            self.wake_readers(id, |_, _| true);
        } else if !reports.is_empty() {
            self.wake_readers(id, |solver, reader| reports.iter().any(|&(atom, _)| solver.is_news(reader, atom)));
        }
        // What the new successors ask for is sure to matter here, so they all go first.
        let successors = &self.contexts[id].successors;
        let is_unheard = |&successor: &Id| matches!(self.contexts[successor].state, State::New | State::Sketched);
        let unheard: Vec<Id> = successors.iter().copied().filter(is_unheard).collect();
        if let Some(wants) = wants {
            self.ask_for(id, wants);
        }
        if state == State::Modelled && !unheard.is_empty() && self.clauses.asks.is_some() {
            self.contexts.model_next(id);
            unheard.into_iter().for_each(|successor| self.contexts.model_next(successor));
        }
        if !self.unsketched.is_empty() {
            self.contexts.queue(id);
            self.unsketched.drain(..).for_each(|sketch| self.contexts.sketch_next(sketch));
        }
    }

    fn is_news(&self, reader: Id, report: Atom) -> bool {
        let reader = &self.contexts[reader];
        match self.of_predecessor(report) {
            Some(atom) => !reader.has(atom),
            None => reader.is_wanted && (reader.counts || self.clauses.edge_role(report).is_some()),
        }
    }

    fn subscribe(&mut self, id: Id) {
        let mut reads = std::mem::take(&mut self.contexts[id].reads);
        self.reads.sort_unstable();
        self.reads.dedup();
        self.reads.retain(|read| reads.binary_search(read).is_err());
        for &read in &self.reads {
            self.contexts[read].readers.push(id);
        }
        reads.append(&mut self.reads);
        reads.sort();
        self.contexts[id].reads = reads;
    }

    fn wake_readers(&mut self, id: Id, is_concerned: impl Fn(&Solver, Id) -> bool) {
        for at in 0..self.contexts[id].readers.len() {
            let reader = self.contexts[id].readers[at];
            if !self.contexts[reader].is_queued && is_concerned(self, reader) {
                self.contexts.queue(reader);
            }
        }
        self.steps += self.contexts[id].readers.len() as u64;
    }
}
