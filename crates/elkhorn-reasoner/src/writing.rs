//! Results in each format. Writing fails if the format cannot hold that kind of result.

use std::io::{self, Write};

use elkhorn_kb::{ClassRelations, Diff, Explanations, Inferences, Model, Realization, Result, Taxonomy, in_pool};
use elkhorn_owl::Format;
use elkhorn_render as render;
use elkhorn_render::relations::RelationGraph;

use crate::ontology::Ontology;
use crate::reported::Reported;

type Out<'o> = &'o mut (dyn Write + Send);

impl Reported<Taxonomy> {
    /// Writes the sets of equivalent entities and the direct edges.
    pub fn write(&self, out: Out, format: Format) -> Result<()> {
        render::inferences::write(&Inferences::of(self.value.clone()), out, format)
    }
}

impl Reported<Realization> {
    /// Writes the class hierarchy, the sets of equal individuals and the direct types.
    pub fn write(&self, out: Out, format: Format) -> Result<()> {
        let all = Inferences { realization: Some(self.value.clone()), ..Inferences::of(self.taxonomy().clone()) };
        render::inferences::write(&all, out, format)
    }
}

impl Reported<Inferences> {
    /// Writes them as OWL, OBO, TSV, JSON, a tree, a graph or a page of HTML.
    pub fn write(&self, out: Out, format: Format) -> Result<()> {
        render::inferences::write(self, out, format)
    }
}

impl Reported<Explanations> {
    /// Writes them as text, Markdown or JSON; or, in an OWL format, all their axioms as an ontology.
    pub fn write(&self, out: Out, format: Format) -> Result<()> {
        render::explanations::write(self, &self.report, out, format)
    }

    /// The axioms of all justifications, with the labels of their entities.
    pub fn to_ontology(&self) -> Ontology {
        Ontology(self.excerpt())
    }
}

impl Reported<Model> {
    /// Writes the model as OWL assertions, JSON or dot.
    pub fn write(&self, out: Out, format: Format) -> Result<()> {
        render::model::write(self, out, format)
    }
}

impl Reported<Diff> {
    /// The counts, on one line.
    pub fn headline(&self) -> String {
        render::diff::headline(self)
    }

    /// Writes it as text, Markdown, TSV, JSON or a page of HTML.
    pub fn write(&self, out: Out, format: Format) -> Result<()> {
        render::diff::write(self, out, format)
    }

    /// Writes it as text, with a terminal's colours if `is_coloured`.
    pub fn write_text(&self, out: &mut dyn Write, is_coloured: bool) -> io::Result<()> {
        render::diff::write_text(self, out, is_coloured)
    }
}

/// Each gives the number of rows.
impl Reported<ClassRelations> {
    /// Writes them as TSV, N-Triples or Turtle.
    pub fn write(&self, out: Out, format: Format) -> Result<usize> {
        in_pool(self.options.threads, || render::relations::write(self, out, format, false))
    }

    /// Writes them as TSV with the names of [`Ontology::curie`].
    pub fn write_with_curies(&self, out: Out) -> Result<usize> {
        in_pool(self.options.threads, || render::relations::write(self, out, Format::Tsv, true))
    }

    /// Writes them as the tool relation-graph does.
    pub fn write_as_relation_graph(&self, out: Out, style: &RelationGraph) -> Result<usize> {
        in_pool(self.options.threads, || render::relations::write_as_relation_graph(self, out, style))
    }
}
