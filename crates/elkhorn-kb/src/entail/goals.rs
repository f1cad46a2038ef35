//! Reduces the entailment of any axiom to subsumptions, with fresh names where it speaks of all elements.

use elkhorn_engine::Entailments;
use elkhorn_model::{Axiom, Kind, Op, Polarity, Term, Terms, View};
use elkhorn_owl::normalize::{Probe, ring};

use crate::task::has_some;

/// What must hold for an axiom to follow.
#[derive(Default)]
pub(crate) struct Goal {
    /// Assertions about fresh individuals, to add to the ontology first.
    pub premises: Vec<Axiom>,
    pub subsumptions: Vec<(Term, Term)>,
    /// The same question for a search, which knows neither fresh datatypes nor the top property.
    restated: Option<Box<Goal>>,
}

/// Each pair of distinct members. One member given twice, alone, is a pair.
fn pairs(members: &[Term]) -> Vec<(Term, Term)> {
    let all = (0..members.len()).flat_map(|i| (0..i).map(move |j| (members[j], members[i])));
    all.filter(|(a, b)| a != b || members.iter().all(|member| member == a)).collect()
}

impl Goal {
    pub fn of_subsumption(terms: &Terms, sub: Term, sup: Term) -> Goal {
        let mut goal = Goal::default();
        goal.add(terms, sub, sup);
        goal
    }

    pub fn for_search(&self) -> &Goal {
        self.restated.as_deref().unwrap_or(self)
    }

    /// Each left side, and then its right side.
    pub fn probes(&self) -> impl Iterator<Item = Probe> {
        self.subsumptions.iter().flat_map(|&(sub, sup)| [(sub, Polarity::POSITIVE), (sup, Polarity::NEGATIVE)])
    }

    pub fn left_sides(&self) -> impl Iterator<Item = Term> {
        self.subsumptions.iter().map(|&(sub, _)| sub)
    }

    pub fn holds(&self, entailments: &Entailments) -> bool {
        self.subsumptions.iter().all(|&(sub, sup)| entailments.is_below(sub, sup))
    }

    /// `None` for an axiom that we cannot decide at all.
    pub fn of(terms: &Terms, axiom: &Axiom) -> Option<Goal> {
        let [x, y] = ["x", "y"].map(|name| terms.fresh(Kind::Class, name));
        let [d, e] = ["d", "e"].map(|name| terms.fresh(Kind::Datatype, name));
        let make = |op, operands: &[Term]| terms.compound(op, operands);
        let nominal = |individual| make(Op::ObjectOneOf, &[individual]);
        // It stands for any element, so it has no name: keys and rules bind only the named ones.
        let fresh_nominal = |name| nominal(terms.fresh(Kind::Anonymous, name));
        let data = |property, range| make(Op::DataSomeValuesFrom, &[property, range]);
        let clash = |a, b| (terms.and(&[a, b]), Term::NOTHING);
        let path = |word: &[Term], sup| {
            (word.iter().rev().fold(x, |filler, &role| terms.some(role, filler)), terms.some(sup, x))
        };
        let functional =
            |role| (terms.and(&[terms.some(role, x), terms.some(role, y)]), terms.some(role, terms.and(&[x, y])));
        let disjoint = |members: &[Term], class: &dyn Fn(Term) -> Term| -> Vec<(Term, Term)> {
            pairs(members).into_iter().map(|(a, b)| clash(class(a), class(b))).collect()
        };
        let mirror = |role: Term| match terms.operands_of(role, Op::ObjectInverseOf) {
            Some(named) => Some(named[0]),
            None => role.is_built_in().then_some(role),
        };
        let operands = axiom.operands();
        let subsumptions = match (axiom.op, operands) {
            (op, _) if !op.is_logical_axiom() => Vec::new(),
            (Op::SubClassOf, &[sub, sup]) => vec![(sub, sup)],
            (Op::EquivalentClasses | Op::SameIndividual, _) => ring(operands).collect(),
            (Op::DisjointClasses, _) => disjoint(operands, &|class| class),
            (Op::DisjointUnion, &[class, ref members @ ..]) => {
                ring(&[class, make(Op::ObjectUnionOf, members)]).chain(disjoint(members, &|class| class)).collect()
            }

            // EL can decide the mirror image of an inclusion between inverses.
            (Op::SubObjectPropertyOf, &[sub, sup]) if mirror(sub).is_some() && mirror(sup).is_some() => {
                vec![path(&[mirror(sub)?], mirror(sup)?)]
            }
            (Op::SubObjectPropertyOf, &[sub, sup]) => {
                vec![path(terms.operands_of(sub, Op::ObjectPropertyChain).unwrap_or(&[sub]), sup)]
            }
            (Op::EquivalentObjectProperties, _) => ring(operands).map(|(sub, sup)| path(&[sub], sup)).collect(),
            (Op::InverseObjectProperties, &[a, b]) => {
                ring(&[a, terms.inverse(b)]).map(|(sub, sup)| path(&[sub], sup)).collect()
            }
            (Op::SymmetricObjectProperty, &[role]) => vec![path(&[role], terms.inverse(role))],
            (Op::TransitiveObjectProperty, &[role]) => vec![path(&[role, role], role)],
            (Op::ReflexiveObjectProperty, &[role]) => vec![path(&[], role)],
            (Op::IrreflexiveObjectProperty, _) => vec![(make(Op::ObjectHasSelf, operands), Term::NOTHING)],
            (Op::AsymmetricObjectProperty, &[role]) => {
                vec![clash(fresh_nominal("a"), terms.some(role, terms.some(role, fresh_nominal("a"))))]
            }
            (Op::DisjointObjectProperties, _) => disjoint(operands, &|role| terms.some(role, fresh_nominal("a"))),
            (Op::FunctionalObjectProperty, &[role]) => vec![functional(role)],
            (Op::InverseFunctionalObjectProperty, &[role]) => vec![functional(terms.inverse(role))],
            (Op::ObjectPropertyDomain | Op::DataPropertyDomain, &[property, class]) => {
                vec![(has_some(terms, property), class)]
            }
            (Op::ObjectPropertyRange, &[role, class]) => {
                vec![(Term::THING, make(Op::ObjectAllValuesFrom, &[role, class]))]
            }

            (Op::SubDataPropertyOf, &[sub, sup]) => vec![(data(sub, d), data(sup, d))],
            (Op::EquivalentDataProperties, _) => {
                ring(operands).map(|(sub, sup)| (data(sub, d), data(sup, d))).collect()
            }
            (Op::DisjointDataProperties, _) => {
                disjoint(operands, &|property| make(Op::DataHasValue, &[property, terms.literal("", d)]))
            }
            (Op::DataPropertyRange, &[p, range]) => {
                vec![(data(p, d), data(p, make(Op::DataIntersectionOf, &[d, range])))]
            }
            (Op::FunctionalDataProperty, &[p]) => {
                vec![(terms.and(&[data(p, d), data(p, e)]), data(p, make(Op::DataIntersectionOf, &[d, e])))]
            }
            (Op::DatatypeDefinition, _) => {
                let property = terms.fresh(Kind::DataProperty, "p");
                ring(operands).map(|(sub, sup)| (data(property, sub), data(property, sup))).collect()
            }
            (Op::HasKey, &[class, ref properties @ ..]) => return Some(key(terms, class, properties)),

            (Op::DifferentIndividuals, _) => disjoint(operands, &nominal),
            (Op::ClassAssertion, &[class, individual]) => vec![(individual, class)],
            (Op::ObjectPropertyAssertion, &[role, a, b]) => match terms.operands_of(role, Op::ObjectInverseOf) {
                Some(named) => vec![(b, terms.some(named[0], a))],
                None => vec![(a, terms.some(role, b))],
            },
            (Op::DataPropertyAssertion, &[p, a, value]) => vec![(a, make(Op::DataHasValue, &[p, value]))],
            (Op::NegativeObjectPropertyAssertion, &[role, a, b]) => {
                vec![clash(nominal(a), terms.some(role, nominal(b)))]
            }
            (Op::NegativeDataPropertyAssertion, &[p, a, value]) => {
                vec![clash(nominal(a), make(Op::DataHasValue, &[p, value]))]
            }
            _ => return None,
        };
        let mut goal = Goal { restated: restated(terms, axiom).map(Box::new), ..Goal::default() };
        subsumptions.into_iter().for_each(|(sub, sup)| goal.add(terms, sub, sup));
        Some(goal)
    }

    /// Moves to the other side what we have no rules for on this one.
    fn add(&mut self, terms: &Terms, sub: Term, sup: Term) {
        match (terms.view(sub), terms.view(sup)) {
            (View::Compound(Op::ObjectUnionOf, members), _) => {
                members.iter().for_each(|&member| self.add(terms, member, sup))
            }
            (_, View::Compound(Op::ObjectIntersectionOf, members)) => {
                members.iter().for_each(|&member| self.add(terms, sub, member))
            }
            (_, View::Compound(Op::ObjectComplementOf, &[excluded])) => {
                self.add(terms, terms.and(&[sub, excluded]), Term::NOTHING)
            }
            // Any one successor, marked by a fresh class, must be in the filler.
            (_, View::Compound(Op::ObjectAllValuesFrom, &[role, filler])) => {
                let mark = terms.fresh(Kind::Class, "mark");
                self.subsumptions
                    .push((terms.and(&[sub, terms.some(role, mark)]), terms.some(role, terms.and(&[mark, filler]))));
            }
            _ => self.subsumptions.push((sub, sup)),
        }
    }
}

/// Two fresh instances that share a fresh value of each property must be equal.
fn key(terms: &Terms, class: Term, properties: &[Term]) -> Goal {
    let pair = ["a", "b"].map(|name| terms.fresh(Kind::NamedIndividual, name));
    let mut premises = Vec::new();
    for individual in pair {
        premises.push(Axiom::new(Op::ClassAssertion, &[class, individual]));
        premises.extend(properties.iter().enumerate().map(|(n, &property)| match terms.kind(property) {
            Some(Kind::DataProperty) => Axiom::new(
                Op::DataPropertyAssertion,
                &[property, individual, terms.literal("", terms.fresh(Kind::Datatype, n))],
            ),
            _ => {
                Axiom::new(Op::ObjectPropertyAssertion, &[property, individual, terms.fresh(Kind::NamedIndividual, n)])
            }
        }));
    }
    Goal { premises, subsumptions: vec![(pair[0], pair[1])], restated: None }
}

/// A fresh property picks out the value that would break an axiom about data properties.
fn restated(terms: &Terms, axiom: &Axiom) -> Option<Goal> {
    let mut goal = Goal::default();
    let mut forbid = |sub: Term, op: Op, other: Term| {
        let picked = terms.fresh(Kind::DataProperty, goal.subsumptions.len());
        goal.premises.extend([Axiom::new(Op::SubDataPropertyOf, &[picked, sub]), Axiom::new(op, &[picked, other])]);
        goal.subsumptions.push((has_some(terms, picked), Term::NOTHING));
    };
    match (axiom.op, axiom.operands()) {
        (Op::SubDataPropertyOf, &[sub, sup]) => forbid(sub, Op::DisjointDataProperties, sup),
        (Op::EquivalentDataProperties, members) => {
            ring(members).for_each(|(a, b)| forbid(a, Op::DisjointDataProperties, b))
        }
        (Op::DisjointDataProperties, members) => {
            pairs(members).into_iter().for_each(|(a, b)| forbid(a, Op::SubDataPropertyOf, b))
        }
        (Op::FunctionalDataProperty, &[property]) => {
            goal.subsumptions
                .push((terms.compound(Op::DataMinCardinality, &[terms.number(2), property]), Term::NOTHING));
        }
        (Op::DataPropertyRange, operands) => {
            goal.subsumptions.push((Term::THING, terms.compound(Op::DataAllValuesFrom, operands)))
        }
        (Op::SubObjectPropertyOf, &[Term::TOP_OBJECT_PROPERTY, role]) => {
            let [one, other] = ["a", "b"].map(|name| terms.fresh(Kind::Anonymous, name));
            goal.subsumptions.push((one, terms.compound(Op::ObjectHasValue, &[role, other])));
        }
        _ => return None,
    }
    Some(goal)
}
