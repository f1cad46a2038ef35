//! Where the OWL API goes through a Java hash set, its output has the order of that set's buckets.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};

use crate::order::Order;
use crate::xml_names::split_iri;

/// A member of such a set.
pub enum Member<'a> {
    Tag(&'a str),
    Property(&'a Terms, Term),
    Qualifier(&'a str, &'a str),
    /// Its property and its value.
    Annotation(&'a Terms, Term, Term),
    /// A subclass axiom or an annotation assertion.
    Axiom(&'a Terms, &'a Axiom),
}

/// When the OWL API comes to a member of a set of `size`.
pub fn turn(member: Member, size: usize) -> u32 {
    let hash = match member {
        Member::Tag(tag) => string_hash(tag),
        Member::Property(terms, property) => term_hash(terms, property),
        Member::Qualifier(key, value) => mix(1, &[string_hash(key), string_hash(value)]),
        Member::Annotation(terms, property, value) => annotation_hash(terms, property, value),
        Member::Axiom(terms, axiom) => axiom_hash(terms, axiom),
    };
    bucket(hash, size)
}

fn axiom_hash(terms: &Terms, axiom: &Axiom) -> u32 {
    let (hash, annotations) = (|term| term_hash(terms, term), set_hash(terms, axiom.annotations(terms)));
    match (axiom.op, axiom.operands()) {
        (Op::SubClassOf, &[sub, sup]) => mix(2063, &[hash(sub), hash(sup), annotations]),
        (Op::AnnotationAssertion, &[property, subject, value]) => {
            mix(739, &[hash(subject), hash(property), hash(value), annotations])
        }
        _ => 0,
    }
}

/// Java's hash of a string.
fn string_hash(text: &str) -> u32 {
    text.encode_utf16().fold(0, |hash: u32, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

/// The place of a hash in a Java hash set of `size` members.
fn bucket(hash: u32, size: usize) -> u32 {
    let buckets = (size * 4).div_ceil(3).next_power_of_two().max(16) as u32;
    (hash ^ (hash >> 16)) % buckets
}

fn iri_hash(iri: &str) -> u32 {
    let (namespace, local) = split_iri(iri);
    string_hash(namespace).wrapping_add(string_hash(local))
}

/// The OWL API's hash of an annotation. The constants were read off its version 4.5.
fn annotation_hash(terms: &Terms, property: Term, value: Term) -> u32 {
    mix(6311, &[mix(6067, &[iri_hash(terms.text(property))]), term_hash(terms, value)])
}

fn literal_hash(terms: &Terms, text: &str, tag: Term) -> u32 {
    const DATATYPE: u32 = 121_241 + 277 * 37;
    const PLAIN_LITERAL: u32 = -1_063_322_397_i32 as u32;
    let content = match terms.text(tag).strip_prefix(ns::XSD) {
        Some("boolean") => u32::from(text == "true"),
        Some("integer") => text.parse::<i32>().map_or_else(|_| string_hash(text), |number| number as u32),
        _ => string_hash(text),
    };
    let plain = PLAIN_LITERAL.wrapping_add(content << 16);
    match terms.view(tag) {
        _ if tag == Term::XSD_STRING => plain,
        View::Name(Kind::Language, language) => plain.wrapping_mul(37).wrapping_add(string_hash(language)),
        _ => DATATYPE.wrapping_add(iri_hash(terms.text(tag))).wrapping_mul(37).wrapping_add(content << 16),
    }
}

/// The OWL API's hash of a term. Expressions that OBO cannot write need no true one.
fn term_hash(terms: &Terms, term: Term) -> u32 {
    let hash = |term| term_hash(terms, term);
    let cardinality = |seed, operands: &[Term]| {
        let (number, filler) = (terms.text(operands[0]).parse().unwrap_or(0), operands.get(2).unwrap_or(&Term::THING));
        mix(seed, &[hash(operands[1]), number, hash(*filler)])
    };
    match terms.view(term) {
        View::Name(Kind::Class, iri) => mix(2293, &[iri_hash(iri)]),
        View::Name(Kind::ObjectProperty, iri) => mix(4153, &[iri_hash(iri)]),
        View::Name(Kind::DataProperty, iri) => mix(4073, &[iri_hash(iri)]),
        View::Name(Kind::AnnotationProperty, iri) => mix(6067, &[iri_hash(iri)]),
        View::Name(_, iri) => iri_hash(iri),
        View::Literal(text, tag) => literal_hash(terms, text, tag),
        View::Compound(Op::Annotation, pair) => annotation_hash(terms, pair[0], pair[1]),
        View::Compound(Op::ObjectAllValuesFrom, &[role, filler]) => mix(2833, &[hash(role), hash(filler)]),
        View::Compound(Op::ObjectSomeValuesFrom, &[role, filler]) => mix(3517, &[hash(role), hash(filler)]),
        View::Compound(Op::ObjectIntersectionOf, conjuncts) => mix(3083, &[set_hash(terms, conjuncts)]),
        View::Compound(Op::ObjectExactCardinality, operands) => cardinality(3001, operands),
        View::Compound(Op::ObjectMaxCardinality, operands) => cardinality(3187, operands),
        View::Compound(Op::ObjectMinCardinality, operands) => cardinality(3259, operands),
        View::Compound(..) => 0,
    }
}

fn mix(seed: u32, parts: &[u32]) -> u32 {
    parts.iter().fold(seed, |hash, &part| hash.wrapping_mul(31).wrapping_add(part))
}

/// These sets are sorted lists inside, and have the hash of one.
fn set_hash(terms: &Terms, members: &[Term]) -> u32 {
    let mut members = members.to_vec();
    members.sort_unstable_by(|&a, &b| Order::new(terms).terms(a, b));
    let hashes: Vec<u32> = members.iter().map(|&member| term_hash(terms, member)).collect();
    if hashes.is_empty() { 0 } else { mix(1, &hashes) }
}
