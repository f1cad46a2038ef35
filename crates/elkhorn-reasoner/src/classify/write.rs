//! Hands the results of classification to the writer of each format.

use std::io::Write;

use elkhorn_model::{Axiom, Kind, Op, Term, ns};
use elkhorn_owl::write::{Functional, OboOptions, write_obo};
use elkhorn_owl::{Format, Header, Prefixes, horned};
use horned_owl::model::{AnnotatedComponent, Build, ForIRI};

use super::inferences::Inferences;
use super::realization::Realization;
use super::taxonomy::Taxonomy;
use crate::error::Result;
use crate::pool::in_pool;

impl Inferences<'_> {
    /// Writes them as OWL, OBO, TSV, JSON, a tree, a graph or a page of HTML.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        in_pool(self.ontology.threads, || match format {
            Format::Functional => Ok(self.write_functional(out)?),
            Format::Obo => Ok(self.write_obo(out)?),
            Format::Tsv => Ok(self.write_tsv(out)?),
            Format::Json => Ok(self.write_json(out)?),
            Format::Tree => Ok(self.write_tree(out)?),
            Format::Html => self.write_page(out),
            Format::Dot => Ok(self.write_dot(out)?),
            _ => self.ontology.write_axioms(out, format, &Header::default(), &self.axioms()),
        })
    }

    /// The axioms that an OWL format would have, as horned-owl's components.
    pub fn components<A: ForIRI>(&self, build: &Build<A>) -> Result<Vec<AnnotatedComponent<A>>> {
        Ok(horned::components(self.ontology.terms(), &Header::default(), &self.axioms(), build)?)
    }

    /// A stanza with a name for each entity. OBO says equivalence of two classes only.
    fn write_obo(&self, out: &mut dyn Write) -> std::io::Result<()> {
        let (terms, mut axioms) = (self.ontology.terms(), Vec::new());
        let id = terms.name(Kind::AnnotationProperty, &[ns::OBO_IN_OWL, "id"].concat());
        for axiom in self.axioms() {
            let members = terms.in_order(axiom.op, axiom.operands());
            if axiom.op == Op::EquivalentClasses && members.iter().all(|&member| member > Term::NOTHING) {
                axioms.extend(members[1..].iter().map(|&other| Axiom::new(axiom.op, &[members[0], other])));
                continue;
            }
            if axiom.op == Op::Declaration {
                // An entity needs some annotation to get a stanza.
                let subject = terms.as_kind(members[0], Kind::Iri);
                let label = self.ontology.labels().get(&subject).map(|&label| [Term::LABEL, subject, label]);
                axioms.push(Axiom::new(Op::AnnotationAssertion, &label.unwrap_or([id, subject, subject])));
            }
            axioms.push(axiom);
        }
        let Header { iri, prefixes, .. } = self.ontology.header();
        let mut options = OboOptions::default();
        options.exact_ids = true;
        write_obo(out, terms, &Header { iri, prefixes, ..Header::default() }, &axioms, &[], &options).map(drop)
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
