//! Results in each format.

mod escape;
mod explanations;
mod inferences;
mod model;
mod views;

use elkhorn_owl::write::OwlFormat;

use crate::{Error, Result};
pub(crate) use escape::{one_line, tsv};
pub(crate) use explanations::{Section, plain_text, write_explanations};
pub(crate) use inferences::Inferences;
pub(crate) use model::write_model;

/// The format of a result. Each result takes only some of them, and the others give [`Error::Unsupported`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// OWL functional syntax.
    Functional,
    /// OWL/XML.
    OwlXml,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// One inference a row, with labels.
    Tsv,
    /// JSON, with labels.
    Json,
    /// An indented tree of labels.
    Tree,
    /// A Graphviz graph.
    Dot,
    /// Plain text, for explanations.
    Text,
    /// Markdown, for explanations.
    Markdown,
}

impl Format {
    pub(crate) fn owl(self) -> Result<OwlFormat> {
        match self {
            Format::Functional => Ok(OwlFormat::Functional),
            Format::OwlXml => Ok(OwlFormat::OwlXml),
            Format::RdfXml => Ok(OwlFormat::RdfXml),
            Format::Turtle => Ok(OwlFormat::Turtle),
            other => Err(Error::Unsupported(format!(
                "this result cannot be written as {}",
                format!("{other:?}").to_lowercase()
            ))),
        }
    }
}
