//! What annotations say of an entity: its synonyms and its definition, and whether it is still in use.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns, reach};
use elkhorn_owl::text::Unknown;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::Ontology;

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

type Property = (&'static str, &'static str);

const SYNONYMS: [(Property, &str); 8] = [
    ((ns::OBO_IN_OWL, "hasExactSynonym"), "exact"),
    ((SKOS, "prefLabel"), "exact"),
    ((SKOS, "altLabel"), "exact"),
    ((ns::OBO, "IAO_0000118"), "exact"),
    ((ns::OBO_IN_OWL, "hasNarrowSynonym"), "narrow"),
    ((ns::OBO_IN_OWL, "hasBroadSynonym"), "broad"),
    ((ns::OBO_IN_OWL, "hasRelatedSynonym"), "related"),
    ((ns::OBO_IN_OWL, "hasSynonym"), "related"),
];
const DEFINITIONS: [Property; 2] = [(ns::OBO, "IAO_0000115"), (SKOS, "definition")];

const REPLACED_BY: Property = (ns::OBO, "IAO_0100001");
const ALTERNATIVE_ID: Property = (ns::OBO_IN_OWL, "hasAlternativeId");

/// An annotation of an entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Annotation<'o> {
    /// The IRI of the annotation property.
    pub property: &'o str,
    /// An IRI, or the text of a literal.
    pub value: &'o str,
    /// For a literal, the IRI of its datatype, or its language.
    pub literal_tag: Option<&'o str>,
}

impl Annotation<'_> {
    fn is(&self, (namespace, local): Property) -> bool {
        self.property.strip_prefix(namespace) == Some(local)
    }
}

/// Another name of an entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Synonym<'o> {
    /// The name.
    pub text: &'o str,
    /// `exact`, `narrow`, `broad` or `related`.
    pub scope: &'static str,
}

#[derive(Default)]
pub(super) struct Annotated {
    /// By subject, the properties and their values.
    values: HashMap<Term, Vec<(Term, Term)>>,
    /// The IRIs that are deprecated.
    obsolete: HashSet<Term>,
    /// By each id that was merged into another, the IRI of that.
    merged: HashMap<Term, Term>,
}

fn is_deprecation(terms: &Terms, axiom: &Axiom) -> bool {
    matches!((axiom.op, axiom.operands()), (Op::AnnotationAssertion, &[Term::DEPRECATED, _, value]) if matches!(terms.text(value), "true" | "1"))
}

impl Ontology {
    fn annotated(&self) -> &Annotated {
        let (axioms, terms) = (&self.owl().axioms, self.terms());
        self.state.annotated.get_or_init(|| {
            let alternative = terms.name(Kind::AnnotationProperty, &[ALTERNATIVE_ID.0, ALTERNATIVE_ID.1].concat());
            let mut annotated = Annotated::default();
            for axiom in axioms {
                let (Op::AnnotationAssertion, &[property, subject, value]) = (axiom.op, axiom.operands()) else {
                    continue;
                };
                annotated.values.entry(subject).or_default().push((property, value));
                if is_deprecation(terms, axiom) {
                    annotated.obsolete.insert(subject);
                }
                if property == alternative {
                    let term = annotated.merged.entry(terms.string(terms.text(value))).or_insert(subject);
                    *term = std::cmp::min_by_key(*term, subject, |&iri| terms.text(iri));
                }
            }
            annotated
        })
    }

    /// Whether any entity has an annotation besides its labels.
    pub fn has_descriptions(&self) -> bool {
        self.owl().axioms.iter().any(|axiom| axiom.op == Op::AnnotationAssertion && axiom.operands()[0] != Term::LABEL)
    }

    /// Sorted.
    pub fn annotations(&self, iri: &str) -> Vec<Annotation<'_>> {
        let terms = self.terms();
        let annotation = |&(property, value): &(Term, Term)| Annotation {
            property: terms.text(property),
            value: terms.text(value),
            literal_tag: if let View::Literal(_, tag) = terms.view(value) { Some(terms.text(tag)) } else { None },
        };
        let values = self.annotated().values.get(&terms.name(Kind::Iri, iri));
        let mut annotations: Vec<Annotation> = values.into_iter().flatten().map(annotation).collect();
        annotations.sort_unstable();
        annotations.dedup();
        annotations
    }

    /// Sorted, and without the label.
    pub fn synonyms(&self, iri: &str) -> Vec<Synonym<'_>> {
        let (label, mut synonyms) = (self.label(iri), Vec::new());
        for annotation in self.annotations(iri).into_iter().filter(|annotation| Some(annotation.value) != label) {
            let scope = SYNONYMS.iter().find(|(property, _)| annotation.is(*property));
            synonyms.extend(scope.map(|&(_, scope)| Synonym { text: annotation.value, scope }));
        }
        synonyms.sort_unstable();
        synonyms.dedup();
        synonyms
    }

    /// Of several, the one that fits the language of the labels best.
    pub fn definition(&self, iri: &str) -> Option<&str> {
        let all = self.annotations(iri).into_iter().filter(|one| DEFINITIONS.iter().any(|&property| one.is(property)));
        let rank = |one: &Annotation| self.language.rank(one.literal_tag.filter(|tag| !tag.contains(':')));
        all.min_by_key(|one| rank(one).unwrap_or(u8::MAX)).map(|one| one.value)
    }

    pub fn is_obsolete(&self, iri: &str) -> bool {
        self.annotated().obsolete.contains(&self.terms().name(Kind::Iri, iri))
    }

    /// The IRIs of all obsolete entities, in no order. This builds no look-up.
    pub fn obsolete(&self) -> Vec<&str> {
        let axioms = self.owl().axioms.par_iter().filter(|axiom| is_deprecation(self.terms(), axiom));
        axioms.map(|axiom| self.terms().text(axiom.operands()[1])).collect()
    }

    /// The ids that were merged into this entity.
    pub fn merged_ids(&self, iri: &str) -> Vec<&str> {
        self.annotations(iri).iter().filter(|one| one.is(ALTERNATIVE_ID)).map(|one| one.value).collect()
    }

    /// The IRI of the entity that an id was merged into. The id need not be an entity itself.
    pub fn merged_into(&self, id: &str) -> Option<&str> {
        let terms = self.terms();
        let find = |id: &str| self.annotated().merged.get(&terms.string(id));
        find(id).or_else(|| find(&self.curie(id))).map(|&iri| terms.text(iri))
    }

    /// Sorted. One that is given as an id which the ontology does not know stays that id.
    pub fn replacements(&self, iri: &str) -> Vec<&str> {
        let stated = self.annotations(iri).into_iter().filter(|one| one.is(REPLACED_BY));
        let iris = stated.map(|one| match self.names().find(&Self::NAMED_KINDS, one.value.trim(), Unknown::Refuse) {
            Ok(Some(entity)) if one.literal_tag.is_some() => self.terms().text(entity),
            _ => one.value,
        });
        let mut all: Vec<&str> = iris.chain(self.merged_into(iri)).filter(|&other| other != iri).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The IRI of the term that stands for a name today. `None` if that is unknown, or obsolete without one successor.
    pub fn current(&self, name: &str) -> crate::Result<Option<&str>> {
        let Some(start) = self.find(name)?.or_else(|| self.merged_into(name)) else { return Ok(None) };
        let is_gone = |iri| self.is_obsolete(iri) || (self.merged_into(iri).is_some() && self.label(iri).is_none());
        let successor =
            |iri| Some(self.replacements(iri)).filter(|all| is_gone(iri) && all.len() == 1).unwrap_or_default();
        Ok(reach([start], successor).pop().filter(|&last| !is_gone(last)))
    }
}
