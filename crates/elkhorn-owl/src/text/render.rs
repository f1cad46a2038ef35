//! Manchester syntax with labels, for reading.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};
use foldhash::HashMap;

use super::names::local_name;
use crate::read::manchester::{CHARACTERISTICS, FACETS};
use crate::spelling::node_id;

/// Only what would end the quotation or the line is escaped.
fn in_quotes(text: &str) -> String {
    let escape =
        |c: char| if c == '"' || c == '\\' || c.is_control() { c.escape_debug().collect() } else { String::from(c) };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

pub struct Manchester<'a> {
    pub terms: &'a Terms,
    /// By the term of the IRI.
    pub labels: &'a HashMap<Term, Term>,
    /// Dresses an entity's IRI and its name for the output format.
    pub entity: &'a dyn Fn(&str, &str) -> String,
    /// Dresses a literal likewise.
    pub literal: &'a dyn Fn(&str) -> String,
}

impl Manchester<'_> {
    /// The label, or else the local name.
    pub fn name<'t>(terms: &'t Terms, labels: &HashMap<Term, Term>, entity: Term) -> &'t str {
        labels
            .get(&terms.as_kind(entity, Kind::Iri))
            .map_or_else(|| local_name(terms.text(entity)), |&label| terms.text(label))
    }

    pub fn axiom(&self, axiom: &Axiom) -> String {
        self.compound(axiom.op, axiom.operands())
    }

    pub fn term(&self, term: Term) -> String {
        match self.terms.view(term) {
            View::Name(Kind::Number, digits) => digits.into(),
            View::Name(Kind::Anonymous, id) => (self.literal)(&format!("_:{}", node_id(self.terms, id))),
            View::Name(Kind::Datatype, iri) if iri.starts_with(ns::XSD) => {
                (self.literal)(&format!("xsd:{}", local_name(iri)))
            }
            View::Name(_, iri) => (self.entity)(iri, Self::name(self.terms, self.labels, term)),
            View::Literal(text, Term::XSD_STRING) => (self.literal)(&in_quotes(text)),
            View::Literal(text, tag) => match self.terms.view(tag) {
                View::Name(Kind::Language, language) => (self.literal)(&format!("{}@{language}", in_quotes(text))),
                _ if self.terms.text(tag).strip_prefix(ns::XSD) == Some("integer") => (self.literal)(text),
                _ => format!("{}^^{}", (self.literal)(&in_quotes(text)), self.term(tag)),
            },
            View::Compound(op, operands) => self.compound(op, operands),
        }
    }

    fn compound(&self, op: Op, operands: &[Term]) -> String {
        use Op::*;
        let operands = self.terms.in_order(op, operands);
        let is_axiom = op.is_logical_axiom();
        let part = |&term: &Term| match self.terms.view(term) {
            View::Compound(ObjectOneOf | DataOneOf | DatatypeRestriction | FacetRestriction | ObjectInverseOf, _) => {
                self.term(term)
            }
            View::Compound(..) if !is_axiom => format!("({})", self.term(term)),
            _ => self.term(term),
        };
        let parts: Vec<String> = operands.iter().map(part).collect();
        let infix = |word: &str| parts.join(&format!(" {word} "));
        let pairwise =
            |word: &str| if parts.len() == 2 { infix(word) } else { format!("{}: {}", op.name(), parts.join(", ")) };
        let counted = |word: &str| [&[parts[1].clone(), word.into(), parts[0].clone()], &parts[2..]].concat().join(" ");
        if let Some((_, word)) = CHARACTERISTICS.iter().find(|(other, _)| *other == op) {
            return format!("{word}: {}", parts[0]);
        }
        match op {
            SubClassOf => infix("SubClassOf"),
            EquivalentClasses | EquivalentObjectProperties | EquivalentDataProperties | DatatypeDefinition => {
                pairwise("EquivalentTo")
            }
            DisjointClasses | DisjointObjectProperties | DisjointDataProperties => pairwise("DisjointWith"),
            DisjointUnion => format!("{} DisjointUnionOf {}", parts[0], parts[1..].join(", ")),
            HasKey => format!("{} HasKey {}", parts[0], parts[1..].join(", ")),
            SubObjectPropertyOf | SubDataPropertyOf => infix("SubPropertyOf"),
            InverseObjectProperties => infix("InverseOf"),
            ObjectPropertyDomain | DataPropertyDomain => infix("Domain"),
            ObjectPropertyRange | DataPropertyRange => infix("Range"),
            FunctionalDataProperty => format!("Functional: {}", parts[0]),
            SameIndividual => pairwise("SameAs"),
            DifferentIndividuals => pairwise("DifferentFrom"),
            ClassAssertion => format!("{} Type {}", parts[1], parts[0]),
            ObjectPropertyAssertion | DataPropertyAssertion => format!("{} {} {}", parts[1], parts[0], parts[2]),
            NegativeObjectPropertyAssertion | NegativeDataPropertyAssertion => {
                format!("{} not {} {}", parts[1], parts[0], parts[2])
            }
            ObjectIntersectionOf | DataIntersectionOf => infix("and"),
            ObjectUnionOf | DataUnionOf => infix("or"),
            ObjectComplementOf | DataComplementOf => format!("not {}", parts[0]),
            ObjectOneOf | DataOneOf => format!("{{{}}}", parts.join(", ")),
            ObjectSomeValuesFrom | DataSomeValuesFrom => infix("some"),
            ObjectAllValuesFrom | DataAllValuesFrom => infix("only"),
            ObjectHasValue | DataHasValue => infix("value"),
            ObjectHasSelf => format!("{} Self", parts[0]),
            ObjectMinCardinality | DataMinCardinality => counted("min"),
            ObjectMaxCardinality | DataMaxCardinality => counted("max"),
            ObjectExactCardinality | DataExactCardinality => counted("exactly"),
            ObjectInverseOf => format!("inverse ({})", parts[0]),
            ObjectPropertyChain => infix("o"),
            DatatypeRestriction => {
                format!("{}{}", parts[0], [(self.literal)("["), parts[1..].join(", "), (self.literal)("]")].concat())
            }
            FacetRestriction => {
                let name = local_name(self.terms.text(operands[0]));
                format!(
                    "{} {}",
                    (self.literal)(FACETS.iter().find(|facet| facet.0 == name).map_or(name, |facet| facet.1)),
                    parts[1]
                )
            }
            _ => format!("{}({})", op.name(), parts.join(", ")),
        }
    }
}
