//! Annotations as clauses and qualifiers.

use std::borrow::Cow;

use elkhorn_model::{Axiom, Kind, Term, View, ns};
use smallvec::SmallVec;

use super::clause::{Clause, Qualifier};
use super::document::Document;
use super::order::{Stanza, ignoring_case};
use crate::obo::{LOGICAL_QUALIFIERS, is_word, tag_of_property};
use crate::order::Order;
use crate::vocabulary::is_built_in_datatype;
use crate::write::java::{Member, turn};

type Annotations = SmallVec<[[Term; 2]; 4]>;

fn is_header_date(text: &str) -> bool {
    let fields: Vec<&str> = text.trim().split([':', ' ']).collect();
    fields.len() >= 5 && fields[..5].iter().all(|field| field.parse::<u32>().is_ok())
}

/// `<http://…/X>` becomes `X`.
fn without_namespaces(expression: &str) -> String {
    let (mut text, mut rest) = (String::new(), expression);
    while let Some((before, after)) = rest.split_once('<') {
        match after.split_once('>').filter(|(iri, _)| iri.trim_start().starts_with("http")) {
            Some((iri, after)) => {
                text.extend([before, iri.rsplit('/').next().unwrap_or(iri)]);
                rest = after;
            }
            None => {
                text.extend([before, "<"]);
                rest = after;
            }
        }
    }
    text + rest
}

impl<'a> Document<'a> {
    pub fn key(&'a self, property: Term) -> &'a str {
        self.ids.properties.get(&property).map_or("", |known| &known.key)
    }

    /// The text of a literal, or the id of an IRI.
    pub fn value(&self, value: Term) -> Cow<'a, str> {
        match self.terms.view(value) {
            View::Name(Kind::Iri, iri) => self.ids.of_iri(iri),
            View::Literal(digit @ ("0" | "1"), tag)
                if self.terms.text(tag).strip_prefix(ns::XSD) == Some("boolean") =>
            {
                if digit == "1" { "true" } else { "false" }.into()
            }
            _ => self.terms.text(value).into(),
        }
    }

    /// The properties and values of some annotations, as the OWL API sorts them.
    fn sorted(&self, annotations: &[Term]) -> Annotations {
        let mut sorted: SmallVec<[Term; 4]> = annotations.into();
        sorted.sort_unstable_by(|&a, &b| Order::new(self.terms).terms(a, b));
        let pair = |annotation| match self.terms.view(annotation) {
            View::Compound(_, &[property, value, ..]) => Some([property, value]),
            _ => None,
        };
        sorted.into_iter().filter_map(pair).collect()
    }

    fn to_qualifiers(&'a self, annotations: Annotations) -> impl Iterator<Item = Qualifier<'a>> {
        let qualifiers = annotations.into_iter().map(|[property, value]| (self.key(property), self.value(value)));
        qualifiers.filter(|(key, _)| !LOGICAL_QUALIFIERS.contains(key))
    }

    pub fn qualifiers(&'a self, annotations: &[Term]) -> impl Iterator<Item = Qualifier<'a>> + use<'a> {
        self.to_qualifiers(self.sorted(annotations))
    }

    /// `Err` if OBO has no clause for it, and `Ok(None)` if it needs none.
    pub fn annotation(
        &'a self,
        stanza: Stanza,
        [property, value]: [Term; 2],
        on_it: &[Term],
    ) -> Result<Option<Clause<'a>>, ()> {
        let Some(mut tag) = self.ids.properties.get(&property).and_then(|known| known.tag) else {
            return self.property_value(stanza, property, value, on_it);
        };
        let mut clause = Clause::new(tag, [self.value(value)]);
        let text = &mut clause.values[0];
        if text.trim().is_empty() || self.terms.kind(value) == Some(Kind::Anonymous) || is_logical(tag, text) {
            return Err(());
        }
        let mut annotations = self.sorted(on_it);
        let (count, mut take) = (annotations.len(), |key: &str| {
            let taken: SmallVec<[Term; 4]> =
                annotations.iter().filter(|a| self.key(a[0]) == key).map(|a| a[1]).collect();
            annotations.retain(|annotation| self.key(annotation[0]) != key);
            taken
        });
        match tag {
            "id" | "format-version" => return Ok(None),
            "is_obsolete" if text != "true" => return Ok(None),
            "namespace" if Some(&**text) == self.default_namespace => return Ok(None),
            "date" if stanza == Stanza::Header && !is_header_date(text) => return Err(()),
            "comment" if stanza == Stanza::Header => tag = "remark",
            "expand_expression_to" => *text = without_namespaces(text).into(),
            "xref" => {
                if text.trim().len() < text.len() {
                    *text = text.trim().to_string().into();
                }
                let description = take("name").last().map(|&name| self.terms.text(name).trim());
                clause.values.extend(description.filter(|text| !text.is_empty()).map(Cow::from));
            }
            "def" | "synonym" | "EXACT" | "NARROW" | "BROAD" | "RELATED" => {
                clause.xrefs = take("xref").into_iter().map(|xref| self.terms.text(xref)).collect();
                clause.xrefs.sort_by(|a, b| ignoring_case(a, b));
                if tag.starts_with(char::is_uppercase) {
                    clause.values.push(std::mem::replace(&mut tag, "synonym").into());
                    match take("has_synonym_type").last().map(|&kind| self.value(kind)) {
                        Some(kind) if !is_word(&kind) => _ = self.lost_synonym_types.lock().insert(kind.into()),
                        kind => clause.values.extend(kind),
                    }
                }
            }
            _ => {}
        }
        if annotations.len() > 1 {
            annotations
                .sort_by_key(|&[property, value]| turn(Member::Annotation(self.terms, property, value), count + 1));
        }
        Ok(Some(Clause { tag, qualifiers: self.to_qualifiers(annotations).collect(), ..clause }))
    }

    fn property_value(
        &'a self,
        stanza: Stanza,
        property: Term,
        value: Term,
        on_it: &[Term],
    ) -> Result<Option<Clause<'a>>, ()> {
        if self.key(property) == "shorthand" {
            return Ok(None);
        }
        let mut clause = Clause::new("property_value", [self.ids.of(property), self.value(value)]);
        match self.terms.view(value) {
            View::Name(Kind::Iri, _) if stanza == Stanza::Term && self.is_metadata_tag(property) => {
                (clause.tag, clause.names) = ("relationship", [property, value].into());
            }
            View::Name(Kind::Iri, _) => {}
            View::Literal(_, tag) => {
                let datatype = self.terms.text(tag);
                clause.values.push(match datatype.strip_prefix(ns::XSD) {
                    _ if self.terms.kind(tag) == Some(Kind::Language) => "xsd:string".into(),
                    Some("date" | "time" | "duration" | "gYear" | "gYearMonth" | "gMonth" | "gMonthDay" | "gDay") => {
                        return Err(());
                    }
                    Some(local) => format!("xsd:{local}").into(),
                    None if is_built_in_datatype(datatype) => datatype.into(),
                    None => return Err(()),
                });
            }
            _ => return Err(()),
        }
        clause.qualifiers.extend(self.qualifiers(on_it));
        Ok(Some(clause))
    }

    /// `subsetdef` or `synonymtypedef`, for the axiom that puts a property under the one of that tag.
    pub fn definition_of_property(&'a self, axiom: &Axiom) -> Option<Clause<'a>> {
        let [property, parent] = [0, 1].map(|at| axiom.operands()[at]);
        let (tag, text) = match self.key(parent) {
            "subsetdef" => ("subsetdef", "comment"),
            "synonymtypedef" => ("synonymtypedef", "name"),
            _ => return None,
        };
        let text = self.value_of(property, text).map_or("", |text| self.terms.text(text));
        let mut clause = Clause::new(tag, [self.ids.of(property), text.into()]);
        if let Some(scope) = self.value_of(property, "scope").filter(|_| tag == "synonymtypedef") {
            clause.values.extend(tag_of_property(self.terms.text(scope)).map(Cow::from));
        }
        clause.qualifiers.extend(self.qualifiers(axiom.annotations(self.terms)));
        Some(clause)
    }
}

/// Whether an annotation under this tag would be read back as logic.
fn is_logical(tag: &str, text: &str) -> bool {
    let is_characteristic = matches!(
        tag,
        "is_transitive" | "is_symmetric" | "is_asymmetric" | "is_reflexive" | "is_functional" | "is_inverse_functional"
    );
    (is_characteristic && text == "true")
        || matches!(tag, "is_a" | "relationship" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from")
}
