//! Names and axioms in Markdown and text.

use elkhorn_kb::Ontology;
use elkhorn_model::{Axiom, ns};
use elkhorn_owl::text::Manchester;
use elkhorn_owl::write::clean_iri;

use crate::escape::markdown;

pub fn markdown_text(ontology: &Ontology, axiom: &Axiom) -> String {
    Manchester { terms: ontology.terms(), labels: ontology.labels(), entity: &markdown_entity, literal: &markdown }
        .axiom(axiom)
}

/// The OBO id, or else the end of the IRI.
pub(crate) fn short_id(iri: &str) -> String {
    let name = iri.rsplit(['/', '#']).next().filter(|name| !name.is_empty()).unwrap_or(iri);
    if iri.strip_prefix(ns::OBO) == Some(name) { name.replacen('_', ":", 1) } else { name.into() }
}

/// Only web addresses become links: another scheme could run code in a viewer.
pub(crate) fn markdown_entity(iri: &str, name: &str) -> String {
    if iri.starts_with("http://") || iri.starts_with("https://") {
        format!("[{}]({})", markdown(name), clean_iri(iri).replace('(', "%28").replace(')', "%29"))
    } else {
        format!("*{}*", markdown(name.trim()))
    }
}
