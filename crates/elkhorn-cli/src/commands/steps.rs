//! A chain of ROBOT's steps over one ontology.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use elkhorn_reasoner::{Annotations, Format, Logic, OboOptions, Ontology, Writing};

use super::apply::{Planned, apply};
use super::explain::{explain, explain_as_robot};
use crate::arguments::Command;
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

const BESIDES_OWL: [Format; 2] = [Format::Obo, Format::Json];

/// A file to write once every step has passed, or when a later one may read it.
struct Pending {
    output: Output,
    obo: OboOptions,
    prefixes: Vec<(String, String)>,
    ontology: Rc<Ontology>,
}

/// A chain that fails leaves all its files as they were.
pub fn steps(session: &mut Session, commands: &[Command]) -> Outcome {
    session.begin_files();
    let outcome = run(session, commands);
    match outcome {
        Ok(Exit::Yes) => session.commit_files()?,
        _ => session.abandon_files(),
    }
    outcome
}

fn run(session: &mut Session, commands: &[Command]) -> Outcome {
    // A fault in any step's options shows before the first file is read.
    let mut plan = Vec::new();
    for (position, command) in commands.iter().enumerate() {
        let takes_input = matches!(command, Command::Merge(_)) || position == 0;
        if (position == 0 && command.inputs().is_empty()) || (!takes_input && !command.inputs().is_empty()) {
            return Err(Failure::usage("the first step takes the input, -i FILE, and of later steps only merge does"));
        }
        // `explain` can write the term file of a later step.
        let follows_explain = commands[..position].iter().any(|earlier| matches!(earlier, Command::Explain(_)));
        let planned = if follows_explain { None } else { Some(Planned::new(session, command)?) };
        plan.push((command, planned, outputs(session, command)?));
    }
    let mut ontology = Rc::new(load(session, &commands[0])?);
    let mut pending = Vec::<Pending>::new();
    let mut is_edit = true;
    for (position, (command, planned, outputs)) in plan.into_iter().enumerate() {
        let planned = match planned {
            Some(planned) => planned,
            None => session.publish_files().and_then(|()| Planned::new(session, command))?,
        };
        choose_logic(session, command);
        let next = match command {
            Command::Merge(step) if position > 0 && !step.step.input.is_empty() => {
                // An input, an import or a link may stand for any file so far, under any name.
                let (files, streams) = pending.into_iter().partition(|file: &Pending| file.output.is_file());
                pending = streams;
                write(session, files)?;
                session.publish_files()?;
                let count = session.summary.counts.logical_axioms;
                let other = load(session, command)?;
                session.summary.counts.logical_axioms = count.map(|count| count + other.logical_axiom_count());
                ontology.merge(&[&other])
            }
            Command::Explain(step) if session.global.as_robot => explain_as_robot(session, step, &ontology)?,
            Command::Explain(step) => match explain(session, step, Some(&ontology))? {
                Exit::Yes => break,
                exit => return Ok(exit),
            },
            _ => {
                let reasoner = session.reasoner(&ontology);
                let next = apply(session, &reasoner, &planned)?;
                session.record_times(&reasoner);
                let Some(next) = next else { return Ok(Exit::No) };
                session.enforce_strict()?;
                next
            }
        };
        ontology = Rc::new(next);
        let obo = if let Command::Convert(step) = command { step.options() } else { OboOptions::default() };
        is_edit &= !planned.starts_anew() && !matches!(command, Command::Explain(_));
        for output in outputs {
            let prefixes = command.step().into_iter().flat_map(|step| step.added_prefixes()).cloned().collect();
            let output = Output { is_edit, ..output };
            pending.push(Pending { output, obo: obo.clone(), prefixes, ontology: ontology.clone() });
        }
    }
    if !session.has_reasoned {
        session.summary.report.add_unused(ontology.unread());
        session.enforce_strict()?;
    }
    // What goes to a pipe cannot be taken back, so that comes last.
    pending.sort_by_key(|file| !file.output.is_file());
    write(session, pending)?;
    // The process ends sooner without freeing it.
    std::mem::forget(ontology);
    Ok(Exit::Yes)
}

/// ROBOT's own default is ELK. A reader of a reduced file must be able to infer what was dropped.
pub fn choose_logic(session: &mut Session, command: &Command) {
    let named = command.reasoner();
    let is_for_el = session.global.as_robot || matches!(command, Command::Reduce(_));
    session.prefer(named.unwrap_or(if is_for_el { Logic::El } else { Logic::Dl }));
    session.wants_proof = named == Some(Logic::Dl);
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

fn load(session: &mut Session, command: &Command) -> Result<Ontology, Failure> {
    // A project's components start as empty files.
    session.allows_empty = session.global.as_robot || matches!(command, Command::Merge(_));
    let ontology = session.load(&command.inputs(), Annotations::All)?;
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

fn write(session: &mut Session, pending: Vec<Pending>) -> Result<(), Failure> {
    for Pending { output, obo, prefixes, mut ontology } in pending {
        if !prefixes.is_empty() {
            ontology = Rc::new(ontology.with_prefixes(&prefixes));
        }
        // ROBOT makes it, and Makefiles rely on that.
        if let Some(folder) = output.path.as_deref().and_then(Path::parent).filter(|_| session.global.as_robot) {
            std::fs::create_dir_all(folder).map_err(|error| Failure::Write(output.name(), error))?;
        }
        let mut warnings = Vec::new();
        session.write(&output, |out, format| {
            let mut writing = Writing::from(format);
            writing.obo = obo;
            warnings = ontology.write(out, writing)?;
            Ok(())
        })?;
        let replaces_input = output.path.as_ref().is_some_and(|path| session.guard.is_input(path));
        if replaces_input && ontology.unread().any(|unread| unread.kind != "Import") {
            warnings.push("it would lose the parts that are no OWL axioms".into());
        }
        for warning in warnings {
            let loss = format!("{}: {warning}", output.name());
            if replaces_input {
                return Err(Failure::Usage(format!("{loss}; that is an input, so name another file")));
            }
            if session.global.strict {
                return Err(Failure::Loss(loss));
            }
            session.warn_of_loss(loss);
        }
    }
    Ok(())
}
