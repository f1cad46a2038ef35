//! From normal-form axioms to the few rule shapes that the saturation knows.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Normal, Origin, Role, Term};
use smallvec::SmallVec;

use super::RoleBox;
use super::aliases::Aliases;
use super::data::DataIndex;
use super::{Automata, Label};
use super::{Key, Link, Propagation, Purpose};
use crate::concept::Concept;

/// Rules by the concept that triggers them.
#[derive(Default)]
pub struct Rules {
    pub told: Vec<(u32, Concept)>,
    pub parts: Vec<(u32, Concept)>,
    pub conjunctions: Vec<(SmallVec<[Concept; 4]>, Concept)>,
    pub propagations: Vec<(u32, Propagation)>,
    /// They get their ids last, so that no table has room for them among its keys.
    pub links: Vec<(u32, Link)>,
    pub disjuncts: Vec<(u32, Concept)>,
    pub disjoint: Vec<(u32, Concept)>,
    pub at_most_one: Vec<(u32, Role)>,
    pub qualifiers: Vec<(u32, (Role, Role))>,
    pub keys: Vec<Key>,
}

impl Rules {
    pub fn drop_bottom(&mut self) {
        self.told.retain(|&(_, subsumer)| subsumer != Concept::NOTHING);
        self.parts.retain(|&(_, part)| part != Concept::NOTHING);
        self.conjunctions.retain(|&(_, result)| result != Concept::NOTHING);
        self.propagations.retain(|(_, rule)| rule.result != Concept::NOTHING);
        self.links.retain(|(_, link)| link.filler != Concept::NOTHING);
        self.disjoint.clear();
    }

    fn tell(&mut self, sub: Concept, sup: Concept) {
        if sub != sup && sup != Concept::THING {
            self.told.push((sub.0, sup));
        }
    }

    fn conjoin(&mut self, conjuncts: impl IntoIterator<Item = Concept>, result: Concept) {
        let mut conjuncts: SmallVec<[Concept; 4]> = conjuncts.into_iter().filter(|&c| c != Concept::THING).collect();
        conjuncts.sort_unstable();
        conjuncts.dedup();
        match *conjuncts {
            [] => self.tell(Concept::THING, result),
            [only] => self.tell(only, result),
            _ => self.conjunctions.push((conjuncts, result)),
        }
    }

    fn propagate(&mut self, filler: Concept, label: Label, result: Concept) {
        self.propagations.push((filler.0, Propagation { label, result }));
    }
}

pub struct Compiler<'a> {
    pub aliases: &'a Aliases,
    pub roles: &'a RoleBox,
    pub automata: &'a Automata,
    pub data: &'a DataIndex,
    pub individuals: &'a [Concept],
    pub named_individuals: &'a [Concept],
    pub horn: bool,
    pub purpose: Purpose,
    pub next_concept: AtomicU32,
}

/// The roles whose paths an axiom looks for.
pub fn sought_roles(axiom: &Normal, horn: bool) -> SmallVec<[Role; 2]> {
    match *axiom {
        Normal::Existential(_, polarity, role, _) | Normal::HasSelf(_, polarity, role) if polarity.negative() => {
            [role].into_iter().collect()
        }
        Normal::Universal(_, role, _) | Normal::Range(role, _) if horn => [role.inverse()].into_iter().collect(),
        Normal::Key(_, ref properties) => properties.0.iter().copied().collect(),
        _ => SmallVec::new(),
    }
}

impl Compiler<'_> {
    pub fn fresh(&self) -> Concept {
        Concept(self.next_concept.fetch_add(1, Relaxed))
    }

    pub fn concept_count(&self) -> usize {
        self.next_concept.load(Relaxed) as usize
    }

    pub fn batch(&self, axioms: &[(Normal, Origin)]) -> Rules {
        let mut rules = Rules::default();
        axioms.iter().for_each(|(axiom, _)| self.axiom(axiom, &mut rules));
        rules
    }

    fn axiom(&self, axiom: &Normal, rules: &mut Rules) {
        let id = |concept| self.aliases.of(concept);
        let link = |rules: &mut Rules, source, role, filler, asserted| {
            rules.links.push((id(source).0, Link { role, filler: id(filler), asserted }));
        };
        match *axiom {
            Normal::Inclusion(sub, sup) => rules.tell(id(sub), id(sup)),
            // As a conjunction, the expression derives the class and does not read its context, as if they shared an id.
            Normal::Definition(name, expression) if self.purpose == Purpose::Edits && id(name) != id(expression) => {
                rules.tell(id(name), id(expression));
                rules.conjunctions.push((SmallVec::from_elem(id(expression), 2), id(name)));
            }
            Normal::Definition(name, expression) => {
                rules.tell(id(name), id(expression));
                rules.tell(id(expression), id(name));
            }
            Normal::Disjoint(ref members) => self.disjoint(members.iter().copied().map(id).collect(), rules),
            Normal::Conjunction(concept, ..) | Normal::Existential(concept, ..) if self.aliases.is_twin(concept) => {}
            Normal::Conjunction(concept, polarity, conjuncts) => {
                if polarity.positive() {
                    rules.parts.extend(conjuncts.iter().map(|&conjunct| (id(concept).0, id(conjunct))));
                }
                if polarity.negative() {
                    rules.conjoin(conjuncts.iter().copied().map(id), id(concept));
                }
            }
            Normal::Union(concept, disjuncts) => {
                rules.disjuncts.extend(disjuncts.iter().map(|&d| (id(concept).0, id(d))))
            }
            Normal::Existential(concept, polarity, role, filler) => {
                if polarity.positive() {
                    link(rules, concept, role, filler, false);
                }
                if polarity.negative() {
                    self.existential(role, id(filler), id(concept), rules);
                }
            }
            Normal::Assertion(role, subject, object) => {
                link(rules, subject, role, object, true);
                self.roles.ranges(role).iter().for_each(|&range| rules.tell(id(object), id(range)));
                if self.horn {
                    link(rules, object, role.inverse(), subject, true);
                }
            }
            Normal::Universal(concept, role, filler) => self.universal(id(concept), role, id(filler), rules),
            // Edges get their ranges directly, but the paths that imply a role do not.
            Normal::Range(role, range) if self.horn && self.roles.breaches_range_restriction(role, range) => {
                self.universal(Concept::THING, role, id(range), rules);
            }
            Normal::AtMostOne(concept, role, filler) => {
                let counted = self.roles.qualified(role, filler);
                rules.at_most_one.push((id(concept).0, counted));
                if counted != role {
                    rules.qualifiers.push((id(filler).0, (role, counted)));
                }
            }
            Normal::HasSelf(concept, polarity, role) if polarity.negative() => self.own_edge(id(concept), role, rules),
            Normal::DataExistential(concept, polarity, ..) if polarity.positive() => {
                let concept = id(concept);
                let successor = self.data.successor(concept).expect("the data index holds each positive existential");
                self.data.subsumers(successor, |subsumer| rules.tell(concept, subsumer));
            }
            Normal::Key(class, ref properties) => self.key(id(class), &properties.0, &properties.1, rules),
            // The role box, the data index and `loops` hold these.
            Normal::SubRole(..)
            | Normal::Chain(..)
            | Normal::Range(..)
            | Normal::Functional(_)
            | Normal::HasSelf(..)
            | Normal::DataExistential(..)
            | Normal::SubDataProperty(..)
            | Normal::DataPropertyRange(..)
            | Normal::FunctionalData(_) => {}
        }
    }

    /// What holds in every ontology.
    pub fn built_in(&self) -> Rules {
        let mut rules = Rules::default();
        self.existential(Role::BOTTOM, Concept::THING, Concept::NOTHING, &mut rules);
        self.roles.ranges(Role::TOP).iter().for_each(|&range| rules.tell(Concept::THING, self.aliases.of(range)));
        rules
    }

    /// Derives `name`, which must mean `∃role.filler` and no more, along every path that implies the role.
    fn existential(&self, role: Role, filler: Concept, name: Concept, rules: &mut Rules) {
        let Some(automaton) = self.automata.get(role) else { return rules.propagate(filler, role.0, name) };
        let mut concepts: SmallVec<[Concept; 8]> = SmallVec::from_elem(name, automaton.accepting.len());
        concepts[0] = filler;
        // A state that leads nowhere only accepts, so it needs no concept of its own.
        for &(state, ..) in &automaton.transitions {
            if state != 0 && state != automaton.own && concepts[state] == name {
                concepts[state] = self.fresh();
            }
        }
        for &(from, label, to) in &automaton.transitions {
            rules.propagate(concepts[from], label, concepts[to]);
            if automaton.accepting[to] && concepts[to] != name {
                rules.propagate(concepts[from], label, name);
            }
        }
    }

    /// `C ⊑ ∀r.D` is `∃r⁻.C ⊑ D`.
    fn universal(&self, concept: Concept, role: Role, filler: Concept, rules: &mut Rules) {
        let reached = self.fresh();
        self.existential(role.inverse(), concept, reached, rules);
        rules.tell(reached, filler);
    }

    fn disjoint(&self, mut members: Vec<Concept>, rules: &mut Rules) {
        members.sort_unstable();
        members.windows(2).filter(|pair| pair[0] == pair[1]).for_each(|pair| rules.tell(pair[0], Concept::NOTHING));
        members.dedup();
        if members.len() == 2 {
            rules.conjoin(members, Concept::NOTHING);
        } else {
            let group = self.fresh();
            rules.disjoint.extend(members.iter().map(|member| (member.0, group)));
        }
    }

    /// `{a} ⊓ ∃r.{a} ⊑ ∃r.Self`
    fn own_edge(&self, concept: Concept, role: Role, rules: &mut Rules) {
        for &individual in self.individuals {
            let related = self.fresh();
            self.existential(role, individual, related, rules);
            rules.conjoin([individual, related], concept);
        }
        if self.roles.is_below(Role::TOP, role) {
            rules.tell(Concept::THING, concept);
        }
    }

    fn key(&self, class: Concept, roles: &[Role], data_properties: &[Term], rules: &mut Rules) {
        let mut values = |&role: &Role| {
            let related = |&individual| {
                let related = self.fresh();
                self.existential(role, individual, related, rules);
                (related, individual)
            };
            self.named_individuals.iter().map(related).collect()
        };
        let object_values = roles.iter().map(&mut values).collect();
        rules.keys.push(Key { class, object_values, data_properties: data_properties.to_vec() });
    }

    /// An element with `∃r.Self` is its own successor and predecessor.
    ///
    /// ```text
    /// C ⊑ ∃r.Self    C ⊑ D    r ⊑* s         C ⊑ ∃r.Self    r ⊑* s
    /// ──────────────────────────────     ───────────────────────────────
    ///           C ⊑ ∃s.D                 C ⊑ ∃s.Self    C ⊑ range of s
    /// ```
    pub fn loops(&self, axioms: &[&(Normal, Origin)], compiled: &[Rules]) -> Rules {
        let mut rules = Rules::default();
        let selves = axioms.iter().filter_map(|(axiom, _)| match *axiom {
            Normal::HasSelf(concept, polarity, role) => Some((self.aliases.of(concept), polarity, role)),
            _ => None,
        });
        for (concept, _, role) in selves.clone().filter(|(_, polarity, _)| polarity.positive()) {
            for direction in [role, role.inverse()] {
                self.roles.ranges(direction).iter().for_each(|&range| rules.tell(concept, self.aliases.of(range)));
                let implied = selves.clone().filter(|&(_, p, sup)| p.negative() && self.roles.is_below(direction, sup));
                implied.for_each(|(other, ..)| rules.tell(concept, other));
            }
            self.along_loop(concept, role, compiled, &mut rules);
        }
        rules
    }

    /// The first rule above, for the propagations of `compiled`.
    pub fn along_loop(&self, concept: Concept, role: Role, compiled: &[Rules], rules: &mut Rules) {
        let follows = |label| {
            let roles = self.automata.roles_of(self.roles, label);
            [role, role.inverse()].iter().any(|direction| roles.binary_search(direction).is_ok())
        };
        let follows: Vec<bool> = (0..self.automata.label_count(self.roles) as Label).map(follows).collect();
        for &(filler, propagation) in compiled.iter().flat_map(|rules| &rules.propagations) {
            if follows[propagation.label as usize] {
                rules.conjoin([concept, Concept(filler)], propagation.result);
            }
        }
    }
}
