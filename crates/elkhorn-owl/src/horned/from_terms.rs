//! Our axioms as horned-owl's components.

use std::collections::BTreeSet;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use horned_owl::io::{ParserConfiguration, ofn};
use horned_owl::model::{self as horned, AnnotatedComponent, Build, ClassExpression, Component, ForIRI};
use horned_owl::ontology::set::SetOntology;

use crate::spelling::{Functional, clean_iri};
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
    let text = document(terms, header, &others);
    let (parsed, _): (SetOntology<A>, _) =
        ofn::reader::read(&mut text.as_bytes(), ParserConfiguration::new(build)).map_err(|error| failed(&error))?;
    let is_empty_id = |component: &Component<A>| matches!(component, Component::OntologyID(id) if id.iri.is_none());
    components.extend(parsed.into_iter().filter(|parsed| !is_empty_id(&parsed.component)));
    components.sort_unstable();
    components.dedup();
    Ok(components)
}

/// Just these axioms, each as it is. A file would get declarations, and the OWL API's changes.
fn document(terms: &Terms, header: &Header, axioms: &[&Axiom]) -> String {
    let prefixes = crate::Prefixes::none();
    let writer = Functional::new(terms, &prefixes);
    let names = header.iri.iter().flat_map(|iri| [iri].into_iter().chain(&header.version));
    let mut lines: Vec<String> = names.map(|iri| format!("<{}>", clean_iri(iri))).collect();
    lines.extend(header.imports.iter().map(|iri| format!("Import(<{}>)", clean_iri(iri))));
    lines.extend(header.annotations.iter().map(|&annotation| writer.term_text(annotation)));
    lines.extend(axioms.iter().map(|axiom| writer.axiom_text(axiom)));
    format!("Ontology({})", lines.join("\n"))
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
