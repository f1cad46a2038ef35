//! What OWL/XML and RDF/XML share: the prologue, entities, and elements from quick-xml's tokens.

mod document;
mod elements;
mod entities;
mod literal;

pub(crate) use document::Document;
pub(crate) use elements::{Element, Elements, Inside, attribute_value};
pub(crate) use literal::standalone;
