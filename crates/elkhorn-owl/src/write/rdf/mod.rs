//! RDF/XML and Turtle, over one mapping from axioms to triples.

mod anonymous;
mod graph;
mod mapping;
mod namespaces;
mod sections;
pub mod turtle;
mod vocabulary;
pub mod xml;
mod xml_elements;
