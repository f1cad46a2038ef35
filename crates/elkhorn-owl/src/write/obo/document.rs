//! An ontology, arranged for writing its stanzas.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::OnceLock;

use elkhorn_model::{Axiom, Kind, Op, Table, Term, Terms, ns};
use foldhash::{HashMap, HashSet};
use parking_lot::Mutex;
use rayon::prelude::*;

use super::ids::{Ids, ontology_id};
use super::order::Stanza;
use super::owner::owner;
use crate::Header;
use crate::obo::is_word;
use crate::write::java::{Member, turn};

use crate::language::is_foreign;
use crate::obo::tag_of_property;
use crate::write::losses::{Loss, Losses};

const BATCH: usize = 4096;

pub struct Document<'a> {
    pub terms: &'a Terms,
    pub ids: Ids<'a>,
    pub default_namespace: Option<&'a str>,
    axioms: &'a [Axiom],
    /// The positions of the annotation assertions by subject, and of the logical axioms by owner.
    by_term: Table<u32>,
    /// The IRI that annotations know each entity by.
    subjects: HashMap<Term, Term>,
    /// The number of different ones.
    subclass_axioms: OnceLock<usize>,
    pub lost_synonym_types: Mutex<BTreeSet<String>>,
}

/// Why there is a stanza of some id.
pub enum Source<'a> {
    /// An entity that is declared and annotated.
    Described(Term),
    /// An entity that owns logical axioms.
    Owner(Term),
    /// The id of an obsolete entity that was merged into this one.
    Alternative(Cow<'a, str>),
}

pub struct Entry<'a> {
    pub stanza: Stanza,
    pub id: Cow<'a, str>,
    pub source: Source<'a>,
}

impl<'a> Document<'a> {
    /// With `exact_ids`, an IRI whose id would not lead back to it is written in full.
    pub fn new(terms: &'a Terms, header: &'a Header, axioms: &'a [Axiom], exact_ids: bool) -> Document<'a> {
        let signature: Vec<Term> = crate::write::contents::signature(terms, header, axioms);
        let subjects = signature.par_iter().map(|&entity| (entity, terms.as_kind(entity, Kind::Iri))).collect();
        let starts: Vec<usize> = (0..axioms.len()).step_by(BATCH).collect();
        let by_term = Table::group(terms.bound(), &starts, |&start, out| {
            for (at, axiom) in (start as u32..).zip(axioms[start..].iter().take(BATCH)) {
                let key =
                    if axiom.op == Op::AnnotationAssertion { Some(axiom.operands()[1]) } else { owner(terms, axiom) };
                if let Some(key) = key {
                    out.add(key.0, at);
                }
            }
        });
        let mut document = Document {
            terms,
            ids: Ids::new(terms, header),
            default_namespace: None,
            axioms,
            by_term,
            subjects,
            subclass_axioms: OnceLock::new(),
            lost_synonym_types: Mutex::default(),
        };
        let of_kind = |kind| signature.iter().copied().filter(move |&entity| terms.kind(entity) == Some(kind));
        for property in of_kind(Kind::AnnotationProperty) {
            document.ids.add_property(property);
        }
        for property in of_kind(Kind::AnnotationProperty).chain(of_kind(Kind::ObjectProperty)) {
            if let Some(shorthand) = document
                .value_of(property, "shorthand")
                .filter(|&text| terms.kind(text).is_none() && is_word(terms.text(text)))
            {
                document.ids.shorthands.insert(terms.text(property), terms.text(shorthand));
            }
        }
        for kind in [Kind::Class, Kind::ObjectProperty] {
            let in_full = document.ambiguous(of_kind(kind).collect(), exact_ids);
            document.ids.in_full.extend(in_full);
        }
        let annotations =
            header.annotations.iter().filter_map(|&annotation| terms.operands_of(annotation, Op::Annotation));
        let namespaces =
            annotations.filter(|pair| terms.text(pair[0]).strip_prefix(ns::OBO_IN_OWL) == Some("default-namespace"));
        document.default_namespace = namespaces.map(|pair| terms.text(pair[1])).min();
        document
    }

    /// The IRIs among these entities that share an id, which would make one entity of two.
    fn ambiguous(&self, entities: Vec<Term>, exact_ids: bool) -> Vec<&'a str> {
        let iris =
            entities.into_par_iter().filter(|&entity| entity > Term::BOTTOM_DATA_PROPERTY).map(|e| self.terms.text(e));
        if exact_ids {
            return iris.filter(|iri| !self.ids.reads_back(iri)).collect();
        }
        let mut named: Vec<(Cow<str>, &str)> = iris.map(|iri| (self.ids.of_iri(iri), iri)).collect();
        named.par_sort_unstable();
        named.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1).flatten().map(|&(_, iri)| iri).collect()
    }

    /// An annotation needs a stanza to stand in, and keeps no language there. `owl-axioms` holds the other axioms.
    fn losses(&self) -> Losses {
        let (terms, mut described, mut in_header) = (self.terms, HashSet::default(), HashSet::default());
        for axiom in self.axioms {
            match (axiom.op, axiom.operands()) {
                (Op::Declaration, &[entity]) if self.stanza_of(entity).is_some() && !entity.is_built_in() => {
                    described.insert(self.subject(entity));
                }
                (Op::SubAnnotationPropertyOf, &[property, _]) if self.definition_of_property(axiom).is_some() => {
                    in_header.insert(self.subject(property));
                }
                _ => {}
            }
        }
        let loss = |axiom: &Axiom| {
            let (Op::AnnotationAssertion, &[property, subject, value]) = (axiom.op, axiom.operands()) else {
                return None;
            };
            let key = self.key(property);
            // A reader gives OBO's own properties their labels again.
            let is_implied = key == "id" || (key == "name" && tag_of_property(terms.text(subject)).is_some());
            match described.contains(&subject) {
                true => is_foreign(terms, value).then_some(Loss::Part),
                false
                    if is_implied || (in_header.contains(&subject) && matches!(key, "name" | "comment" | "scope")) =>
                {
                    None
                }
                false => Some(Loss::Whole),
            }
        };
        let mut losses = Losses::default();
        losses.add(self.axioms.par_iter().filter_map(|axiom| Some((loss(axiom)?, axiom))));
        losses
    }

    fn stanza_of(&self, entity: Term) -> Option<Stanza> {
        match self.terms.kind(entity)? {
            Kind::Class => Some(Stanza::Term),
            Kind::ObjectProperty => Some(Stanza::Typedef),
            Kind::AnnotationProperty if self.is_metadata_tag(entity) => Some(Stanza::Typedef),
            _ => None,
        }
    }

    /// What a reader will not get back.
    pub fn warnings(&self, header: &Header) -> Vec<String> {
        let unprefixed = crate::obo::unprefixed_namespace(ontology_id(header));
        let is_renamed = |&&entity: &&Term| {
            matches!(self.terms.kind(entity), Some(Kind::Class | Kind::ObjectProperty))
                && entity > Term::BOTTOM_DATA_PROPERTY
                && !self.ids.leads_back(entity, &unprefixed)
        };
        let renamed: Vec<&str> = self
            .subjects
            .par_iter()
            .map(|(entity, _)| entity)
            .filter(is_renamed)
            .map(|&e| self.terms.text(e))
            .collect();
        let mut warnings = self.losses().warnings(self.terms, "OBO");
        if let Some(first) = renamed.iter().min() {
            let count = renamed.len();
            warnings.push(format!("IRIs whose OBO id will be read as another IRI: {count}, such as <{first}>"));
        }
        if let Some(first) = self.lost_synonym_types.lock().first() {
            warnings.push(format!("a synonym type that is no id is left out, such as {first:?}"));
        }
        warnings
    }

    /// The logical axioms in an entity's stanza.
    pub fn owned_by(&self, entity: Term) -> impl Iterator<Item = &'a Axiom> {
        self.by_term.get(entity.0).iter().map(|&at| &self.axioms[at as usize])
    }

    /// The annotation assertions about an entity or an IRI.
    pub fn about(&self, name: Term) -> impl Iterator<Item = &'a Axiom> {
        self.owned_by(self.subjects.get(&name).copied().unwrap_or(name))
    }

    /// When the OWL API comes to an axiom, among the assertions about its subject or else among the subclass axioms.
    pub fn turn(&self, axiom: &Axiom) -> u32 {
        let size = if axiom.op == Op::AnnotationAssertion {
            self.owned_by(axiom.operands()[1]).collect::<HashSet<_>>().len()
        } else {
            let count = || self.axioms.iter().filter(|axiom| axiom.op == Op::SubClassOf).collect::<HashSet<_>>().len();
            *self.subclass_axioms.get_or_init(count)
        };
        turn(Member::Axiom(self.terms, axiom), size)
    }

    /// Of several values under this key, the one that the OWL API comes to first.
    pub fn value_of(&self, name: Term, key: &str) -> Option<Term> {
        let properties = self.ids.with_key.get(key)?;
        let assertions = self.about(name).filter(|axiom| properties.contains(&axiom.operands()[0]));
        let first = assertions.min_by(|a, b| self.turn(a).cmp(&self.turn(b)).then_with(|| a.compare(b, self.terms)));
        first.map(|axiom| axiom.operands()[2])
    }

    pub fn is_metadata_tag(&self, property: Term) -> bool {
        self.value_of(property, "is_metadata_tag").is_some()
    }

    /// Whether this is one of the three assertions that say of an entity that it was merged into another.
    pub fn tells_of_merge(&self, assertion: &Axiom) -> bool {
        let key = self.ids.properties.get(&assertion.operands()[0]).map_or("", |known| &known.key);
        matches!(key, "is_obsolete" | "replaced_by" | "IAO:0000231")
    }

    fn merged_into(&self, entity: Term) -> Option<Term> {
        let reason = self.value_of(entity, "is_obsolete").and_then(|_| self.value_of(entity, "IAO:0000231"))?;
        let is_merged = self.terms.text(reason).strip_prefix(ns::OBO) == Some("IAO_0000227");
        self.value_of(entity, "replaced_by").filter(|_| is_merged)
    }

    /// Sorted by stanza. Also the entities that were merged, and so have none.
    pub fn entries(&self) -> (Vec<Entry<'a>>, Vec<Term>) {
        let declarations = self.axioms.par_iter().filter(|axiom| axiom.op == Op::Declaration);
        let declared: HashSet<Term> = declarations.map(|axiom| axiom.operands()[0]).collect();
        let of_entity = |(&entity, _): (&Term, &Term)| {
            let (mut entries, mut merged) = (smallvec::SmallVec::<[Entry; 2]>::new(), None);
            let Some(stanza) = self.stanza_of(entity) else { return (entries, merged) };
            let id = self.ids.of(entity);
            if entity > Term::BOTTOM_DATA_PROPERTY && declared.contains(&entity) && self.about(entity).next().is_some()
            {
                entries.push(match self.merged_into(entity) {
                    Some(target) => {
                        merged = Some(entity);
                        Entry {
                            stanza,
                            id: self.value(target),
                            source: Source::Alternative(self.ids.of_iri(self.terms.text(entity))),
                        }
                    }
                    None => Entry { stanza, id: id.clone(), source: Source::Described(entity) },
                });
            }
            if self.by_term.has(entity.0) {
                entries.push(Entry { stanza, id, source: Source::Owner(entity) });
            }
            (entries, merged)
        };
        let (entries, merged): (Vec<_>, Vec<_>) = self.subjects.par_iter().map(of_entity).unzip();
        let mut entries: Vec<Entry> = entries.into_iter().flatten().collect();
        entries.par_sort_unstable_by(|a, b| (a.stanza, &a.id).cmp(&(b.stanza, &b.id)));
        (entries, merged.into_iter().flatten().collect())
    }

    /// The IRI that annotations know a name by.
    pub fn subject(&self, name: Term) -> Term {
        self.subjects.get(&name).copied().unwrap_or(name)
    }
}
