//! Names and axioms as people read them.

use elkhorn_model::{Axiom, Term, ns};
use elkhorn_owl::text::Manchester;
use elkhorn_owl::write::clean_iri;

use super::Ontology;
use crate::escape::{markdown, one_line};

impl Ontology {
    /// An IRI in angle brackets, and its label if it has one, on one line.
    pub fn describe(&self, iri: &str) -> String {
        match self.label(iri) {
            Some(label) => format!("<{}> {}", clean_iri(iri), one_line(label)),
            None => format!("<{}>", clean_iri(iri)),
        }
    }

    /// The label, or else the local name.
    pub(crate) fn short_name(&self, entity: Term) -> &str {
        Manchester::name(self.terms(), self.labels(), entity)
    }

    /// Manchester syntax with labels, as `entails` and `explain` take it.
    pub(crate) fn plain_text(&self, axiom: &Axiom) -> String {
        let entity = |_: &str, name: &str| {
            if name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) {
                name.into()
            } else {
                format!("'{}'", one_line(name).replace('\\', "\\\\").replace('\'', "\\'"))
            }
        };
        Manchester { terms: self.terms(), labels: self.labels(), entity: &entity, literal: &one_line }.axiom(axiom)
    }

    pub(crate) fn markdown_text(&self, axiom: &Axiom) -> String {
        let entity = &markdown_entity;
        Manchester { terms: self.terms(), labels: self.labels(), entity, literal: &markdown }.axiom(axiom)
    }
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
