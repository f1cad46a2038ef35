//! Finitely many data values that stand for all.
//!
//! The literals, datatypes and bounds of an ontology cut the values into regions that no data range tells apart. Each region
//! gets as many samples as a cardinality can ask for, or all its values if it has fewer.

use elkhorn_model::{Axiom, DataRange, Family, Kind, Op, Term, Terms, Value, ValueSpace, View};
use foldhash::HashMap;
use num_rational::BigRational;
use num_traits::One;

use crate::model::Spaces;

const MOST_OF_A_REGION: u64 = 32;

/// The families whose regions are all infinite, with the number of their levels.
const PLAIN_FAMILIES: [(Family, u8); 7] = [
    (Family::Text, 8),
    (Family::DateTime, 2),
    (Family::AnyUri, 1),
    (Family::HexBinary, 1),
    (Family::Base64Binary, 1),
    (Family::Xml, 1),
    (Family::Other, 1),
];

pub struct Samples<'t> {
    terms: &'t Terms,
    spaces: Spaces<'t>,
    pub values: Vec<Value>,
    places: HashMap<Value, u32>,
    /// Whether any model can do with these values.
    pub is_exact: bool,
}

/// What the axioms say about data.
#[derive(Default)]
struct Survey {
    has_data: bool,
    literals: Vec<Value>,
    bounds: Vec<BigRational>,
    has_float_bounds: bool,
    greatest_number: u64,
}

impl Survey {
    fn visit(&mut self, terms: &Terms, spaces: Spaces, term: Term) {
        let view = terms.view(term);
        if let View::Compound(op, operands) = view {
            if matches!(op, Op::DataMinCardinality | Op::DataMaxCardinality | Op::DataExactCardinality) {
                self.greatest_number = self.greatest_number.max(terms.text(operands[0]).parse().unwrap_or(u64::MAX));
            }
            operands.iter().for_each(|&operand| self.visit(terms, spaces, operand));
        }
        self.has_data |= matches!(view, View::Name(Kind::DataProperty, _));
        if matches!(
            view,
            View::Literal(..) | View::Name(Kind::Datatype, _) | View::Compound(Op::DatatypeRestriction, _)
        ) {
            match spaces(term) {
                Some(ValueSpace::One(value)) => self.literals.push(value),
                Some(space @ ValueSpace::Datatype(Family::Real, ..)) => {
                    self.bounds.extend(space.ends().into_iter().flatten().cloned())
                }
                Some(space) => self.has_float_bounds |= space.ends() != [None, None],
                None => {}
            }
        }
    }
}

impl<'t> Samples<'t> {
    pub fn new(terms: &'t Terms, axioms: &[Axiom], spaces: Spaces<'t>) -> Samples<'t> {
        let mut survey = Survey::default();
        for axiom in axioms.iter().filter(|axiom| axiom.op.is_logical_axiom()) {
            axiom.operands().iter().for_each(|&operand| survey.visit(terms, spaces, operand));
        }
        let count = survey.greatest_number.saturating_add(1);
        // Disjoint properties cannot share the samples of a region.
        let shares = axioms.iter().all(|axiom| axiom.op != Op::DisjointDataProperties);
        let is_exact = shares && !survey.has_float_bounds && count <= MOST_OF_A_REGION;
        let mut samples = Samples { terms, spaces, values: Vec::new(), places: HashMap::default(), is_exact };
        if survey.has_data {
            samples.fill(survey, count.saturating_mul(if shares { 1 } else { 4 }).min(MOST_OF_A_REGION) as usize);
        }
        samples
    }

    /// Whether it is new.
    fn add(&mut self, value: Value) -> bool {
        let is_new = !self.places.contains_key(&value);
        if is_new {
            self.places.insert(value.clone(), self.values.len() as u32);
            self.values.push(value);
        }
        is_new
    }

    /// No literal has such a spelling.
    fn add_unspelt(&mut self, family: Family, level: u8, number: Option<BigRational>, count: usize) {
        for copy in 0..count {
            self.add(Value { family, level, number: number.clone(), spelling: format!("\0\0{copy}").into() });
        }
    }

    fn fill(&mut self, Survey { literals, mut bounds, has_float_bounds, .. }: Survey, count: usize) {
        bounds.sort_unstable();
        bounds.dedup();
        let truths = ["0", "1"].map(|spelling| Value {
            family: Family::Boolean,
            level: 0,
            number: None,
            spelling: spelling.into(),
        });
        for value in literals.into_iter().chain(truths).chain(bounds.iter().cloned().map(Value::real)) {
            self.add(value);
        }
        for (family, levels) in PLAIN_FAMILIES {
            (0..levels).for_each(|level| self.add_unspelt(family, level, None, count));
        }
        if !has_float_bounds {
            [Family::Float, Family::Double].into_iter().for_each(|family| self.add_unspelt(family, 0, None, count));
        }
        let ends: Vec<Option<&BigRational>> = [None].into_iter().chain(bounds.iter().map(Some)).chain([None]).collect();
        for interval in ends.windows(2) {
            self.fill_interval(interval[0], interval[1], count);
        }
    }

    /// The numbers strictly between two bounds.
    fn fill_interval(&mut self, lower: Option<&BigRational>, upper: Option<&BigRational>, count: usize) {
        let one = BigRational::one();
        let (mut integer, step, inside) = match (lower, upper) {
            (Some(lower), Some(upper)) => (lower.floor() + &one, one.clone(), (lower + upper) / (&one + &one)),
            (Some(lower), None) => (lower.floor() + &one, one.clone(), lower + &one),
            (None, Some(upper)) => (upper.ceil() - &one, -one.clone(), upper - &one),
            (None, None) => (one.clone(), one.clone(), one),
        };
        let mut added = 0;
        while added < count && upper.is_none_or(|upper| integer < *upper) {
            added += usize::from(self.add(Value::real(integer.clone())));
            integer += &step;
        }
        for level in 0..Value::INTEGER {
            self.add_unspelt(Family::Real, level, Some(inside.clone()), count);
        }
    }

    /// The place of the value of a literal, if we can tell it.
    pub fn of_literal(&self, range: Term) -> Option<u32> {
        match (self.terms.view(range), (self.spaces)(range)?) {
            (View::Literal(..), ValueSpace::One(value)) => self.places.get(&value).copied(),
            _ => None,
        }
    }

    /// For each sample whether it is in a data range, if we can tell.
    pub fn members(&self, range: Term) -> Vec<Option<bool>> {
        // One operand with the `deciding` answer decides the whole.
        let combine = |operands: &[Term], deciding: bool| {
            let mut all = vec![Some(!deciding); self.values.len()];
            for &operand in operands {
                for (whole, part) in all.iter_mut().zip(self.members(operand)) {
                    if *whole != Some(deciding) && part != Some(!deciding) {
                        *whole = part;
                    }
                }
            }
            all
        };
        match self.terms.view(range) {
            View::Compound(Op::DataIntersectionOf, operands) => combine(operands, false),
            View::Compound(Op::DataUnionOf | Op::DataOneOf, operands) => combine(operands, true),
            View::Compound(Op::DataComplementOf, &[operand]) => {
                self.members(operand).into_iter().map(|is_in| is_in.map(|is_in| !is_in)).collect()
            }
            _ => {
                let space = (self.spaces)(range).map(DataRange::from);
                let is_in =
                    |value: &Value| Some(DataRange::from(ValueSpace::One(value.clone())).is_within(space.as_ref()?));
                self.values.iter().map(is_in).collect()
            }
        }
    }
}
