//! What the reader and the writer of OBO must agree on: the properties of tags, and the IRIs of ids.

use elkhorn_model::ns;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::Prefixes;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'*').remove(b'_');

/// Qualifiers that shape an axiom, and so are not its annotations.
pub const LOGICAL_QUALIFIERS: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_some", "all_only"];

/// A tag, the IRI of its property, and the label that the OWL API gives that property.
pub const VOCABULARY: [(&str, &str, &str, &str); 25] = [
    ("def", ns::OBO, "IAO_0000115", "definition"),
    ("expand_expression_to", ns::OBO, "IAO_0000424", "expand expression to"),
    ("expand_assertion_to", ns::OBO, "IAO_0000425", "expand assertion to"),
    ("is_anti_symmetric", ns::OBO, "IAO_0000427", "antisymmetric property"),
    ("replaced_by", ns::OBO, "IAO_0100001", "term replaced by"),
    ("subsetdef", ns::OBO_IN_OWL, "SubsetProperty", "subset_property"),
    ("synonymtypedef", ns::OBO_IN_OWL, "SynonymTypeProperty", "synonym_type_property"),
    ("consider", ns::OBO_IN_OWL, "consider", "consider"),
    ("created_by", ns::OBO_IN_OWL, "created_by", "created by"),
    ("creation_date", ns::OBO_IN_OWL, "creation_date", "creation date"),
    ("alt_id", ns::OBO_IN_OWL, "hasAlternativeId", "has_alternative_id"),
    ("BROAD", ns::OBO_IN_OWL, "hasBroadSynonym", "has_broad_synonym"),
    ("EXACT", ns::OBO_IN_OWL, "hasExactSynonym", "has_exact_synonym"),
    ("NARROW", ns::OBO_IN_OWL, "hasNarrowSynonym", "has_narrow_synonym"),
    ("RELATED", ns::OBO_IN_OWL, "hasRelatedSynonym", "has_related_synonym"),
    ("xref", ns::OBO_IN_OWL, "hasDbXref", "database_cross_reference"),
    ("format-version", ns::OBO_IN_OWL, "hasOBOFormatVersion", "has_obo_format_version"),
    ("namespace", ns::OBO_IN_OWL, "hasOBONamespace", "has_obo_namespace"),
    ("scope", ns::OBO_IN_OWL, "hasScope", "has_scope"),
    ("has_synonym_type", ns::OBO_IN_OWL, "hasSynonymType", "has_synonym_type"),
    ("id", ns::OBO_IN_OWL, "id", "id"),
    ("subset", ns::OBO_IN_OWL, "inSubset", "in_subset"),
    ("shorthand", ns::OBO_IN_OWL, "shorthand", "shorthand"),
    ("namespace-id-rule", ns::OBO_IN_OWL, "NamespaceIdRule", "namespace-id-rule"),
    (VIEW_RELATION, ns::OBO_IN_OWL, VIEW_RELATION, VIEW_RELATION),
];

pub const VIEW_RELATION: &str = "logical-definition-view-relation";

/// The tag or the key of a qualifier that stands for a property, if it has one.
pub fn tag_of_property(iri: &str) -> Option<&str> {
    const OTHERS: [(&str, &str, &str); 6] = [
        ("name", ns::RDFS, "label"),
        ("comment", ns::RDFS, "comment"),
        ("is_obsolete", ns::OWL, "deprecated"),
        ("xref", ns::OBO, "IAO_xref"),
        ("id", ns::OBO, "IAO_id"),
        ("namespace", ns::OBO, "IAO_namespace"),
    ];
    let mut all = VOCABULARY.iter().map(|&(tag, namespace, local, _)| (tag, namespace, local)).chain(OTHERS);
    let known = all.find(|&(_, namespace, local)| iri.strip_prefix(namespace) == Some(local));
    known.map(|(tag, ..)| tag).or(iri.strip_prefix(ns::OBO_IN_OWL))
}

/// Whether a reader would take all of this text for one id.
pub fn is_word(text: &str) -> bool {
    !text.is_empty() && !text.starts_with('[') && !crate::has_byte(text, |byte| byte <= b' ')
}

/// The namespace of ids without a prefix, by the value of the tag `ontology`.
pub fn unprefixed_namespace(ontology: &str) -> String {
    format!("{}{ontology}#", ns::OBO)
}

/// Appends the IRI of an id.
pub fn expand_id(id: &str, spaces: &Prefixes, unprefixed: &str, iri: &mut String) {
    let (namespace, local) = match id.split_once(':') {
        None => (unprefixed, id),
        Some(("http" | "https" | "ftp" | "urn" | "file" | "mailto", _)) => return iri.push_str(id),
        Some((space, local)) => match spaces.get(space) {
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

/// The OWL API encodes punctuation, and loses what is not ASCII. We keep that as it is.
pub fn push_encoded(local: &str, iri: &mut String) {
    for piece in local.split_inclusive(|c: char| !c.is_ascii()) {
        let ascii = piece.trim_end_matches(|c: char| !c.is_ascii());
        iri.extend(utf8_percent_encode(ascii, ENCODED).chain([&piece[ascii.len()..]]));
    }
}
