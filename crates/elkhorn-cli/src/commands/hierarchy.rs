//! `classify` and `realize`, and ELK's spelling of them.

use std::mem::ManuallyDrop;

use elkhorn_reasoner::{Annotations, Error, Format, Wanted};

use crate::arguments::{Classify, Elk, Files, Hierarchy, Inputs, Realize};
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

const WITH_LABELS: [Format; 6] = [Format::Obo, Format::Tsv, Format::Json, Format::Tree, Format::Dot, Format::Html];

pub fn classify(session: &mut Session, command: &Classify) -> Outcome {
    let mut wanted = Wanted::default();
    wanted.properties = command.properties;
    infer(session, &command.hierarchy, wanted)
}

pub fn realize(session: &mut Session, command: &Realize) -> Outcome {
    let mut wanted = Wanted::default();
    wanted.individuals = true;
    wanted.relations = command.relations;
    infer(session, &command.hierarchy, wanted)
}

fn infer(session: &mut Session, command: &Hierarchy, mut wanted: Wanted) -> Outcome {
    wanted.indirect = command.all;
    wanted.root = command.root.clone();
    let output = session.output(command.files.output.as_deref(), &[Format::OWL, &WITH_LABELS].concat())?;
    let annotations = match output.format {
        Format::Html => Annotations::All,
        _ if output.is_owl() && command.root.is_none() => Annotations::None,
        _ => Annotations::Labels,
    };
    let reasoner = session.start(&command.files.inputs.inputs, annotations)?;
    let inferences = ManuallyDrop::new(reasoner.inferences(&wanted)?);

    let (taxonomy, counts) = (inferences.taxonomy(), &mut session.summary.counts);
    counts.classes = Some(taxonomy.entity_count());
    counts.unsatisfiable_classes = taxonomy.is_consistent().then(|| taxonomy.bottom().members().count() - 1);
    counts.individuals = inferences.realization().map(|realization| realization.individuals().count());
    session.review(&reasoner, inferences.report())?;
    session.write(&output, |out, format| inferences.write(out, format))?;
    if taxonomy.is_consistent() { Ok(Exit::Yes) } else { Err(Error::Inconsistent.into()) }
}

pub fn elk(session: &mut Session, elk: Elk) -> Outcome {
    let Some(input) = elk.input.filter(|_| elk.classify || elk.realize || elk.satisfiable) else {
        return Err(Failure::usage("give a command, such as \"elkhorn classify FILE\", or -i FILE with -c, -r or -s"));
    };
    let files = Files { inputs: Inputs { inputs: vec![input] }, output: elk.output };
    if elk.realize || elk.classify {
        let mut wanted = Wanted::default();
        wanted.individuals = elk.realize;
        return infer(session, &Hierarchy { files, all: false, root: None }, wanted);
    }
    let reasoner = session.start(&files.inputs.inputs, Annotations::None)?;
    let consistent = reasoner.is_consistent()?;
    session.review(&reasoner, consistent.report())?;
    let line = format!("{}\n", super::questions::consistency(*consistent));
    session.print(&Output::to(files.output.as_deref(), Format::Text), line)?;
    Ok(consistent.into_value().into())
}
