use std::io::Write;

use elkhorn_model::{Table, Term};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::output::Inferences;
use crate::reasoner::Classified;
use crate::task::{by_iri, compare_iris};
use crate::{Format, Node, Reasoner, Result, Taxonomy};

/// The types of the named individuals, and which of them are equal. That of an inconsistent ontology has none.
pub struct Realization<'o> {
    pub(crate) taxonomy: Taxonomy<'o>,
    /// Sorted by IRI.
    pub(crate) individuals: Vec<Term>,
    pub(crate) direct_types: Vec<Vec<u32>>,
    /// The first of the individuals that each is equal to.
    pub(crate) firsts: Vec<u32>,
    /// The sets of equal individuals, under their first.
    pub(crate) equal: Table<u32>,
}

impl<'o> Reasoner<'o> {
    /// Classifies the ontology, and places its individuals in the hierarchy.
    pub fn realize(&mut self) -> Result<Realization<'o>> {
        let taxonomy = self.classify()?;
        self.run(|reasoner| {
            reasoner.timed("realize", |reasoner| {
                let Classified { task, entailments, hierarchy, .. } = &*reasoner.classified()?;
                let named = if hierarchy.consistent { &task.form.named_individuals[..] } else { &[] };
                let individuals = by_iri(taxonomy.ontology.terms(), named);
                let mut first_of = HashMap::default();
                (0..)
                    .zip(&individuals)
                    .for_each(|(at, &a)| _ = first_of.entry(entailments.representative(a)).or_insert(at));
                let first = |&a: &Term| {
                    entailments.equals(a).filter_map(|b| first_of.get(&b)).copied().min().unwrap_or_default()
                };
                let firsts: Vec<u32> = individuals.par_iter().map(first).collect();
                let equal = Table::from_pairs(firsts.len(), firsts.iter().copied().zip(0..));
                let direct_types = hierarchy.order.direct_types(entailments, &individuals);
                Ok(Realization { taxonomy, individuals, direct_types, firsts, equal })
            })
        })
    }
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

    /// Writes the class hierarchy, the sets of equal individuals and the direct types.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        Inferences { realization: Some(self), ..Inferences::of(self.taxonomy.clone()) }.write(out, format)
    }

    /// Sorted.
    pub(crate) fn all_types(&self, position: usize) -> Vec<u32> {
        let direct = &self.direct_types[position];
        let mut types: Vec<u32> =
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
