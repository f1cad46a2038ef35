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
