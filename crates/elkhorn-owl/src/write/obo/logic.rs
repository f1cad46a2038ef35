//! Logical axioms as clauses.

use std::borrow::Cow;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};
use smallvec::SmallVec;

use super::clause::{Clause, Qualifier};
use super::document::Document;
use super::owner::{CHARACTERISTICS, general_subject, in_order};
use crate::write::java::{Member, turn};

const REVERSIBLE_CHAIN: &str = "http://purl.obolibrary.org/obo/IAO_isReversiblePropertyChain";

/// A restriction with a named property and a named class.
struct Restriction {
    role: Term,
    filler: Term,
    /// The qualifier that tells it from an existential.
    qualifier: Option<Qualifier<'static>>,
}

impl Restriction {
    fn of(terms: &Terms, class: Term) -> Option<Restriction> {
        let View::Compound(op, operands) = terms.view(class) else { return None };
        let counted = |key| Some((key, terms.text(operands[0]).to_string().into()));
        let qualifier = match op {
            Op::ObjectSomeValuesFrom => None,
            Op::ObjectAllValuesFrom => Some(("all_only", "true".into())),
            Op::ObjectExactCardinality => counted("cardinality"),
            Op::ObjectMinCardinality => counted("minCardinality"),
            Op::ObjectMaxCardinality => counted("maxCardinality"),
            _ => return None,
        };
        let rest = &operands[usize::from(terms.kind(operands[0]) == Some(Kind::Number))..];
        let restriction = Restriction { role: rest[0], filler: rest.get(1).copied().unwrap_or(Term::THING), qualifier };
        (terms.kind(restriction.role).is_some() && terms.kind(restriction.filler).is_some()).then_some(restriction)
    }

    fn key(&self) -> &'static str {
        self.qualifier.as_ref().map_or("all_some", |(key, _)| key)
    }
}

/// The clauses of an axiom.
#[derive(Default)]
pub struct Translation<'a> {
    pub clauses: SmallVec<[Clause<'a>; 1]>,
    /// Whether they say all that the axiom does. They never say more.
    pub is_whole: bool,
}

impl<'a> Document<'a> {
    fn naming(&self, tag: &'static str, names: &[Term]) -> Clause<'a> {
        Clause { names: names.into(), ..Clause::new(tag, names.iter().map(|&name| self.ids.of(name))) }
    }

    /// `axiom` has an owner.
    pub fn logical(&'a self, axiom: &Axiom) -> Translation<'a> {
        let (terms, operands) = (self.terms, axiom.operands());
        let mut annotations: SmallVec<[Term; 4]> = axiom.annotations(terms).into();
        let one = |clause, is_whole| Some(Translation { clauses: [clause].into(), is_whole });
        let translation = match axiom.op {
            Op::SubClassOf => self.subclass(operands[0], operands[1]),
            Op::EquivalentClasses => in_order(terms, operands).get(1).and_then(|&other| self.definition(other)),
            Op::DisjointClasses => {
                let members = in_order(terms, operands);
                one(
                    self.naming("disjoint_from", &members[1..2]),
                    operands.len() == 2 && members.iter().all(|&m| m > Term::NOTHING),
                )
            }
            Op::EquivalentObjectProperties | Op::DisjointObjectProperties => {
                let tag = if axiom.op == Op::DisjointObjectProperties { "disjoint_from" } else { "equivalent_to" };
                in_order(terms, operands)[1..]
                    .last()
                    .and_then(|&last| one(self.naming(tag, &[last]), operands.len() == 2))
            }
            Op::SubObjectPropertyOf => match terms.operands_of(operands[0], Op::ObjectPropertyChain) {
                None => one(self.naming("is_a", &operands[1..]), true),
                Some(chain) if chain[0] == operands[1] => one(self.naming("transitive_over", &chain[1..]), true),
                Some(chain) => {
                    let is_mark = |&mark: &Term| {
                        terms.operands_of(mark, Op::Annotation).is_some_and(|a| terms.text(a[0]) == REVERSIBLE_CHAIN)
                    };
                    match annotations.iter().position(is_mark).map(|at| annotations.remove(at)) {
                        Some(_) => one(self.naming("equivalent_to_chain", chain), true),
                        None => one(Clause { names: SmallVec::new(), ..self.naming("holds_over_chain", chain) }, true),
                    }
                }
            },
            Op::InverseObjectProperties => {
                in_order(terms, operands).last().and_then(|&last| one(self.naming("inverse_of", &[last]), true))
            }
            Op::ObjectPropertyDomain if operands[1] > Term::NOTHING => one(self.naming("domain", &operands[1..]), true),
            Op::ObjectPropertyRange if operands[1] > Term::NOTHING => one(self.naming("range", &operands[1..]), true),
            op => CHARACTERISTICS
                .iter()
                .find(|(known, _)| *known == op)
                .and_then(|(_, tag)| one(Clause::new(tag, ["true".into()]), true)),
        };
        let mut translation = translation.unwrap_or_default();
        if !annotations.is_empty() {
            for clause in &mut translation.clauses {
                clause.qualifiers.extend(self.qualifiers(&annotations));
            }
        }
        translation
    }

    fn subclass(&self, sub: Term, sup: Term) -> Option<Translation<'a>> {
        let terms = self.terms;
        let mut translation = Translation { clauses: SmallVec::new(), is_whole: true };
        let relationship = |restriction: Restriction| {
            let clause = self.naming("relationship", &[restriction.role, restriction.filler]);
            (restriction.filler > Term::NOTHING)
                .then(|| Clause { qualifiers: restriction.qualifier.into_iter().collect(), ..clause })
        };
        if terms.kind(sup).is_some() {
            translation.clauses.push(self.naming("is_a", &[sup]));
        } else if let Some(conjuncts) = terms.operands_of(sup, Op::ObjectIntersectionOf) {
            if let Some(clause) = self.pair_of_restrictions("relationship", conjuncts) {
                translation.clauses.push(clause);
            } else {
                for conjunct in in_order(terms, conjuncts) {
                    translation.clauses.push(relationship(Restriction::of(terms, conjunct)?)?);
                }
            }
        } else {
            translation.clauses.push(relationship(Restriction::of(terms, sup)?)?);
        }
        if let Some([_, role, filler]) = general_subject(terms, sub) {
            for clause in &mut translation.clauses {
                let (mut in_set, counts): (Vec<Qualifier>, Vec<Qualifier>) =
                    clause.qualifiers.drain(..).partition(|(key, _)| key.starts_with("all_"));
                in_set.splice(..0, [("gci_relation", self.ids.of(role)), ("gci_filler", self.ids.of(filler))]);
                in_set.sort_by_key(|(key, value)| turn(Member::Qualifier(key, value), 3));
                clause.qualifiers = [in_set, counts].concat();
            }
        }
        Some(translation)
    }

    /// A least and a greatest number, or some and only, of the same property and class.
    fn pair_of_restrictions(&self, tag: &'static str, conjuncts: &[Term]) -> Option<Clause<'a>> {
        let &[a, b] = &in_order(self.terms, conjuncts)[..] else { return None };
        let (a, b) = (Restriction::of(self.terms, a)?, Restriction::of(self.terms, b)?);
        let fits = matches!([a.key(), b.key()], ["minCardinality", "maxCardinality"] | ["all_some", "all_only"]);
        if !fits || (a.role, a.filler) != (b.role, b.filler) {
            return None;
        }
        let clause = self.naming(tag, &[a.role, a.filler]);
        let qualifiers = [a, b].map(|one| one.qualifier.unwrap_or(("all_some", Cow::from("true"))));
        Some(Clause { qualifiers: qualifiers.into(), ..clause })
    }

    fn definition(&self, class: Term) -> Option<Translation<'a>> {
        let terms = self.terms;
        let named = |tag, class: Term| terms.kind(class).map(|_| self.naming(tag, &[class]));
        let restricted = |restriction: Restriction| Clause {
            qualifiers: restriction.qualifier.into_iter().collect(),
            ..self.naming("intersection_of", &[restriction.role, restriction.filler])
        };
        let none_of = |class| {
            let &[role, complement] = terms.operands_of(class, Op::ObjectAllValuesFrom)? else { return None };
            let filler = terms.operands_of(complement, Op::ObjectComplementOf)?[0];
            terms.kind(role).and(terms.kind(filler))?;
            Some(Restriction { role, filler, qualifier: Some(("cardinality", "0".into())) })
        };
        let conjunct = |&class: &Term| {
            named("intersection_of", class)
                .or_else(|| Restriction::of(terms, class).or_else(|| none_of(class)).map(restricted))
                .or_else(|| {
                    self.pair_of_restrictions("intersection_of", terms.operands_of(class, Op::ObjectIntersectionOf)?)
                })
        };
        let clauses = match terms.view(class) {
            View::Compound(Op::ObjectUnionOf, all) => {
                in_order(terms, all).iter().map(|&c| named("union_of", c)).collect()
            }
            View::Compound(Op::ObjectIntersectionOf, all) => in_order(terms, all).iter().map(conjunct).collect(),
            _ => named("equivalent_to", class).map(|clause| [clause].into()),
        };
        Some(Translation { clauses: clauses?, is_whole: true })
    }
}
