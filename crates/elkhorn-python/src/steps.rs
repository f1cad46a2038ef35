//! The options of ROBOT's steps, from dictionaries.

use elkhorn_reasoner::release::{self, AnnotationValue, AxiomType, Curies};
use elkhorn_reasoner::{Error, Result};
use pyo3::prelude::*;

use crate::errors::choose;

fn each<T>(names: &[String], what: &str, find: impl Fn(&str) -> Option<T>) -> Result<Vec<T>> {
    names.iter().map(|name| find(name).ok_or_else(|| Error::Unsupported(format!("{name:?} is no {what}")))).collect()
}

fn iris(terms: &[String]) -> Result<Vec<String>> {
    let curies = Curies::new();
    each(terms, "IRI, and has no known prefix", |term| curies.expand(term))
}

fn bases(terms: &[String]) -> Result<Vec<String>> {
    let curies = Curies::new();
    each(terms, "IRI and no known prefix", |term| curies.base(term))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reason {
    axiom_generators: Vec<String>,
    equivalent_classes_allowed: String,
    include_indirect: bool,
    remove_redundant_subclass_axioms: bool,
    exclude_tautologies: bool,
    exclude_owl_thing: bool,
    exclude_duplicate_axioms: bool,
    exclude_external_entities: bool,
    annotate_inferred_axioms: bool,
    keep: String,
}

impl Reason {
    pub fn options(self) -> Result<release::Reason> {
        let mut step = release::Reason::default();
        step.generators = each(&self.axiom_generators, "axiom generator", |name| name.parse().ok())?;
        step.equivalences = choose("choice of equivalences", &self.equivalent_classes_allowed)?;
        step.include_indirect = self.include_indirect;
        step.remove_redundant = self.remove_redundant_subclass_axioms;
        step.exclude_tautologies = self.exclude_tautologies;
        step.exclude_thing = self.exclude_owl_thing;
        step.exclude_duplicates = self.exclude_duplicate_axioms;
        step.exclude_external = self.exclude_external_entities;
        step.annotate = self.annotate_inferred_axioms;
        step.keep = choose("choice of what to keep", &self.keep)?;
        Ok(step)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reduce {
    preserve_annotated_axioms: bool,
    named_classes_only: bool,
    include_subproperties: bool,
}

impl Reduce {
    pub fn options(self) -> release::Reduce {
        let mut step = release::Reduce::default();
        step.preserve_annotated = self.preserve_annotated_axioms;
        step.named_classes_only = self.named_classes_only;
        step.include_subproperties = self.include_subproperties;
        step
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Relax {
    include_subclass_of: bool,
    exclude_named_classes: bool,
    enforce_obo_format: bool,
}

impl Relax {
    pub fn options(self) -> release::Relax {
        let mut step = release::Relax::default();
        step.include_subclass_of = self.include_subclass_of;
        step.exclude_named_classes = self.exclude_named_classes;
        step.enforce_obo_format = self.enforce_obo_format;
        step
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Annotate {
    ontology_iri: Option<String>,
    version_iri: Option<String>,
    annotations: Vec<(String, String)>,
    links: Vec<(String, String)>,
}

impl Annotate {
    pub fn options(self) -> Result<release::Annotate> {
        let (mut step, iri) = (release::Annotate::default(), |term| Ok::<_, Error>(iris(&[term])?.remove(0)));
        (step.ontology_iri, step.version_iri) = (self.ontology_iri, self.version_iri);
        for (property, text) in self.annotations {
            step.annotations.push((iri(property)?, AnnotationValue::Text(text)));
        }
        for (property, target) in self.links {
            step.annotations.push((iri(property)?, AnnotationValue::Link(iri(target)?)));
        }
        Ok(step)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Select {
    terms: Option<Vec<String>>,
    select: Vec<String>,
    axioms: Vec<String>,
    base_iris: Vec<String>,
    trim: bool,
    signature: bool,
    preserve_structure: bool,
}

impl Select {
    pub fn options(self, is_filter: bool) -> Result<release::Select> {
        let mut step = release::Select::default();
        step.terms = self.terms.as_deref().map(iris).transpose()?;
        for words in &self.select {
            step.select(words, is_filter)?;
        }
        step.axioms = each(&self.axioms, "axiom type that is supported", AxiomType::from_name)?;
        step.base_iris = bases(&self.base_iris)?;
        (step.trim, step.signature, step.preserve_structure) = (self.trim, self.signature, self.preserve_structure);
        Ok(step)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct DeclareSubsets {
    subsets: bool,
    synonym_types: bool,
    base_iris: Vec<String>,
}

impl DeclareSubsets {
    pub fn options(self) -> Result<release::DeclareSubsets> {
        let mut step = release::DeclareSubsets::default();
        (step.subsets, step.synonym_types, step.base_iris) =
            (self.subsets, self.synonym_types, bases(&self.base_iris)?);
        Ok(step)
    }
}
