//! What each kind of axiom becomes.

use elkhorn_model::{Axiom, Normal, Op, Role, Term};

use super::shape::Signed;
use super::translate::Translator;
use super::{Atom, Existential, Meaning};

/// Each member with the next, and the last with the first.
fn ring<T: Copy>(members: &[T]) -> impl Iterator<Item = (T, T)> {
    members.iter().copied().zip(members.iter().copied().cycle().skip(1))
}

/// The members are a set. As in the OWL API, one that is given twice, alone, is disjoint from itself.
fn disjoint_members(members: &[Term]) -> Vec<Term> {
    let mut distinct = members.to_vec();
    distinct.dedup();
    if distinct.len() == 1 { members.iter().copied().take(2).collect() } else { distinct }
}

impl Translator<'_> {
    fn include(&mut self, sub: Term, sup: Term) {
        self.disjunction(Vec::new(), Vec::new(), vec![Signed::complement(sub), Signed::plain(sup)]);
    }

    fn disjoint(&mut self, members: &[Term]) {
        match *disjoint_members(members) {
            [one, other] => {
                self.disjunction(Vec::new(), Vec::new(), vec![Signed::complement(one), Signed::complement(other)])
            }
            ref members => {
                let atoms: Vec<Atom> = members.iter().map(|&member| self.implied_by(Signed::plain(member))).collect();
                self.at_most_one(&atoms);
            }
        }
    }

    fn sub_role(&mut self, word: &[Term], sup: Term) {
        let (word, sup): (Vec<Role>, Role) = (word.iter().map(|&role| self.role(role)).collect(), self.role(sup));
        self.role_axioms.push(if let [sub] = *word {
            Normal::SubRole(sub, sup)
        } else {
            Normal::Chain(word.into(), sup)
        });
    }

    /// Each individual has the edge to the other, so each can count all its neighbours.
    fn assertion(&mut self, role: Role, subject: Term, object: Term) {
        let (subject, object) = (self.name(subject, false), self.name(object, false));
        if subject == object {
            return self.emit(&[subject], &[self.loops[role.property()]]);
        }
        for (source, role, filler) in [(subject, role, object), (object, role.inverse(), subject)] {
            let edge = self.fresh(Meaning::Some(Existential { role, filler, group: None, is_asserted: true }));
            self.emit(&[source], &[edge]);
        }
    }

    pub fn built_in(&mut self) {
        self.include(self.terms.some(Term::BOTTOM_OBJECT_PROPERTY, Term::THING), Term::NOTHING);
        self.include(
            self.terms.compound(Op::DataSomeValuesFrom, &[Term::BOTTOM_DATA_PROPERTY, Term::RDFS_LITERAL]),
            Term::NOTHING,
        );
    }

    pub fn axiom(&mut self, axiom: &Axiom) {
        let (terms, operands) = (self.terms, axiom.operands());
        let make = |op, operands: &[Term]| terms.compound(op, operands);
        match (axiom.op, operands) {
            (Op::SubClassOf, &[sub, sup]) | (Op::ClassAssertion, &[sup, sub]) => self.include(sub, sup),
            (Op::EquivalentClasses | Op::SameIndividual, _) => {
                // Through a name, an expression needs to be put together only once.
                let hub = operands.iter().copied().find(|&member| terms.kind(member).is_some()).unwrap_or(operands[0]);
                for &member in operands.iter().filter(|&&member| member != hub) {
                    ring(&[hub, member]).for_each(|(sub, sup)| self.include(sub, sup));
                }
            }
            (Op::DisjointClasses | Op::DifferentIndividuals, _) => self.disjoint(operands),
            (Op::DisjointUnion, &[class, ref members @ ..]) => {
                ring(&[class, make(Op::ObjectUnionOf, members)]).for_each(|(sub, sup)| self.include(sub, sup));
                self.disjoint(members);
            }

            (Op::SubObjectPropertyOf, &[sub, sup]) => {
                self.sub_role(terms.operands_of(sub, Op::ObjectPropertyChain).unwrap_or(&[sub]), sup)
            }
            (Op::EquivalentObjectProperties, _) => ring(operands).for_each(|(sub, sup)| self.sub_role(&[sub], sup)),
            (Op::InverseObjectProperties | Op::SymmetricObjectProperty, _) => {
                let pair = [operands[0], terms.inverse(operands[operands.len() - 1])];
                ring(&pair).for_each(|(sub, sup)| self.sub_role(&[sub], sup));
            }
            (Op::TransitiveObjectProperty, &[role]) => self.sub_role(&[role, role], role),
            (Op::DisjointObjectProperties, _) => {
                let roles: Vec<Role> = disjoint_members(operands).into_iter().map(|role| self.role(role)).collect();
                for (at, &one) in roles.iter().enumerate() {
                    self.disjoint_roles.extend(roles[..at].iter().map(|&other| (one, other)));
                }
            }
            (Op::AsymmetricObjectProperty, &[role]) => {
                let role = self.role(role);
                self.disjoint_roles.push((role, role.inverse()));
            }
            (Op::ObjectPropertyDomain, &[role, class]) => self.include(terms.some(role, Term::THING), class),
            (Op::ObjectPropertyRange, &[role, class]) => {
                self.include(terms.some(terms.inverse(role), Term::THING), class)
            }
            (Op::FunctionalObjectProperty | Op::InverseFunctionalObjectProperty, &[role]) => {
                let role = if axiom.op == Op::FunctionalObjectProperty { role } else { terms.inverse(role) };
                self.include(terms.some(role, Term::THING), make(Op::ObjectMaxCardinality, &[terms.number(1), role]));
            }
            (Op::ReflexiveObjectProperty, _) => self.include(Term::THING, make(Op::ObjectHasSelf, operands)),
            (Op::IrreflexiveObjectProperty, _) => self.include(make(Op::ObjectHasSelf, operands), Term::NOTHING),

            (Op::SubDataPropertyOf, &[sub, sup]) => self.sub_data_property(sub, sup),
            (Op::EquivalentDataProperties, _) => ring(operands).for_each(|(sub, sup)| self.sub_data_property(sub, sup)),
            (Op::DisjointDataProperties, _) => self.disjoint_data_properties(&disjoint_members(operands)),
            (Op::DataPropertyDomain, &[property, class]) => {
                self.include(make(Op::DataSomeValuesFrom, &[property, Term::RDFS_LITERAL]), class)
            }
            (Op::DataPropertyRange, _) => self.include(Term::THING, make(Op::DataAllValuesFrom, operands)),
            (Op::FunctionalDataProperty, &[property]) => {
                self.include(Term::THING, make(Op::DataMaxCardinality, &[terms.number(1), property]))
            }

            (Op::ObjectPropertyAssertion, &[role, subject, object]) => {
                let role = self.role(role);
                self.assertion(role, subject, object);
            }
            (Op::NegativeObjectPropertyAssertion, &[role, subject, object]) => {
                self.include(subject, make(Op::ObjectComplementOf, &[terms.some(role, object)]))
            }
            (Op::DataPropertyAssertion, &[property, subject, value]) => {
                self.include(subject, make(Op::DataHasValue, &[property, value]))
            }
            (Op::NegativeDataPropertyAssertion, &[property, subject, value]) => {
                self.include(subject, make(Op::ObjectComplementOf, &[make(Op::DataHasValue, &[property, value])]))
            }
            // Definitions of datatypes are in the spaces. Keys and rules are left to the checker, which finds if they are idle.
            _ => {}
        }
        self.name_individuals(operands);
    }
}
