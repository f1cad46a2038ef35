//! Gives each successor a context, and comes to terms with what that reports.

use elkhorn_model::Role;

use super::agenda::Made;
use super::contexts::{Id, Seed, State};
use super::label::{Step, Why};
use super::neighbours::Neighbour;
use super::solver::Solver;
use crate::clauses::Atom;

/// An atom for a successor, and the place in the trail of the one that gives it.
type Gift = (Atom, u32);

/// What the element can give to its successors.
#[derive(Default)]
struct Gifts {
    /// The atoms that some edge can pass on, with their places.
    givers: Vec<(Atom, u32)>,
    /// The places of the atoms that some limit counts.
    counted: Vec<u32>,
    /// An element has many edges, but few roles among them.
    by_role: Vec<(Role, Vec<Gift>)>,
}

impl Solver<'_> {
    /// Says whether the label has grown. If not, each successor has a context that agrees with it so far.
    pub fn expand(&mut self) -> Step<bool> {
        self.successors.clear();
        if self.is_just_an_individual() {
            return Ok(false);
        }
        let (length, neighbours) = (self.label.trail.len(), self.neighbours()?);
        self.absorb(&neighbours)?;
        if self.label.trail.len() > length || self.vet_merges(&neighbours)? || self.merge(&neighbours)? {
            return Ok(true);
        }
        let (mut gifts, mut undecided) = (self.gifts(), Vec::new());
        for neighbour in neighbours.iter().filter(|neighbour| neighbour.is_successor()) {
            let id = self.visit(neighbour, &mut gifts, &mut undecided)?;
            self.successors.push(id);
        }
        if self.label.trail.len() == length {
            for atom in undecided {
                if self.label.truth(atom).is_none() {
                    self.label.choose(atom)?;
                    self.propagate()?;
                }
            }
        }
        Ok(self.label.trail.len() > length)
    }

    fn gifts(&self) -> Gifts {
        let (clauses, mut gifts) = (self.clauses, Gifts::default());
        for (place, entry) in (0..).zip(&self.label.trail).filter(|(_, entry)| entry.is_true) {
            if clauses.propagations.has(entry.atom.0) {
                gifts.givers.push((entry.atom, place));
            }
            if clauses.counted.has(entry.atom.0) {
                gifts.counted.push(place);
            }
        }
        gifts
    }

    /// ```text
    /// x ─r→ y    x has A    ∃r⁻.A ⊑ B        x ─r→ y    x has A    some ≤n r⁻.A occurs
    /// ───────────────────────────────        ─────────────────────────────────────────
    ///             y has B                          the predecessor of y has A
    /// ```
    fn gifts_along(&mut self, role: Role, gifts: &Gifts) -> Vec<Gift> {
        let clauses = self.clauses;
        let (table, mut along) = (clauses.gifts_along(role), Vec::new());
        self.offer += 1;
        for &(giver, place) in &gifts.givers {
            // Of several givers the earliest counts, since it rests on the fewest choices.
            for &gift in table.get(&giver).into_iter().flatten() {
                if std::mem::replace(&mut self.given_in[gift.index()], self.offer) != self.offer {
                    along.push((gift, place));
                }
            }
        }
        for &place in &gifts.counted {
            let atom = self.label.trail[place as usize].atom;
            if clauses.counted.get(atom.0).iter().any(|&counted| clauses.roles.is_below(role.inverse(), counted)) {
                along.push((self.up(atom), place));
            }
        }
        self.steps += gifts.givers.len() as u64 / 16;
        along
    }

    /// The gifts for a neighbour that pass a test. Their reasons are added to `why`.
    fn give(
        &mut self,
        neighbour: &Neighbour,
        gifts: &mut Gifts,
        why: &mut Why,
        passes: impl Fn(&Solver, Atom) -> bool,
    ) -> Vec<Atom> {
        let mut given = Vec::new();
        for role in neighbour.atoms.iter().filter_map(|&atom| self.clauses.edge_role(atom)) {
            let at = gifts.by_role.iter().position(|&(known, _)| known == role).unwrap_or_else(|| {
                let along = self.gifts_along(role, gifts);
                gifts.by_role.push((role, along));
                gifts.by_role.len() - 1
            });
            for &(gift, place) in gifts.by_role[at].1.iter().filter(|&&(gift, _)| passes(self, gift)) {
                given.push(gift);
                *why |= self.label.trail[place as usize].why;
            }
        }
        self.steps += given.len() as u64 + 1;
        given
    }

    /// The context with what is given without being asked for. What the bare one entails is left out, so that more seeds
    /// are the same.
    fn first_context(&mut self, neighbour: &Neighbour, gifts: &mut Gifts, why: &mut Why) -> Id {
        let bare = self.bare_context(neighbour.existentials().next().expect("a successor has one"));
        let takes_all = self.clauses.asks.is_none() || self.contexts[bare].individual.is_some();
        let mut holding = Vec::new();
        if takes_all || !gifts.counted.is_empty() {
            holding = self.give(neighbour, gifts, why, |solver, gift| {
                (takes_all || solver.of_predecessor(gift).is_some())
                    && solver.contexts[bare].entailed.binary_search(&gift).is_err()
            });
        }
        if holding.is_empty() && neighbour.atoms.len() == self.contexts[bare].seed.holding.len() {
            return bare;
        }
        holding.extend(&neighbour.atoms);
        self.contexts.intern(Seed { holding, failing: Vec::new() }, Some(bare))
    }

    /// The context that `id` comes to, once it has all that it asks for.
    fn grant(&mut self, neighbour: &Neighbour, mut id: Id, gifts: &mut Gifts, why: &mut Why) -> Id {
        let Some(asks) = &self.clauses.asks else { return id };
        while !self.contexts[id].has_failed() {
            let asked =
                self.give(neighbour, gifts, why, |solver, gift| asks.is_asked(&solver.contexts[id].ask, gift.0));
            if asked.is_empty() {
                break;
            }
            let mut seed = Seed::clone(&self.contexts[id].seed);
            seed.holding.extend(asked);
            id = self.contexts.intern(seed, Some(id));
        }
        id
    }

    /// What a successor's report means in this element, unless it does not matter here.
    fn mirror(&mut self, neighbour: &Neighbour, report: Atom) -> Option<Atom> {
        if let Some(atom) = self.of_predecessor(report) {
            return Some(atom);
        }
        let is_counted = self.agenda.limits.iter().any(|limit| self.limit(limit).qualifier == report);
        (is_counted || self.clauses.edge_role(report).is_some())
            .then(|| self.make(Made::Down(neighbour.members[0], report)))
    }

    /// A report that the successor entails holds here too. One that it only chose is a choice here as well, and where it is
    /// false here, the successor must do without it.
    fn visit(&mut self, neighbour: &Neighbour, gifts: &mut Gifts, undecided: &mut Vec<Atom>) -> Step<Id> {
        let mut why = neighbour.why;
        let mut id = self.first_context(neighbour, gifts, &mut why);
        loop {
            id = self.grant(neighbour, id, gifts, &mut why);
            self.reads.push(id);
            self.contexts.want(id);
            let is_copy = || neighbour.existentials().any(|member| self.clauses.existential(member).group.is_some());
            match self.contexts[id].state {
                State::Unsatisfiable => return Err(why),
                State::InDoubt => return Err(why | Why::TAINTED),
                // Copies share a context, and so would be the same individual.
                _ if self.contexts[id].individual.is_some() && is_copy() => return Err(why | Why::TAINTED),
                State::New | State::Sketched | State::Modelled => {}
            }
            let (mut refused, mut reasons, mut open) = (Vec::new(), Why::ENTAILED, Vec::new());
            for at in 0..self.contexts[id].reports.len() {
                let (report, is_entailed) = self.contexts[id].reports[at];
                let Some(own) = self.mirror(neighbour, report) else { continue };
                match self.label.truth(own) {
                    _ if is_entailed => self.label.add(own, why)?,
                    Some(true) => {}
                    Some(false) => {
                        refused.push(report);
                        reasons |= self.label.why(own);
                    }
                    None => open.push(own),
                }
            }
            if refused.is_empty() {
                undecided.extend(open);
                return Ok(id);
            }
            let mut seed = Seed::clone(&self.contexts[id].seed);
            seed.failing.extend(refused);
            id = self.contexts.intern(seed, Some(id));
            why |= reasons;
        }
    }
}
