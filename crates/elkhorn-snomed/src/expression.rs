//! From the compositional grammar to a class expression, and the groups that it states.

use elkhorn_kb::{Error, Position, Result};
use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};
use elkhorn_owl::read::rf2::{Concepts, Grouping, Refinement, Sctid};
use foldhash::{HashMap, HashSet};

use crate::grammar::{Expression, Value};
use crate::groups::{Filler, Group, Member, concrete_value};
use crate::placed::Values;

pub(crate) struct Translator<'a> {
    pub values: Values<'a>,
    pub concepts: &'a Concepts,
    pub grouping: &'a Grouping,
}

impl Translator<'_> {
    fn entity(&self, kind: Kind, id: Sctid) -> Result<Term> {
        let entity = self.values.forms.terms.name(kind, &id.iri());
        let cause = match kind {
            _ if self.concepts.is_inactive(id) => "is inactive",
            _ if self.values.asker.ontology.names().contains(entity) => return Ok(entity),
            _ if !self.concepts.is_listed(id) => "is not in the release",
            Kind::ObjectProperty => "is no attribute whose values are concepts",
            Kind::DataProperty => "is no attribute whose values are numbers or strings",
            _ => "is an attribute, or has no axiom",
        };
        Err(Error::input("the expression", format!("{id} {cause}")))
    }

    /// The member is missing if a normal form cannot have it.
    fn restriction(&mut self, (attribute, value): &(Sctid, Value)) -> Result<(Term, Option<Member>)> {
        let forms = self.values.forms;
        let (terms, member) = (&*forms.terms, |property, filler: Option<Filler>| {
            Some(Member { attribute: forms.attributes.of(property)?, filler: filler? })
        });
        let (class, filler) = match value {
            Value::Concept(concept) => {
                let class = self.entity(Kind::Class, *concept)?;
                (class, forms.taxonomy.position(class).map(Filler::Concept))
            }
            Value::Nested(nested) => self.nested(nested)?,
            Value::Literal(text, datatype) => {
                let literal = terms.literal(text, terms.name(Kind::Datatype, &[ns::XSD, datatype].concat()));
                let property = self.entity(Kind::DataProperty, *attribute)?;
                let filler = concrete_value(terms, literal).map(|_| Filler::Literal(literal));
                return Ok((terms.compound(Op::DataHasValue, &[property, literal]), member(property, filler)));
            }
        };
        let role = self.entity(Kind::ObjectProperty, *attribute)?;
        Ok((terms.some(role, class), member(role, filler)))
    }

    /// An unsatisfiable value is no filler.
    fn nested(&mut self, expression: &Expression) -> Result<(Term, Option<Filler>)> {
        let (class, groups) = self.translate(expression)?;
        let Some(place) = self.values.asker.place(class)? else { return Ok((class, None)) };

        let placed = self.values.normal_form(class, place, groups)?;
        self.values.nested.push(placed);
        Ok((class, Some(Filler::Nested(self.values.nested.len() as u32 - 1))))
    }

    pub fn translate(&mut self, expression: &Expression) -> Result<(Term, Vec<Group>)> {
        let (terms, mut refinement, mut members) =
            (&*self.values.forms.terms, Refinement::default(), HashMap::default());
        let mut restriction = |pair| {
            let (restriction, member) = self.restriction(pair)?;
            members.insert(restriction, member);
            Ok::<_, Error>(restriction)
        };
        for pair in &expression.ungrouped {
            refinement.ungrouped.push((pair.0, restriction(pair)?));
        }
        for group in &expression.groups {
            refinement.groups.push(group.iter().map(&mut restriction).collect::<Result<_>>()?);
        }
        let mut conjuncts = refinement.conjuncts(terms, Some(self.grouping));
        // A conjunct is one of the restrictions, or a role group around some.
        let group = |conjunct: &Term| {
            let around =
                terms.operands_of(*conjunct, Op::ObjectSomeValuesFrom).filter(|_| !members.contains_key(conjunct));
            let inner = around.map_or(conjunct, |operands| &operands[1]);
            let restrictions =
                terms.operands_of(*inner, Op::ObjectIntersectionOf).unwrap_or(std::slice::from_ref(inner));
            let members = restrictions.iter().filter_map(|restriction| *members.get(restriction)?).collect();
            Group { owner: Position::default(), is_grouped: around.is_some(), members }
        };
        let groups = conjuncts.iter().map(group).filter(|group| !group.members.is_empty()).collect();
        for &focus in &expression.focus {
            conjuncts.push(self.entity(Kind::Class, focus)?);
        }
        Ok((terms.and(&conjuncts), groups))
    }
}

/// The attributes that the axioms use outside groups, and never inside. A concept model may not list them all.
pub(crate) fn only_ungrouped(terms: &Terms, axioms: &[Axiom]) -> impl Iterator<Item = Sctid> {
    fn visit(terms: &Terms, role_group: Term, class: Term, inside: bool, uses: &mut [HashSet<Term>; 2]) {
        match terms.view(class) {
            View::Compound(Op::ObjectIntersectionOf, conjuncts) => {
                conjuncts.iter().for_each(|&conjunct| visit(terms, role_group, conjunct, inside, uses))
            }
            View::Compound(Op::ObjectSomeValuesFrom, &[role, inner]) if role == role_group => {
                visit(terms, role_group, inner, true, uses)
            }
            View::Compound(Op::ObjectSomeValuesFrom | Op::DataHasValue, &[attribute, _]) => {
                uses[usize::from(inside)].insert(attribute);
            }
            _ => {}
        }
    }
    let (role_group, mut uses) =
        (terms.name(Kind::ObjectProperty, &Sctid::ROLE_GROUP.iri()), [(); 2].map(|()| HashSet::default()));
    for &class in axioms.iter().flat_map(Axiom::operands) {
        visit(terms, role_group, class, false, &mut uses);
    }
    let [outside, inside] = uses;
    outside
        .into_iter()
        .filter(move |attribute| !inside.contains(attribute))
        .filter_map(|a| Sctid::from_iri(terms.text(a)))
}
