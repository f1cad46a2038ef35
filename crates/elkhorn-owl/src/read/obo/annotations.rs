//! The OBO tags that become annotations.

use elkhorn_model::{Axiom, Kind, Op, Term, ns};

use super::clause::{Clause, Cursor, Qualifiers, Xref};
use super::ids::push_encoded;
use super::stanza::Translator;
use crate::error::quoted;
use crate::read::Annotations;

/// A tag, the IRI of its property, and the label that the OWL API gives that property.
const VOCABULARY: [(&str, &str, &str, &str); 25] = [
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

const BOOLEAN: [&str; 13] = [
    "is_obsolete",
    "is_anonymous",
    "builtin",
    "is_anti_symmetric",
    "is_cyclic",
    "is_reflexive",
    "is_symmetric",
    "is_asymmetric",
    "is_transitive",
    "is_functional",
    "is_inverse_functional",
    "is_metadata_tag",
    "is_class_level",
];

const SCOPES: [&str; 4] = ["BROAD", "EXACT", "NARROW", "RELATED"];

/// Qualifiers that shape an axiom, and so are not its annotations.
const LOGICAL: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_some", "all_only"];

impl Translator<'_> {
    pub fn keeps_all(&self) -> bool {
        self.reading.annotations == Annotations::All
    }

    /// The annotation property of a tag or a qualifier.
    pub fn tag(&mut self, tag: &str) -> Term {
        if let Some(&known) = self.tags.get(tag) {
            return known;
        }
        let terms = self.terms;
        let property =
            |namespace: &str, local: &str| terms.name(Kind::AnnotationProperty, &[namespace, local].concat());
        let (term, label) = match (tag, VOCABULARY.iter().find(|entry| entry.0 == tag)) {
            (_, Some(&(_, namespace, local, label))) => (property(namespace, local), Some(label)),
            ("name", _) => (Term::LABEL, None),
            ("comment" | "remark", _) => (property(ns::RDFS, "comment"), None),
            ("is_obsolete", _) => (property(ns::OWL, "deprecated"), None),
            _ if tag.contains(':') || self.ids.expansion(tag).is_some() => {
                (self.entity(Kind::AnnotationProperty, tag), None)
            }
            _ => {
                let mut local = String::new();
                push_encoded(tag, &mut local);
                (property(ns::OBO_IN_OWL, &local), tag.starts_with("treat-xrefs-as-").then_some(tag))
            }
        };
        self.tags.insert(tag.to_string(), term);
        if self.keeps_all() {
            self.content.axioms.push(Axiom::new(Op::Declaration, &[term]));
        }
        if let Some(label) = label {
            self.assert(Term::LABEL, terms.as_kind(term, Kind::Iri), terms.string(label), &[]);
        }
        term
    }

    pub fn assert(&mut self, property: Term, subject: Term, value: Term, annotations: &[Term]) {
        self.content
            .axioms
            .push(Axiom::new(Op::AnnotationAssertion, &[property, subject, value]).annotated(self.terms, annotations));
    }

    pub fn assert_text(&mut self, tag: &str, subject: Term, text: &str) {
        let property = self.tag(tag);
        self.assert(property, subject, self.terms.string(text), &[]);
    }

    pub fn annotation(&mut self, tag: &str, value: Term) -> Term {
        self.terms.compound(Op::Annotation, &[self.tag(tag), value])
    }

    pub fn qualifier_annotations(&mut self, qualifiers: &Qualifiers) -> Vec<Term> {
        let kept = if self.keeps_all() { &qualifiers[..] } else { &[] };
        let kept = kept.iter().filter(|(key, _)| !LOGICAL.contains(key));
        kept.map(|(key, value)| self.annotation(key, self.terms.string(value))).collect()
    }

    fn xref_annotations(&mut self, (xrefs, modifiers): (Vec<Xref>, Qualifiers)) -> Vec<Term> {
        let mut annotations = self.qualifier_annotations(&modifiers);
        annotations.extend(xrefs.iter().map(|xref| self.annotation("xref", self.terms.string(&xref.id))));
        annotations
    }

    /// The annotations of the qualifiers that end a clause. Text after them is no annotation, and gets a warning.
    fn last_annotations(&mut self, tag: &str, mut cursor: Cursor) -> Vec<Term> {
        let qualifiers = cursor.qualifiers();
        if !cursor.is_done() {
            let rest = quoted(cursor.0.trim_ascii());
            self.content.warnings.push(format!("{rest} at the end of a {tag} clause is not OBO, and is left out"));
        }
        self.qualifier_annotations(&qualifiers)
    }

    fn boolean(&self, value: &str) -> Term {
        self.terms.literal(value, self.terms.name(Kind::Datatype, &[ns::XSD, "boolean"].concat()))
    }

    /// The property and the value of a clause that has no logical meaning, and the annotations on those.
    pub fn annotation_of(&mut self, Clause { tag, rest }: Clause) -> (Term, Term, Vec<Term>) {
        let (terms, mut cursor, mut annotations) = (self.terms, Cursor(rest), Vec::new());
        let old_scope =
            tag.strip_suffix("_synonym").map(str::to_uppercase).filter(|scope| SCOPES.contains(&scope.as_str()));
        let (property, value) = match tag {
            "def" | "expand_expression_to" | "expand_assertion_to" => {
                let text = cursor.quoted().unwrap_or_else(|| cursor.text());
                annotations = self.xref_annotations(cursor.xrefs());
                (self.tag(tag), terms.string(&text))
            }
            _ if tag == "synonym" || old_scope.is_some() => {
                let text = cursor.quoted().unwrap_or_else(|| cursor.text());
                let mut scope = old_scope.unwrap_or("RELATED".into());
                while let Some(word) = cursor.word() {
                    if SCOPES.contains(&&*word) {
                        scope = word.into_owned();
                    } else {
                        let kind = self.relation(Kind::Iri, &word);
                        annotations.push(self.annotation("has_synonym_type", kind));
                    }
                }
                annotations.extend(self.xref_annotations(cursor.xrefs()));
                (self.tag(&scope), terms.string(&text))
            }
            "xref" => {
                let xref = cursor.xref(false);
                let description = xref.as_ref().and_then(|xref| xref.description.as_ref());
                annotations.extend(description.map(|text| self.annotation("name", terms.string(text))));
                (self.tag("xref"), terms.string(&xref.map(|xref| xref.id).unwrap_or_default()))
            }
            "property_value" | "relationship" => {
                let property = self.relation(Kind::AnnotationProperty, &cursor.word().unwrap_or_default());
                let (text, first) = (cursor.quoted(), cursor.word());
                let datatype = if text.is_some() { first.clone() } else { cursor.word() };
                let value = match (text, first, datatype) {
                    (Some(text), _, None) => terms.string(&text),
                    (Some(text), _, Some(datatype)) | (None, Some(text), Some(datatype)) => {
                        terms.literal(&text, self.entity(Kind::Datatype, &datatype))
                    }
                    (None, id, _) if tag == "property_value" => self.relation(Kind::Iri, &id.unwrap_or_default()),
                    (None, id, _) => self.entity(Kind::Iri, &id.unwrap_or_default()),
                };
                (property, value)
            }
            "subset" | "replaced_by" | "consider" => {
                (self.tag(tag), self.entity(Kind::Iri, &cursor.word().unwrap_or_default()))
            }
            _ => match cursor.text() {
                text if BOOLEAN.contains(&tag) && ["true", "false"].contains(&&*text) => {
                    (self.tag(tag), self.boolean(&text))
                }
                text => (self.tag(tag), terms.string(&text)),
            },
        };
        annotations.extend(self.last_annotations(tag, cursor));
        (property, value, annotations)
    }

    /// Asserts a clause that has no logical meaning, if such annotations are kept.
    pub fn annotate(&mut self, subject: Term, clause: Clause) {
        if self.keeps_all() || (clause.tag == "name" && self.reading.annotations == Annotations::Labels) {
            let (property, value, annotations) = self.annotation_of(clause);
            self.assert(property, self.terms.as_kind(subject, Kind::Iri), value, &annotations);
        }
    }

    /// An alternative id is an obsolete entity that was merged into this one.
    pub fn alternative(&mut self, entity: Term, kind: Kind, id: &str) {
        let alternative = self.entity(kind, id);
        self.content.axioms.push(Axiom::new(Op::Declaration, &[alternative]));
        if self.keeps_all() {
            let subject = self.entity(Kind::Iri, id);
            let facts = [
                (self.tag("is_obsolete"), self.boolean("true")),
                (self.entity(Kind::AnnotationProperty, "IAO:0100001"), self.terms.as_kind(entity, Kind::Iri)),
                (self.entity(Kind::AnnotationProperty, "IAO:0000231"), self.entity(Kind::Iri, "IAO:0000227")),
            ];
            facts.into_iter().for_each(|(property, value)| self.assert(property, subject, value, &[]));
        }
    }

    /// `subsetdef` and `synonymtypedef`
    pub fn define_property(&mut self, Clause { tag, rest }: Clause) {
        let mut cursor = Cursor(rest);
        let id = cursor.word().unwrap_or_default();
        let (property, subject) = (self.entity(Kind::AnnotationProperty, &id), self.entity(Kind::Iri, &id));
        let (parent, description) = (self.tag(tag), cursor.quoted().unwrap_or_default());
        self.assert_text(if tag == "subsetdef" { "comment" } else { "name" }, subject, &description);
        if let Some(scope) = cursor.word() {
            let (has_scope, scope) = (self.tag("scope"), self.tag(&scope));
            self.assert(has_scope, subject, self.terms.as_kind(scope, Kind::Iri), &[]);
        }
        let annotations = self.last_annotations(tag, cursor);
        self.content
            .axioms
            .push(Axiom::new(Op::SubAnnotationPropertyOf, &[property, parent]).annotated(self.terms, &annotations));
    }
}
