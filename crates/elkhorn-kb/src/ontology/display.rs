//! Names and axioms as people read them.

use elkhorn_model::{Axiom, Term};
use elkhorn_owl::text::Manchester;
use elkhorn_owl::write::clean_iri;

use super::Ontology;

impl Ontology {
    pub fn describe(&self, iri: &str) -> String {
        match self.label(iri) {
            Some(label) => format!("<{}> {}", clean_iri(iri), one_line(label)),
            None => format!("<{}>", clean_iri(iri)),
        }
    }

    pub fn curie(&self, iri: &str) -> String {
        self.names().curie(iri)
    }

    /// The label, or else the local name.
    pub fn short_name(&self, entity: Term) -> &str {
        Manchester::name(self.terms(), self.labels(), entity)
    }

    /// Manchester syntax with labels, as `entails` and `explain` take it.
    pub fn plain_text(&self, axiom: &Axiom) -> String {
        self.dressed_text(axiom, &|_, name| name)
    }

    /// The same with each entity as `dress` gives it, from its IRI and its quoted name.
    pub fn dressed_text(&self, axiom: &Axiom, dress: &dyn Fn(&str, String) -> String) -> String {
        let entity = |iri: &str, name: &str| {
            if name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) {
                dress(iri, name.into())
            } else {
                dress(iri, format!("'{}'", one_line(name).replace('\\', "\\\\").replace('\'', "\\'")))
            }
        };
        Manchester { terms: self.terms(), labels: self.labels(), entity: &entity, literal: &one_line }.axiom(axiom)
    }
}

/// Without line breaks and the characters that steer a terminal.
pub fn one_line(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c }).collect()
}
