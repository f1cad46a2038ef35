//! The types of individuals.

use std::sync::Arc;

use elkhorn_engine::Position;
use elkhorn_model::{Kind, Table, Term};
use foldhash::HashMap;
use rayon::prelude::*;

use super::taxonomy::{Node, Taxonomy};
use crate::error::Result;
use crate::iri_order::{by_iri, compare_iris};
use crate::knowledge::{Asker, Types};
use crate::pool::cached;

/// The types of the named individuals, and which of them are equal. That of an inconsistent ontology has none.
#[derive(Clone)]
pub struct Realization<'o> {
    pub taxonomy: Taxonomy<'o>,
    pub types: Arc<Types>,
}

impl<'o> Asker<'o> {
    pub fn realization(&self) -> Result<Realization<'o>> {
        let (taxonomy, completion, form) = (self.taxonomy()?, self.classes()?, &self.compiled()?.task.form);
        let types = || {
            let named = if completion.is_consistent() { &form.named_individuals[..] } else { &[] };
            let individuals = by_iri(self.terms(), named);
            let mut first_of = HashMap::default();
            for (at, &individual) in (0..).zip(&individuals) {
                first_of.entry(completion.index().id(individual)).or_insert(at);
            }
            let first = |&a: &Term| completion.equals(a).filter_map(|b| first_of.get(&b)).copied().min().unwrap_or(0);
            let firsts: Vec<u32> = individuals.par_iter().map(first).collect();
            let equal = Table::from_pairs(firsts.len(), firsts.iter().copied().zip(0..));
            let direct = taxonomy.hierarchy.order.direct_types(completion, &individuals);
            Arc::new(Types { individuals, direct, firsts, equal })
        };
        let types = cached(&self.knowledge.types, || Ok::<_, crate::Error>(self.timed("realize", types)))?.clone();
        if completion.is_consistent() && !form.named_individuals.is_empty() && !self.are_types_proven()? {
            self.leave_proof();
        }
        Ok(Realization { taxonomy: Taxonomy { report: self.report()?, ..taxonomy }, types })
    }

    /// Whether a checked model has no more types and equalities than were inferred.
    fn are_types_proven(&self) -> Result<bool> {
        let (Some(proof), completion) = (&self.compiled()?.proof, self.classes()?) else { return Ok(true) };
        let are_inferred = |(individual, classes): &(Term, Vec<Term>)| {
            classes.iter().all(|&class| completion.types(*individual).contains(&completion.index().id(class)))
        };
        Ok(proof.has_distinct_individuals()
            && proof.possible_types(self)?.is_some_and(|all| all.iter().all(are_inferred)))
    }
}

impl<'o> Realization<'o> {
    pub fn taxonomy(&self) -> &Taxonomy<'o> {
        &self.taxonomy
    }

    pub fn individuals(&self) -> impl Iterator<Item = Individual<'_>> {
        (0..self.types.individuals.len()).map(|position| Individual { realization: self, position })
    }

    pub fn individual(&self, iri: &str) -> Option<Individual<'_>> {
        let compare = |&name: &Term| compare_iris(self.taxonomy.ontology.terms().text(name).as_bytes(), iri.as_bytes());
        self.types.individuals.binary_search_by(compare).ok().map(|position| Individual { realization: self, position })
    }

    pub fn resolve(&self, name: &str) -> Result<&'o str> {
        self.taxonomy.ontology.resolve(Kind::NamedIndividual, name)
    }

    /// Sorted.
    pub fn all_types(&self, position: usize) -> Vec<Position> {
        let direct = &self.types.direct[position];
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

impl std::fmt::Debug for Individual<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_tuple("Individual").field(&self.iri()).finish()
    }
}

impl<'r> Individual<'r> {
    /// Its full IRI.
    pub fn iri(self) -> &'r str {
        self.realization.taxonomy.ontology.terms().text(self.realization.types.individuals[self.position])
    }

    /// Its most specific classes.
    pub fn direct_types(self) -> impl Iterator<Item = Node<'r>> {
        self.realization.types.direct[self.position].iter().map(move |&node| self.realization.taxonomy.at(node))
    }

    /// All its classes.
    pub fn types(self) -> impl Iterator<Item = Node<'r>> {
        self.realization.all_types(self.position).into_iter().map(move |node| self.realization.taxonomy.at(node))
    }

    /// The other individuals that it is equal to.
    pub fn same_as(self) -> impl Iterator<Item = Individual<'r>> {
        let equal = self
            .realization
            .types
            .equal
            .get(self.realization.types.firsts[self.position])
            .iter()
            .map(|&other| other as usize);
        equal.filter(move |&other| other != self.position).map(move |position| Individual { position, ..self })
    }
}
