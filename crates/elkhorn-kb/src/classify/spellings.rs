//! The literal to write for an inferred data value: the one that it was inferred from.

use elkhorn_model::{Axiom, Family, Kind, Op, Term, Terms, Value, View, ns, reach};
use elkhorn_owl::normalize::value_of;
use foldhash::HashMap;

/// Where a value was told. The fewer fields are set, the further away that is.
#[derive(PartialEq, Eq, Hash)]
struct Mention {
    value: Value,
    property: Option<Term>,
    subject: Option<Term>,
}

pub struct Spellings<'t> {
    terms: &'t Terms,
    literals: HashMap<Mention, Term>,
    sub_properties: HashMap<Term, Vec<Term>>,
}

/// Only in these datatypes can a range leave one value that no axiom spells.
fn untold(terms: &Terms, value: &Value) -> Option<Term> {
    let (text, datatype) = match (value.family, &value.number) {
        (Family::Real, Some(number)) if value.level == Value::INTEGER => (number.to_string(), "integer"),
        (Family::Boolean, _) => ((&*value.spelling == "1").to_string(), "boolean"),
        _ => return None,
    };
    Some(terms.literal(&text, terms.name(Kind::Datatype, &[ns::XSD, datatype].concat())))
}

impl<'t> Spellings<'t> {
    pub fn new(terms: &'t Terms, axioms: &[Axiom]) -> Spellings<'t> {
        let mut spellings = Spellings { terms, literals: HashMap::default(), sub_properties: HashMap::default() };
        for axiom in axioms.iter().filter(|axiom| axiom.op.is_logical_axiom()) {
            match (axiom.op, axiom.operands()) {
                (Op::DataPropertyAssertion, &[property, subject, literal]) => {
                    spellings.add(literal, Some(property), Some(subject));
                }
                (Op::SubDataPropertyOf, &[sub, sup]) => spellings.sub_properties.entry(sup).or_default().push(sub),
                (Op::EquivalentDataProperties, members) => {
                    for &member in members {
                        spellings.sub_properties.entry(member).or_default().extend(members);
                    }
                }
                (op, operands) => spellings.add_within(op, operands, None),
            }
        }
        spellings
    }

    fn add_within(&mut self, op: Op, operands: &[Term], property: Option<Term>) {
        let property = match op {
            Op::DataHasValue | Op::DataSomeValuesFrom | Op::DataAllValuesFrom | Op::DataPropertyRange => {
                Some(operands[0])
            }
            _ => property,
        };
        for &operand in operands {
            match self.terms.view(operand) {
                View::Literal(..) => self.add(operand, property, None),
                View::Compound(op, operands) => self.add_within(op, operands, property),
                View::Name(..) => {}
            }
        }
    }

    /// Of several spellings in one place, the first in the order of their text stays.
    fn add(&mut self, literal: Term, property: Option<Term>, subject: Option<Term>) {
        let Some(value) = value_of(self.terms, literal) else { return };
        for mention in
            [Mention { value: value.clone(), property, subject }, Mention { value, property: None, subject: None }]
        {
            let known = self.literals.entry(mention).or_insert(literal);
            if self.terms.compare(literal, *known).is_lt() {
                *known = literal;
            }
        }
    }

    /// `subjects` are the names of one element, its own first. `None` if the value has no spelling.
    pub fn of(&self, subjects: &[Term], property: Term, value: &Value) -> Option<Term> {
        let below = reach([property], |sup| self.sub_properties.get(&sup).into_iter().flatten().copied());
        let told = |property, subject| self.literals.get(&Mention { value: value.clone(), property, subject }).copied();
        let of_subject = |subject: Option<Term>| {
            let inherited = || below.iter().filter_map(|&sub| told(Some(sub), subject));
            told(Some(property), subject).or_else(|| inherited().min_by(|&a, &b| self.terms.compare(a, b)))
        };
        subjects
            .iter()
            .find_map(|&subject| of_subject(Some(subject)))
            .or_else(|| of_subject(None))
            .or_else(|| told(None, None))
            .or_else(|| untold(self.terms, value))
    }
}
