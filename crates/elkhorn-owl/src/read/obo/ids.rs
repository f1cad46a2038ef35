//! From OBO ids to IRIs, as the OWL API does it.

use elkhorn_model::ns;
use foldhash::{HashMap, HashSet};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::clause::{Clause, Cursor};
use crate::Prefixes;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'*').remove(b'_');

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

    fn iri(&self, id: &str) -> String {
        let mut iri = String::new();
        self.write_iri(id, &mut iri);
        iri
    }

    pub fn write_iri(&self, id: &str, iri: &mut String) {
        iri.clear();
        let id = if id.contains(':') { id } else { self.expansion(id).unwrap_or(id) };
        let (namespace, local) = match id.split_once(':') {
            None => (self.unprefixed.as_str(), id),
            Some(("http" | "https" | "ftp" | "urn" | "file" | "mailto", _)) => return iri.push_str(id),
            Some((space, local)) => match self.spaces.get(space) {
                Some(namespace) => (namespace, local),
                None => {
                    iri.extend([ns::OBO, space, if local.contains('_') { "_#" } else { "_" }]);
                    return iri.extend(utf8_percent_encode(local, ENCODED));
                }
            },
        };
        iri.push_str(namespace.trim_start_matches('\0'));
        push_encoded(local, iri);
    }
}

/// The OWL API encodes punctuation, and loses what is not ASCII. We keep that as it is.
pub fn push_encoded(local: &str, iri: &mut String) {
    for piece in local.split_inclusive(|c: char| !c.is_ascii()) {
        let ascii = piece.trim_end_matches(|c: char| !c.is_ascii());
        iri.extend(utf8_percent_encode(ascii, ENCODED).chain([&piece[ascii.len()..]]));
    }
}
