//! An individual is one element of the model, so it has one label: that of its *home*, whose seed is its nominal.
//!
//! Any other context with that nominal must end up with the same label. It imports the home's, and demands that the home
//! choose whatever it has besides. A refusal is a tainted clash, as another model might have granted the demand.

use super::agenda::{Made, Member};
use super::contexts::State;
use super::label::{Step, Why};
use super::neighbours::Neighbour;
use super::solver::Solver;
use crate::clauses::Atom;

impl Solver<'_> {
    /// The nominals of the label, but for the one that this is the home of.
    fn visited_nominals(&self) -> Vec<Atom> {
        self.agenda.nominals.iter().filter(|&nominal| Some(nominal) != self.own_nominal).collect()
    }

    pub fn import_entailed(&mut self, nominal: Atom, why: Why) -> Step {
        if Some(nominal) == self.own_nominal {
            return Ok(());
        }
        let home = self.homes[&nominal].context;
        self.reads.push(home);
        self.contexts[home].entailed.iter().try_for_each(|&atom| self.label.add(atom, why))
    }

    pub fn import_choices(&mut self, nominal: Atom, why: Why) -> Step {
        self.contexts[self.homes[&nominal].context].chosen.iter().try_for_each(|&atom| self.label.add(atom, why))
    }

    /// The first choices are to be like the homes, and in a home to grant the demands. Says whether it made one.
    pub fn follow_individuals(&mut self) -> Step<bool> {
        let mut wishes: Vec<Atom> =
            self.visited_nominals().into_iter().map(|nominal| self.make(Made::Like(nominal))).collect();
        wishes.extend(self.own_nominal.iter().flat_map(|nominal| &self.homes[nominal].demands));
        self.steps += wishes.len() as u64 / 4;
        match wishes.into_iter().find(|&wish| self.label.truth(wish).is_none()) {
            Some(wish) => self.label.choose(wish).map(|()| true),
            None => Ok(false),
        }
    }

    /// Says whether any were open.
    pub fn answer_demands(&mut self, nominal: Atom) -> bool {
        let home = self.homes.get_mut(&nominal).expect("each nominal has a home");
        std::mem::replace(&mut home.answered, home.demands.len()) < home.demands.len()
    }

    /// What the label has beyond the home's.
    fn surplus(&self, nominal: Atom) -> impl Iterator<Item = Atom> {
        let home = &self.contexts[self.homes[&nominal].context];
        let atoms = self.label.true_atoms().map(|entry| entry.atom);
        atoms.filter(|&atom| self.clauses.is_about_element(atom) && !home.has(atom))
    }

    /// Then its successors are the home's business.
    pub fn is_just_an_individual(&self) -> bool {
        let Some(nominal) = self.agenda.nominals.get(0).filter(|_| self.own_nominal.is_none()) else { return false };
        self.label.has(Atom::ASSERTED) || self.surplus(nominal).next().is_none()
    }

    pub fn agree_with_individuals(&mut self) -> Step {
        for nominal in self.visited_nominals() {
            let (like, home) = (self.make(Made::Like(nominal)), self.homes[&nominal].context);
            let tainted = Why::TAINTED | self.label.why(nominal) | self.label.why(like);
            if !self.label.has(like) || self.contexts[home].has_failed() {
                return Err(tainted);
            }
            // Each copy of the predecessor would be one more neighbour of the individual.
            let predecessor =
                Neighbour { members: [Member::Predecessor][..].into(), atoms: Default::default(), why: Why::ENTAILED };
            for limit in self.agenda.limits.iter() {
                if let Some(why) = self.counts(self.limit(limit), &predecessor) {
                    return Err(tainted | why | self.label.why(limit));
                }
            }
            if self.contexts[home].state != State::Modelled {
                continue;
            }
            let surplus: Vec<Atom> = self.surplus(nominal).collect();
            let own = self.homes.get_mut(&nominal).expect("each nominal has a home");
            if let Some(&refused) =
                surplus.iter().find(|atom| own.places.get(atom).is_some_and(|&place| place < own.answered))
            {
                return Err(tainted | self.label.why(refused));
            }
            for atom in surplus {
                own.places.entry(atom).or_insert_with(|| {
                    own.demands.push(atom);
                    own.demands.len() - 1
                });
                self.contexts.queue_individual(home);
            }
        }
        Ok(())
    }
}
