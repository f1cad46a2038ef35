//! One axiom or class expression in Manchester syntax, with names as people use them.

use elkhorn_model::{Axiom, Kind, Op, Term};

use super::names::{Names, Unknown};
use crate::error::{Fault, Parsed};
use crate::read::builder::Builder;
use crate::read::manchester::{self, CHARACTERISTICS, Dialect, Keyword, Realm, Vocabulary};
use crate::vocabulary::is_built_in_datatype;

struct TypedNames<'a> {
    names: &'a Names,
    unknown: Unknown,
}

impl TypedNames<'_> {
    fn has(&self, kinds: &[Kind], name: &str) -> bool {
        self.names.find(kinds, name, Unknown::Refuse).is_ok_and(|found| found.is_some())
    }
}

impl<'a> Vocabulary<'a> for TypedNames<'a> {
    const DIALECT: Dialect = Dialect::Typed;

    fn entity(&mut self, _: &mut Builder, kind: Kind, name: &str) -> Result<Term, String> {
        self.names.resolve(&[kind], name, self.unknown)
    }

    fn property(&mut self, builder: &mut Builder, name: &str, likely: Realm) -> Result<(Term, Realm), String> {
        let kinds =
            likely.pick([[Kind::ObjectProperty, Kind::DataProperty], [Kind::DataProperty, Kind::ObjectProperty]]);
        let property = self.names.resolve(&kinds, name, self.unknown)?;
        Ok((
            property,
            if builder.terms.kind(property) == Some(Kind::DataProperty) { Realm::Data } else { Realm::Object },
        ))
    }

    fn is_datatype(&self, name: &str) -> bool {
        let is_datatype =
            |datatype| self.names.contains(datatype) || is_built_in_datatype(self.names.terms().text(datatype));
        self.names.find(&[Kind::Datatype], name, Unknown::Refuse).is_ok_and(|found| found.is_some_and(is_datatype))
    }
}

type Parser<'a> = manchester::Parser<'a, TypedNames<'a>>;

fn whole<T>(text: &str, names: &Names, unknown: Unknown, read: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
    let mut parser = Parser::new(text, TypedNames { names, unknown }, Builder::new(names.terms()))?;
    let parsed = read(&mut parser)?;
    if parser.peek(0).is_empty() { Ok(parsed) } else { parser.expected("nothing more") }
}

pub(super) fn class(text: &str, names: &Names, unknown: Unknown) -> Parsed<Term> {
    whole(text, names, unknown, |parser| parser.expression(Realm::Object))
}

pub(super) fn axiom(text: &str, names: &Names, unknown: Unknown) -> Parsed<Axiom> {
    whole(text, names, unknown, read_axiom).map(|(op, operands)| Axiom::new(op, &operands))
}

fn read_axiom(parser: &mut Parser) -> Parsed<(Op, Vec<Term>)> {
    use Keyword::*;
    const PROPERTIES: [Kind; 2] = [Kind::ObjectProperty, Kind::DataProperty];
    if let Some(Class | Individual | ObjectProperty | DataProperty) = Keyword::of(parser.peek(0)) {
        parser.next();
    }
    let first = parser.peek(0);
    if CHARACTERISTICS.iter().any(|(_, word)| first.strip_suffix(':') == Some(word)) {
        let is_data = !parser.vocabulary.has(&PROPERTIES[..1], parser.peek(1))
            && parser.vocabulary.has(&PROPERTIES, parser.peek(1));
        let realm = if is_data { Realm::Data } else { Realm::Object };
        return Ok((parser.characteristic(realm)?, vec![parser.property_in(realm)?]));
    }
    let found = parser.rest().iter().enumerate().find_map(|(at, token)| Some((at, Keyword::of_typed(token)?)));
    let Some((position, keyword)) = found else {
        if !parser.vocabulary.has(&[Kind::NamedIndividual], first) {
            return Err(Fault::at(
                0,
                "expected an axiom, such as \"A SubClassOf B\", \"a Type A\" or SubClassOf(:A :B)",
            ));
        }
        let subject = parser.individual()?;
        return parser.fact(subject);
    };
    let is_lone_property = (position == 1 && parser.vocabulary.has(&PROPERTIES, first))
        || (first == "inverse" && position == if parser.peek(1) == "(" { 4 } else { 2 });
    let token = parser.peek(position);
    let take_keyword = |parser: &mut Parser| parser.expect(token);
    let axiom = match keyword {
        SubClassOf | EquivalentTo | DisjointWith if keyword == SubClassOf || !is_lone_property => {
            let class = parser.expression(Realm::Object)?;
            take_keyword(parser)?;
            parser.about_class(keyword, class)?
        }
        Type | Types | Facts | SameAs | DifferentFrom => {
            let individual = parser.individual()?;
            take_keyword(parser)?;
            parser.about_individual(keyword, individual)?
        }
        SubPropertyOf if parser.rest()[..position].contains(&"o") && position > 2 => {
            let chain = parser.separated(&["o"], Parser::role)?;
            take_keyword(parser)?;
            let sub = if let [only] = *chain { only } else { parser.builder.compound(Op::ObjectPropertyChain, &chain) };
            Some((Op::SubObjectPropertyOf, vec![sub, parser.role()?]))
        }
        _ => {
            let (property, realm) = parser.property(Realm::Object)?;
            take_keyword(parser)?;
            parser.about_property(keyword, property, realm)?
        }
    };
    axiom.map_or_else(|| parser.fault_at(token, format!("{token} cannot follow a data property")), Ok)
}
