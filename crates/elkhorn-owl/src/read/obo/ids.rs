//! From OBO ids to IRIs, as the OWL API does it.

use elkhorn_model::ns;
use foldhash::HashMap;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::clause::{Clause, Cursor};
use crate::Prefixes;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'*').remove(b'_');

/// What the rest of the file must know of a relation.
#[derive(Default)]
pub struct Typedef {
    /// The xref that stands in for its id.
    pub alias: Option<String>,
    pub is_metadata: bool,
    pub is_class_level: bool,
}

#[derive(Default)]
pub struct Ids {
    pub spaces: Prefixes,
    /// The namespace of ids without a prefix.
    pub unprefixed: String,
    pub default_namespace: Option<String>,
    pub typedefs: HashMap<String, Typedef>,
}

impl Ids {
    pub fn add_typedef(&mut self, clauses: &[Clause]) {
        let values = |tag: &'static str| {
            clauses.iter().filter(move |clause| clause.tag == tag).filter_map(|clause| Cursor(clause.rest).word())
        };
        let Some(id) = values("id").next() else { return };
        let typedef = self.typedefs.entry(id.to_string()).or_default();
        typedef.is_metadata |= values("is_metadata_tag").any(|value| value == "true");
        typedef.is_class_level |= values("is_class_level").any(|value| value == "true");
        for xref in values("xref") {
            let is_core = xref.starts_with("BFO") || xref.starts_with("RO");
            if is_core || (typedef.alias.is_none() && !id.contains(':')) {
                typedef.alias = Some(xref.into_owned());
            }
        }
    }

    /// The id that names a relation in OWL.
    pub fn relation<'a>(&'a self, id: &'a str) -> &'a str {
        self.typedefs.get(id).and_then(|typedef| typedef.alias.as_deref()).unwrap_or(id)
    }

    pub fn write_iri(&self, id: &str, iri: &mut String) {
        iri.clear();
        let id = if id.contains(':') { id } else { self.relation(id) };
        match id.split_once(':') {
            None => iri.extend([&self.unprefixed, id]),
            Some(("http" | "https" | "ftp" | "urn" | "file" | "mailto", _)) => iri.push_str(id),
            Some((space, local)) => match self.spaces.get(space) {
                Some(namespace) => iri.extend([namespace, local]),
                None => {
                    iri.extend([ns::OBO, space, if local.contains('_') { "_#" } else { "_" }]);
                    iri.extend(utf8_percent_encode(local, ENCODED));
                }
            },
        }
    }
}
