//! A chain of ROBOT's steps over one ontology.

use elkhorn_model::{Axiom, Kind, Term};
use elkhorn_owl::Header;
use elkhorn_owl::text::Unknown;

use super::arguments::Command;
use super::formats::{OWL_FORMATS, Output};
use super::robot::{Materialize, Reason, Step};
use super::session::Session;
use super::{Exit, Failure, explain};
use crate::{Annotations, Ontology, Reasoner, release};

pub fn step_of(command: &mut Command) -> Option<&mut Step> {
    match command {
        Command::Reason(command) => Some(&mut command.step),
        Command::Relax(command) => Some(&mut command.step),
        Command::Reduce(command) => Some(&mut command.step),
        Command::Materialize(command) => Some(&mut command.step),
        _ => None,
    }
}

pub fn run(session: &mut Session, mut commands: Vec<Command>) -> Result<Exit, Failure> {
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for (position, command) in commands.iter_mut().enumerate() {
        if matches!(command, Command::Reason(step) if step.is_contradictory()) {
            return Err(Failure::Usage(
                "--create-new-ontology and --create-new-ontology-with-annotations exclude each other".into(),
            ));
        }
        let step = step_of(command);
        if step.as_ref().is_some_and(|step| step.input.is_empty() == (position == 0)) {
            return Err(Failure::Usage("the first step, and no other, takes the input: -i FILE".into()));
        }
        inputs.extend(step.iter().flat_map(|step| step.input.clone()));
        outputs.push(
            step.and_then(|step| step.output.as_deref())
                .map(|path| session.output(Some(path), &OWL_FORMATS))
                .transpose()?,
        );
    }
    let mut ontology = session.load_beside(&inputs, Annotations::All, None)?;
    session.counts.push(("logical axioms", ontology.logical_axiom_count()));
    let unread =
        ontology.owl.documents.iter().filter(|document| document.is_input).flat_map(|document| &document.unread);
    match unread.filter(|unread| unread.kind != "Import").count() {
        0 => {}
        count => {
            session.warn(format!("parts of the input that are no OWL axioms, and will not be in the output: {count}"))
        }
    }

    // Nothing is written until every step has passed.
    let mut results: Vec<(Output, Header, Vec<Axiom>)> = Vec::new();
    let (mut exit, last) = (Exit::Yes, commands.len() - 1);
    let mut last_output = None;
    for (position, (command, output)) in commands.iter().zip(outputs).enumerate() {
        if let Command::Explain(command) = command {
            exit = explain::run(session, command, Some(&ontology))?;
            break;
        }
        let mut reasoner = session.reasoner(&ontology);
        let axioms = apply(session, &mut reasoner, command)?;
        // Later steps would only list the same unused axioms again, with ours among them.
        if position == 0 {
            session.review(&mut reasoner).or_else(|strict| if axioms.is_some() { Err(strict) } else { Ok(()) })?;
        } else {
            reasoner.report.phases_into(&mut session.report);
        }
        let Some(axioms) = axioms else { return Ok(Exit::No) };
        ontology = ontology.with_own_axioms(axioms);
        if matches!(command, Command::Reason(step) if step.creates_new_ontology()) {
            ontology = ontology.without_imports();
        }
        match output {
            Some(output) if position < last => {
                results.push((output, ontology.header(), ontology.own_axioms().to_vec()))
            }
            output => last_output = output,
        }
    }
    for (output, header, axioms) in results.iter().filter(|_| exit == Exit::Yes) {
        session.write(output, |out, format| ontology.write_axioms(out, format, header, axioms))?;
    }
    last_output.map(|output| session.write(&output, |out, format| ontology.write(out, format))).transpose()?;
    std::mem::forget(ontology);
    Ok(exit)
}

/// The ontology's new axioms, or `None` after a logical failure.
fn apply(session: &mut Session, reasoner: &mut Reasoner, command: &Command) -> Result<Option<Vec<Axiom>>, Failure> {
    Ok(match command {
        Command::Reason(step) if !is_valid(session, reasoner, Some(step))? => None,
        Command::Reason(step) => Some(reasoner.reason(&step.options())?),
        Command::Relax(step) => {
            let super::robot::Relax { include_subclass_of, exclude_named_classes, enforce_obo_format, .. } = *step;
            Some(
                release::Relax { include_subclass_of, exclude_named_classes, enforce_obo_format }
                    .run(reasoner.ontology),
            )
        }
        Command::Reduce(step) => {
            let super::robot::Reduce { preserve_annotated_axioms, named_classes_only, include_subproperties, .. } =
                *step;
            Some(reasoner.reduce(&release::Reduce {
                preserve_annotated: preserve_annotated_axioms,
                named_classes_only,
                include_subproperties,
            })?)
        }
        Command::Materialize(step) => {
            let properties = properties(session, reasoner.ontology, step)?;
            match is_valid(session, reasoner, None)? {
                true => {
                    Some(properties.map_or_else(
                        || Ok(reasoner.ontology.own_axioms().to_vec()),
                        |list| reasoner.materialize(&list),
                    )?)
                }
                false => None,
            }
        }
        _ => unreachable!("only steps are chained"),
    })
}

/// Whether the ontology is fit to release. If not, this says why.
fn is_valid(session: &mut Session, reasoner: &mut Reasoner, step: Option<&Reason>) -> Result<bool, Failure> {
    let (ontology, check) = (reasoner.ontology, reasoner.check()?);
    session.consistent = Some(check.consistent);
    if !check.is_coherent() {
        explain::report_check(session, reasoner, &check)?;
        if let Some(path) =
            step.and_then(|step| step.dump_unsatisfiable.as_deref()).filter(|_| !check.unsatisfiable_classes.is_empty())
        {
            let seed: Vec<Term> =
                check.unsatisfiable_classes.iter().map(|iri| ontology.terms().name(Kind::Class, iri)).collect();
            let module = reasoner.module_with_labels(&seed);
            session.write(&session.output(Some(path), &OWL_FORMATS)?, |out, format| module.write(out, format))?;
        }
        return Ok(false);
    }
    let forbidden = step
        .map(|step| reasoner.forbidden_equivalences(step.equivalent_classes_allowed))
        .transpose()?
        .unwrap_or_default();
    if !forbidden.is_empty() {
        explain::report_failure(
            session,
            reasoner,
            "equivalent classes that --equivalent-classes-allowed forbids",
            &forbidden,
        )?;
    }
    Ok(forbidden.is_empty())
}

/// The properties to materialize: none means all, and `None` that the ontology has none of those named.
fn properties(session: &mut Session, ontology: &Ontology, step: &Materialize) -> Result<Option<Vec<Term>>, Failure> {
    let mut names = step.term.clone();
    for path in &step.term_file {
        let text = std::fs::read(path).map_err(|error| elkhorn_owl::ReadError::new(path.display(), error))?;
        let text = String::from_utf8_lossy(&text);
        let first_words = text.trim_start_matches('\u{feff}').lines().filter_map(|line| line.split_whitespace().next());
        names.extend(first_words.filter(|word| !word.starts_with('#')).map(String::from));
    }
    let mut properties = Vec::new();
    for name in &names {
        // One list of properties often serves several ontologies.
        match ontology.names().resolve(&[Kind::ObjectProperty], name, Unknown::Refuse) {
            Ok(property) => properties.push(property),
            Err(cause) => session.warn(cause),
        }
    }
    Ok((names.is_empty() || !properties.is_empty()).then_some(properties))
}
