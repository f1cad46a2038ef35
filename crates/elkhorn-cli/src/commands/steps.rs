//! A chain of ROBOT's steps over one ontology.

use std::path::Path;
use std::rc::Rc;

use elkhorn_reasoner::release::Equivalences;
use elkhorn_reasoner::{Annotations, Format, Ontology, Reasoner};

use super::explain::explain;
use crate::arguments::Command;
use crate::exit::{Exit, Failure, Outcome};
use crate::session::Session;

pub fn steps(session: &mut Session, commands: &[Command]) -> Outcome {
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for (position, command) in commands.iter().enumerate() {
        if let Command::Reason(step) = command {
            step.options()?;
        }
        let Some(step) = command.step() else { break };
        if step.input.is_empty() == (position == 0) {
            return Err(Failure::usage("the first step, and no other, takes the input: -i FILE"));
        }
        inputs.extend(step.input.clone());
        outputs.push(step.output.as_deref().map(|path| session.output(Some(path), Format::OWL)).transpose()?);
    }
    let mut ontology = Rc::new(session.load(&inputs, Annotations::All)?);
    let unread = ontology.unread().filter(|unread| unread.kind != "Import").count();
    if unread > 0 {
        session.warn(format!("parts of the input that are no OWL axioms, and will not be in the output: {unread}"));
    }

    // Nothing is written until every step has passed.
    let mut results = Vec::new();
    for (position, (command, output)) in commands.iter().zip(outputs).enumerate() {
        let mut reasoner = session.reasoner(&ontology);
        let next = apply(session, &mut reasoner, command)?;
        // Later steps would only list the same unused axioms again, with ours among them.
        if position == 0 {
            session.record(&mut reasoner);
        } else {
            for (phase, time) in reasoner.phases() {
                session.summary.report.add_time(phase, time);
            }
        }
        let Some(next) = next else { return Ok(Exit::No) };
        session.enforce_strict()?;
        drop(reasoner);
        ontology = Rc::new(next);
        results.extend(output.map(|output| (output, ontology.clone())));
    }
    if let Some(Command::Explain(command)) = commands.last() {
        let exit = explain(session, command, Some(&ontology))?;
        if exit != Exit::Yes {
            return Ok(exit);
        }
    }
    for (output, result) in &results {
        session.write(output, |out, format| result.write(out, format))?;
    }
    std::mem::forget(ontology);
    Ok(Exit::Yes)
}

/// The ontology after one step, or `None` after a logical failure.
fn apply(session: &mut Session, reasoner: &mut Reasoner, command: &Command) -> Result<Option<Ontology>, Failure> {
    let result = match command {
        Command::Reason(step) => {
            let options = step.options()?;
            if !is_valid(session, reasoner, options.equivalences, step.dump_unsatisfiable.as_deref())? {
                return Ok(None);
            }
            reasoner.reason(&options)?
        }
        Command::Relax(step) => reasoner.ontology().relax(&step.options()),
        Command::Reduce(step) => reasoner.reduce(&step.options())?,
        Command::Materialize(step) => {
            let options = step.options()?;
            if !is_valid(session, reasoner, Equivalences::All, None)? {
                return Ok(None);
            }
            reasoner.materialize(&options)?
        }
        _ => unreachable!("only steps are chained"),
    };
    for warning in result.warnings() {
        session.warn(warning);
    }
    Ok(Some(result))
}

/// Whether the ontology is fit to release. If not, this says why.
fn is_valid(
    session: &mut Session,
    reasoner: &mut Reasoner,
    allowed: Equivalences,
    dump: Option<&Path>,
) -> Result<bool, Failure> {
    let check = reasoner.check()?;
    session.summary.consistent = Some(check.consistent);
    let Some(rejection) = reasoner.validate(allowed)? else { return Ok(true) };
    // The list is out before the search starts, in case that is slow.
    session.tell(format_args!("error: {rejection}\n"));
    for explanation in reasoner.explain_rejection(&rejection)?.iter() {
        session.tell(format_args!("{}\n{explanation}", explanation.conclusion()));
    }
    if dump.is_some() && !check.unsatisfiable_classes.is_empty() {
        let (module, output) = (reasoner.unsatisfiable_module()?, session.output(dump, Format::OWL)?);
        session.write(&output, |out, format| module.write(out, format))?;
    }
    Ok(false)
}
