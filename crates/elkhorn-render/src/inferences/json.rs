//! Inferences as JSON, with labels.

use std::io::{self, Write};

use elkhorn_kb::{Hierarchy, Inferences, Position, Realization, relation};
use elkhorn_model::{Axiom, Term};
use foldhash::HashMap;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::json::{relation_json, write_json};

#[derive(Serialize)]
struct Document<'d> {
    consistent: bool,
    #[serde(flatten)]
    doubt: Map<String, Value>,
    #[serde(flatten)]
    hierarchies: std::collections::BTreeMap<&'static str, Vec<Entity<'d>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    individuals: Option<Vec<Individual<'d>>>,
}

#[derive(Serialize)]
struct Entity<'d> {
    iri: &'d str,
    label: Option<&'d str>,
    satisfiable: bool,
    equivalents: Vec<&'d str>,
    parents: Vec<&'d str>,
}

#[derive(Serialize)]
struct Individual<'d> {
    iri: &'d str,
    label: Option<&'d str>,
    types: Vec<&'d str>,
    same_as: Vec<&'d str>,
    relations: Vec<Value>,
}

fn entities<'d>(inferences: &'d Inferences, hierarchy: &Hierarchy) -> Vec<Entity<'d>> {
    let (terms, order) = (inferences.ontology.terms(), &hierarchy.order);
    let entity = |position: Position| {
        let (entity, node) = (hierarchy.entity(position), order.node(position));
        let satisfiable = node != order.bottom;
        let equivalents = hierarchy.members(satisfiable.then_some(node)).filter(|&other| other != entity);
        let mut parents = Vec::new();
        inferences.above(hierarchy, node, |above| parents.push(terms.text(hierarchy.entity(above))));
        let iri = terms.text(entity);
        let equivalents = equivalents.map(|other| terms.text(other)).collect();
        Entity { iri, label: inferences.ontology.label(iri), satisfiable, equivalents, parents }
    };
    let is_shown =
        |&at: &Position| at != order.top && at != order.bottom && inferences.shows(hierarchy, order.node(at));
    (0..hierarchy.entities.len()).into_par_iter().map(Position::at).filter(is_shown).map(entity).collect()
}

fn individuals<'d>(inferences: &'d Inferences, realization: &'d Realization) -> Vec<Individual<'d>> {
    let (terms, hierarchy) = (inferences.ontology.terms(), &realization.taxonomy.hierarchy);
    let runs = inferences.assertions.chunk_by(|a, b| a.operands()[1] == b.operands()[1]);
    let assertions: HashMap<Term, &[Axiom]> = runs.map(|run| (run[0].operands()[1], run)).collect();
    let shown = realization.individuals().enumerate().filter_map(|(at, individual)| {
        let own = assertions.get(&realization.types.individuals[at]).copied().unwrap_or_default();
        Some(Individual {
            iri: individual.iri(),
            label: inferences.ontology.label(individual.iri()),
            types: inferences
                .types(realization, at)?
                .into_iter()
                .map(|node| terms.text(hierarchy.entity(node)))
                .collect(),
            same_as: individual.same_as().map(|other| other.iri()).collect(),
            relations: own.iter().map(|assertion| relation_json(relation(terms, assertion))).collect(),
        })
    });
    shown.collect()
}

pub(super) fn write(inferences: &Inferences, out: &mut dyn Write) -> io::Result<()> {
    const KEYS: [&str; 3] = ["classes", "object_properties", "data_properties"];
    // Before the threads each build them.
    inferences.ontology.labels();
    let hierarchies = inferences.taxonomies.iter().map(|taxonomy| &taxonomy.hierarchy);
    let document = Document {
        consistent: inferences.is_consistent(),
        doubt: inferences.taxonomy().report.doubt_json(),
        hierarchies: hierarchies.map(|own| (KEYS[own.kind as usize], entities(inferences, own))).collect(),
        individuals: inferences.realization().map(|realization| individuals(inferences, realization)),
    };
    write_json(out, &document)
}
