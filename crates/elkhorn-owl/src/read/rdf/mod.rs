//! RDF in any of its syntaxes, and OWL's mapping from triples to axioms.
//!
//! The parsers keep blank nodes nested as the file has them, and both they and the mapping work on parts of a graph
//! in parallel. A triple is either used by something that we read, or listed as unread.

mod axioms;
mod expressions;
mod graph;
mod mapper;
mod part;
mod passes;
mod rdf_xml;
mod rules;
mod turtle;
mod types;
mod vocabulary;

use super::iri::Base;
use super::source::Source;
use super::{Content, Reading, Syntax};
use crate::error::Parsed;
pub(crate) use graph::Graph;
pub(crate) use passes::map;
#[cfg(feature = "horned-owl")]
pub(crate) use rdf_xml::MOST_ELEMENT_LEVELS;
pub(crate) use types::Types;
pub(crate) use vocabulary::Nodes;

/// A guess that spares the store of nodes most of its growing.
const BYTES_PER_NODE: usize = 1500;

/// The triples, and the part of the header that imports are resolved by.
pub(crate) fn read(source: Source, syntax: Syntax, nodes: &Nodes, reading: &Reading) -> Parsed<(Content, Graph)> {
    let base = Base::of_document(reading.base, reading.path)?;
    nodes.reserve(source.length() / BYTES_PER_NODE);
    let (prefixes, mut parts) = if syntax == Syntax::RdfXml {
        rdf_xml::parse(source, base, nodes)?
    } else {
        turtle::parse(source, base, nodes)?
    };
    let unread = parts.iter_mut().flat_map(|part| std::mem::take(&mut part.unread)).collect();
    let graph = Graph::new(nodes.clone(), parts, reading.scope);
    let header = crate::Header { prefixes, ..graph.header() };
    Ok((Content { header, unread, ..Content::default() }, graph))
}
