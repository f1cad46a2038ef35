//! The attribute groups that each concept's own axioms state.

use std::cmp::Ordering;

use elkhorn_kb::Position;
use elkhorn_model::{Op, Term, Terms, View, ns};
use elkhorn_owl::read::rf2::{Definition, Sctid};
use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use crate::attributes::{Attribute, Attributes};
use crate::findings::Inexpressible;
use crate::taxonomy::Taxonomy;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Filler {
    Concept(Position),
    /// A value in a postcoordinated expression, by its number.
    Nested(u32),
    Literal(Term),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Member {
    pub attribute: Attribute,
    pub filler: Filler,
}

/// An attribute outside all groups competes as a group of one.
#[derive(Clone)]
pub(crate) struct Group {
    /// The class whose axiom states it.
    pub owner: Position,
    pub is_grouped: bool,
    pub members: SmallVec<[Member; 3]>,
}

/// A literal as RF2 spells it, if it can.
pub(crate) fn concrete_value(terms: &Terms, literal: Term) -> Option<String> {
    let View::Literal(text, datatype) = terms.view(literal) else { return None };
    let is_number =
        text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.".contains(&byte)) && text.parse::<f64>().is_ok();
    match terms.text(datatype).strip_prefix(ns::XSD)? {
        "integer" | "decimal" if is_number => Some(format!("#{text}")),
        "string" if !text.contains(char::is_control) => Some(format!("\"{text}\"")),
        _ => None,
    }
}

pub(crate) struct Reader<'a> {
    pub terms: &'a Terms,
    pub taxonomy: &'a Taxonomy,
    pub attributes: &'a Attributes,
}

#[derive(Default)]
struct Found {
    groups: Vec<Group>,
    faults: Vec<Inexpressible>,
}

impl Reader<'_> {
    /// Sorted by node and then by content, so that the order of the rows does not matter.
    pub fn groups(&self, definitions: &[Definition], faults: &mut Vec<Inexpressible>) -> Vec<Group> {
        let read = |definitions: &[Definition]| {
            let mut found = Found::default();
            definitions.iter().for_each(|definition| self.definition(definition, &mut found));
            found
        };
        let batches: Vec<Found> = definitions.par_chunks(2048).map(read).collect();
        let mut groups = Vec::with_capacity(batches.iter().map(|found| found.groups.len()).sum());
        for found in batches {
            groups.extend(found.groups);
            faults.extend(found.faults);
        }
        groups.par_sort_unstable_by_key(|group| self.taxonomy.node(group.owner));
        groups
            .par_chunk_by_mut(|a, b| self.taxonomy.node(a.owner) == self.taxonomy.node(b.owner))
            .for_each(|own| own.sort_unstable_by(|a, b| self.compare_groups(a, b)));
        groups
    }

    pub fn compare_members(&self, a: &Member, b: &Member) -> Ordering {
        let rank = |filler| match filler {
            Filler::Nested(number) => (0, number),
            Filler::Concept(class) => (1, class.0),
            Filler::Literal(_) => (2, 0),
        };
        a.attribute.cmp(&b.attribute).then_with(|| match (a.filler, b.filler) {
            (Filler::Literal(a), Filler::Literal(b)) => self.terms.compare(a, b),
            (a, b) => rank(a).cmp(&rank(b)),
        })
    }

    pub fn compare_groups(&self, a: &Group, b: &Group) -> Ordering {
        let mut differences = a.members.iter().zip(&b.members).map(|(a, b)| self.compare_members(a, b));
        let key = |group: &Group| (group.members.len(), group.is_grouped, group.owner);
        differences.find(|order| order.is_ne()).unwrap_or_else(|| key(a).cmp(&key(b)))
    }

    fn definition(&self, definition: &Definition, found: &mut Found) {
        let operands = definition.axiom.operands();
        let subjects = match definition.axiom.op {
            Op::SubClassOf => &operands[..1],
            Op::EquivalentClasses => operands,
            _ => return,
        };
        let mut named = subjects.iter().filter_map(|&class| self.taxonomy.position(class)).peekable();
        // A general inclusion gives its concept children, and no attributes.
        if named.peek().is_none() {
            return;
        }
        let owner = named.find(|&class| self.taxonomy.id(class) == Some(definition.concept));
        let Some(owner) = owner else {
            return found
                .faults
                .push(Inexpressible::new(definition, "it is filed under another concept than it defines"));
        };
        let mut is_whole = true;
        for &class in operands {
            self.conjuncts(class, &mut |conjunct| is_whole &= self.conjunct(owner, conjunct, &mut found.groups));
        }
        if !is_whole {
            let reason = "a relationship must have a concept, a number or a string as its value";
            found.faults.push(Inexpressible::new(definition, reason));
        }
    }

    fn conjuncts(&self, class: Term, visit: &mut impl FnMut(Term)) {
        match self
            .terms
            .operands_of(class, Op::ObjectIntersectionOf)
            .filter(|_| self.taxonomy.position(class).is_none())
        {
            Some(conjuncts) => conjuncts.iter().for_each(|&conjunct| self.conjuncts(conjunct, visit)),
            None => visit(class),
        }
    }

    /// Whether all of it can be expressed. What can is added either way.
    fn conjunct(&self, owner: Position, conjunct: Term, groups: &mut Vec<Group>) -> bool {
        if let Some(parent) = self.taxonomy.position(conjunct) {
            return self.is_nameable(parent) || conjunct.is_built_in();
        }
        let is_role_group = |role| self.attributes.of(role).is_some_and(|a| self.attributes.id(a) == Sctid::ROLE_GROUP);
        match self.terms.operands_of(conjunct, Op::ObjectSomeValuesFrom) {
            Some(&[role, inner]) if is_role_group(role) => {
                let (mut members, mut is_whole) = (SmallVec::new(), true);
                self.conjuncts(inner, &mut |restriction| match self.member(restriction) {
                    Some(member) => members.push(member),
                    None => is_whole = false,
                });
                members.sort_unstable_by(|a, b| self.compare_members(a, b));
                if !members.is_empty() {
                    groups.push(Group { owner, is_grouped: true, members });
                }
                is_whole
            }
            _ => {
                let Some(member) = self.member(conjunct) else { return false };
                groups.push(Group { owner, is_grouped: false, members: smallvec![member] });
                true
            }
        }
    }

    fn is_nameable(&self, class: Position) -> bool {
        self.taxonomy.id(class).is_some()
    }

    fn member(&self, restriction: Term) -> Option<Member> {
        let (property, filler) = match self.terms.view(restriction) {
            View::Compound(Op::ObjectSomeValuesFrom, &[role, class]) => {
                (role, Filler::Concept(self.taxonomy.position(class).filter(|&class| self.is_nameable(class))?))
            }
            View::Compound(Op::DataHasValue, &[property, literal]) => {
                concrete_value(self.terms, literal)?;
                (property, Filler::Literal(literal))
            }
            _ => return None,
        };
        Some(Member { attribute: self.attributes.of(property)?, filler })
    }
}
