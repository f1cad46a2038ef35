//! One axiom or class expression in Manchester syntax, with names as people use them.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, ns};

use super::names::{Names, Unknown};
use super::render::{CHARACTERISTICS, FACETS};
use crate::error::{Fault, Parsed, offset_of, quoted};
use crate::read::MOST_LEVELS;
use crate::read::functional::{quoted_length, unescape};

const RESTRICTIONS: [&str; 7] = ["some", "only", "value", "Self", "min", "max", "exactly"];
const KEYWORDS: [&str; 13] = [
    "SubClassOf",
    "EquivalentTo",
    "DisjointWith",
    "Type",
    "Types",
    "SubPropertyOf",
    "InverseOf",
    "Domain",
    "Range",
    "SameAs",
    "DifferentFrom",
    "Characteristics",
    "Facts",
];
const PROPERTIES: [Kind; 2] = [Kind::ObjectProperty, Kind::DataProperty];

pub struct Parser<'a> {
    text: &'a str,
    /// The last is empty, at the end of the text.
    tokens: Vec<&'a str>,
    at: usize,
    depth: usize,
    names: &'a Names,
    terms: &'a Terms,
    unknown: Unknown,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, names: &'a Names, unknown: Unknown) -> Parsed<Parser<'a>> {
        let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
        let word =
            |text: &str| text.find(|c: char| c.is_whitespace() || "(){}[],\"<>".contains(c)).unwrap_or(text.len());
        while let Some(first) = rest.bytes().next() {
            let length = match first {
                b'"' | b'\'' => quoted_length(rest.as_bytes(), first)
                    .ok_or_else(|| Fault::at_part(text, rest, "this quotation is never closed"))?,
                b'<' if rest[1..].starts_with(char::is_alphabetic) && rest.contains('>') => {
                    rest.find('>').map_or(1, |end| end + 1)
                }
                b'<' | b'>' => 1 + usize::from(rest[1..].starts_with('=')),
                b'^' if rest.starts_with("^^") => 2,
                _ => word(rest).max(1),
            };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
        tokens.push(rest);
        Ok(Parser { text, tokens, at: 0, depth: 0, names, terms: names.terms(), unknown })
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn next(&mut self) -> &'a str {
        self.at += 1;
        self.tokens[(self.at - 1).min(self.tokens.len() - 1)]
    }

    fn accept(&mut self, token: &str) -> bool {
        let found = self.peek(0).strip_suffix(':').unwrap_or(self.peek(0)) == token;
        self.at += usize::from(found);
        found
    }

    fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        let found = if self.peek(0).is_empty() { "the end".into() } else { quoted(self.peek(0)) };
        Err(Fault::at_part(self.text, self.peek(0), format!("expected {wanted}, found {found}")))
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.accept(token) {
            Ok(())
        } else {
            self.expected(&if token.is_empty() { "nothing more".into() } else { quoted(token) })
        }
    }

    fn name(&mut self, kinds: &[Kind]) -> Parsed<Term> {
        if self.peek(0).is_empty() || self.peek(0).starts_with(['(', ')', '{', '}', '[', ']', ',', '"']) {
            return self.expected("a name");
        }
        let name = self.next();
        self.names.resolve(kinds, name, self.unknown).map_err(|cause| Fault::at_part(self.text, name, cause))
    }

    fn individual(&mut self) -> Parsed<Term> {
        self.name(&[Kind::NamedIndividual])
    }

    fn property(&mut self) -> Parsed<Term> {
        if !self.accept("inverse") {
            return self.name(&PROPERTIES);
        }
        let bracketed = self.accept("(");
        let property = self.name(&[Kind::ObjectProperty])?;
        if bracketed {
            self.expect(")")?;
        }
        Ok(self.terms.inverse(property))
    }

    fn is_data(&self, property: Term) -> bool {
        self.terms.kind(property) == Some(Kind::DataProperty)
    }

    fn literal(&mut self) -> Parsed<Term> {
        let (terms, token) = (self.terms, self.peek(0));
        let typed = |text, local| terms.literal(text, terms.name(Kind::Datatype, &[ns::XSD, local].concat()));
        let is_number = |text: &str| text.parse::<f64>().is_ok() && text.ends_with(|c: char| c.is_ascii_digit());
        let literal = match token.strip_prefix('"') {
            Some(rest) => {
                self.at += 1;
                let text = unescape(&rest[..rest.len() - 1]);
                if self.accept("^^") {
                    return Ok(terms.literal(&text, self.name(&[Kind::Datatype])?));
                }
                return Ok(if self.peek(0).starts_with('@') {
                    terms.tagged(&text, &self.next()[1..])
                } else {
                    terms.string(&text)
                });
            }
            None if token == "true" || token == "false" => typed(token, "boolean"),
            None if token.strip_suffix(['f', 'F']).is_some_and(is_number) => typed(&token[..token.len() - 1], "float"),
            None if is_number(token) => typed(
                token,
                if token.contains(['e', 'E']) {
                    "double"
                } else if token.contains('.') {
                    "decimal"
                } else {
                    "integer"
                },
            ),
            None => return self.expected("a literal"),
        };
        self.at += 1;
        Ok(literal)
    }

    fn separated(&mut self, separators: &[&str], mut item: impl FnMut(&mut Self) -> Parsed<Term>) -> Parsed<Vec<Term>> {
        let mut items = vec![item(self)?];
        while separators.iter().any(|separator| self.accept(separator)) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A class expression or, for `data`, a data range.
    fn expression(&mut self, data: bool) -> Parsed<Term> {
        let terms = self.terms;
        let join = |ops: [Op; 2], members: Vec<Term>| {
            if let [only] = *members { only } else { terms.compound(ops[usize::from(data)], &members) }
        };
        let conjunction = |parser: &mut Self| {
            Ok(join(
                [Op::ObjectIntersectionOf, Op::DataIntersectionOf],
                parser.separated(&["and", "that"], |parser| parser.primary(data))?,
            ))
        };
        Ok(join([Op::ObjectUnionOf, Op::DataUnionOf], self.separated(&["or"], conjunction)?))
    }

    fn primary(&mut self, data: bool) -> Parsed<Term> {
        self.depth += 1;
        if self.depth > MOST_LEVELS {
            return Err(Fault::too_deep(Some(offset_of(self.text, self.peek(0)))));
        }
        let terms = self.terms;
        let term = if self.accept("not") {
            terms.compound(if data { Op::DataComplementOf } else { Op::ObjectComplementOf }, &[self.primary(data)?])
        } else if self.accept("(") {
            let inner = self.expression(data)?;
            self.expect(")").map(|()| inner)?
        } else if self.accept("{") {
            let members = self.separated(&[","], if data { Self::literal } else { Self::individual })?;
            self.expect("}").map(|()| terms.compound(if data { Op::DataOneOf } else { Op::ObjectOneOf }, &members))?
        } else if data {
            self.datatype()?
        } else if self.peek(0) == "inverse" || RESTRICTIONS.contains(&self.peek(1)) {
            self.restriction()?
        } else {
            self.name(&[Kind::Class])?
        };
        self.depth -= 1;
        Ok(term)
    }

    fn datatype(&mut self) -> Parsed<Term> {
        let datatype = self.name(&[Kind::Datatype])?;
        if !self.accept("[") {
            return Ok(datatype);
        }
        let facets = self.separated(&[","], |parser| {
            let symbol = parser.next();
            let local = FACETS.iter().find(|facet| facet.1 == symbol).map_or(symbol, |facet| facet.0);
            let facet = parser.terms.name(Kind::Iri, &[ns::XSD, local].concat());
            Ok(parser.terms.compound(Op::FacetRestriction, &[facet, parser.literal()?]))
        })?;
        self.expect("]").map(|()| self.terms.compound(Op::DatatypeRestriction, &[vec![datatype], facets].concat()))
    }

    fn restriction(&mut self) -> Parsed<Term> {
        let property = self.property()?;
        let (terms, data) = (self.terms, self.is_data(property));
        let make = |ops: [Op; 2], operands: &[Term]| Ok(terms.compound(ops[usize::from(data)], operands));
        if !RESTRICTIONS.contains(&self.peek(0)) || (data && self.peek(0) == "Self") {
            return self.expected("some, only, value, min, max or exactly");
        }
        let ops = match self.next() {
            "some" if self.accept("Self") && !data => return make([Op::ObjectHasSelf; 2], &[property]),
            "Self" => return make([Op::ObjectHasSelf; 2], &[property]),
            "some" => {
                return make([Op::ObjectSomeValuesFrom, Op::DataSomeValuesFrom], &[property, self.primary(data)?]);
            }
            "only" => return make([Op::ObjectAllValuesFrom, Op::DataAllValuesFrom], &[property, self.primary(data)?]),
            "value" => {
                return make(
                    [Op::ObjectHasValue, Op::DataHasValue],
                    &[property, if data { self.literal() } else { self.individual() }?],
                );
            }
            "min" => [Op::ObjectMinCardinality, Op::DataMinCardinality],
            "max" => [Op::ObjectMaxCardinality, Op::DataMaxCardinality],
            _ => [Op::ObjectExactCardinality, Op::DataExactCardinality],
        };
        let Ok(number) = self.peek(0).parse() else { return self.expected("a whole number") };
        self.at += 1;
        let mut operands = vec![terms.number(number), property];
        let next = self.peek(0).trim_end_matches(':');
        if !["", ")", "and", "or", "that"].contains(&next) && !KEYWORDS.contains(&next) {
            operands.push(self.primary(data)?);
        }
        make(ops, &operands)
    }

    pub fn whole_class(mut self) -> Parsed<Term> {
        let class = self.expression(false)?;
        self.expect("").map(|()| class)
    }

    pub fn whole_axiom(mut self) -> Parsed<Axiom> {
        ["Class", "Individual", "ObjectProperty", "DataProperty"]
            .iter()
            .any(|frame| self.peek(0).ends_with(':') && self.accept(frame));
        let (op, operands) = self.axiom()?;
        self.expect("").map(|()| Axiom::new(op, &operands))
    }

    fn characteristic(&mut self) -> Option<Op> {
        CHARACTERISTICS.iter().find(|(_, word)| self.accept(word)).map(|&(op, _)| op)
    }

    fn characterise(&self, op: Op, property: Term) -> Parsed<(Op, Vec<Term>)> {
        match op {
            _ if !self.is_data(property) => Ok((op, vec![property])),
            Op::FunctionalObjectProperty => Ok((Op::FunctionalDataProperty, vec![property])),
            _ => Err(Fault::at(0, "a data property can only be Functional")),
        }
    }

    fn axiom(&mut self) -> Parsed<(Op, Vec<Term>)> {
        if let Some(op) = self.peek(0).ends_with(':').then(|| self.characteristic()).flatten() {
            let property = self.property()?;
            return self.characterise(op, property);
        }
        let keyword =
            self.tokens.iter().map(|token| token.trim_end_matches(':')).find(|token| KEYWORDS.contains(token));
        let is_property = |token| token == "inverse" || self.names.resolve(&PROPERTIES, token, Unknown::Refuse).is_ok();
        match keyword {
            Some(keyword @ ("EquivalentTo" | "DisjointWith"))
                if is_property(self.peek(0)) && self.peek(1).starts_with(keyword) =>
            {
                self.property_axiom(keyword)
            }
            Some(keyword @ ("SubClassOf" | "EquivalentTo" | "DisjointWith")) => {
                let left = self.expression(false)?;
                self.expect(keyword)?;
                let op = if keyword == "SubClassOf" {
                    Op::SubClassOf
                } else if keyword == "EquivalentTo" {
                    Op::EquivalentClasses
                } else {
                    Op::DisjointClasses
                };
                Ok((op, vec![left, self.expression(false)?]))
            }
            Some(keyword @ ("Type" | "Types" | "SameAs" | "DifferentFrom")) => {
                let individual = self.individual()?;
                self.expect(keyword)?;
                Ok(match keyword {
                    "SameAs" => (Op::SameIndividual, vec![individual, self.individual()?]),
                    "DifferentFrom" => (Op::DifferentIndividuals, vec![individual, self.individual()?]),
                    _ => (Op::ClassAssertion, vec![self.expression(false)?, individual]),
                })
            }
            Some(keyword) if keyword != "Facts" => self.property_axiom(keyword),
            None if self.names.resolve(&[Kind::NamedIndividual], self.peek(0), Unknown::Refuse).is_err() => {
                Err(Fault::at(0, "expected an axiom, such as \"A SubClassOf B\", \"a Type A\" or SubClassOf(:A :B)"))
            }
            _ => {
                let subject = self.individual()?;
                self.accept("Facts");
                let (negated, property) = (self.accept("not"), self.property()?);
                let ops = [
                    [Op::ObjectPropertyAssertion, Op::NegativeObjectPropertyAssertion],
                    [Op::DataPropertyAssertion, Op::NegativeDataPropertyAssertion],
                ];
                let object = if self.is_data(property) { self.literal() } else { self.individual() }?;
                Ok((ops[usize::from(self.is_data(property))][usize::from(negated)], vec![property, subject, object]))
            }
        }
    }

    fn property_axiom(&mut self, keyword: &str) -> Parsed<(Op, Vec<Term>)> {
        let word = self.separated(&["o"], Self::property)?;
        let data = self.is_data(word[0]);
        if (word.len() > 1 && (keyword != "SubPropertyOf" || word.iter().any(|&p| self.is_data(p))))
            || (data && keyword == "InverseOf")
        {
            return Err(Fault::at(0, format!("{keyword} cannot follow these properties")));
        }
        self.expect(keyword)?;
        let same_kind = |parser: &mut Self| {
            if data {
                parser.name(&[Kind::DataProperty])
            } else if parser.peek(0) == "inverse" {
                parser.property()
            } else {
                parser.name(&[Kind::ObjectProperty])
            }
        };
        let (ops, right) = match keyword {
            "Characteristics" => {
                return self
                    .characteristic()
                    .map_or_else(|| self.expected("a characteristic"), |op| self.characterise(op, word[0]));
            }
            "Domain" => ([Op::ObjectPropertyDomain, Op::DataPropertyDomain], self.expression(false)?),
            "Range" => ([Op::ObjectPropertyRange, Op::DataPropertyRange], self.expression(data)?),
            "SubPropertyOf" => ([Op::SubObjectPropertyOf, Op::SubDataPropertyOf], same_kind(self)?),
            "EquivalentTo" => ([Op::EquivalentObjectProperties, Op::EquivalentDataProperties], same_kind(self)?),
            "DisjointWith" => ([Op::DisjointObjectProperties, Op::DisjointDataProperties], same_kind(self)?),
            _ => ([Op::InverseObjectProperties; 2], same_kind(self)?),
        };
        let left = if let [only] = *word { only } else { self.terms.compound(Op::ObjectPropertyChain, &word) };
        Ok((ops[usize::from(data)], vec![left, right]))
    }
}
