//! SWRL rules, as the OWL API spells them.

use elkhorn_model::{Kind, Op, Term};

use super::expressions::{Parser, Realm, is_literal};
use super::names::{DocumentNames, SWRL_BUILT_INS};
use crate::error::Parsed;

pub(super) type DocumentParser<'a> = Parser<'a, DocumentNames<'a>>;

const VARIABLES: &str = "urn:swrl:var#";

/// The body and the head.
pub(super) fn rule(parser: &mut DocumentParser) -> Parsed<Vec<Term>> {
    let body = atoms(parser, Op::Body)?;
    if !(parser.accept("-") && parser.accept(">")) {
        return parser.expected("\",\" or \"->\"");
    }
    Ok(vec![body, atoms(parser, Op::Head)?])
}

fn atoms(parser: &mut DocumentParser, op: Op) -> Parsed<Term> {
    let first = parser.peek(0);
    let is_empty =
        first == "-" || !(DocumentParser::is_name(first) || first == "(" || first == "{" || parser.peek(1) == "(");
    let atoms = if is_empty { Vec::new() } else { parser.separated(&[","], atom)? };
    Ok(parser.builder.compound(op, &atoms))
}

fn atom(parser: &mut DocumentParser) -> Parsed<Term> {
    use Realm::{Data, Object};
    let name = parser.peek(0);
    let is = |keyword: &str| name.trim_end_matches(':').eq_ignore_ascii_case(keyword);
    let has_one_argument = parser.rest().iter().find(|&&token| token == "," || token == ")") == Some(&")");
    let is_built_in = parser.vocabulary.scope.iri(name).is_ok_and(|iri| iri.starts_with(SWRL_BUILT_INS));
    let is_declared = |kind| parser.peek(1) == "(" && !has_one_argument && parser.vocabulary.is_declared(name, kind);

    let (op, predicate, realms): (Op, Option<Term>, &[Realm]) = if is("SameAs") || is("DifferentFrom") {
        parser.next();
        (if is("SameAs") { Op::SameIndividualAtom } else { Op::DifferentIndividualsAtom }, None, &[Object, Object])
    } else if is_declared(Kind::ObjectProperty) || parser.is_at_prefix("inverse") {
        (Op::ObjectPropertyAtom, Some(parser.role()?), &[Object, Object])
    } else if is_declared(Kind::DataProperty) {
        (Op::DataPropertyAtom, Some(parser.name(Kind::DataProperty)?), &[Object, Data])
    } else if is_built_in || (DocumentParser::is_name(name) && parser.peek(1) == "(" && !has_one_argument) {
        return built_in(parser);
    } else {
        let realm = parser.realm_ahead(0);
        (realm.pick([Op::ClassAtom, Op::DataRangeAtom]), Some(parser.primary(realm)?), realm.pick([&[Object], &[Data]]))
    };
    let mut operands = Vec::from_iter(predicate);
    for (position, &realm) in realms.iter().enumerate() {
        parser.expect(if position == 0 { "(" } else { "," })?;
        operands.push(argument(parser, realm)?);
    }
    parser.expect(")")?;
    Ok(parser.builder.compound(op, &operands))
}

fn built_in(parser: &mut DocumentParser) -> Parsed<Term> {
    let mut operands = vec![if parser.peek(0).contains(':') {
        parser.name(Kind::Iri)?
    } else {
        let local = parser.next();
        parser.builder.name(Kind::Iri, [SWRL_BUILT_INS, local])
    }];
    parser.expect("(")?;
    if parser.peek(0) != ")" {
        operands.extend(parser.separated(&[","], |parser| argument(parser, Realm::Data))?);
    }
    parser.expect(")")?;
    Ok(parser.builder.compound(Op::BuiltInAtom, &operands))
}

fn argument(parser: &mut DocumentParser, realm: Realm) -> Parsed<Term> {
    let Some(name) = parser.peek(0).strip_prefix('?') else {
        if realm == Realm::Data && !is_literal(parser.peek(0)) {
            return parser.expected("a literal or a variable; a property must be declared to have an individual here");
        }
        return parser.value(realm);
    };
    parser.next();
    let iri = match name {
        "" => parser.name(Kind::Iri)?,
        _ if name.contains(':') => parser.name_at(name, Kind::Iri)?,
        _ => parser.builder.name(Kind::Iri, [VARIABLES, name]),
    };
    Ok(parser.builder.compound(Op::Variable, &[iri]))
}
