//! Gives each successor a context, and comes to terms with what that reports.

use elkhorn_model::Role;
use smallvec::SmallVec;

use super::contexts::{Id, Seed, State};
use super::label::{Step, Why};
use super::neighbours::Neighbour;
use super::solver::{Made, Solver};
use crate::clauses::Atom;

/// What goes along an edge of each role, and why. An element has many edges, but few roles among them.
type Gifts = Vec<(Role, Vec<(Atom, Why)>)>;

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
        let givers = self
            .label
            .true_atoms()
            .filter(|entry| self.clauses.gifts.has(entry.atom.0) || self.clauses.counted.has(entry.atom.0));
        let givers: Vec<(Atom, Why)> = givers.map(|entry| (entry.atom, entry.why)).collect();
        let (mut gifts, mut undecided) = (Gifts::new(), Vec::new());
        for neighbour in neighbours.iter().filter(|neighbour| neighbour.is_successor()) {
            let (seed, weaker, why) = self.seed(neighbour, &givers, &mut gifts);
            let id = self.visit(neighbour, seed, weaker, why, &mut undecided)?;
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

    /// ```text
    /// x ─r→ y    x has A    ∃r⁻.A ⊑ B        x ─r→ y    x has A    some ≤n r⁻.A occurs
    /// ───────────────────────────────        ─────────────────────────────────────────
    ///             y has B                          the predecessor of y has A
    /// ```
    fn gifts_along(&mut self, role: Role, givers: &[(Atom, Why)]) -> Vec<(Atom, Why)> {
        let (clauses, mut gifts) = (self.clauses, Vec::new());
        let labels = &clauses.labels[role.inverse().index()];
        for &(atom, why) in givers {
            gifts.extend(
                clauses
                    .gifts
                    .get(atom.0)
                    .iter()
                    .filter(|rule| labels[rule.label as usize])
                    .map(|rule| (rule.result, why)),
            );
            if clauses.counted.get(atom.0).iter().any(|&counted| clauses.roles.is_below(role.inverse(), counted)) {
                gifts.push((self.up(atom), why));
            }
        }
        self.steps += givers.len() as u64 / 4;
        gifts.sort_unstable_by_key(|&(gift, why)| (gift, why));
        gifts.dedup_by_key(|&mut (gift, _)| gift);
        gifts
    }

    /// Also gives the bare context that the seed adds to. What that entails is left out, so more seeds are the same.
    fn seed(&mut self, neighbour: &Neighbour, givers: &[(Atom, Why)], gifts: &mut Gifts) -> (Seed, Id, Why) {
        let bare = self.bare_context(neighbour.members[0]);
        let (mut holding, mut why) = (neighbour.atoms.to_vec(), neighbour.why);
        let roles: SmallVec<[Role; 2]> = holding.iter().filter_map(|&atom| self.clauses.edge_role(atom)).collect();
        for role in roles {
            let at = gifts.iter().position(|&(known, _)| known == role).unwrap_or_else(|| {
                gifts.push((role, self.gifts_along(role, givers)));
                gifts.len() - 1
            });
            for &(gift, reason) in
                gifts[at].1.iter().filter(|(gift, _)| self.contexts[bare].entailed.binary_search(gift).is_err())
            {
                holding.push(gift);
                why |= reason;
            }
        }
        self.steps += holding.len() as u64;
        (Seed { holding, failing: Vec::new() }, bare, why)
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
    fn visit(
        &mut self,
        neighbour: &Neighbour,
        mut seed: Seed,
        weaker: Id,
        mut why: Why,
        undecided: &mut Vec<Atom>,
    ) -> Step<Id> {
        loop {
            let id = self.contexts.intern(seed, Some(weaker));
            self.reads.push(id);
            self.contexts.want(id);
            let is_copy = || neighbour.members.iter().any(|&member| self.clauses.existential(member).group.is_some());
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
            seed = Seed::clone(&self.contexts[id].seed);
            seed.failing.extend(refused);
            why |= reasons;
        }
    }
}
