//! What each context asks its predecessor for. A gift that is held back adds no reason to a clash.

use elkhorn_model::{Role, Wants};
use smallvec::SmallVec;

use super::agenda::{Made, Member};
use super::contexts::Id;
use super::solver::Solver;
use crate::clauses::Atom;

impl Solver<'_> {
    /// The states that would complete a rule in the label, or give a successor what it asks for.
    pub fn wants(&self) -> Option<Wants> {
        let asks = self.clauses.asks.as_ref().filter(|_| !self.agenda.edges.is_empty())?;
        // Any other edge to an individual may need a state, and so may a loop that a merge made.
        let is_merged = |(made, _)| matches!(made, Made::Same(one, other) if [one, other].contains(&Member::Itself));
        if !self.agenda.nominals.is_empty() || self.agenda.made.iter().any(is_merged) {
            return Some(asks.everything());
        }
        let facts = self.label.true_atoms().map(|entry| entry.atom.0);
        let mut wants = asks.wants(facts, |atom| self.label.has(Atom(atom)));
        for &successor in &self.successors {
            wants.union_with(&self.contexts[successor].ask.givers);
        }
        Some(wants)
    }

    /// A predecessor that has what is newly asked for must run again. Any other only comes to want it too.
    pub fn ask_for(&mut self, id: Id, wants: Wants) {
        let Some(asks) = &self.clauses.asks else { return };
        let mut todo = vec![(id, wants)];
        while let Some((id, wants)) = todo.pop() {
            let mut ask = std::mem::take(&mut self.contexts[id].ask);
            let (context, earlier_size) = (&self.contexts[id], ask.size());
            let roles: SmallVec<[Role; 2]> =
                context.seed.holding.iter().filter_map(|&atom| self.clauses.edge_role(atom)).collect();
            let givers = asks.extend(&mut ask, &roles, &wants, |atom| context.has(Atom(atom)));
            self.contexts.size += ask.size() - earlier_size;
            self.contexts[id].ask = ask;
            if givers.is_empty() {
                continue;
            }
            let states = asks.among(&givers);
            self.steps += (givers.len() + self.contexts[id].readers.len()) as u64 / 4;
            for at in 0..self.contexts[id].readers.len() {
                let reader = self.contexts[id].readers[at];
                let predecessor = &self.contexts[reader];
                if predecessor.is_queued || !predecessor.successors.contains(&id) {
                    continue;
                }
                if givers.iter().any(|&giver| predecessor.has(Atom(giver))) {
                    self.contexts.queue(reader);
                } else if predecessor.ask.version > 0 && !states.is_clear() {
                    todo.push((reader, states.clone()));
                }
            }
        }
    }
}
