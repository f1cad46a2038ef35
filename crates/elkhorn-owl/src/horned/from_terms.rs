//! Our axioms as horned-owl's components.

use std::collections::BTreeSet;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use horned_owl::io::{ParserConfiguration, ofn};
use horned_owl::model::{self as horned, AnnotatedComponent, Build, ClassExpression, Component, ForIRI};
use horned_owl::ontology::set::SetOntology;

use crate::write::write_functional;
use crate::{Header, ReadError};

/// Sorted. What a hierarchy is made of is built directly, and all else goes through horned-owl's slower parser.
pub fn components<A: ForIRI>(
    terms: &Terms,
    header: &Header,
    axioms: &[Axiom],
    build: &Build<A>,
) -> Result<Vec<AnnotatedComponent<A>>, ReadError> {
    let (mut components, mut others) = (Vec::new(), Vec::new());
    for axiom in axioms {
        match about_named_classes(terms, axiom, build) {
            Some(component) => components.push(AnnotatedComponent { component, ann: BTreeSet::new() }),
            None => others.push(axiom),
        }
    }
    let failed = |error: &dyn std::fmt::Display| ReadError::new("horned-owl", error);
    let mut text = Vec::new();
    write_functional(&mut text, terms, header, &others).map_err(|error| failed(&error))?;
    let (parsed, _): (SetOntology<A>, _) =
        ofn::reader::read(&mut text.as_slice(), ParserConfiguration::new(build)).map_err(|error| failed(&error))?;
    let is_empty_id = |component: &Component<A>| matches!(component, Component::OntologyID(id) if id.iri.is_none());
    components.extend(parsed.into_iter().filter(|parsed| !is_empty_id(&parsed.component)));
    components.sort_unstable();
    components.dedup();
    Ok(components)
}

fn about_named_classes<A: ForIRI>(terms: &Terms, axiom: &Axiom, build: &Build<A>) -> Option<Component<A>> {
    if axiom.is_annotated() || axiom.operands().iter().any(|&operand| terms.kind(operand) != Some(Kind::Class)) {
        return None;
    }
    let class = |term: Term| ClassExpression::Class(build.class(terms.text(term)));
    match (axiom.op, axiom.operands()) {
        (Op::Declaration, &[only]) => Some(horned::DeclareClass(build.class(terms.text(only))).into()),
        (Op::SubClassOf, &[sub, sup]) => Some(horned::SubClassOf { sub: class(sub), sup: class(sup) }.into()),
        _ => None,
    }
}
