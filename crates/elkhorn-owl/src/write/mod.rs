//! Writes ontologies. The same axioms give the same bytes, in whatever order they come.

mod contents;
mod file;
mod functional;
mod graphs;
mod groups;
mod java;
mod json;
mod losses;
mod obo;
mod owl_xml;
mod rdf;
mod xml;

use std::io::{self, Write};

use elkhorn_model::{Axiom, Terms};
use rayon::prelude::*;

pub use crate::spelling::{Functional, clean_iri};
use crate::spelling::{literal_tag, node_id, written_operands};
use crate::{Format, Header};
use contents::Contents;
pub use file::{Transaction, discard_unfinished_files, replaced_file, write_file};
pub use graphs::write_graphs;
pub use obo::{Comments, OboOptions, in_owl_api_order, write_obo};

/// Entities that neither `axioms` nor `imported` declare are declared, as RDF cannot be read without that.
pub fn write_ontology(
    out: &mut dyn Write,
    format: Format,
    terms: &Terms,
    header: &Header,
    axioms: &[Axiom],
    imported: &[Axiom],
) -> io::Result<()> {
    let contents = Contents::new(terms, header, axioms, imported);
    match format {
        Format::Functional => functional::write(out, &contents),
        Format::RdfXml => rdf::xml::write(out, &contents),
        _ => write_in_groups(out, format, &contents),
    }
}

/// Inferences, which have only names, without sections or comments. Functional syntax needs no sorting, and is not here.
pub fn write_hierarchy(out: &mut dyn Write, format: Format, terms: &Terms, axioms: &[Axiom]) -> io::Result<()> {
    write_in_groups(out, format, &Contents::new(terms, &Header::default(), axioms, &[]))
}

fn write_in_groups(out: &mut dyn Write, format: Format, contents: &Contents) -> io::Result<()> {
    let (terms, missing) = (contents.terms, contents.missing_declarations(|_| true));
    let sorted = groups::sort(contents, contents.axioms.par_iter().chain(&missing));
    let groups = groups::groups(&sorted);
    match format {
        Format::OwlXml => owl_xml::write(out, terms, &contents.header, &groups),
        Format::RdfXml => rdf::xml::write_plain(out, contents, &groups),
        Format::Turtle => rdf::turtle::write(out, terms, &contents.header, &groups),
        _ => Err(io::Error::other(format!("an ontology cannot be written as {}", format.name()))),
    }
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

fn write_items<T: Sync>(
    out: &mut dyn Write,
    items: &[T],
    render: impl Fn(&T, &mut String) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let batches: Vec<&[T]> = items.chunks(512).collect();
    write_batches(out, batches.len(), |batch, text| batches[batch].iter().try_for_each(|item| render(item, text)))
}
