//! Hands the results of classification to the writer of each format.

use std::io::Write;

use elkhorn_model::ns;
use elkhorn_owl::write::Functional;
use elkhorn_owl::{Format, Header, Prefixes, horned};
use horned_owl::model::{AnnotatedComponent, Build, ForIRI};

use super::inferences::Inferences;
use super::realization::Realization;
use super::taxonomy::Taxonomy;
use crate::error::Result;
use crate::pool::in_pool;

impl Inferences<'_> {
    /// Writes them as OWL, TSV, JSON, a tree or a graph.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        in_pool(self.ontology.threads, || match format {
            Format::Functional => Ok(self.write_functional(out)?),
            Format::Tsv => Ok(self.write_tsv(out)?),
            Format::Json => Ok(self.write_json(out)?),
            Format::Tree => Ok(self.write_tree(out)?),
            Format::Dot => Ok(self.write_dot(out)?),
            _ => self.ontology.write_axioms(out, format, &Header::default(), &self.axioms()),
        })
    }

    /// The axioms that an OWL format would have, as horned-owl's components.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Ok(horned::components(self.ontology.terms(), &Header::default(), &self.axioms(), build)?)
    }

    /// The statements are in order already, which spares the general writer's sorting.
    fn write_functional(&self, out: &mut dyn Write) -> std::io::Result<()> {
        let prefixes = Prefixes::none();
        let writer = Functional::new(self.ontology.terms(), &prefixes);
        writeln!(out, "Prefix(owl:=<{}>)\nOntology(", ns::OWL)?;
        if self.is_consistent() {
            self.write_lines(out, |op, operands, text| writer.line(op, operands, text))?;
        } else {
            writeln!(out, "SubClassOf(owl:Thing owl:Nothing)")?;
        }
        writeln!(out, ")")
    }
}

impl Taxonomy<'_> {
    /// Writes the sets of equivalent entities and the direct edges.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        Inferences::of(self.clone()).write(out, format)
    }

    /// The declarations, the sets of equivalent entities and the direct edges, as horned-owl's components.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Inferences::of(self.clone()).components(build)
    }
}

impl Realization<'_> {
    /// Writes the class hierarchy, the sets of equal individuals and the direct types.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        Inferences { realization: Some(self.clone()), ..Inferences::of(self.taxonomy.clone()) }.write(out, format)
    }
}
