//! `relations`, and the same with the flags of relation-graph.

use std::io::Write;
use std::mem::ManuallyDrop;

use elkhorn_reasoner::{self as elkhorn, Annotations, ClassRelations, Error, Format, Reasoner, Relating};
use yaml_rust2::parser::{Event, Parser};

use crate::arguments::{RelationGraph, Relations};
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

pub fn relations(session: &mut Session, command: &Relations) -> Outcome {
    let output = session.output(command.files.output.as_deref(), &[Format::Tsv, Format::NTriples, Format::Turtle])?;
    if command.curies && output.format != Format::Tsv {
        return Err(Failure::usage("--curies is for TSV"));
    }
    let needs_labels = output.format == Format::Tsv || !command.property.is_empty();
    let annotations = if needs_labels { Annotations::Labels } else { Annotations::None };
    let reasoner = session.start(&command.files.inputs.inputs, annotations)?;
    let mut wanted = Relating::default();
    wanted.properties = (!command.property.is_empty()).then(|| command.property.clone());
    wanted.subclasses = command.subclasses;
    wanted.individuals = command.individuals;
    wanted.direct = command.direct;
    relate(session, &reasoner, &wanted, &output, |relations, out| {
        if command.curies { relations.write_with_curies(out) } else { relations.write(out, output.format) }
    })
}

pub fn relation_graph(session: &mut Session, command: &RelationGraph) -> Outcome {
    // That tool gives EL's rows for classes, but follows inverse and symmetric properties between individuals.
    let usual = if command.output_individuals { elkhorn::Logic::Dl } else { elkhorn::Logic::El };
    session.prefer(usual);
    let mut style = elkhorn::RelationGraph::default();
    style.mode = command.mode;
    style.reflexive_subclasses = command.reflexive_subclasses;
    style.equivalence_as_subclass = command.equivalence_as_subclass;
    style.output_classes = command.output_classes;
    style.obo_prefixes = command.obo_prefixes;
    if let Some(path) = &command.prefixes {
        style.prefixes = prefixes_in(&session.read_text(path)?).map_err(|cause| Error::input(path.display(), cause))?;
    }
    let mut names = command.property.clone();
    if let Some(path) = &command.properties_file {
        names.extend(session.read_text(path)?.lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from));
    }
    let reasoner = session.start(std::slice::from_ref(&command.ontology_file), Annotations::None)?;
    let mut wanted = Relating::default();
    wanted.subclasses = command.output_subclasses;
    wanted.individuals = command.output_individuals;
    wanted.keep_unsatisfiable = command.disable_owl_nothing;
    if !names.is_empty() {
        // One list often serves several ontologies.
        names.retain(|name| {
            let is_known = reasoner.ontology().is_object_property(name);
            if !is_known {
                session.warn(format!("the ontology has no object property {name}"));
            }
            is_known
        });
        wanted.properties = Some(names);
    }
    let output = Output::to(Some(&command.output_file), Format::Text);
    relate(session, &reasoner, &wanted, &output, |relations, out| relations.write_as_relation_graph(out, &style))
}

fn relate(
    session: &mut Session,
    reasoner: &Reasoner,
    wanted: &Relating,
    output: &Output,
    write: impl FnOnce(&elkhorn::Reported<ClassRelations>, &mut (dyn Write + Send)) -> elkhorn::Result<usize>,
) -> Outcome {
    let relations = ManuallyDrop::new(reasoner.class_relations(wanted)?);
    let taxonomy = reasoner.classify()?;
    session.summary.counts.classes = Some(taxonomy.entity_count());
    session.summary.counts.unsatisfiable_classes = Some(taxonomy.bottom().members().count() - 1);
    session.review(reasoner, relations.report())?;
    let mut count = None;
    session.write(output, |out, _| write(&relations, out).map(|rows| count = Some(rows)))?;
    session.summary.counts.relations = count;
    Ok(Exit::Yes)
}

/// By events, since the lists in use repeat some keys, which a loader would refuse.
fn prefixes_in(yaml: &str) -> Result<Vec<(String, String)>, String> {
    let (mut parser, mut words, mut is_open) = (Parser::new_from_str(yaml), Vec::new(), false);
    loop {
        match parser.next_token().map_err(|error| error.to_string())? {
            (Event::MappingStart(..), _) if !is_open => is_open = true,
            (Event::Scalar(word, ..), _) if is_open => words.push(word),
            (Event::StreamStart | Event::DocumentStart | Event::DocumentEnd | Event::MappingEnd, _) => {}
            (Event::StreamEnd, _) => {
                return Ok(words.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect());
            }
            (_, place) => return Err(format!("line {}: expected a prefix, a colon and a namespace", place.line())),
        }
    }
}
