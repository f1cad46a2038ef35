//! From data ranges and literals to sets of values.

use elkhorn_model::{
    Axiom, Bound, DataRange, Family, Interval, Kind, Op, Shortfall, Term, Terms, ValueSpace, View, ns,
};
use foldhash::HashMap;

use super::literals;

/// The exact set, with names for the parts that we cannot compute, and why reasoning with it may miss something.
#[derive(Clone)]
pub struct Evaluated {
    pub range: DataRange,
    pub shortfall: Option<Shortfall>,
}

const OTHER_DATATYPE: Shortfall = Shortfall::Approximated("a datatype outside OWL 2 EL");

pub struct Datatypes<'t> {
    terms: &'t Terms,
    /// The definition in force for each defined datatype.
    definitions: HashMap<Term, (Term, Evaluated)>,
}

impl<'t> Datatypes<'t> {
    /// A datatype gets its definition only if it has just one, and that does not lead back to it.
    pub fn new(terms: &'t Terms, definitions: &[&Axiom]) -> Datatypes<'t> {
        let mut pending = HashMap::<Term, Option<Term>>::default();
        for axiom in definitions {
            if let &[datatype, range] = axiom.operands()
                && terms.kind(datatype).is_some()
                && literals::datatype(terms.text(datatype)).is_none()
            {
                pending
                    .entry(datatype)
                    .and_modify(|known| *known = known.filter(|&known| known == range))
                    .or_insert(Some(range));
            }
        }
        let mut pending: HashMap<Term, Term> =
            pending.into_iter().filter_map(|(datatype, range)| Some((datatype, range?))).collect();
        let mut datatypes = Datatypes { terms, definitions: HashMap::default() };
        loop {
            let is_ready = |range| {
                let mut ready = true;
                terms.for_each_name(range, &mut |name, _| ready &= !pending.contains_key(&name));
                ready
            };
            let ready: Vec<(Term, Term)> =
                pending.iter().map(|(&d, &range)| (d, range)).filter(|&(_, range)| is_ready(range)).collect();
            if ready.is_empty() {
                return datatypes;
            }
            for (datatype, range) in ready {
                pending.remove(&datatype);
                datatypes.definitions.insert(datatype, (range, datatypes.evaluate(range)));
            }
        }
    }

    pub fn is_defined_as(&self, datatype: Term, range: Term) -> bool {
        self.definitions.get(&datatype).is_some_and(|(known, _)| *known == range)
    }

    /// A data range, or a literal as the set of its value.
    pub fn evaluate(&self, term: Term) -> Evaluated {
        let opaque =
            |shortfall| Evaluated { range: DataRange { opaque_sets: vec![term], ..DataRange::default() }, shortfall };
        match self.terms.view(term) {
            View::Literal(text, tag) => self.literal(term, text, tag),
            View::Name(..) if self.terms.is_fresh(term) => opaque(None),
            View::Name(_, iri) => match (self.definitions.get(&term), literals::datatype(iri)) {
                (Some((_, defined)), _) => defined.clone(),
                (None, Some(known)) => {
                    Evaluated { range: known.space.into(), shortfall: (!known.in_profile).then_some(OTHER_DATATYPE) }
                }
                (None, None) => opaque(Some(Shortfall::Approximated("an unknown datatype"))),
            },
            View::Compound(Op::DataOneOf, members) if members.iter().all(|&member| member == members[0]) => {
                self.evaluate(members[0])
            }
            View::Compound(Op::DataIntersectionOf, members) => {
                let members: Vec<Evaluated> = members.iter().map(|&member| self.evaluate(member)).collect();
                let range =
                    members.iter().fold(DataRange::default(), |range, member| range.intersection(&member.range));
                Evaluated { range, shortfall: members.iter().filter_map(|member| member.shortfall).min() }
            }
            View::Compound(Op::DatatypeRestriction, [datatype, facets @ ..]) => {
                let base = self.evaluate(*datatype).range;
                let cut = |range: DataRange, &facet| {
                    range.intersection(&self.facet(&base.space, facet).map_or(opaque(None).range, Into::into))
                };
                Evaluated {
                    range: facets.iter().fold(base.clone(), cut),
                    shortfall: Some(Shortfall::Approximated("a facet")),
                }
            }
            View::Compound(op, _) => opaque(Some(Shortfall::Unsupported(op.name()))),
        }
    }

    fn literal(&self, term: Term, text: &str, tag: Term) -> Evaluated {
        let opaque =
            |shortfall| Evaluated { range: DataRange { opaque_values: vec![term], ..DataRange::default() }, shortfall };
        let datatype = match self.terms.view(tag) {
            View::Name(Kind::Language, language) => {
                return Evaluated { range: ValueSpace::One(literals::tagged(text, language)).into(), shortfall: None };
            }
            _ if self.terms.is_fresh(tag) => return opaque(None),
            _ => literals::datatype(self.terms.text(tag)),
        };
        let Some(literals::Datatype { space: space @ ValueSpace::Datatype(family, level, _), in_profile }) = datatype
        else {
            return opaque(Some(Shortfall::Approximated("a literal of an unknown datatype")));
        };
        match literals::value(text, family, level).map(|value| DataRange::from(ValueSpace::One(value))) {
            Some(range) if range.is_within(&space.into()) => {
                Evaluated { range, shortfall: (!in_profile).then_some(OTHER_DATATYPE) }
            }
            _ => opaque(Some(Shortfall::Approximated("a literal that is not valid for its datatype"))),
        }
    }

    /// The numbers of the base's family that a bound admits.
    fn facet(&self, base: &ValueSpace, facet: Term) -> Option<ValueSpace> {
        let (&ValueSpace::Datatype(family @ (Family::Real | Family::Float | Family::Double), ..), &[name, literal]) =
            (base, self.terms.operands_of(facet, Op::FacetRestriction)?)
        else {
            return None;
        };
        let number = self.evaluate(literal).range.value().filter(|value| value.family == family)?.number.clone()?;
        let bound = |inclusive| Some(Bound { number, inclusive });
        let interval = match self.terms.text(name).strip_prefix(ns::XSD)? {
            "minInclusive" => Interval { lower: bound(true), upper: None },
            "minExclusive" => Interval { lower: bound(false), upper: None },
            "maxInclusive" => Interval { lower: None, upper: bound(true) },
            "maxExclusive" => Interval { lower: None, upper: bound(false) },
            _ => return None,
        };
        Some(ValueSpace::datatype(family, 0, interval))
    }
}
