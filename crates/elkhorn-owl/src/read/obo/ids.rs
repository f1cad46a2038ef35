//! From OBO ids to IRIs, as the OWL API does it.

use foldhash::{HashMap, HashSet};

use super::clause::{Clause, Cursor};
use crate::Prefixes;
use crate::obo::expand_id;

/// What the rest of the file must know of a relation.
#[derive(Default)]
pub struct Typedef {
    /// The xref that an id without a prefix is short for.
    pub expansion: Option<String>,
    /// The first xref into RO, which names the relation whatever its id is.
    in_relation_ontology: Option<String>,
    pub is_metadata: bool,
    /// Whether its IRI is a metadata tag's, by this typedef or another.
    names_metadata: bool,
    pub is_class_level: bool,
}

#[derive(Default)]
pub struct Ids {
    pub spaces: Prefixes,
    /// The namespace of ids without a prefix.
    pub unprefixed: String,
    pub default_namespace: Option<String>,
    pub typedefs: HashMap<String, Typedef>,
    /// The IRIs of the metadata tags, which a clause may name by any of their ids.
    pub metadata: HashSet<String>,
}

impl Ids {
    pub fn add_typedef(&mut self, clauses: &[Clause]) {
        let cursors = |tag: &'static str| {
            clauses.iter().filter(move |clause| clause.tag == tag).map(|clause| Cursor(clause.rest))
        };
        let is =
            |tag| cursors(tag).any(|mut cursor| cursor.word().is_some_and(|value| value.eq_ignore_ascii_case("true")));
        let Some(id) = cursors("id").find_map(|mut cursor| cursor.word()) else { return };
        let typedef = self.typedefs.entry(id.to_string()).or_default();
        typedef.is_metadata |= is("is_metadata_tag");
        typedef.is_class_level |= is("is_class_level");
        for xref in cursors("xref").filter_map(|mut cursor| cursor.word()) {
            if xref.starts_with("RO:") && typedef.in_relation_ontology.is_none() {
                typedef.in_relation_ontology = Some(xref.to_string());
            }
            let is_core = xref.starts_with("BFO") || xref.starts_with("RO");
            if !id.contains(':') && xref != id && (is_core || typedef.expansion.is_none()) {
                typedef.expansion = Some(xref.into_owned());
            }
        }
    }

    /// For when all typedefs have been added.
    pub fn find_metadata_tags(&mut self) {
        let tags = self.typedefs.iter().filter(|(_, typedef)| typedef.is_metadata);
        self.metadata = tags.map(|(id, _)| self.iri(self.relation(id))).collect();
        let names: HashSet<String> = self.typedefs.keys().filter(|id| self.has_metadata_iri(id)).cloned().collect();
        for (id, typedef) in &mut self.typedefs {
            typedef.names_metadata = names.contains(id);
        }
    }

    /// Asked for each `relationship`, so it makes an IRI only for an id without a typedef.
    pub fn is_metadata(&self, id: &str) -> bool {
        !self.metadata.is_empty()
            && self.typedefs.get(id).map_or_else(|| self.has_metadata_iri(id), |typedef| typedef.names_metadata)
    }

    fn has_metadata_iri(&self, id: &str) -> bool {
        self.metadata.contains(&self.iri(self.relation(id)))
    }

    /// The id that names a relation in OWL.
    pub fn relation<'a>(&'a self, id: &'a str) -> &'a str {
        self.typedefs.get(id).and_then(|typedef| typedef.in_relation_ontology.as_deref()).unwrap_or(id)
    }

    /// The id with a prefix that this one is short for, if any.
    pub fn expansion(&self, id: &str) -> Option<&str> {
        self.typedefs.get(id)?.expansion.as_deref()
    }

    /// The id and the IRI of each relation.
    pub fn shorthands(&self) -> Vec<(String, String)> {
        self.typedefs.keys().map(|id| (id.clone(), self.iri(self.relation(id)))).collect()
    }

    fn iri(&self, id: &str) -> String {
        let mut iri = String::new();
        self.write_iri(id, &mut iri);
        iri
    }

    pub fn write_iri(&self, id: &str, iri: &mut String) {
        iri.clear();
        let id = if id.contains(':') { id } else { self.expansion(id).unwrap_or(id) };
        expand_id(id, &self.spaces, &self.unprefixed, iri);
    }
}
