//! The orders in which ROBOT writes OBO. Projects keep that file in git, so even the accidental ones matter.

use std::cmp::Ordering;

const HEADER: &str = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef \
    default-namespace namespace-id-rule idspace treat-xrefs-as-equivalent treat-xrefs-as-genus-differentia \
    treat-xrefs-as-relationship treat-xrefs-as-is_a remark import ontology property_value owl-axioms";
const TERM: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref builtin holds_over_chain is_a \
    intersection_of union_of equivalent_to disjoint_from relationship property_value is_obsolete replaced_by consider \
    created_by creation_date";
const TYPEDEF: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref property_value domain range \
    builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_transitive is_functional \
    is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from inverse_of transitive_over \
    equivalent_to_chain disjoint_over relationship is_obsolete replaced_by consider created_by creation_date \
    expand_assertion_to expand_expression_to is_metadata_tag is_class_level";
/// Tags that have no place of their own, and come last.
const OTHERS: &str = "treat-xrefs-as-reverse-genus-differentia treat-xrefs-as-has-subclass is_asymmetric \
    logical-definition-view-relation scope has_synonym_type BROAD NARROW EXACT RELATED";

/// In the order of the file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stanza {
    Header,
    Term,
    Typedef,
}

impl Stanza {
    /// Its tags, in order.
    pub fn tags(self) -> Vec<&'static str> {
        [HEADER, TERM, TYPEDEF][self as usize].split(' ').collect()
    }
}

/// The tag, if OBO has it.
pub fn known_tag(tag: &str) -> Option<&'static str> {
    [TYPEDEF, HEADER, OTHERS].into_iter().flat_map(|tags| tags.split(' ')).find(|&known| known == tag)
}

pub fn ignoring_case(a: &str, b: &str) -> Ordering {
    let common = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b && a.is_ascii()).count();
    a[common..].chars().flat_map(char::to_lowercase).cmp(b[common..].chars().flat_map(char::to_lowercase))
}
