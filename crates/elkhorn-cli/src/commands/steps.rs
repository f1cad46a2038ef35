//! A chain of ROBOT's steps over one ontology.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use elkhorn_reasoner::{Annotations, Format, OboOptions, Ontology};

use super::apply::{Planned, apply};
use super::explain::{explain, explain_as_robot};
use crate::arguments::Command;
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

const BESIDES_OWL: [Format; 2] = [Format::Obo, Format::Json];

/// A file to write once every step has passed.
struct Pending {
    output: Output,
    obo: OboOptions,
    ontology: Rc<Ontology>,
}

pub fn steps(session: &mut Session, commands: &[Command]) -> Outcome {
    // A fault in any step's options shows before the first file is read.
    let mut plan = Vec::new();
    for (position, command) in commands.iter().enumerate() {
        let takes_input = matches!(command, Command::Merge(_)) || position == 0;
        if (position == 0 && command.inputs().is_empty()) || (!takes_input && !command.inputs().is_empty()) {
            return Err(Failure::usage("the first step takes the input, -i FILE, and of later steps only merge does"));
        }
        plan.push((command, Planned::new(session, command)?, outputs(session, command)?));
    }
    let mut ontology = Rc::new(load(session, &commands[0].inputs())?);
    let (mut pending, mut is_reported) = (Vec::<Pending>::new(), false);
    for (position, (command, planned, outputs)) in plan.into_iter().enumerate() {
        let next = match command {
            Command::Merge(step) if position > 0 && !step.step.input.is_empty() => {
                if pending
                    .iter()
                    .any(|file| step.step.input.iter().any(|input| file.output.path.as_ref() == Some(input)))
                {
                    write(session, &mut pending)?;
                }
                let count = session.summary.counts.logical_axioms;
                let other = load(session, &step.step.input)?;
                session.summary.counts.logical_axioms = count.map(|count| count + other.logical_axiom_count());
                ontology.merge(&[&other])
            }
            Command::Explain(step) if session.global.as_robot => explain_as_robot(session, step, &ontology)?,
            Command::Explain(step) => match explain(session, step, Some(&ontology))? {
                Exit::Yes => break,
                exit => return Ok(exit),
            },
            _ => {
                let mut reasoner = session.reasoner(&ontology);
                let next = apply(session, &mut reasoner, &planned)?;
                // Later steps would only list the same unused axioms again, with ours among them.
                let starts_with_relax =
                    position == 0 && matches!(planned, Planned::Relax(_)) && !session.global.as_robot;
                if !is_reported && (planned.reasons() || starts_with_relax) {
                    is_reported = true;
                    session.record(&mut reasoner);
                } else {
                    reasoner.phases().for_each(|(phase, time)| session.summary.report.add_time(phase, time));
                }
                let Some(next) = next else { return Ok(Exit::No) };
                session.enforce_strict()?;
                next
            }
        };
        ontology = Rc::new(next);
        let obo = if let Command::Convert(step) = command { step.options() } else { OboOptions::default() };
        pending.extend(outputs.into_iter().map(|output| Pending {
            output,
            obo: obo.clone(),
            ontology: ontology.clone(),
        }));
    }
    if !is_reported {
        session.summary.report.add_unused(ontology.unread());
        session.enforce_strict()?;
    }
    write(session, &mut pending)?;
    // The process ends sooner without freeing it.
    std::mem::forget(ontology);
    Ok(Exit::Yes)
}

fn outputs(session: &mut Session, command: &Command) -> Result<Vec<Output>, Failure> {
    let formats = [Format::OWL, &BESIDES_OWL].concat();
    let paths: Vec<&Path> = match command {
        Command::Explain(step) if session.global.as_robot => step.output.as_deref().into_iter().collect(),
        _ => command.step().into_iter().flat_map(|step| &step.output).map(PathBuf::as_path).collect(),
    };
    match command {
        Command::Convert(_) if paths.len() != 1 => Err(Failure::usage("convert needs exactly one output: -o FILE")),
        Command::Convert(step) if step.format.is_some() => {
            Ok(vec![Output::choose(Some(paths[0]), step.format, &formats)?])
        }
        _ => paths.into_iter().map(|path| session.output(Some(path), &formats)).collect(),
    }
}

fn load(session: &mut Session, paths: &[PathBuf]) -> Result<Ontology, Failure> {
    let ontology = session.load(paths, Annotations::All)?;
    let unread: Vec<_> = ontology.unread().filter(|unread| unread.kind != "Import").collect();
    if let Some(triple) =
        unread.iter().find(|unread| unread.kind == "RDF triple").filter(|_| session.global.strict_parsing)
    {
        return Err(Failure::Usage(format!(
            "{}: --strict refuses a triple that is part of no axiom: {}",
            triple.file, triple.text
        )));
    }
    if !unread.is_empty() {
        session.warn(format!(
            "parts of the input that are no OWL axioms, and will not be in the output: {}",
            unread.len()
        ));
    }
    Ok(ontology)
}

fn write(session: &mut Session, pending: &mut Vec<Pending>) -> Result<(), Failure> {
    for Pending { output, obo, ontology } in pending.drain(..) {
        session.write(&output, |out, format| match format {
            Format::Obo => ontology.write_obo(out, &obo),
            _ => ontology.write(out, format),
        })?;
    }
    Ok(())
}
