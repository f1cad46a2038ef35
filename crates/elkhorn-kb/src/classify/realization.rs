//! The types of individuals.

use std::sync::Arc;

use elkhorn_engine::Position;
use elkhorn_model::{Kind, Table, Term};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::taxonomy::{Node, Taxonomy};
use crate::error::Result;
use crate::iri_order::{by_iri, compare_iris};
use crate::knowledge::{Asker, Cases, Types};

/// The types of the named individuals, and which of them are equal. That of an inconsistent ontology has none.
#[derive(Clone, Debug)]
pub struct Realization {
    #[doc(hidden)]
    pub taxonomy: Taxonomy,
    #[doc(hidden)]
    pub types: Arc<Types>,
}

impl Asker<'_> {
    pub fn realization(&self) -> Result<Realization> {
        let types = self.types()?.clone();
        Ok(Realization { taxonomy: self.taxonomy()?, types })
    }

    pub(crate) fn types(&self) -> Result<&Arc<Types>> {
        self.piece(&self.knowledge.types, |asker| {
            let (order, completion, cases) = (&asker.hierarchy()?.order, asker.classes()?, asker.cases()?);
            let named = if completion.is_consistent() { asker.signature(Kind::NamedIndividual)? } else { &[] };
            Ok(asker.timed("realize", || {
                let individuals = by_iri(asker.terms(), named);
                let id = |individual: &Term| completion.index().id(*individual);
                let mut first_of = HashMap::default();
                for (at, individual) in (0..).zip(&individuals) {
                    first_of.entry(id(individual)).or_insert(at);
                }
                let first = |individual: &Term| {
                    let equals =
                        completion.equals(*individual).chain(cases.equal.get(individual).into_iter().flatten().map(id));
                    equals.filter_map(|other| first_of.get(&other)).copied().min().unwrap_or(0)
                };
                let firsts: Vec<u32> = individuals.par_iter().map(first).collect();
                let equal = Table::from_pairs(firsts.len(), firsts.iter().copied().zip(0..));
                let mut direct = order.direct_types(completion, &individuals);
                for (individual, direct) in individuals.iter().zip(&mut direct) {
                    if let Some(more) = cases.types.get(individual) {
                        *direct = order.most_specific(&[&direct[..], more].concat());
                    }
                }
                Arc::new(Types { individuals, direct, firsts, equal })
            }))
        })
    }

    /// All nodes of a named individual, in no order.
    pub(crate) fn types_of(&self, individual: Term) -> Result<Vec<Position>> {
        let mut nodes = self.inferred_hierarchy()?.order.types(self.classes()?.types(individual));
        nodes.extend(self.cases()?.types.get(&individual).into_iter().flatten());
        Ok(nodes)
    }

    /// Decides the types and equalities that the model has beyond those of the saturation. A model that the checker does not
    /// vouch for still shows what is worth asking.
    pub(crate) fn cases(&self) -> Result<&Cases> {
        self.piece(&self.knowledge.cases, |asker| {
            let (hierarchy, completion, mut cases) = (asker.inferred_hierarchy()?, asker.classes()?, Cases::default());
            let Some(proof) = asker.proof_about_individuals()?.filter(|_| completion.is_consistent()) else {
                return Ok(cases);
            };
            let individuals = asker.signature(Kind::NamedIndividual)?;
            if !proof.has_model() {
                asker.leave_unbounded(individuals)?;
            }
            let mut by_node = HashMap::<u32, Vec<Term>>::default();
            for &individual in individuals.iter().filter(|_| !proof.is_over_budget()) {
                proof.guesses(individual).iter().for_each(|&node| by_node.entry(node).or_default().push(individual));
            }
            let mut candidates = Vec::new();
            for (&node, names) in &by_node {
                for &individual in names {
                    let known: HashSet<_> = completion.types(individual).iter().copied().collect();
                    let possible = proof.classes_of(node).chain(names.iter().copied());
                    let further = possible.filter(|&sup| !known.contains(&completion.index().id(sup)));
                    candidates.extend(further.map(|sup| (individual, sup)));
                }
            }
            for (individual, sup) in asker.those_with(candidates, |candidate| candidate)? {
                match hierarchy.node_of(asker.terms(), sup) {
                    Some(node) => cases.types.entry(individual).or_default().push(node),
                    None => cases.equal.entry(individual).or_default().push(sup),
                }
            }
            Ok(cases)
        })
    }
}

impl Realization {
    /// The class hierarchy that the types are nodes of.
    pub fn taxonomy(&self) -> &Taxonomy {
        &self.taxonomy
    }

    /// Sorted by IRI.
    pub fn individuals(&self) -> impl Iterator<Item = Individual<'_>> {
        (0..self.types.individuals.len()).map(|position| Individual { realization: self, position })
    }

    /// The individual with this full IRI.
    pub fn individual(&self, iri: &str) -> Option<Individual<'_>> {
        let compare = |&name: &Term| compare_iris(self.taxonomy.ontology.terms().text(name).as_bytes(), iri.as_bytes());
        self.types.individuals.binary_search_by(compare).ok().map(|position| Individual { realization: self, position })
    }

    /// The full IRI of an individual that is named as in a question.
    pub fn resolve(&self, name: &str) -> Result<&str> {
        self.taxonomy.ontology.resolve(Kind::NamedIndividual, name)
    }

    /// Sorted.
    #[doc(hidden)]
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
    realization: &'r Realization,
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
