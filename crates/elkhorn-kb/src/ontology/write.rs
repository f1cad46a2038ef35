//! A whole ontology in each format.

use std::io::Write;

use elkhorn_model::Axiom;
use elkhorn_owl::write::{OboOptions, write_graphs, write_obo, write_ontology};
use elkhorn_owl::{Format, Header};

use super::Ontology;
use crate::error::{Error, Result};
use crate::pool::in_pool;

/// How to write an ontology. A [`Format`] gives one, and so do [`OboOptions`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Writing {
    /// One of the four OWL formats, OBO, or OBO Graphs JSON.
    pub format: Format,
    /// They count only for that format.
    pub obo: OboOptions,
}

impl From<Format> for Writing {
    fn from(format: Format) -> Writing {
        Writing { format, obo: OboOptions::default() }
    }
}

impl From<OboOptions> for Writing {
    fn from(obo: OboOptions) -> Writing {
        Writing { format: Format::Obo, obo }
    }
}

impl Ontology {
    /// Gives warnings of what will not be read back as it is.
    pub fn write(&self, out: &mut (dyn Write + Send), Writing { format, obo }: Writing) -> Result<Vec<String>> {
        in_pool(self.threads, || match format {
            Format::Obo => {
                Ok(write_obo(out, self.terms(), &self.header(), self.own_axioms(), self.imported_axioms(), &obo)?)
            }
            Format::Json => {
                let (header, imports) = (self.header(), self.owl().documents.iter().filter(|one| !one.is_input));
                let imports = imports.map(|import| (&import.header, &self.owl().axioms[import.axioms.clone()]));
                let graphs: Vec<_> = [(&header, self.own_axioms())].into_iter().chain(imports).collect();
                Ok(write_graphs(out, self.terms(), &graphs)?)
            }
            _ => {
                self.write_owl(out, format, &self.header(), self.own_axioms(), self.imported_axioms())?;
                Ok(self.losses(format).into_iter().collect())
            }
        })
    }

    fn imported_axioms(&self) -> &[Axiom] {
        &self.owl().axioms[self.own_axioms().len()..]
    }

    /// Writes some axioms of this ontology's store as a document of their own.
    pub fn write_axioms(
        &self,
        out: &mut (dyn Write + Send),
        format: Format,
        header: &Header,
        axioms: &[Axiom],
    ) -> Result<()> {
        self.write_owl(out, format, header, axioms, &[])
    }

    fn write_owl(
        &self,
        out: &mut (dyn Write + Send),
        format: Format,
        header: &Header,
        axioms: &[Axiom],
        imported: &[Axiom],
    ) -> Result<()> {
        if !Format::OWL.contains(&format) {
            return Err(Error::Unsupported(format!("this result cannot be written as {}", format.name())));
        }
        Ok(in_pool(self.threads, || write_ontology(out, format, self.terms(), header, axioms, imported))?)
    }
}
