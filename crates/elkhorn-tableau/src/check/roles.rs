//! The property axioms, read once more for the checker.

use elkhorn_model::{Axiom, Op, Role, Term, Terms, reach};
use foldhash::HashMap;

pub struct Roles<'t> {
    terms: &'t Terms,
    numbers: HashMap<Term, Role>,
    /// By role and role, whether the first is under the second.
    below: Vec<Vec<bool>>,
    /// Each word with the role that it implies, and the same for their inverses.
    pub chains: Vec<(Vec<Role>, Role)>,
    simple: Vec<bool>,
}

impl<'t> Roles<'t> {
    /// `properties` keep their numbers.
    pub fn new(terms: &'t Terms, axioms: &[Axiom], properties: &[Term]) -> Roles<'t> {
        let mut numbers: HashMap<Term, Role> = properties.iter().copied().zip((0..).map(Role::of_property)).collect();
        for axiom in axioms {
            axiom.for_each_name(terms, |name, kind| {
                if kind == elkhorn_model::Kind::ObjectProperty {
                    let next = Role::of_property(numbers.len());
                    numbers.entry(name).or_insert(next);
                }
            });
        }
        let count = 2 * numbers.len();
        let mut roles = Roles { terms, numbers, below: Vec::new(), chains: Vec::new(), simple: Vec::new() };
        let mut inclusions: Vec<(Vec<Role>, Role)> = Vec::new();
        for axiom in axioms {
            let all = |operands: &[Term]| operands.iter().map(|&operand| roles.get(operand)).collect::<Vec<Role>>();
            match (axiom.op, axiom.operands()) {
                (Op::SubObjectPropertyOf, &[sub, sup]) => inclusions
                    .push((all(terms.operands_of(sub, Op::ObjectPropertyChain).unwrap_or(&[sub])), roles.get(sup))),
                (Op::EquivalentObjectProperties, members) => {
                    let members = all(members);
                    inclusions
                        .extend(members.iter().flat_map(|&one| members.iter().map(move |&other| (vec![one], other))));
                }
                (Op::InverseObjectProperties, &[one, other]) | (Op::SymmetricObjectProperty, &[one @ other]) => {
                    let (one, other) = (roles.get(one), roles.get(other));
                    inclusions.extend([(vec![one], other.inverse()), (vec![other], one.inverse())]);
                }
                (Op::TransitiveObjectProperty, &[role]) => inclusions.push((all(&[role, role]), roles.get(role))),
                _ => {}
            }
        }
        let mut told = vec![Vec::new(); count];
        for (word, implied) in inclusions {
            let mirrored = (word.iter().rev().map(|role| role.inverse()).collect(), implied.inverse());
            for (word, implied) in [(word, implied), mirrored] {
                match *word {
                    [sub] => told[sub.index()].push(implied),
                    _ => roles.chains.push((word, implied)),
                }
            }
        }
        roles.below = vec![vec![false; count]; count];
        for (role, supers) in (0..).map(Role).zip(&mut roles.below) {
            reach([role], |sub| told[sub.index()].clone()).into_iter().for_each(|sup| supers[sup.index()] = true);
        }
        roles.simple =
            roles.all().map(|role| !roles.chains.iter().any(|(_, implied)| roles.is_below(*implied, role))).collect();
        roles
    }

    pub fn all(&self) -> impl Iterator<Item = Role> + use<> {
        (0..2 * self.numbers.len() as u32).map(Role)
    }

    #[inline]
    pub fn get(&self, term: Term) -> Role {
        match self.terms.operands_of(term, Op::ObjectInverseOf) {
            Some(operands) => self.get(operands[0]).inverse(),
            None => self.numbers[&term],
        }
    }

    #[inline]
    pub fn is_below(&self, sub: Role, sup: Role) -> bool {
        self.below[sub.index()][sup.index()]
    }

    pub fn are_equivalent(&self, one: Role, other: Role) -> bool {
        self.is_below(one, other) && self.is_below(other, one)
    }

    /// Whether only single edges imply it.
    #[inline]
    pub fn is_simple(&self, role: Role) -> bool {
        self.simple[role.index()]
    }
}
