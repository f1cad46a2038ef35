//! What an existential entails by itself. It is found once, in a context that gets nothing from its predecessor.

use super::contexts::{Id, Seed, State};
use super::label::Step;
use super::solver::{Bare, Solver};
use crate::clauses::Atom;

impl Solver<'_> {
    pub fn bare_context(&mut self, existential: Atom) -> Id {
        if let Some(bare) = &self.bare[existential.index()] {
            return bare.context;
        }
        let own = self.clauses.existential(existential);
        let mut holding = vec![self.clauses.edges[own.role.index()], own.filler];
        holding.extend(own.is_asserted.then_some(Atom::ASSERTED));
        let context = self.contexts.intern(Seed { holding, failing: Vec::new() }, None);
        self.bare[existential.index()] = Some(Bare { context, implied: Vec::new(), seen: 0 });
        context
    }

    pub fn is_redundant(&self, existential: Atom) -> bool {
        self.redundant_in[existential.index()] == self.pass
    }

    /// Marks, for this pass, the existentials that the successor of this one serves for.
    ///
    /// ```text
    /// ∃r.A    r ⊑* s    whatever r leads to in A is in B
    /// ──────────────────────────────────────────────────
    ///                ∃s.B is redundant
    /// ```
    pub fn mark_implied(&mut self, existential: Atom) {
        let (clauses, id) = (self.clauses, self.bare_context(existential));
        let (Some(bare), entailed) = (&mut self.bare[existential.index()], &self.contexts[id].entailed) else { return };
        if bare.seen < entailed.len() {
            let role = clauses.existential(existential).role;
            let is_weaker = |&other: &Atom| {
                let weaker = clauses.existential(other);
                other != existential
                    && weaker.group.is_none()
                    && !weaker.is_asserted
                    && clauses.roles.is_below(role, weaker.role)
            };
            bare.implied = entailed
                .iter()
                .flat_map(|filler| clauses.with_filler.get(filler.0))
                .copied()
                .filter(is_weaker)
                .collect();
            bare.seen = entailed.len();
        }
        bare.implied.iter().for_each(|other| self.redundant_in[other.index()] = self.pass);
    }

    /// Says whether the label has grown.
    ///
    /// ```text
    /// ∃r.A    its successor entails that the predecessor has B        ∃r.A    its successor is unsatisfiable
    /// ────────────────────────────────────────────────────────        ──────────────────────────────────────
    ///                            B                                                      ⊥
    /// ```
    pub fn learn_from_sketches(&mut self) -> Step<bool> {
        let length = self.label.trail.len();
        while let Some(existential) = self.agenda.existentials.get(self.agenda.sketched) {
            self.agenda.sketched += 1;
            if self.is_redundant(existential) {
                continue;
            }
            let (id, why) = (self.bare_context(existential), self.label.why(existential));
            self.reads.push(id);
            match self.contexts[id].state {
                State::Unsatisfiable => return Err(why),
                State::New => self.unsketched.push(id),
                State::Sketched | State::Modelled | State::InDoubt => self.mark_implied(existential),
            }
            for &(report, is_entailed) in &self.contexts[id].reports {
                if let Some(atom) = self.of_predecessor(report).filter(|_| is_entailed) {
                    self.label.add(atom, why)?;
                }
            }
        }
        Ok(self.label.trail.len() > length)
    }
}
