//! The steps that touch only annotations: `annotate`, `repair` and `odk:normalize`.

use elkhorn_kb::{Error, Ontology, Result, in_pool};
use elkhorn_model::{Axiom, Kind, Op, Term, ns};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

const EFO: &str = "http://www.ebi.ac.uk/efo/";

/// The value of an annotation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnnotationValue {
    /// A string.
    Text(String),
    /// A string, and its language.
    Tagged(String, String),
    /// An IRI.
    Link(String),
}

/// The options of `Ontology::annotate`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annotate {
    /// Replaces the ontology's IRI.
    pub ontology_iri: Option<String>,
    /// Replaces its version IRI.
    pub version_iri: Option<String>,
    /// The IRI of a property and its value, for each annotation to add to the header.
    pub annotations: Vec<(String, AnnotationValue)>,
}

/// The options of `Ontology::declare_subsets`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DeclareSubsets {
    /// Put each subset under `oboInOwl:SubsetProperty`.
    pub subsets: bool,
    /// Put each synonym type under `oboInOwl:SynonymTypeProperty`.
    pub synonym_types: bool,
    /// Only those whose IRI starts with one of these, or with the namespace of OBO or of EFO.
    pub base_iris: Vec<String>,
}

/// ROBOT's `annotate`: the ontology with other IRIs, or with more annotations in its header.
pub fn annotate(ontology: &Ontology, step: &Annotate) -> Result<Ontology> {
    let (terms, mut result) = (ontology.terms(), ontology.with_more_axioms(Vec::new()));
    let header = &mut result.owl_mut().documents[0].header;
    header.iri = step.ontology_iri.clone().or(header.iri.take());
    header.version = step.version_iri.clone().or(header.version.take());
    if header.version.is_some() && header.iri.is_none() {
        return Err(Error::Unsupported("an ontology without an IRI cannot have a version IRI".into()));
    }
    for (property, value) in &step.annotations {
        let value = match value {
            AnnotationValue::Text(text) => terms.string(text),
            AnnotationValue::Tagged(text, language) if language.is_empty() => terms.string(text),
            AnnotationValue::Tagged(text, language) => terms.tagged(text, language),
            AnnotationValue::Link(iri) => terms.name(Kind::Iri, iri),
        };
        header
            .annotations
            .push(terms.compound(Op::Annotation, &[terms.name(Kind::AnnotationProperty, property), value]));
    }
    Ok(result)
}

/// ROBOT's `repair --merge-axiom-annotations`: axioms that differ only in annotations become one, with all of them.
pub fn merge_axiom_annotations(ontology: &Ontology) -> Ontology {
    let (terms, mut axioms) = (ontology.terms(), ontology.own_axioms().to_vec());
    in_pool(ontology.threads, || {
        // In this order, the annotations count last.
        axioms.par_sort_unstable();
        let merged = |same: &[Axiom]| {
            if let [only] = same {
                return only.clone();
            }
            let annotations: Vec<Term> = same.iter().flat_map(|axiom| axiom.annotations(terms)).copied().collect();
            same[0].clone().annotated(terms, &annotations)
        };
        let runs = axioms.par_chunk_by(|a, b| a.op == b.op && a.operands() == b.operands());
        ontology.with_own_axioms(runs.map(merged).collect())
    })
}

/// The ODK's `odk:normalize`: each subset and synonym type in use becomes a sub-property of its kind.
pub fn declare_subsets(ontology: &Ontology, step: &DeclareSubsets) -> Ontology {
    let terms = ontology.terms();
    let property = |local: &str| terms.name(Kind::AnnotationProperty, &[ns::OBO_IN_OWL, local].concat());
    let kinds =
        [(step.subsets, "inSubset", "SubsetProperty"), (step.synonym_types, "hasSynonymType", "SynonymTypeProperty")];
    let parents: HashMap<Term, Term> =
        kinds.into_iter().filter(|kind| kind.0).map(|(_, link, parent)| (property(link), property(parent))).collect();
    let bases: Vec<&str> = step.base_iris.iter().map(String::as_str).chain([ns::OBO, EFO]).collect();
    let is_own = |iri: &str| bases.iter().any(|base| iri.starts_with(base));
    let declaration = |[link, value]: [Term; 2]| {
        let parent =
            *parents.get(&link).filter(|_| terms.kind(value) == Some(Kind::Iri) && is_own(terms.text(value)))?;
        Some(Axiom::new(Op::SubAnnotationPropertyOf, &[terms.as_kind(value, Kind::AnnotationProperty), parent]))
    };
    let declarations = |axiom: &Axiom| {
        let own = (axiom.op == Op::AnnotationAssertion).then(|| [axiom.operands()[0], axiom.operands()[2]]);
        let on_it =
            axiom.annotations(terms).iter().filter_map(|&annotation| terms.operands_of(annotation, Op::Annotation));
        own.into_iter().chain(on_it.map(|pair| [pair[0], pair[1]])).filter_map(declaration)
    };
    let new: HashSet<Axiom> =
        in_pool(ontology.threads, || ontology.own_axioms().par_iter().flat_map_iter(declarations).collect());
    ontology.with_more_axioms(new.into_iter().collect())
}
