//! The OBO tags that become annotations.

use std::borrow::Cow;

use elkhorn_model::{Axiom, Kind, Op, Term, ns};

use super::clause::{Clause, Cursor, Qualifiers, Xref};
use super::stanza::Translator;
use crate::error::quoted;
use crate::obo::{LOGICAL_QUALIFIERS, VOCABULARY, push_encoded};
use crate::read::Annotations;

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
        let kept = kept.iter().filter(|(key, _)| !LOGICAL_QUALIFIERS.contains(key));
        kept.map(|(key, value)| self.terms.compound(Op::Annotation, &[self.key(key), self.terms.string(value)]))
            .collect()
    }

    /// The annotation property of a qualifier. The id of a typedef names that relation here as anywhere.
    fn key(&mut self, key: &str) -> Term {
        let is_tag = VOCABULARY.iter().any(|entry| entry.0 == key) || ["name", "comment", "is_obsolete"].contains(&key);
        if self.ids.typedefs.contains_key(key) && !is_tag {
            self.relation(Kind::AnnotationProperty, key)
        } else {
            self.tag(key)
        }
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

    fn sentence<'c>(&mut self, tag: &str, cursor: &mut Cursor<'c>) -> Cow<'c, str> {
        let (text, has_stray_quote) = cursor.sentence();
        if has_stray_quote {
            let warning =
                format!("the {tag} {} has a quotation mark without an escape; it is read as text", quoted(&text));
            self.content.warnings.push(warning);
        }
        text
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
                let text = self.sentence(tag, &mut cursor);
                annotations = self.xref_annotations(cursor.xrefs());
                (self.tag(tag), terms.string(&text))
            }
            _ if tag == "synonym" || old_scope.is_some() => {
                let text = self.sentence(tag, &mut cursor);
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
                if let Some(xref) = xref.as_ref().filter(|xref| xref.was_quoted) {
                    self.content
                        .warnings
                        .push(format!("the xref {} is in quotes; it is read without them", quoted(&xref.id)));
                }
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
        let is_kept = match self.reading.annotations {
            Annotations::None => false,
            Annotations::Labels => clause.tag == "name",
            Annotations::Status => matches!(clause.tag, "name" | "is_obsolete" | "replaced_by"),
            Annotations::All => true,
        };
        if is_kept {
            let (property, value, annotations) = self.annotation_of(clause);
            self.assert(property, self.terms.as_kind(subject, Kind::Iri), value, &annotations);
        }
    }

    /// An alternative id is an obsolete entity that was merged into this one.
    pub fn alternative(&mut self, entity: Term, kind: Kind, id: &str) {
        let alternative = self.entity(kind, id);
        self.content.axioms.push(Axiom::new(Op::Declaration, &[alternative]));
        if self.reading.annotations.keeps(Op::AnnotationAssertion, Term::DEPRECATED) {
            let subject = self.entity(Kind::Iri, id);
            let facts = [
                (self.tag("is_obsolete"), self.boolean("true")),
                (self.entity(Kind::AnnotationProperty, "IAO:0100001"), self.terms.as_kind(entity, Kind::Iri)),
                (self.entity(Kind::AnnotationProperty, "IAO:0000231"), self.entity(Kind::Iri, "IAO:0000227")),
            ];
            for (property, value) in facts {
                if self.reading.annotations.keeps(Op::AnnotationAssertion, property) {
                    self.assert(property, subject, value, &[]);
                }
            }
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
