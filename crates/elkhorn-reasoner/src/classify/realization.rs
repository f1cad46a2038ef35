//! The types of individuals.

use elkhorn_engine::Position;
use elkhorn_model::{Kind, Table, Term};
use foldhash::HashMap;
use rayon::prelude::*;

use super::classifier::{Classified, Classifier};
use super::taxonomy::{Node, Taxonomy};
use crate::error::Result;
use crate::iri_order::{by_iri, compare_iris};
use crate::runner::Runner;

/// The types of the named individuals, and which of them are equal. That of an inconsistent ontology has none.
#[derive(Clone)]
pub struct Realization<'o> {
    pub(crate) taxonomy: Taxonomy<'o>,
    /// Sorted by IRI.
    pub(crate) individuals: Vec<Term>,
    pub(crate) direct_types: Vec<Vec<Position>>,
    /// The first of the individuals that each is equal to.
    pub(crate) firsts: Vec<u32>,
    /// The sets of equal individuals, under their first.
    pub(crate) equal: Table<u32>,
}

pub(crate) fn realize<'o>(runner: &mut Runner<'o>, classifier: &mut Classifier) -> Result<Realization<'o>> {
    let taxonomy = classifier.taxonomy(runner)?;
    let Classified { task, entailments, hierarchy } = &*classifier.classified(runner)?;
    runner.timed("realize", |runner| {
        let named = if hierarchy.consistent { &task.form.named_individuals[..] } else { &[] };
        let individuals = by_iri(runner.terms(), named);
        let mut first_of = HashMap::default();
        for (at, &individual) in (0..).zip(&individuals) {
            first_of.entry(entailments.representative(individual)).or_insert(at);
        }
        let first = |&a: &Term| entailments.equals(a).filter_map(|b| first_of.get(&b)).copied().min().unwrap_or(0);
        let firsts: Vec<u32> = individuals.par_iter().map(first).collect();
        let equal = Table::from_pairs(firsts.len(), firsts.iter().copied().zip(0..));
        let direct_types = hierarchy.order.direct_types(entailments, &individuals);
        Ok(Realization { taxonomy, individuals, direct_types, firsts, equal })
    })
}

impl<'o> Realization<'o> {
    /// The class hierarchy that the types are nodes of.
    pub fn taxonomy(&self) -> &Taxonomy<'o> {
        &self.taxonomy
    }

    /// Sorted by IRI.
    pub fn individuals(&self) -> impl Iterator<Item = Individual<'_>> {
        (0..self.individuals.len()).map(|position| Individual { realization: self, position })
    }

    /// The individual with this full IRI.
    pub fn individual(&self, iri: &str) -> Option<Individual<'_>> {
        let compare = |&name: &Term| compare_iris(self.taxonomy.ontology.terms().text(name).as_bytes(), iri.as_bytes());
        self.individuals.binary_search_by(compare).ok().map(|position| Individual { realization: self, position })
    }

    /// The full IRI of an individual that is named as in a question.
    pub fn resolve(&self, name: &str) -> Result<&'o str> {
        self.taxonomy.ontology.resolve(Kind::NamedIndividual, name)
    }

    /// Sorted.
    pub(crate) fn all_types(&self, position: usize) -> Vec<Position> {
        let direct = &self.direct_types[position];
        let mut types: Vec<Position> =
            direct.iter().flat_map(|&node| self.taxonomy.hierarchy.order.ancestors(node)).collect();
        types.extend(direct);
        types.sort_unstable();
        types.dedup();
        types
    }
}

/// A named individual.
#[derive(Clone, Copy)]
pub struct Individual<'r> {
    realization: &'r Realization<'r>,
    position: usize,
}

impl<'r> Individual<'r> {
    /// Its full IRI.
    pub fn iri(self) -> &'r str {
        self.realization.taxonomy.ontology.terms().text(self.realization.individuals[self.position])
    }

    /// Its most specific classes.
    pub fn direct_types(self) -> impl Iterator<Item = Node<'r>> {
        self.realization.direct_types[self.position].iter().map(move |&node| self.realization.taxonomy.at(node))
    }

    /// All its classes.
    pub fn types(self) -> impl Iterator<Item = Node<'r>> {
        self.realization.all_types(self.position).into_iter().map(move |node| self.realization.taxonomy.at(node))
    }

    /// The other individuals that it is equal to.
    pub fn same_as(self) -> impl Iterator<Item = Individual<'r>> {
        let equal =
            self.realization.equal.get(self.realization.firsts[self.position]).iter().map(|&other| other as usize);
        equal.filter(move |&other| other != self.position).map(move |position| Individual { position, ..self })
    }
}
