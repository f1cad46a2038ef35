//! What travels along edges. Each `∃r.C` on a left side gets an atom for each state of the role's automaton.

use elkhorn_model::{Automata, Automaton, Label, Normal, Origin, Role, RoleBox, reach};

use super::translate::Translator;
use super::{Atom, Meaning, Propagation};

pub struct EdgeRules {
    pub roles: RoleBox,
    /// By role, the atom that says that the edge from the predecessor has it.
    pub atoms: Vec<Atom>,
    pub labels: Vec<Vec<bool>>,
    pub propagations: Vec<(u32, Propagation)>,
    pub gifts: Vec<(u32, Propagation)>,
}

/// The transitions that lie on a path to an accepting state, if only the labels that `occurs` accepts can be read.
fn live_transitions(automaton: &Automaton, occurs: &[bool]) -> Vec<(usize, Label, usize)> {
    let mut transitions = automaton.transitions.clone();
    transitions.retain(|&(_, label, _)| occurs[label as usize]);
    let accepting = (0..automaton.accepting.len()).filter(|&state| automaton.accepting[state]);
    let all = &transitions;
    let reached = reach([0], |state| all.iter().filter(move |step| step.0 == state).map(|step| step.2));
    let useful = reach(accepting, |state| all.iter().filter(move |step| step.2 == state).map(|step| step.0));
    transitions.retain(|(from, _, to)| reached.contains(from) && useful.contains(to));
    transitions
}

impl Translator<'_> {
    pub fn edge_rules(&mut self) -> EdgeRules {
        let axioms: Vec<(Normal, Origin)> =
            self.role_axioms.drain(..).map(|axiom| (axiom, Origin::default())).collect();
        let roles = RoleBox::new(self.properties.len(), &axioms.iter().collect::<Vec<_>>());
        let (mut automata, all_roles) = (Automata::default(), || (0..roles.count() as u32).map(Role));
        for &(role, ..) in self.sought.iter().filter(|&&(role, ..)| !roles.is_simple(role)) {
            automata.build(&roles, role);
        }
        let all_labels = 0..automata.label_count(&roles) as Label;
        let mut labels = vec![vec![false; all_labels.len()]; roles.count()];
        for label in all_labels.clone() {
            automata.roles_of(&roles, label).iter().for_each(|role| labels[role.index()][label as usize] = true);
        }

        // Merging turns edges around, so with limits an edge can have the inverse of any role.
        let (mut descends, mut merges) = (vec![false; roles.count()], false);
        let stated = self.clauses.iter().flat_map(|clause| &clause.heads).map(|head| &self.meanings[head.index()]);
        for meaning in stated.chain(self.meanings.iter().filter(|meaning| !matches!(meaning, Meaning::Loop(_)))) {
            match *meaning {
                Meaning::Some(existential) => descends[existential.role.index()] = true,
                Meaning::Loop(role) => (descends[role.index()], descends[role.inverse().index()]) = (true, true),
                Meaning::AtMost(_) => merges = true,
                _ => {}
            }
        }
        // A loop can also be a filler.
        for meaning in &self.meanings {
            if let Meaning::Some(existential) = meaning
                && let Meaning::Loop(role) = self.meanings[existential.filler.index()]
            {
                (descends[role.index()], descends[role.inverse().index()]) = (true, true);
            }
        }
        let has_role =
            |label, test: &dyn Fn(Role) -> bool| automata.roles_of(&roles, label).iter().any(|&role| test(role));
        let occurs = |role: Role| descends[role.index()] || descends[role.inverse().index()];
        let goes_down = |role: Role| descends[role.inverse().index()] || (merges && occurs(role));
        let (is_read, is_given): (Vec<bool>, Vec<bool>) =
            all_labels.map(|label| (has_role(label, &occurs), has_role(label, &goes_down))).unzip();

        let live: Vec<Option<Vec<_>>> =
            all_roles().map(|role| Some(live_transitions(automata.get(role)?, &is_read))).collect();
        let mut propagations = Vec::new();
        for (role, filler, result) in std::mem::take(&mut self.sought) {
            let (Some(automaton), Some(transitions)) = (automata.get(role), &live[role.index()]) else {
                propagations.extend(is_read[role.index()].then_some((filler.0, Propagation { label: role.0, result })));
                continue;
            };
            let mut states = vec![result; automaton.accepting.len()];
            states[0] = filler;
            for &(state, ..) in transitions {
                if state != 0 && state != automaton.own && states[state] == result {
                    states[state] = self.fresh(Meaning::Trigger);
                    if automaton.accepting[state] {
                        self.emit(&[states[state]], &[result]);
                    }
                }
            }
            let propagation = |&(from, label, to): &(usize, Label, usize)| {
                (states[from].0, Propagation { label, result: states[to] })
            };
            propagations.extend(transitions.iter().map(propagation));
        }

        // What every element gives needs no place in a seed.
        let atoms: Vec<Atom> = all_roles().map(|role| self.fresh(Meaning::Edge(role))).collect();
        for &(_, rule) in propagations.iter().filter(|&&(trigger, _)| trigger == Atom::THING.0) {
            for role in automata.roles_of(&roles, rule.label) {
                self.emit(&[atoms[role.inverse().index()]], &[rule.result]);
            }
        }
        let is_gift = |&(trigger, rule): &(u32, Propagation)| trigger != Atom::THING.0 && is_given[rule.label as usize];
        let gifts = propagations.iter().copied().filter(is_gift).collect();
        self.constrain_edges(&roles, &atoms);
        EdgeRules { roles, atoms, labels, propagations, gifts }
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
