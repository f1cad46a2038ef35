//! Relations between classes, streamed as TSV, N-Triples or Turtle.

mod relation_graph;
mod stream;

use std::io::Write;

use elkhorn_kb::{ClassRelations, Error, Predicate, Result};
use elkhorn_owl::Format;
use elkhorn_owl::write::clean_iri;

use crate::escape::tsv;
pub use relation_graph::{RelationGraph, RelationGraphMode, write_as_relation_graph};
use stream::{Spellings, stream};

/// Gives the number of rows. `curies` counts only for TSV.
pub fn write(relations: &ClassRelations, out: &mut (dyn Write + Send), format: Format, curies: bool) -> Result<usize> {
    match format {
        Format::Tsv => write_tsv(relations, out, curies),
        Format::NTriples => {
            let names = Spellings::new(relations, in_brackets);
            stream(relations, out, |subject, predicate, objects, text| {
                let start = [names.subject(subject), " ", names.predicate(predicate), " "].concat();
                objects.iter().for_each(|&object| text.extend([&start, names.object(object), " .\n"]));
                objects.len()
            })
        }
        Format::Turtle => write_turtle(relations, out),
        _ => Err(Error::Unsupported(format!("relations cannot be written as {}", format.name()))),
    }
}

fn in_brackets(iri: &str) -> String {
    ["<", &clean_iri(iri), ">"].concat()
}

fn write_tsv(relations: &ClassRelations, out: &mut (dyn Write + Send), curies: bool) -> Result<usize> {
    let ontology = &relations.ontology;
    // Here and not in each thread, which would all build them.
    rayon::join(|| ontology.names(), || ontology.labels());
    let id = |iri: &str| if curies { tsv(&ontology.curie(iri)) } else { tsv(iri) };
    let ids = Spellings::new(relations, id);
    let labels = Spellings::new(relations, |iri| tsv(ontology.label(iri).unwrap_or_default()));
    writeln!(out, "subject\tsubject_label\trelation\tobject\tobject_label")?;
    stream(relations, out, |subject, predicate, objects, text| {
        let relation = match predicate {
            Predicate::SubClassOf if !curies => "subClassOf",
            Predicate::Type if !curies => "type",
            _ => ids.predicate(predicate),
        };
        let start = [ids.subject(subject), labels.subject(subject), relation, ""].join("\t");
        objects.iter().for_each(|&object| text.extend([&start, ids.object(object), "\t", labels.object(object), "\n"]));
        objects.len()
    })
}

fn write_turtle(relations: &ClassRelations, out: &mut (dyn Write + Send)) -> Result<usize> {
    let prefixes = relations.ontology.prefixes().writable();
    for (name, namespace) in prefixes.iter() {
        writeln!(out, "@prefix {name}: <{namespace}> .")?;
    }
    writeln!(out)?;
    let spell =
        |iri: &str| prefixes.shorten(iri).map_or_else(|| in_brackets(iri), |(name, local)| format!("{name}:{local}"));
    let names = Spellings::new(relations, spell);
    stream(relations, out, |subject, predicate, objects, text| {
        text.extend([names.subject(subject), " ", names.predicate(predicate)]);
        for (number, &object) in objects.iter().enumerate() {
            text.extend([if number == 0 { " " } else { ",\n    " }, names.object(object)]);
        }
        text.push_str(" .\n");
        objects.len()
    })
}
