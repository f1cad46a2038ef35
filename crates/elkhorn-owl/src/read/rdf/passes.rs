//! The passes that turn a graph into axioms. Each runs over all parts in parallel.
//!
//! A pass looks only at what earlier passes have used, so the result does not depend on how threads meet.

use elkhorn_model::Axiom;
use foldhash::HashSet;
use rayon::prelude::*;

use super::axioms::{Meaning, is_axiom_type};
use super::graph::{Graph, Node, Triple};
use super::mapper::{Mapper, Mapping};
use super::types::Types;
use super::vocabulary::Word;
use crate::Unread;
use crate::error::Parsed;
use crate::read::{Content, Reading};
use crate::spelling::Functional;

/// A guess that spares the store most of its growing.
const TRIPLES_PER_TERM: usize = 8;

pub(crate) fn map(graph: &Graph, types: &Types, reading: Reading, content: &mut Content) -> Parsed<()> {
    reading.terms.reserve(graph.parts.iter().map(|part| part.properties.len()).sum::<usize>() / TRIPLES_PER_TERM);
    let mut mapping = Mapping::new(graph, types, Reading { scope: graph.scope, ..reading });
    find_annotation_nodes(&mut mapping);
    let mapping = &mapping;
    if let Some(ontology) = graph.ontology {
        let mut mapper = Mapper::new(mapping);
        let annotations = mapper.attempt(|mapper| Some(mapper.annotations(ontology, false)));
        content.header.annotations = annotations.unwrap_or_default();
        mapper.fault.map_or(Ok(()), Err)?;
    }

    let of_nodes = each_part(mapping, axioms_of_nodes)?;
    // An annotated axiom also stands in the graph as a plain triple.
    let twins: HashSet<Axiom> = of_nodes.par_iter().flatten().map(Axiom::without_annotations).collect();
    content.batches.extend(of_nodes);
    content.batches.extend(each_part(mapping, |mapper, part| {
        axioms_of_triples(mapper, part, &twins, |mapper, triple| mapper.axiom_of_triple(triple))
    })?);
    each_part(mapping, read_loose_expressions)?;
    // Assertions come last, because a facet looks like one until its data range has been read.
    content.batches.extend(each_part(mapping, |mapper, part| {
        axioms_of_triples(mapper, part, &twins, |mapper, triple| {
            (mapper.is_assertion(&triple) && !mapping.is_used(triple.place)).then(|| mapper.assertion(triple))?
        })
    })?);

    let writer = Functional::new(reading.terms, &content.header.prefixes);
    let unread = each_part(mapping, |mapper, part| unread_triples(mapper, part, &writer))?;
    content.unread.extend(unread.into_iter().flatten());
    Ok(())
}

/// Skips the parts whose triples are all used.
fn each_part<T: Send>(mapping: &Mapping, pass: impl Fn(&mut Mapper, u32) -> T + Sync) -> Parsed<Vec<T>> {
    let parts: Vec<u32> = mapping.graph.par_parts().filter(|&part| mapping.has_unused(part)).collect();
    let of_part = |part| {
        let mut mapper = Mapper::new(mapping);
        let found = pass(&mut mapper, part);
        mapper.fault.map_or(Ok(found), Err)
    };
    parts.into_par_iter().with_max_len(4).map(of_part).collect()
}

fn find_annotation_nodes(mapping: &mut Mapping) {
    let mut mapper = Mapper::new(mapping);
    let of_node = |Triple { subject: node, .. }| {
        let (subject, predicate, object) = mapper.attempt(|mapper| mapper.reified(node))?;
        Some(((subject, predicate, mapper.value(object)), node))
    };
    let typed = mapping.graph.filter(|triple| triple.type_word() == Word::Annotation);
    mapping.annotation_nodes = typed.into_iter().filter_map(of_node).collect();
}

fn keep(mapper: &Mapper, axiom: &Axiom) -> bool {
    !axiom.op.is_annotation_axiom() || mapper.mapping.reading.annotations.keeps(axiom.op, axiom.operands()[0])
}

fn axioms_of_nodes(mapper: &mut Mapper, part: u32) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    mapper.graph.for_each_triple(part, |triple| {
        if is_axiom_type(triple.type_word()) {
            mapper.attempt(|mapper| {
                let meaning = mapper.axiom_of_node(triple.subject, triple.type_word())?;
                let annotations = mapper.annotations(triple.subject, true);
                mapper.taken.push(triple.place);
                if let Meaning::Axiom(axiom) = meaning
                    && keep(mapper, &axiom)
                {
                    axioms.push(axiom.annotated(mapper.terms, &annotations));
                }
                Some(())
            });
        }
    });
    axioms
}

#[inline]
fn axioms_of_triples(
    mapper: &mut Mapper,
    part: u32,
    twins: &HashSet<Axiom>,
    read: impl Fn(&mut Mapper, Triple) -> Option<Meaning>,
) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    mapper.graph.for_each_triple(part, |triple| {
        let Some(meaning) = mapper.attempt(|mapper| read(mapper, triple)) else { return };
        mapper.mapping.mark_used(triple.place);
        if let Meaning::Axiom(axiom) = meaning
            && keep(mapper, &axiom)
            && !twins.contains(&axiom)
        {
            axioms.push(axiom);
        }
    });
    axioms
}

/// An expression that no axiom uses says nothing, so nothing is lost. Outer nodes are described last, and read first.
fn read_loose_expressions(mapper: &mut Mapper, part: u32) {
    let (graph, mapping) = (mapper.graph, mapper.mapping);
    let mut tried = HashSet::default();
    for description in graph.descriptions(part).rev() {
        let mut triples = graph.triples(description).take_while(|triple| triple.subject.is_blank());
        if let Some(Triple { subject, .. }) = triples.find(|triple| !mapping.is_used(triple.place))
            && tried.insert(subject)
            && mapper.class(subject).is_none()
        {
            mapper.data_range(subject);
        }
    }
}

fn unread_triples(mapper: &mut Mapper, part: u32, writer: &Functional) -> Vec<Unread> {
    let mut unread = Vec::new();
    mapper.graph.for_each_triple(part, |triple| {
        if !mapper.mapping.is_used(triple.place) {
            let nodes = [triple.subject, Node::Iri(triple.predicate), triple.object];
            let text = nodes.map(|node| writer.term_text(mapper.value(node))).join(" ");
            unread.push(Unread { kind: "RDF triple", reason: "it is not part of a well-formed OWL axiom", text });
        }
    });
    unread
}
