//! What travels along edges. Each `∃r.C` on a left side gets an atom for each state of the role's automaton.

use elkhorn_model::{Asks, Automata, Label, Normal, Origin, Role, RoleBox, Table, Transfer};

use smallvec::{SmallVec, smallvec};

use super::translate::Translator;
use super::{Atom, Meaning, Propagation};

pub struct EdgeRules {
    pub roles: RoleBox,
    /// By role, the atom that says that the edge from the predecessor has it.
    pub atoms: Vec<Atom>,
    pub labels: Vec<Vec<bool>>,
    pub propagations: Vec<(u32, Propagation)>,

    pub asks: Option<Asks>,
}

impl Translator<'_> {
    pub fn edge_rules(&mut self) -> EdgeRules {
        let axioms: Vec<(Normal, Origin)> =
            self.role_axioms.drain(..).map(|axiom| (axiom, Origin::default())).collect();
        let roles = RoleBox::new(self.properties.len(), &axioms.iter().collect::<Vec<_>>());
        let all_roles = || (0..roles.count() as u32).map(Role);
        let looping = self.looping_roles();
        let mut descending: Vec<Role> = looping.clone();
        descending.extend(self.meanings.iter().filter_map(|meaning| match meaning {
            Meaning::Some(existential) => Some(existential.role),
            _ => None,
        }));
        // Merging turns edges around, so with limits an edge can have the inverse of any role.
        if self.meanings.iter().any(|meaning| matches!(meaning, Meaning::AtMost(_))) {
            descending = descending.into_iter().flat_map(|role| [role, role.inverse()]).collect();
        }
        descending.sort_unstable();
        descending.dedup();

        let mut automata = Automata::over(&roles, descending.iter().copied());
        for &(role, ..) in self.sought.iter().filter(|&&(role, ..)| !roles.is_simple(role)) {
            automata.build(&roles, role);
        }
        let label_count = automata.label_count(&roles);
        let labels_of = automata.labels_by_role(&roles);
        let marked = |roles: &mut dyn Iterator<Item = Role>| {
            let mut marks = vec![false; label_count];
            roles.flat_map(|role| labels_of.get(role.0)).for_each(|&label| marks[label as usize] = true);
            marks
        };
        let labels: Vec<Vec<bool>> = all_roles().map(|role| marked(&mut [role].into_iter())).collect();

        let is_read = marked(&mut descending.iter().flat_map(|&role| [role, role.inverse()]));

        let mut propagations = Vec::new();
        for (role, filler, result) in std::mem::take(&mut self.sought) {
            let Some(automaton) = automata.get(role) else {
                propagations.extend(is_read[role.index()].then_some((filler.0, Propagation { label: role.0, result })));
                continue;
            };
            let mut states = vec![result; automaton.accepting.len()];
            states[0] = filler;
            for &(state, ..) in &automaton.transitions {
                if state != 0 && state != automaton.own && states[state] == result {
                    states[state] = self.fresh(Meaning::Trigger);
                }
            }
            for &(from, label, to) in automaton.transitions.iter().filter(|&&(_, label, _)| is_read[label as usize]) {
                propagations.push((states[from].0, Propagation { label, result: states[to] }));
                if automaton.accepting[to] && states[to] != result {
                    propagations.push((states[from].0, Propagation { label, result }));
                }
            }
        }

        // What every element gives needs no place in a seed.
        let atoms: Vec<Atom> = all_roles().map(|role| self.fresh(Meaning::Edge(role))).collect();
        for &(_, rule) in propagations.iter().filter(|&&(trigger, _)| trigger == Atom::THING.0) {
            for role in automata.roles_of(&roles, rule.label) {
                self.emit(&[atoms[role.inverse().index()]], &[rule.result]);
            }
        }

        self.constrain_edges(&roles, &atoms);
        let asks = self.asks(&propagations, &labels_of, &descending, &looping);
        EdgeRules { roles, atoms, labels, propagations, asks }
    }

    /// The roles that can relate an element to itself, with their inverses.
    fn looping_roles(&self) -> Vec<Role> {
        let fillers = self.meanings.iter().filter_map(|meaning| match meaning {
            Meaning::Some(existential) => Some(&existential.filler),
            _ => None,
        });
        let stated = self.clauses.iter().flat_map(|clause| &clause.heads).chain(fillers);
        let mut roles = Vec::new();
        for atom in stated {
            if let Meaning::Loop(role) = self.meanings[atom.index()] {
                roles.extend([role, role.inverse()]);
            }
        }
        roles.sort_unstable();
        roles.dedup();
        roles
    }

    fn asks(
        &self,
        propagations: &[(u32, Propagation)],
        labels: &Table<Label>,
        descending: &[Role],
        looping: &[Role],
    ) -> Option<Asks> {
        let mut is_solid = vec![false; self.meanings.len()];
        for meaning in &self.meanings {
            if let Meaning::AtMost(limit) = meaning {
                is_solid[limit.qualifier.index()] = true;
            }
        }
        // An edge has what every element gives it already.
        let transfers: Vec<Transfer> = (propagations.iter().filter(|&&(giver, _)| giver != Atom::THING.0))
            .map(|&(giver, rule)| Transfer { giver, label: rule.label, result: rule.result.0 })
            .collect();
        let asks = Asks::new(self.meanings.len(), &transfers, labels, descending, |atom| is_solid[atom as usize])?;

        let body = |clause: &super::Clause| clause.body.iter().map(|atom| atom.0).collect::<SmallVec<[u32; 4]>>();
        let mut rules: Vec<_> = self.clauses.iter().map(|clause| (body(clause), clause.heads[0].0)).collect();
        for &role in looping {
            let own = self.loops[role.property()].0;
            let along = transfers.iter().filter(|transfer| labels.get(role.0).contains(&transfer.label));
            rules.extend(along.map(|transfer| (smallvec![own, transfer.giver], transfer.result)));
        }
        Some(asks.with_rules(rules.into_iter()))
    }

    /// A loop has the super-roles of its role, and no edge or loop has two disjoint roles.
    fn constrain_edges(&mut self, roles: &RoleBox, edges: &[Atom]) {
        for role in (0..self.properties.len()).map(Role::of_property) {
            for sup in roles.supers(role) {
                self.emit(&[self.loops[role.property()]], &[self.loops[sup.property()]]);
            }
        }
        for (one, other) in std::mem::take(&mut self.disjoint_roles) {
            self.emit(&[self.loops[one.property()], self.loops[other.property()]], &[]);
            for pair in [[one, other], [one.inverse(), other.inverse()]] {
                let both = pair.map(|role| {
                    let has_role = self.fresh(Meaning::AboutEdge);
                    roles.subs(role).iter().for_each(|sub| self.emit(&[edges[sub.index()]], &[has_role]));
                    has_role
                });
                self.emit(&both, &[]);
            }
        }
    }
}
