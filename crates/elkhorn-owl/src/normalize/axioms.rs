//! What each kind of OWL axiom becomes.

use elkhorn_model::{Axiom, Condition, Kind, Logic, Normal, Op, Polarity, Role, Shortfall, Term, View};

use super::Translator;

const POSITIVE: Polarity = Polarity::POSITIVE;
const NEGATIVE: Polarity = Polarity::NEGATIVE;

/// Each member with the next, and the last with the first.
pub fn ring<T: Copy>(members: &[T]) -> impl Iterator<Item = (T, T)> {
    members.iter().copied().zip(members.iter().copied().cycle().skip(1))
}

impl Translator<'_, '_> {
    pub(super) fn axiom(&mut self, axiom: &Axiom) {
        let (terms, op, operands) = (self.terms, axiom.op, axiom.operands());
        match (op, operands) {
            _ if op.is_annotation_axiom() => {}
            (Op::Declaration, _) => self.register_all(operands),
            _ if self.absorbs_exclusion(op, operands) => {}

            (Op::SubClassOf, &[sub, sup]) => {
                let sub = self.class(sub, NEGATIVE);
                self.include(sub, sup);
            }
            (Op::EquivalentClasses, _) => self.equivalent(operands),
            (Op::DisjointClasses, _) => {
                operands.iter().for_each(|&member| _ = self.class(member, NEGATIVE));
                self.disjoint(operands);
            }
            (Op::DisjointUnion, &[class, ref members @ ..]) => {
                self.equivalent(&[class, terms.compound(Op::ObjectUnionOf, members)]);
                self.disjoint(members);
            }

            (Op::SubObjectPropertyOf, &[ref sub, sup]) => {
                self.sub_role(
                    terms.operands_of(*sub, Op::ObjectPropertyChain).unwrap_or(std::slice::from_ref(sub)),
                    sup,
                );
            }
            (Op::EquivalentObjectProperties, _) => ring(operands).for_each(|(sub, sup)| self.sub_role(&[sub], sup)),
            (Op::TransitiveObjectProperty, &[role]) => self.sub_role(&[role, role], role),
            (Op::InverseObjectProperties | Op::SymmetricObjectProperty, _) => {
                let (first, second) = (self.role(operands[0]), self.role(operands[operands.len() - 1]).inverse());
                if first.is_inverse() == second.is_inverse() || self.allows_horn(op.name()) {
                    ring(&[first, second]).for_each(|(sub, sup)| self.emit(Normal::SubRole(sub, sup)));
                }
            }
            (Op::FunctionalObjectProperty | Op::InverseFunctionalObjectProperty, &[role]) => {
                let role = self.role(role);
                if self.allows_horn(op.name()) {
                    self.emit(Normal::Functional(if op == Op::FunctionalObjectProperty {
                        role
                    } else {
                        role.inverse()
                    }));
                }
            }
            (Op::ObjectPropertyDomain | Op::ObjectPropertyRange, &[term, class]) => {
                // The domain of an inverse is a range, and the other way round.
                let role = self.role(term);
                let property = if role.is_inverse() { terms.inverse(term) } else { term };
                if (op == Op::ObjectPropertyDomain) != role.is_inverse() {
                    let domain = self.class(terms.some(property, Term::THING), NEGATIVE);
                    self.include(domain, class);
                } else {
                    let range = self.class(class, POSITIVE);
                    self.emit(Normal::Range(Role::of_property(role.property()), range));
                }
            }
            (Op::ReflexiveObjectProperty, _) => self.include(Term::THING, terms.compound(Op::ObjectHasSelf, operands)),
            (Op::IrreflexiveObjectProperty, _) => {
                let looping = self.class(terms.compound(Op::ObjectHasSelf, operands), NEGATIVE);
                self.include(looping, Term::NOTHING);
            }

            (Op::SubDataPropertyOf, &[sub, sup]) => self.sub_data_property(sub, sup),
            (Op::EquivalentDataProperties, _) => ring(operands).for_each(|(sub, sup)| self.sub_data_property(sub, sup)),
            (Op::DataPropertyDomain, &[property, class]) => {
                let domain =
                    self.class(terms.compound(Op::DataSomeValuesFrom, &[property, Term::RDFS_LITERAL]), NEGATIVE);
                self.include(domain, class);
            }
            (Op::DataPropertyRange, &[property, range]) => {
                let (property, range) = (self.data_property(property), self.data_range(range));
                self.emit(Normal::DataPropertyRange(property, Box::new(range)));
            }
            (Op::FunctionalDataProperty, &[property]) => {
                let property = self.data_property(property);
                self.emit(Normal::FunctionalData(property));
            }
            (Op::DatatypeDefinition, &[datatype, range]) if self.datatypes.is_defined_as(datatype, range) => {
                _ = self.data_range(range)
            }
            (Op::DatatypeDefinition, _) => {
                self.fall_short(Shortfall::Unsupported("a second or cyclic definition of a datatype"))
            }
            (Op::HasKey, &[class, ref properties @ ..]) => self.key(class, properties),

            (Op::SameIndividual, _) => {
                self.register_all(operands);
                ring(operands).for_each(|(a, b)| self.emit(Normal::Inclusion(a, b)));
            }
            (Op::DifferentIndividuals, _) => {
                self.register_all(operands);
                self.disjoint(operands);
            }
            (Op::ClassAssertion, &[class, individual]) => {
                let individual = self.individual(individual);
                self.include(individual, class);
            }
            (Op::ObjectPropertyAssertion | Op::NegativeObjectPropertyAssertion, &[role, subject, object]) => {
                let (role, mut subject, mut object) =
                    (self.role(role), self.individual(subject), self.individual(object));
                if role.is_inverse() {
                    (subject, object) = (object, subject);
                }
                let role = Role::of_property(role.property());
                if op == Op::ObjectPropertyAssertion {
                    return self.emit(Normal::Assertion(role, subject, object));
                }
                // Not an ObjectHasValue, which would count as a nominal in a class expression.
                let related = self.class(terms.some(self.properties.term(role), object), NEGATIVE);
                self.emit(Normal::Disjoint(Box::new([subject, related])));
            }
            (Op::DataPropertyAssertion, &[property, subject, value]) => {
                let subject = self.individual(subject);
                self.include(subject, terms.compound(Op::DataHasValue, &[property, value]));
            }
            (Op::NegativeDataPropertyAssertion, &[property, subject, value]) => {
                let (subject, related) = (
                    self.individual(subject),
                    self.class(terms.compound(Op::DataHasValue, &[property, value]), NEGATIVE),
                );
                self.emit(Normal::Disjoint(Box::new([subject, related])));
            }

            // Disjoint and asymmetric properties, and rules.
            _ => {
                self.register_all(operands);
                self.fall_short(Shortfall::Unsupported(op.name()));
            }
        }
    }

    /// A taxon constraint is Horn, though it has a complement on a left side. Says whether the axiom is one.
    ///
    /// ```text
    /// C ⊓ ∃r.¬X ⊑ ⊥
    /// ─────────────
    ///   C ⊑ ∀r.X
    /// ```
    fn absorbs_exclusion(&mut self, op: Op, operands: &[Term]) -> bool {
        let terms = self.terms;
        let conjuncts = match (op, operands) {
            _ if self.logic == Logic::El => return false,
            (Op::DisjointClasses, [_, _]) => operands,
            (Op::SubClassOf, [class, Term::NOTHING]) | (Op::EquivalentClasses, [Term::NOTHING, class]) => {
                terms.operands_of(*class, Op::ObjectIntersectionOf).unwrap_or(std::slice::from_ref(class))
            }
            _ => return false,
        };
        let as_universal = |&conjunct: &Term| {
            let existential = terms.operands_of(conjunct, Op::ObjectSomeValuesFrom)?;
            let filler = terms.operands_of(existential[1], Op::ObjectComplementOf)?[0];
            Some(terms.compound(Op::ObjectAllValuesFrom, &[existential[0], filler]))
        };
        let (excluded, others): (Vec<Term>, Vec<Term>) =
            conjuncts.iter().partition(|conjunct| as_universal(conjunct).is_some());
        let Some(universal) = excluded.first().and_then(as_universal).filter(|_| excluded.len() == 1) else {
            return false;
        };
        let sub = self.class(terms.and(&others), NEGATIVE);
        self.include(sub, universal);
        true
    }

    /// `sub` is defined already. A conjunction on the right is split, and so needs no name.
    fn include(&mut self, sub: Term, sup: Term) {
        match self.terms.operands_of(sup, Op::ObjectIntersectionOf) {
            Some(conjuncts) => conjuncts.iter().for_each(|&conjunct| self.include(sub, conjunct)),
            None => {
                let sup = self.class(sup, POSITIVE);
                self.emit(Normal::Inclusion(sub, sup));
            }
        }
    }

    fn equivalent(&mut self, members: &[Term]) {
        members.iter().for_each(|&member| _ = self.class(member, Polarity::BOTH));
        let terms = self.terms;
        let defines =
            |term| matches!(terms.view(term), View::Compound(Op::ObjectIntersectionOf | Op::ObjectSomeValuesFrom, _));
        let name = members.iter().copied().find(|&member| terms.kind(member).is_some());
        let first = name.unwrap_or(members[0]);
        for &member in members.iter().filter(|&&member| member != first) {
            if name.is_some() && defines(member) {
                self.emit(Normal::Definition(first, member));
            } else {
                ring(&[first, member]).for_each(|(sub, sup)| self.emit(Normal::Inclusion(sub, sup)));
            }
        }
    }

    /// The members are a set. As in the OWL API, one member given twice, alone, is disjoint from itself.
    fn disjoint(&mut self, members: &[Term]) {
        let mut distinct = members.to_vec();
        distinct.dedup();
        match (distinct.len(), members.len()) {
            (1, 1) => {}
            (1, _) => self.emit(Normal::Inclusion(members[0], Term::NOTHING)),
            _ => self.emit(Normal::Disjoint(distinct.into())),
        }
    }

    fn sub_role(&mut self, word: &[Term], sup: Term) {
        let (word, sup): (Vec<Role>, Role) = (word.iter().map(|&role| self.role(role)).collect(), self.role(sup));
        if word.iter().any(|role| role.property() == Role::TOP.property()) {
            self.require(Condition::Nominal);
        }
        // An inclusion between inverses alone is the mirror image of a plain one.
        if word.iter().all(|role| role.is_inverse() == sup.is_inverse()) || self.allows_horn("ObjectInverseOf") {
            self.emit(if let [sub] = *word { Normal::SubRole(sub, sup) } else { Normal::Chain(word.into(), sup) });
        }
    }

    /// OWL 2 allows the top data property only as a super-property.
    fn data_property(&mut self, property: Term) -> Term {
        if property == Term::TOP_DATA_PROPERTY {
            self.fall_short(Shortfall::Approximated("owl:topDataProperty"));
        }
        self.register(property, Kind::DataProperty);
        property
    }

    fn sub_data_property(&mut self, sub: Term, sup: Term) {
        self.register(sup, Kind::DataProperty);
        if sub != sup {
            let sub = self.data_property(sub);
            self.emit(Normal::SubDataProperty(sub, sup));
        }
    }

    fn key(&mut self, class: Term, properties: &[Term]) {
        let class = self.class(class, NEGATIVE);
        let (data, roles): (Vec<Term>, Vec<Term>) =
            properties.iter().partition(|&&p| self.terms.kind(p) == Some(Kind::DataProperty));
        let data = data.into_iter().map(|property| self.data_property(property)).collect();
        let roles: Vec<Option<Role>> = roles.into_iter().map(|role| self.usable_role(role)).collect();
        if let Some(roles) = roles.into_iter().collect() {
            self.emit(Normal::Key(class, Box::new((roles, data))));
        }
    }
}
