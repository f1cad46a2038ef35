//! The orders in which ROBOT writes OBO. Projects keep that file in git, so even the accidental ones matter: where the
//! OWL API goes through a Java hash set, we give the order of that set's buckets.

use std::cmp::Ordering;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};

const HEADER: &str = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef \
    default-namespace namespace-id-rule idspace treat-xrefs-as-equivalent treat-xrefs-as-genus-differentia \
    treat-xrefs-as-relationship treat-xrefs-as-is_a remark import ontology property_value owl-axioms";
const TERM: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref builtin holds_over_chain is_a \
    intersection_of union_of equivalent_to disjoint_from relationship property_value is_obsolete replaced_by consider \
    created_by creation_date";
const TYPEDEF: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref property_value domain range \
    builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_transitive is_functional \
    is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from inverse_of transitive_over \
    equivalent_to_chain disjoint_over relationship is_obsolete replaced_by consider created_by creation_date \
    expand_assertion_to expand_expression_to is_metadata_tag is_class_level";
/// Tags that have no place of their own, and come last.
const OTHERS: &str = "treat-xrefs-as-reverse-genus-differentia treat-xrefs-as-has-subclass is_asymmetric \
    logical-definition-view-relation scope has_synonym_type BROAD NARROW EXACT RELATED";

/// In the order of the file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stanza {
    Header,
    Term,
    Typedef,
}

impl Stanza {
    /// Its tags, in order.
    pub fn tags(self) -> Vec<&'static str> {
        [HEADER, TERM, TYPEDEF][self as usize].split(' ').collect()
    }
}

/// The tag, if OBO has it.
pub fn known_tag(tag: &str) -> Option<&'static str> {
    [TYPEDEF, HEADER, OTHERS].into_iter().flat_map(|tags| tags.split(' ')).find(|&known| known == tag)
}

/// Java's hash of a string.
pub fn string_hash(text: &str) -> u32 {
    text.encode_utf16().fold(0, |hash: u32, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

/// The place of a hash in a Java hash set of `size` members.
pub fn bucket(hash: u32, size: usize) -> u32 {
    let buckets = (size * 4).div_ceil(3).next_power_of_two().max(16) as u32;
    (hash ^ (hash >> 16)) % buckets
}

/// The OWL API holds an IRI as a namespace and the longest ending that is an XML name.
pub fn split_iri(iri: &str) -> (&str, &str) {
    crate::write::xml::split_name(iri).unwrap_or((iri, ""))
}

fn iri_hash(iri: &str) -> u32 {
    let (namespace, local) = split_iri(iri);
    string_hash(namespace).wrapping_add(string_hash(local))
}

/// The OWL API's hash of an annotation. The constants were read off its version 4.5.
pub fn annotation_hash(terms: &Terms, property: Term, value: Term) -> u32 {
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
    members.sort_unstable_by(|&a, &b| compare(terms, a, b));
    let hashes: Vec<u32> = members.iter().map(|&member| term_hash(terms, member)).collect();
    if hashes.is_empty() { 0 } else { mix(1, &hashes) }
}

/// When the OWL API comes to a subclass axiom or an annotation assertion, in a set of `size` of them.
pub fn turn(terms: &Terms, axiom: &Axiom, size: usize) -> u32 {
    let (hash, annotations) = (|term| term_hash(terms, term), set_hash(terms, axiom.annotations(terms)));
    match (axiom.op, axiom.operands()) {
        (Op::SubClassOf, &[sub, sup]) => bucket(mix(2063, &[hash(sub), hash(sup), annotations]), size),
        (Op::AnnotationAssertion, &[property, subject, value]) => {
            bucket(mix(739, &[hash(subject), hash(property), hash(value), annotations]), size)
        }
        _ => 0,
    }
}

/// The OWL API's order of names, literals and annotations.
pub fn compare(terms: &Terms, a: Term, b: Term) -> Ordering {
    let datatype = |tag| if terms.kind(tag) == Some(Kind::Language) { Term::PLAIN_LITERAL } else { tag };
    match (terms.view(a), terms.view(b)) {
        _ if a == b => Ordering::Equal,
        (View::Name(_, a), View::Name(_, b)) => split_iri(a).cmp(&split_iri(b)),
        (View::Literal(_, a_tag), View::Literal(_, b_tag)) => {
            compare(terms, datatype(a_tag), datatype(b_tag)).then_with(|| terms.compare(a, b))
        }
        (View::Compound(Op::Annotation, a), View::Compound(Op::Annotation, b)) => {
            compare(terms, a[0], b[0]).then_with(|| compare(terms, a[1], b[1]))
        }
        _ => terms.compare(a, b),
    }
}

pub fn ignoring_case(a: &str, b: &str) -> Ordering {
    let common = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b && a.is_ascii()).count();
    a[common..].chars().flat_map(char::to_lowercase).cmp(b[common..].chars().flat_map(char::to_lowercase))
}
