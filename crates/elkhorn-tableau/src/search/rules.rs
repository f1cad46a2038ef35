//! The rules within one element.

use elkhorn_model::Role;

use super::agenda::Made;
use super::label::{Step, Why};
use super::solver::Solver;
use crate::clauses::{Atom, Meaning};

impl Solver<'_> {
    /// Reads the trail to its end, and adds all that follows without a choice or a look at another context.
    pub fn propagate(&mut self) -> Step {
        while let Some(&entry) = self.label.trail.get(self.agenda.read) {
            let (place, atom, why) = (self.agenda.read, entry.atom, entry.why);
            self.agenda.read += 1;
            self.steps += 1;
            if !entry.is_true {
                continue;
            }
            let Some(&meaning) = self.clauses.meaning(atom) else {
                match self.made(atom) {
                    Some(Made::Like(nominal)) => self.import_choices(nominal, why)?,
                    Some(made) => self.agenda.made.push(place, (made, atom)),
                    None => {}
                }
                continue;
            };
            self.apply_clauses(place, atom, why)?;
            if self.clauses.propagations.has(atom.0) {
                self.send_along_edges(atom, why)?;
            }
            match meaning {
                Meaning::Some(_) => self.agenda.existentials.push(place, atom),
                Meaning::AtMost(_) => self.agenda.limits.push(place, atom),
                Meaning::Nominal(_) => {
                    self.agenda.nominals.push(place, atom);
                    self.import_entailed(atom, why)?;
                }
                Meaning::Edge(role) | Meaning::Loop(role) => {
                    let list = if matches!(meaning, Meaning::Edge(_)) {
                        &mut self.agenda.edges
                    } else {
                        &mut self.agenda.loops
                    };
                    list.push(place, (role, atom));
                    for earlier in 0..place {
                        let earlier = self.label.trail[earlier];
                        if earlier.is_true {
                            self.send_along_edges(earlier.atom, earlier.why)?;
                        }
                    }
                }
                Meaning::Class(_) | Meaning::Name | Meaning::Trigger | Meaning::Value(..) | Meaning::AboutEdge => {}
            }
        }
        Ok(())
    }

    /// ```text
    /// A₁    …    Aₙ    A₁ ⊓ … ⊓ Aₙ ⊑ B₁ ⊔ … ⊔ Bₘ
    /// ──────────────────────────────────────────
    ///               B₁ ⊔ … ⊔ Bₘ
    /// ```
    #[inline]
    fn apply_clauses(&mut self, place: usize, atom: Atom, why: Why) -> Step {
        let clauses = self.clauses;
        for &head in clauses.implications.get(atom.0) {
            self.label.add(head, why)?;
        }
        for &clause in clauses.watches.get(atom.0) {
            self.try_clause(place, clause)?;
        }
        let mut waiting = self.agenda.last_waits[atom.index()];
        while let Some(wait) = waiting.and_then(|at| self.agenda.waits.get(at as usize)) {
            self.try_clause(place, wait.clause)?;
            waiting = wait.earlier;
        }
        Ok(())
    }

    #[inline]
    fn try_clause(&mut self, place: usize, number: u32) -> Step {
        let clause = &self.clauses.clauses[number as usize];
        if let Some(&missing) = clause.body.iter().find(|&&atom| !self.label.has(atom)) {
            self.agenda.wait(place, missing, number);
            return Ok(());
        }
        let why = clause.body.iter().fold(Why::ENTAILED, |why, &atom| why | self.label.why(atom));
        match *clause.heads {
            [head] => self.label.add(head, why)?,
            _ => self.agenda.disjunctions.push(place, (number, why)),
        }
        Ok(())
    }

    /// ```text
    /// x ─r→ y    y has A    ∃r.A ⊑ B
    /// ──────────────────────────────    where y is this element, and x its predecessor or itself
    ///            x has B
    /// ```
    #[inline]
    fn send_along_edges(&mut self, atom: Atom, why: Why) -> Step {
        let clauses = self.clauses;
        let along = |role: Role| {
            let labels = &clauses.labels[role.index()];
            clauses.propagations.get(atom.0).iter().filter(|rule| labels[rule.label as usize]).map(|rule| rule.result)
        };
        for (role, edge) in self.agenda.edges.iter() {
            for result in along(role) {
                self.label.add(self.up(result), why | self.label.why(edge))?;
            }
        }
        for (role, own_loop) in self.agenda.loops.iter() {
            for result in along(role).chain(along(role.inverse())) {
                self.label.add(result, why | self.label.why(own_loop))?;
            }
        }
        Ok(())
    }

    /// Takes the first disjunction that does not hold yet. Says whether there was one.
    pub fn split_disjunction(&mut self) -> Step<bool> {
        while let Some((clause, why)) = self.agenda.disjunctions.get(self.agenda.satisfied) {
            self.agenda.satisfied += 1;
            if self.label.split(&self.clauses.clauses[clause as usize].heads, why)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
