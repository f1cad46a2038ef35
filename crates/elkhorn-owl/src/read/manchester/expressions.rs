//! Class expressions, data ranges and literals: the part that documents and typed axioms share.

use elkhorn_model::{Kind, Op, Sort, Term, ns};

use super::keywords::{CHARACTERISTICS, FACETS, Keyword, restriction};
use super::lexer::{Dialect, tokens};
use crate::error::{Fault, Parsed, offset_of, quoted};
use crate::read::MOST_LEVELS;
use crate::read::builder::{Builder, Tag};
use crate::read::functional::unescape;

/// The two halves of OWL, which Manchester syntax spells alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Realm {
    Object,
    Data,
}

impl Realm {
    /// The first for objects, the second for data.
    pub fn pick<T>(self, [object, data]: [T; 2]) -> T {
        if self == Realm::Object { object } else { data }
    }

    pub fn property_kind(self) -> Kind {
        self.pick([Kind::ObjectProperty, Kind::DataProperty])
    }
}

/// What the names of a text stand for.
pub(crate) trait Vocabulary<'a> {
    const DIALECT: Dialect;

    fn entity(&mut self, builder: &mut Builder, kind: Kind, name: &'a str) -> Result<Term, String>;

    /// `likely` is what the text after the name suggests.
    fn property(&mut self, builder: &mut Builder, name: &'a str, likely: Realm) -> Result<(Term, Realm), String>;

    fn is_datatype(&self, name: &str) -> bool;
}

pub(crate) struct Parser<'a, V> {
    text: &'a str,
    tokens: Vec<&'a str>,
    at: usize,
    depth: usize,
    pub vocabulary: V,
    pub builder: Builder<'a>,
}

/// The text and the local name of the datatype, for a literal without quotes.
fn bare_literal(token: &str) -> Option<(&str, &'static str)> {
    let is_number = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
            && text.ends_with(|c: char| c.is_ascii_digit() || c == '.')
            && text.parse::<f64>().is_ok()
    };
    match token.strip_suffix(['f', 'F']) {
        Some(number) if is_number(number) || ["INF", "-INF", "NaN"].contains(&number) => Some((number, "float")),
        _ if token == "true" || token == "false" => Some((token, "boolean")),
        _ if !is_number(token) => None,
        _ if token.contains(['e', 'E']) => Some((token, "double")),
        _ if token.contains('.') => Some((token, "decimal")),
        _ => Some((token, "integer")),
    }
}

pub(super) fn is_literal(token: &str) -> bool {
    token.starts_with('"') || bare_literal(token).is_some()
}

impl<'a, V: Vocabulary<'a>> Parser<'a, V> {
    pub fn new(text: &'a str, vocabulary: V, builder: Builder<'a>) -> Parsed<Parser<'a, V>> {
        Ok(Parser { text, tokens: tokens(text, V::DIALECT)?, at: 0, depth: 0, vocabulary, builder })
    }

    /// The tokens from here on. The last is empty.
    pub fn rest(&self) -> &[&'a str] {
        &self.tokens[self.at..]
    }

    #[inline]
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    #[inline]
    pub fn next(&mut self) -> &'a str {
        let token = self.peek(0);
        self.at += usize::from(!token.is_empty());
        token
    }

    #[inline]
    pub fn accept(&mut self, token: &str) -> bool {
        let found = self.peek(0).eq_ignore_ascii_case(token);
        if found {
            self.next();
        }
        found
    }

    #[cold]
    pub fn fault_at<T>(&self, token: &str, cause: impl std::fmt::Display) -> Parsed<T> {
        Err(Fault::at_part(self.text, token, cause))
    }

    #[cold]
    pub fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        let found = if self.peek(0).is_empty() { "the end".into() } else { quoted(self.peek(0)) };
        self.fault_at(self.peek(0), format!("expected {wanted}, found {found}"))
    }

    pub fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.accept(token) { Ok(()) } else { self.expected(&quoted(token)) }
    }

    /// Runs `read` one level deeper.
    #[inline]
    pub fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        if self.depth > MOST_LEVELS + 1 {
            return Err(Fault::too_deep(Some(offset_of(self.text, self.peek(0)))));
        }
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Items with one of `separators` between them.
    #[inline]
    pub fn separated<T>(
        &mut self,
        separators: &[&str],
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while separators.iter().any(|separator| self.accept(separator)) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    #[inline]
    pub fn is_name(token: &str) -> bool {
        match token.as_bytes() {
            [] | [b'(' | b')' | b'{' | b'}' | b'[' | b']' | b',' | b'"' | b'>' | b'^', ..] | b"<" | b"<=" => false,
            _ => V::DIALECT == Dialect::Typed || Keyword::of(token).is_none(),
        }
    }

    /// Whether an operand can start with this token, as opposed to its ending one.
    fn starts_operand(token: &str) -> bool {
        let is_infix = ["and", "or", "that"].iter().any(|word| word.eq_ignore_ascii_case(token))
            || token == "-"
            || (V::DIALECT == Dialect::Typed && Keyword::of_typed(token).is_some());
        token == "(" || token == "{" || (Self::is_name(token) && !is_infix)
    }

    /// "not" and "inverse" can be names too. They are keywords if an operand follows.
    #[inline]
    pub fn is_at_prefix(&self, keyword: &str) -> bool {
        let is_property = || {
            restriction(self.peek(1)).is_some()
                && restriction(self.peek(2)).is_none()
                && Self::starts_operand(self.peek(2))
        };
        self.peek(0).eq_ignore_ascii_case(keyword) && Self::starts_operand(self.peek(1)) && !is_property()
    }

    #[inline]
    pub fn name(&mut self, kind: Kind) -> Parsed<Term> {
        if !Self::is_name(self.peek(0)) {
            return self.expected(kind.description());
        }
        let name = self.next();
        self.name_at(name, kind)
    }

    /// The entity of a token that was taken already.
    #[inline]
    pub fn name_at(&mut self, name: &'a str, kind: Kind) -> Parsed<Term> {
        self.vocabulary.entity(&mut self.builder, kind, name).or_else(|cause| self.fault_at(name, cause))
    }

    pub fn individual(&mut self) -> Parsed<Term> {
        self.name(Kind::NamedIndividual)
    }

    /// An object property or its inverse.
    pub fn role(&mut self) -> Parsed<Term> {
        if !self.is_at_prefix("inverse") {
            return self.name(Kind::ObjectProperty);
        }
        self.next();
        let is_bracketed = self.accept("(");
        let role = self.deeper(Self::role)?;
        if is_bracketed {
            self.expect(")")?;
        }
        Ok(self.builder.compound(Op::ObjectInverseOf, &[role]))
    }

    pub fn property_in(&mut self, realm: Realm) -> Parsed<Term> {
        if realm == Realm::Object { self.role() } else { self.name(Kind::DataProperty) }
    }

    /// A property of either realm.
    #[inline]
    pub fn property(&mut self, likely: Realm) -> Parsed<(Term, Realm)> {
        if self.is_at_prefix("inverse") {
            return Ok((self.role()?, Realm::Object));
        } else if !Self::is_name(self.peek(0)) {
            return self.expected("a property");
        }
        let name = self.next();
        self.vocabulary.property(&mut self.builder, name, likely).or_else(|cause| self.fault_at(name, cause))
    }

    /// The realm of the operand that starts so many tokens ahead, by its first name or literal.
    #[inline]
    pub fn realm_ahead(&self, ahead: usize) -> Realm {
        let mut tokens = self.rest().iter().skip(ahead).take(MOST_LEVELS);
        let first = tokens.find(|token| !["(", "{", "not"].contains(token));
        let is_property = tokens.next().is_some_and(|token| restriction(token).is_some());
        match first {
            Some(token) if is_literal(token) || (!is_property && self.vocabulary.is_datatype(token)) => Realm::Data,
            _ => Realm::Object,
        }
    }

    pub fn literal(&mut self) -> Parsed<Term> {
        let token = self.peek(0);
        if token.starts_with('"') {
            self.next();
            let tag = if self.accept("^^") {
                Tag::Datatype(self.name(Kind::Datatype)?)
            } else {
                Tag::Language(if self.peek(0).starts_with('@') { &self.next()[1..] } else { "" })
            };
            let text = if self.builder.is_skipping { "" } else { &token[1..token.len() - 1] };
            return Ok(self.builder.literal(&unescape(text), tag));
        }
        let Some((text, datatype)) = bare_literal(token) else { return self.expected("a literal") };
        self.next();
        let datatype = self.builder.name(Kind::Datatype, [ns::XSD, datatype]);
        Ok(self.builder.literal(text, Tag::Datatype(datatype)))
    }

    /// An individual or a literal.
    pub fn value(&mut self, realm: Realm) -> Parsed<Term> {
        if realm == Realm::Object { self.individual() } else { self.literal() }
    }

    /// A class expression or a data range.
    pub fn expression(&mut self, realm: Realm) -> Parsed<Term> {
        self.union(realm, |_| true)
    }

    /// Goes on over "and" and "or" while `goes_on` says so.
    #[inline]
    fn union(&mut self, realm: Realm, goes_on: impl Fn(&Self) -> bool + Copy) -> Parsed<Term> {
        let and = realm.pick([Op::ObjectIntersectionOf, Op::DataIntersectionOf]);
        let or = realm.pick([Op::ObjectUnionOf, Op::DataUnionOf]);
        self.joined(or, &["or"], goes_on, |parser| {
            parser.joined(and, &["and", "that"], goes_on, |parser| parser.primary(realm))
        })
    }

    #[inline]
    fn joined(
        &mut self,
        op: Op,
        words: &[&str],
        goes_on: impl Fn(&Self) -> bool,
        operand: impl Fn(&mut Self) -> Parsed<Term>,
    ) -> Parsed<Term> {
        let mut operands = smallvec::SmallVec::<[Term; 8]>::from_elem(operand(self)?, 1);
        while words.iter().any(|word| word.eq_ignore_ascii_case(self.peek(0))) && goes_on(self) {
            self.next();
            operands.push(operand(self)?);
        }
        Ok(if let [only] = *operands { only } else { self.builder.compound(op, &operands) })
    }

    pub fn primary(&mut self, realm: Realm) -> Parsed<Term> {
        self.deeper(|parser| parser.primary_here(realm))
    }

    /// An operand in parentheses is one level, not two.
    fn operand(&mut self, realm: Realm) -> Parsed<Term> {
        if self.peek(0) == "(" { self.primary_here(realm) } else { self.primary(realm) }
    }

    fn primary_here(&mut self, realm: Realm) -> Parsed<Term> {
        if self.accept("(") {
            let inner = self.expression(realm)?;
            self.expect(")").map(|()| inner)
        } else if self.accept("{") {
            let members = self.separated(&[","], |parser| parser.value(realm))?;
            self.expect("}")?;
            Ok(self.builder.compound(realm.pick([Op::ObjectOneOf, Op::DataOneOf]), &members))
        } else if self.is_at_prefix("not") {
            self.next();
            let operand = self.operand(realm)?;
            Ok(self.builder.compound(realm.pick([Op::ObjectComplementOf, Op::DataComplementOf]), &[operand]))
        } else if realm == Realm::Data {
            self.datatype()
        } else if restriction(self.peek(1)).is_some() || self.is_at_prefix("inverse") {
            self.restriction()
        } else {
            self.name(Kind::Class)
        }
    }

    fn datatype(&mut self) -> Parsed<Term> {
        let datatype = self.name(Kind::Datatype)?;
        if !self.accept("[") {
            return Ok(datatype);
        }
        let facets = self.separated(&[","], |parser| parser.facet(datatype))?;
        self.expect("]")?;
        Ok(self.builder.compound(Op::DatatypeRestriction, &[vec![datatype], facets].concat()))
    }

    fn facet(&mut self, datatype: Term) -> Parsed<Term> {
        const NAMED: [&str; 6] = ["length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits"];
        let (terms, token) = (self.builder.terms, self.peek(0));
        let bound = FACETS.iter().find(|&&(local, sign)| token == sign || token == local).map(|&(local, _)| local);
        let facet = match bound.or(NAMED.into_iter().find(|&local| local == token)) {
            Some(local) => self.builder.name(Kind::Iri, [ns::XSD, local]),
            None if token == "langRange" => self.builder.name(Kind::Iri, [ns::RDF, token]),
            None if token.contains(':') && Self::is_name(token) => self.name_at(token, Kind::Iri)?,
            None => return self.expected("a facet, such as \">=\" or \"length\""),
        };
        self.next();
        // A bare bound is a value of the restricted datatype if it can be: no decimal is comparable to a double.
        let typed =
            bare_literal(self.peek(0)).filter(|_| bound.is_some()).map(|(text, _)| terms.literal(text, datatype));
        let value = match typed.filter(|&literal| crate::normalize::value_of(terms, literal).is_some()) {
            Some(literal) => {
                self.next();
                literal
            }
            None => self.literal()?,
        };
        Ok(self.builder.compound(Op::FacetRestriction, &[facet, value]))
    }

    fn restriction(&mut self) -> Parsed<Term> {
        let is_counted = |ops: [Op; 2]| ops[0].signature().fixed[0] == Sort::Number;
        let filler_ahead = if restriction(self.peek(1)).is_some_and(is_counted) { 3 } else { 2 };
        let (property, realm) = self.property(self.realm_ahead(filler_ahead))?;
        let ops = restriction(self.peek(0)).filter(|ops| realm == Realm::Object || ops[0] != Op::ObjectHasSelf);
        let Some(ops) = ops else { return self.expected("some, only, value, min, max or exactly") };
        self.next();
        let op = realm.pick(ops);
        if op == Op::ObjectHasSelf || (op == Op::ObjectSomeValuesFrom && self.peek(0) == "Self" && self.accept("Self"))
        {
            return Ok(self.builder.compound(Op::ObjectHasSelf, &[property]));
        }
        if !is_counted(ops) {
            let filler = if ops[0] == Op::ObjectHasValue { self.value(realm)? } else { self.filler(realm)? };
            return Ok(self.builder.compound(op, &[property, filler]));
        }
        let Ok(number) = self.peek(0).parse() else { return self.expected("a whole number") };
        self.next();
        let mut operands = vec![self.builder.terms.number(number), property];
        if Self::starts_operand(self.peek(0)) {
            operands.push(self.filler(realm)?);
        }
        Ok(self.builder.compound(op, &operands))
    }

    /// The OWL API needs no parentheses around datatypes that "and" or "or" join, as they cannot be classes.
    fn filler(&mut self, realm: Realm) -> Parsed<Term> {
        match realm {
            Realm::Object => self.operand(realm),
            Realm::Data => {
                self.union(realm, |parser| parser.realm_ahead(1) == Realm::Data && !is_literal(parser.peek(1)))
            }
        }
    }

    /// The axiom that the name of a characteristic makes of a property.
    pub fn characteristic(&mut self, realm: Realm) -> Parsed<Op> {
        let word = self.peek(0).trim_end_matches(':');
        let op = match (CHARACTERISTICS.iter().find(|(_, name)| name.eq_ignore_ascii_case(word)), realm) {
            (Some(&(op, _)), Realm::Object) => op,
            (Some((Op::FunctionalObjectProperty, _)), Realm::Data) => Op::FunctionalDataProperty,
            (_, Realm::Data) => return self.expected("Functional, the one characteristic of data properties"),
            (None, Realm::Object) => return self.expected("a characteristic, such as Transitive"),
        };
        self.next();
        Ok(op)
    }

    /// A property and its value for `subject`, perhaps after "not".
    pub fn fact(&mut self, subject: Term) -> Parsed<(Op, Vec<Term>)> {
        let is_negated = (Self::starts_operand(self.peek(2)) || is_literal(self.peek(2))) && self.accept("not");
        let (property, realm) = self.property(if is_literal(self.peek(1)) { Realm::Data } else { Realm::Object })?;
        let op = if is_negated {
            realm.pick([Op::NegativeObjectPropertyAssertion, Op::NegativeDataPropertyAssertion])
        } else {
            realm.pick([Op::ObjectPropertyAssertion, Op::DataPropertyAssertion])
        };
        Ok((op, vec![property, subject, self.value(realm)?]))
    }

    /// What follows a keyword that relates `property` to something, or `None` if `keyword` does not.
    pub fn about_property(
        &mut self,
        keyword: Keyword,
        property: Term,
        realm: Realm,
    ) -> Parsed<Option<(Op, Vec<Term>)>> {
        let (ops, other) = match keyword {
            Keyword::Characteristics => return Ok(Some((self.characteristic(realm)?, vec![property]))),
            Keyword::Domain => ([Op::ObjectPropertyDomain, Op::DataPropertyDomain], self.expression(Realm::Object)?),
            Keyword::Range => ([Op::ObjectPropertyRange, Op::DataPropertyRange], self.expression(realm)?),
            Keyword::SubPropertyOf | Keyword::SuperPropertyOf => {
                ([Op::SubObjectPropertyOf, Op::SubDataPropertyOf], self.property_in(realm)?)
            }
            Keyword::EquivalentTo => {
                ([Op::EquivalentObjectProperties, Op::EquivalentDataProperties], self.property_in(realm)?)
            }
            Keyword::DisjointWith => {
                ([Op::DisjointObjectProperties, Op::DisjointDataProperties], self.property_in(realm)?)
            }
            Keyword::InverseOf if realm == Realm::Object => ([Op::InverseObjectProperties; 2], self.role()?),
            _ => return Ok(None),
        };
        let operands = if keyword == Keyword::SuperPropertyOf { vec![other, property] } else { vec![property, other] };
        Ok(Some((realm.pick(ops), operands)))
    }

    /// The same for a class.
    pub fn about_class(&mut self, keyword: Keyword, class: Term) -> Parsed<Option<(Op, Vec<Term>)>> {
        Ok(Some(match keyword {
            Keyword::SubClassOf => (Op::SubClassOf, vec![class, self.expression(Realm::Object)?]),
            Keyword::SuperClassOf => (Op::SubClassOf, vec![self.expression(Realm::Object)?, class]),
            Keyword::EquivalentTo => (Op::EquivalentClasses, vec![class, self.expression(Realm::Object)?]),
            Keyword::DisjointWith => (Op::DisjointClasses, vec![class, self.expression(Realm::Object)?]),
            Keyword::Individuals => (Op::ClassAssertion, vec![class, self.individual()?]),
            _ => return Ok(None),
        }))
    }

    /// The same for an individual.
    pub fn about_individual(&mut self, keyword: Keyword, individual: Term) -> Parsed<Option<(Op, Vec<Term>)>> {
        Ok(Some(match keyword {
            Keyword::Types | Keyword::Type => (Op::ClassAssertion, vec![self.expression(Realm::Object)?, individual]),
            Keyword::Facts => self.fact(individual)?,
            Keyword::SameAs => (Op::SameIndividual, vec![individual, self.individual()?]),
            Keyword::DifferentFrom => (Op::DifferentIndividuals, vec![individual, self.individual()?]),
            _ => return Ok(None),
        }))
    }
}
