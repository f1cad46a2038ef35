//! The normal form, written as OWL in the four shapes of the textbooks.

use elkhorn_model::{Axiom, Kind, Logic, Normal, NormalForm, Op, Polarity, Role, Term, Terms};
use elkhorn_owl::normalize::normalize;
use foldhash::{HashMap, HashSet};

use super::Fresh;

struct Writer<'a, 't> {
    terms: &'t Terms,
    properties: &'a [Term],
    fresh: &'a mut Fresh<'t>,
    /// Expressions that can borrow the name of another concept, and those that have a fresh one.
    names: HashMap<Term, Term>,
    axioms: Vec<Axiom>,
}

pub(super) fn rewrite(axioms: &[Axiom], logic: Logic, fresh: &mut Fresh) -> Vec<Axiom> {
    let terms = fresh.terms;
    // Reflexivity stays as it is: OWL 2 allows it for any property, but Self only for a simple one.
    let (reflexive, axioms): (Vec<Axiom>, Vec<Axiom>) =
        axioms.iter().cloned().partition(|axiom| axiom.op == Op::ReflexiveObjectProperty);
    let form = normalize(terms, &[&axioms], &[], logic);
    let partial: HashSet<usize> = form.shortfalls.iter().map(|&(origin, _)| origin.index()).collect();
    let is_kept = |(origin, axiom): &(usize, &Axiom)| {
        partial.contains(origin) || matches!(axiom.op, Op::Declaration | Op::DatatypeDefinition)
    };
    let kept = (0..).zip(&axioms).filter(is_kept).map(|(_, axiom)| axiom.clone()).chain(reflexive);
    let classes =
        form.classes.iter().filter(|&&class| !class.is_built_in()).map(|&class| Axiom::new(Op::Declaration, &[class]));
    let names = borrowed_names(terms, &form);
    let mut writer =
        Writer { terms, properties: &form.object_properties, fresh, names, axioms: kept.chain(classes).collect() };
    form.axioms().for_each(|(axiom, origin)| writer.axiom(axiom, &axioms[origin.index()]));
    writer.axioms
}

/// A defined class names its definition. An expression that is only ever one side of one inclusion is named by the
/// other side, so that an axiom in normal form stays as it is.
fn borrowed_names(terms: &Terms, form: &NormalForm) -> HashMap<Term, Term> {
    let mut uses = HashMap::<Term, usize>::default();
    for (axiom, _) in form.axioms() {
        let mentioned: &[Term] = match axiom {
            &Normal::Inclusion(a, b) | &Normal::Definition(a, b) => &[a, b],
            Normal::Disjoint(members) => members,
            Normal::Conjunction(_, _, members) | Normal::Union(_, members) => members,
            Normal::Existential(.., class) | Normal::Universal(.., class) | Normal::AtMostOne(.., class) => &[*class],
            Normal::Range(_, class) | Normal::Key(class, _) => &[*class],
            _ => &[],
        };
        mentioned.iter().for_each(|&concept| *uses.entry(concept).or_default() += 1);
    }
    let is_lone = |term| uses[&term] == 1 && terms.kind(term).is_none();
    let mut names = HashMap::default();
    for (axiom, _) in form.axioms() {
        match *axiom {
            Normal::Definition(name, expression) => _ = names.entry(expression).or_insert(name),
            Normal::Inclusion(sub, sup) if is_lone(sup) && !defines_itself_by_inclusions(terms, sup) => {
                _ = names.insert(sup, sub)
            }
            Normal::Inclusion(sub, sup) if is_lone(sub) && !defines_itself_by_inclusions(terms, sub) => {
                _ = names.insert(sub, sup)
            }
            _ => {}
        }
    }
    names
}

/// For these, a single inclusion may be the definition and not a use.
fn defines_itself_by_inclusions(terms: &Terms, term: Term) -> bool {
    let structural = [
        Op::ObjectIntersectionOf,
        Op::ObjectSomeValuesFrom,
        Op::ObjectHasValue,
        Op::ObjectHasSelf,
        Op::ObjectAllValuesFrom,
        Op::DataHasValue,
    ];
    !structural.iter().any(|&op| terms.operands_of(term, op).is_some())
}

impl Writer<'_, '_> {
    /// A class or a nominal.
    fn name(&mut self, concept: Term) -> Term {
        match (self.terms.kind(concept), self.names.get(&concept)) {
            (Some(Kind::Class), _) => concept,
            (Some(_), _) => self.terms.compound(Op::ObjectOneOf, &[concept]),
            (None, Some(&other)) => self.name(other),
            (None, None) => *self.names.entry(concept).or_insert(self.fresh.class()),
        }
    }

    fn role(&self, role: Role) -> Term {
        let property = self.properties[role.property()];
        if role.is_inverse() { self.terms.inverse(property) } else { property }
    }

    fn add(&mut self, op: Op, operands: &[Term]) {
        self.axioms.push(Axiom::new(op, operands));
    }

    fn include(&mut self, sub: Term, sup: Term) {
        match self.terms.operands_of(sub, Op::ObjectOneOf) {
            _ if sub == sup => {}
            Some(&[individual]) => self.add(Op::ClassAssertion, &[sup, individual]),
            _ => self.add(Op::SubClassOf, &[sub, sup]),
        }
    }

    fn define(&mut self, concept: Term, polarity: Polarity, expression: Term) {
        let name = self.name(concept);
        if polarity.positive() {
            self.include(name, expression);
        }
        if polarity.negative() {
            self.include(expression, name);
        }
    }

    fn names(&mut self, concepts: &[Term]) -> Vec<Term> {
        concepts.iter().map(|&concept| self.name(concept)).collect()
    }

    fn axiom(&mut self, axiom: &Normal, origin: &Axiom) {
        let terms = self.terms;
        match *axiom {
            Normal::Inclusion(sub, sup) | Normal::Definition(sub, sup) => {
                let polarity = if let Normal::Definition(..) = axiom { Polarity::BOTH } else { Polarity::POSITIVE };
                let sup = self.name(sup);
                self.define(sub, polarity, sup);
            }
            // Each member is disjoint from the union of those before it, which keeps this linear.
            Normal::Disjoint(ref members) => {
                let members = self.names(members);
                let mut earlier = members[0];
                for (at, &member) in members.iter().enumerate().skip(1) {
                    self.include(terms.and(&[earlier, member]), Term::NOTHING);
                    if at + 1 < members.len() {
                        let union = self.fresh.class();
                        [std::mem::replace(&mut earlier, union), member]
                            .into_iter()
                            .for_each(|part| self.include(part, union));
                    }
                }
            }
            Normal::Conjunction(concept, polarity, conjuncts) => {
                let conjuncts = self.names(conjuncts);
                conjuncts.iter().for_each(|&conjunct| self.define(concept, polarity.if_positive(), conjunct));
                if polarity.negative() {
                    let pair = conjuncts[1..].iter().enumerate().fold(conjuncts[0], |pair, (at, &next)| {
                        let named = if at == 0 { pair } else { self.fresh.class() };
                        self.include(pair, named);
                        terms.and(&[named, next])
                    });
                    self.define(concept, Polarity::NEGATIVE, pair);
                }
            }
            Normal::Existential(concept, polarity, role, filler) => {
                let existential = terms.some(self.role(role), self.name(filler));
                self.define(concept, polarity, existential);
            }
            Normal::HasSelf(concept, polarity, _) | Normal::DataExistential(concept, polarity, ..) => {
                self.define(concept, polarity, concept)
            }
            Normal::Universal(concept, role, filler) => {
                let (predecessor, filler) =
                    (terms.some(self.role(role.inverse()), self.name(concept)), self.name(filler));
                self.include(predecessor, filler);
            }
            Normal::AtMostOne(concept, role, filler) => {
                let at_most =
                    terms.compound(Op::ObjectMaxCardinality, &[terms.number(1), self.role(role), self.name(filler)]);
                self.define(concept, Polarity::POSITIVE, at_most);
            }
            Normal::Union(concept, disjuncts) => {
                let union = terms.compound(Op::ObjectUnionOf, &self.names(disjuncts));
                self.define(concept, Polarity::POSITIVE, union);
            }
            Normal::Assertion(role, subject, object) => {
                self.add(Op::ObjectPropertyAssertion, &[self.role(role), subject, object])
            }
            Normal::SubRole(sub, sup) => self.add(Op::SubObjectPropertyOf, &[self.role(sub), self.role(sup)]),
            Normal::Chain(ref word, implied) if **word == [implied; 2] => {
                self.add(Op::TransitiveObjectProperty, &[self.role(implied)])
            }
            Normal::Chain(ref word, implied) => {
                let word: Vec<Term> = word.iter().map(|&role| self.role(role)).collect();
                self.add(
                    Op::SubObjectPropertyOf,
                    &[terms.compound(Op::ObjectPropertyChain, &word), self.role(implied)],
                );
            }
            Normal::Range(role, range) => {
                let range = self.name(range);
                self.add(Op::ObjectPropertyRange, &[self.role(role), range]);
            }
            Normal::Functional(role) => self.add(Op::FunctionalObjectProperty, &[self.role(role)]),
            Normal::Key(class, _) => {
                let class = self.name(class);
                self.add(Op::HasKey, &[&[class], &origin.operands()[1..]].concat());
            }
            Normal::SubDataProperty(sub, sup) => self.add(Op::SubDataPropertyOf, &[sub, sup]),
            Normal::DataPropertyRange(..) | Normal::FunctionalData(_) => self.axioms.push(origin.clone()),
        }
    }
}
