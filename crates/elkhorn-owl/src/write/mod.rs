//! Writes ontologies. The same axioms give the same bytes, in whatever order they come.

mod file;
mod functional;
mod graphs;
mod obo;
mod owl_xml;
mod rdf;
mod rdf_xml;
mod turtle;
mod xml;

use std::io::{self, Write};

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

pub use crate::spelling::{Functional, clean_iri};
use crate::spelling::{clean_language, literal_tag, node_id, written_operands};
use crate::vocabulary::{is_built_in, is_built_in_datatype};
use crate::{Format, Header};
pub use file::{Transaction, discard_unfinished_files, write_file};
pub use graphs::write_graphs;
pub use obo::{Comments, OboOptions, in_owl_api_order, write_obo};

/// The axioms about one entity. RDF writes them as one description.
type Group<'a> = [(u32, &'a Axiom)];

/// Entities that neither `axioms` nor `imported` declare are declared, as RDF cannot be read without that.
pub fn write_ontology(
    out: &mut dyn Write,
    format: Format,
    terms: &Terms,
    header: &Header,
    axioms: &[Axiom],
    imported: &[Axiom],
) -> io::Result<()> {
    let header = &Header { prefixes: header.prefixes.writable(), ..header.clone() };
    let signature = signature(terms, header, axioms);
    // A built-in datatype that serves as a class would be taken for the datatype.
    let is_pun = |entity| terms.kind(entity) == Some(Kind::Class) && is_built_in_datatype(terms.text(entity));
    let undeclared = signature.iter().filter(|&&entity| !is_built_in(terms, entity) || is_pun(entity));
    let declarations: Vec<Axiom> = undeclared.map(|&entity| Axiom::new(Op::Declaration, &[entity])).collect();
    let declared: HashSet<Term> = axioms
        .iter()
        .chain(imported)
        .filter(|axiom| axiom.op == Op::Declaration)
        .map(|axiom| axiom.operands()[0])
        .collect();
    let all = axioms.iter().chain(declarations.iter().filter(|axiom| !declared.contains(&axiom.operands()[0])));
    let sorted = sort(terms, all.collect());
    let groups: Vec<&Group> = sorted.chunk_by(|a, b| a.0 == b.0 && a.0 != u32::MAX).collect();
    match format {
        Format::Functional => functional::write(out, terms, header, &groups),
        Format::OwlXml => owl_xml::write(out, terms, header, &groups),
        Format::RdfXml => rdf_xml::write(out, terms, header, &signature, &groups),
        Format::Turtle => turtle::write(out, terms, header, &groups),
        _ => Err(io::Error::other(format!("an ontology cannot be written as {}", format.name()))),
    }
}

/// Just these axioms, in their order.
pub(crate) fn write_functional(
    out: &mut dyn Write,
    terms: &Terms,
    header: &Header,
    axioms: &[&Axiom],
) -> io::Result<()> {
    let header = &Header { prefixes: header.prefixes.writable(), ..header.clone() };
    let writer = Functional::new(terms, &header.prefixes);
    functional::write_header(out, terms, header)?;
    for axiom in axioms {
        writeln!(out, "{}", writer.axiom_text(axiom))?;
    }
    writeln!(out, ")")
}

/// Renders numbered batches in parallel, and writes them in order while the next are rendered.
pub fn write_batches(
    out: &mut dyn Write,
    count: usize,
    render: impl Fn(usize, &mut String) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let window = 4 * rayon::current_num_threads().min(16);
    let mut buffers = [vec![String::new(); window], vec![String::new(); window]];
    for first in (0..count + window).step_by(window) {
        buffers.reverse();
        let ([ready, next], mut rendered) = (&mut buffers, Ok(()));
        let fill = |(text, batch): (&mut String, usize)| {
            text.clear();
            if batch < count { render(batch, text) } else { Ok(()) }
        };
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                let outcomes: Vec<_> =
                    next.par_iter_mut().zip(first..first + window).with_max_len(1).map(fill).collect();
                rendered = outcomes.into_iter().collect();
            });
            ready.iter().try_for_each(|text| out.write_all(text.as_bytes()))
        })?;
        rendered?;
    }
    Ok(())
}

fn write_groups(
    out: &mut dyn Write,
    groups: &[&Group],
    render: impl Fn(&Group, &mut String) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let batches: Vec<_> = groups.chunks(1024).collect();
    write_batches(out, batches.len(), |batch, text| batches[batch].iter().try_for_each(|group| render(group, text)))
}

fn signature(terms: &Terms, header: &Header, axioms: &[Axiom]) -> HashSet<Term> {
    let add = |mut entities: HashSet<Term>, term: &Term| {
        terms.for_each_name(*term, &mut |name, kind| entities.extend(kind.keyword().map(|_| name)));
        entities
    };
    let all = axioms.par_iter().flat_map_iter(|axiom| axiom.operands().iter().chain(axiom.annotations(terms)));
    all.chain(&header.annotations).fold(HashSet::default, add).reduce(HashSet::default, |mut all, more| {
        all.extend(more);
        all
    })
}

/// The name that an axiom is about, if there is one.
fn subject(terms: &Terms, axiom: &Axiom) -> Option<Term> {
    let operands = axiom.operands();
    let candidate = match axiom.op {
        Op::AnnotationAssertion | Op::ClassAssertion | Op::ObjectPropertyAssertion | Op::DataPropertyAssertion => {
            operands[1]
        }
        Op::SubObjectPropertyOf if terms.kind(operands[0]).is_none() => operands[1],
        op => terms.in_order(op, operands)[0],
    };
    terms.kind(candidate).map(|_| candidate)
}

/// Distinct axioms by the IRI of their subject, each with the rank of that. General axioms come last.
fn sort<'a>(terms: &Terms, axioms: Vec<&'a Axiom>) -> Vec<(u32, &'a Axiom)> {
    let subjects: Vec<Option<Term>> = axioms.par_iter().map(|axiom| subject(terms, axiom)).collect();
    let names: HashSet<Term> = subjects.iter().flatten().copied().collect();
    let key = |name: Term| (terms.kind(name) == Some(Kind::Anonymous), terms.text(name));
    let mut names: Vec<_> = names.par_iter().map(|&name| (key(name), name)).collect();
    names.par_sort_unstable();
    let same_iri = names.chunk_by(|a, b| a.0 == b.0);
    let ranks: HashMap<Term, u32> =
        same_iri.zip(0..).flat_map(|(names, rank)| names.iter().map(move |&(_, name)| (name, rank))).collect();
    let mut sorted: Vec<_> =
        subjects.par_iter().map(|subject| subject.map_or(u32::MAX, |name| ranks[&name])).zip(axioms).collect();
    sorted.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.compare(b.1, terms)));
    sorted.dedup();
    sorted
}
