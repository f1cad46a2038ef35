//! Which existentials share a neighbour, and the merges that limits force.

use smallvec::SmallVec;

use super::agenda::{Made, Member};
use super::contexts::{Seed, State};
use super::label::{Step, Why};
use super::solver::Solver;
use crate::clauses::{Atom, Limit, Meaning};

/// One neighbour: a successor, the predecessor or the element itself.
pub struct Neighbour {
    /// The predecessor or the element itself comes first.
    pub members: SmallVec<[Member; 2]>,
    /// What the existentials ask of it and of the edge to it.
    pub atoms: SmallVec<[Atom; 4]>,
    pub why: Why,
}

impl Neighbour {
    pub fn is_successor(&self) -> bool {
        matches!(self.members[0], Member::Successor(_))
    }

    /// Those that lead to it.
    pub fn existentials(&self) -> impl Iterator<Item = Atom> {
        self.members.iter().filter_map(|&member| match member {
            Member::Successor(existential) => Some(existential),
            Member::Predecessor | Member::Itself => None,
        })
    }
}

fn join(neighbours: &mut Vec<Neighbour>, pair: [Member; 2], why: Why) {
    let [Some(one), Some(other)] = pair.map(|member| neighbours.iter().position(|own| own.members.contains(&member)))
    else {
        return;
    };
    if one != other {
        let gone = neighbours.remove(one.max(other));
        let kept = &mut neighbours[one.min(other)];
        kept.members.extend(gone.members);
        kept.atoms.extend(gone.atoms);
        kept.why |= gone.why | why;
    }
}

impl Solver<'_> {
    fn needed_existentials(&mut self) -> Vec<Atom> {
        self.pass += 1;
        let mut needed: Vec<Atom> = self.agenda.existentials.iter().collect();
        for &existential in &needed {
            if !self.is_redundant(existential) {
                self.mark_implied(existential);
            }
        }
        needed.retain(|&existential| !self.is_redundant(existential));
        needed
    }

    fn groups(&self, neighbour: &Neighbour) -> SmallVec<[Atom; 2]> {
        neighbour.existentials().filter_map(|existential| self.clauses.existential(existential).group).collect()
    }

    pub fn neighbours(&mut self) -> Step<Vec<Neighbour>> {
        let clauses = self.clauses;
        let alone = |member, atoms: &[Atom], why| Neighbour {
            members: SmallVec::from_elem(member, 1),
            atoms: atoms.into(),
            why,
        };
        let mut neighbours =
            Vec::from([Member::Predecessor, Member::Itself].map(|member| alone(member, &[], Why::ENTAILED)));
        let mut to_individuals = Vec::new();
        for existential in self.needed_existentials() {
            let own = clauses.existential(existential);
            let atoms = [clauses.edges[own.role.index()], own.filler, Atom::ASSERTED];
            let member = Member::Successor(existential);
            neighbours.push(alone(member, &atoms[..2 + usize::from(own.is_asserted)], self.label.why(existential)));
            if clauses.is_nominal(own.filler) {
                to_individuals.push((own.filler, member));
            }
        }
        to_individuals.sort_unstable();
        for pair in to_individuals.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            join(&mut neighbours, [pair[0].1, pair[1].1], Why::ENTAILED);
        }
        for (made, atom) in self.agenda.made.iter() {
            match made {
                Made::Same(one, other) => join(&mut neighbours, [one, other], self.label.why(atom)),
                Made::Down(member, below) => {
                    if let Some(neighbour) = neighbours.iter_mut().find(|own| own.members.contains(&member)) {
                        neighbour.atoms.push(below);
                        neighbour.why |= self.label.why(atom);
                    }
                }
                Made::Like(_) => {}
            }
        }
        for neighbour in neighbours.iter().filter(|neighbour| neighbour.members.len() > 1) {
            let groups = self.groups(neighbour);
            if (1..groups.len()).any(|at| groups[..at].contains(&groups[at])) {
                return Err(neighbour.why);
            }
        }
        Ok(neighbours)
    }

    /// The predecessor and the element itself take over what the existentials that they serve ask for.
    pub fn absorb(&mut self, neighbours: &[Neighbour]) -> Step {
        let clauses = self.clauses;
        for neighbour in neighbours.iter().filter(|neighbour| !neighbour.is_successor()) {
            for &atom in neighbour.atoms.iter().filter(|&&atom| atom != Atom::ASSERTED) {
                let own = match (neighbour.members[0], clauses.edge_role(atom)) {
                    (Member::Predecessor, Some(role)) => clauses.edges[role.inverse().index()],
                    (Member::Predecessor, None) => self.up(atom),
                    (_, Some(role)) => clauses.loops[role.property()],
                    (_, None) => atom,
                };
                self.label.add(own, neighbour.why)?;
            }
        }
        Ok(())
    }

    pub fn limit(&self, atom: Atom) -> Limit {
        match self.clauses.meanings[atom.index()] {
            Meaning::AtMost(limit) => limit,
            _ => unreachable!("only limits are listed"),
        }
    }

    /// Why a limit counts a neighbour, if it does.
    pub fn counts(&self, limit: Limit, neighbour: &Neighbour) -> Option<Why> {
        let (clauses, label) = (self.clauses, &self.label);
        let fits = |role| clauses.roles.is_below(role, limit.role);
        let holding = |atom| {
            if limit.qualifier == Atom::THING { Some(Why::ENTAILED) } else { label.has(atom).then(|| label.why(atom)) }
        };
        let why = match neighbour.members[0] {
            // An individual has that edge among its own existentials.
            Member::Predecessor if label.has(Atom::ASSERTED) => return None,
            Member::Predecessor => {
                let (_, edge) = self.agenda.edges.iter().find(|&(role, _)| fits(role.inverse()))?;
                label.why(edge) | holding(self.up(limit.qualifier))?
            }
            Member::Itself => {
                let (_, own_loop) = self.agenda.loops.iter().find(|&(role, _)| fits(role) || fits(role.inverse()))?;
                label.why(own_loop) | holding(limit.qualifier)?
            }
            Member::Successor(_) => {
                let has_role = neighbour.atoms.iter().any(|&atom| clauses.edge_role(atom).is_some_and(fits));
                (has_role && (limit.qualifier == Atom::THING || neighbour.atoms.contains(&limit.qualifier)))
                    .then_some(Why::ENTAILED)?
            }
        };
        Some(why | neighbour.why)
    }

    /// Has each successor that a chosen merge made sketched by itself, so that a bad merge fails before others are built on
    /// it. Says whether some sketch is still to be made.
    pub fn vet_merges(&mut self, neighbours: &[Neighbour]) -> Step<bool> {
        if self.agenda.limits.iter().all(|atom| self.limit(atom).most < 2) {
            return Ok(false);
        }
        for merged in neighbours.iter().filter(|neighbour| neighbour.is_successor() && neighbour.members.len() > 1) {
            let id = self.contexts.intern(Seed { holding: merged.atoms.to_vec(), failing: Vec::new() }, None);
            self.reads.push(id);
            match self.contexts[id].state {
                State::Unsatisfiable => return Err(merged.why),
                State::New => self.unsketched.push(id),
                State::Sketched | State::Modelled | State::InDoubt => {}
            }
        }
        Ok(!self.unsketched.is_empty())
    }

    /// Says whether it made a merge.
    ///
    /// ```text
    /// ≤n r.A    x₀ … xₙ are r-neighbours with A
    /// ─────────────────────────────────────────
    ///         xᵢ = xⱼ, for some i ≠ j
    /// ```
    pub fn merge(&mut self, neighbours: &[Neighbour]) -> Step<bool> {
        for atom in self.agenda.limits.iter().collect::<Vec<_>>() {
            let limit = self.limit(atom);
            let counted = neighbours.iter().filter_map(|neighbour| Some((neighbour, self.counts(limit, neighbour)?)));
            let counted: Vec<(&Neighbour, Why)> = counted.take(limit.most as usize + 1).collect();
            if counted.len() <= limit.most as usize {
                continue;
            }
            let mut merges = Vec::new();
            for (at, &(one, _)) in counted.iter().enumerate() {
                for &(other, _) in &counted[..at] {
                    if !one.is_successor() {
                        // In a tree, no element is its own predecessor.
                        merges.push(Atom::DOUBT);
                    } else if !self.groups(one).iter().any(|group| self.groups(other).contains(group)) {
                        let pair = [one.members[0], other.members[0]];
                        merges.push(self.make(Made::Same(pair[0].min(pair[1]), pair[0].max(pair[1]))));
                    }
                }
            }
            self.steps += (counted.len() * counted.len()) as u64;
            return self.label.split(&merges, counted.iter().fold(self.label.why(atom), |all, &(_, why)| all | why));
        }
        Ok(false)
    }
}
