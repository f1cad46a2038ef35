//! The names that OWL, RDF and XML Schema reserve.

use elkhorn_model::{Kind, Term, Terms, ns};

/// Whether the entity is in one of their namespaces.
pub fn is_built_in(terms: &Terms, entity: Term) -> bool {
    [ns::OWL, ns::RDF, ns::RDFS, ns::XSD].iter().any(|namespace| terms.text(entity).starts_with(namespace))
}

#[inline]
pub fn is_built_in_datatype(iri: &str) -> bool {
    const OTHERS: [(&str, &[&str]); 3] = [
        (ns::RDFS, &["Literal"]),
        (ns::OWL, &["real", "rational"]),
        (ns::RDF, &["PlainLiteral", "XMLLiteral", "langString", "HTML"]),
    ];
    let has = |(namespace, locals): &(&str, &[&str])| {
        iri.strip_prefix(namespace).is_some_and(|local| locals.contains(&local))
    };
    iri.starts_with("http://www.w3.org/") && (iri.starts_with(ns::XSD) || OTHERS.iter().any(has))
}

/// Whether the OWL API writes no declaration for an entity. It does for `xsd:date`, which OWL 2 does not know.
pub(crate) fn needs_no_declaration(terms: &Terms, entity: Term) -> bool {
    const ANNOTATIONS: [(&str, &str); 2] = [
        (ns::RDFS, "label comment seeAlso isDefinedBy"),
        (ns::OWL, "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith"),
    ];
    const DATATYPES: [(&str, &str); 4] = [
        (ns::RDFS, "Literal"),
        (ns::RDF, "PlainLiteral XMLLiteral langString"),
        (ns::OWL, "real rational"),
        (
            ns::XSD,
            "string normalizedString token language Name NCName NMTOKEN decimal integer nonNegativeInteger \
             nonPositiveInteger positiveInteger negativeInteger long int short byte unsignedLong unsignedInt \
             unsignedShort unsignedByte double float boolean hexBinary base64Binary anyURI dateTime dateTimeStamp",
        ),
    ];
    let has = |&(namespace, locals): &(&str, &str)| {
        terms.text(entity).strip_prefix(namespace).is_some_and(|local| locals.split(' ').any(|known| known == local))
    };
    match terms.kind(entity) {
        Some(Kind::AnnotationProperty) => ANNOTATIONS.iter().any(has),
        Some(Kind::Datatype) => DATATYPES.iter().any(has),
        _ => entity.is_built_in(),
    }
}

/// The deepest nesting of expressions that we accept.
pub const MOST_LEVELS: usize = 1000;

/// Stands between the id of an anonymous individual and the number of its document. No syntax has it in an id.
pub(crate) const SCOPE_MARK: char = '\t';

/// The anonymous individual with this id in the document of this number.
pub(crate) fn anonymous(terms: &Terms, id: &str, scope: usize) -> Term {
    match scope {
        0 => terms.name(Kind::Anonymous, id),
        scope => terms.name(Kind::Anonymous, &format!("{id}{SCOPE_MARK}{scope}")),
    }
}
