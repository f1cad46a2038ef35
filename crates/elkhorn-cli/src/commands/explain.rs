//! `explain`.

use std::mem::ManuallyDrop;

use elkhorn_reasoner::release::Curies;
use elkhorn_reasoner::{Annotations, Answer, Format, Ontology, Selection, Subject};

use super::questions::warn_of_new_names;
use crate::arguments::{Explain, Mode};
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

const FOR_READING: [Format; 3] = [Format::Text, Format::Markdown, Format::Json];

fn subject(command: &Explain) -> Result<Subject, Failure> {
    let is_in = |mode| command.mode.is_none_or(|named| named == mode);
    match (&command.axiom, command.unsatisfiable, command.inconsistency) {
        (Some(axiom), ..) if is_in(Mode::Entailment) => Ok(Subject::Axiom(axiom.clone())),
        (_, Some(selection), _) if is_in(Mode::Unsatisfiability) => Ok(Subject::Unsatisfiable(selection)),
        (.., true) if is_in(Mode::Inconsistency) => Ok(Subject::Inconsistency),
        (None, None, false) if command.mode == Some(Mode::Inconsistency) => Ok(Subject::Inconsistency),
        (None, None, false) if command.mode == Some(Mode::Unsatisfiability) => {
            Ok(Subject::Unsatisfiable(Selection::Roots))
        }
        _ => Err(Failure::usage(
            "explain needs one of --axiom TEXT, --unsatisfiable and --inconsistency, and a --mode that agrees",
        )),
    }
}

/// `ontology` is that of the steps before, if this is the last of a chain.
pub fn explain(session: &mut Session, command: &Explain, ontology: Option<&Ontology>) -> Outcome {
    let subject = subject(command)?;
    let output = session.output(command.output.as_deref(), &[&FOR_READING, Format::OWL].concat())?;
    let inputs = [&command.inputs[..], &command.input].concat();
    let reasoner = match ontology {
        Some(ontology) if inputs.is_empty() => ManuallyDrop::new(session.reasoner(ontology)),
        None if !inputs.is_empty() => {
            session.delta.clone_from(&command.delta);
            session.start(&inputs, if output.is_owl() { Annotations::All } else { Annotations::Labels })?
        }
        _ => {
            return Err(Failure::usage(
                "explain needs an input, unless it follows another step; nothing can follow it",
            ));
        }
    };
    if let Subject::Axiom(axiom) = &subject {
        warn_of_new_names(session, reasoner.ontology(), axiom)?;
    }
    let explanations = reasoner.explain(subject.clone(), command.max)?;
    session.review(&reasoner, explanations.report())?;
    if let Some(verdict) = explanations.unproved() {
        let conclusion = if subject == Subject::Inconsistency { "an inconsistency" } else { &verdict.axiom };
        if verdict.answer == Answer::No {
            session.tell(format_args!("nothing to explain: {conclusion} does not follow"));
            return Ok(Exit::No);
        }
        session.tell(format_args!("not known: no proof was found of {conclusion}"));
        return Ok(Exit::NotKnown);
    }
    if explanations.conclusion_count() == 0 {
        if !explanations.is_complete() {
            session.tell("not known: nothing was found to be unsatisfiable");
            return Ok(Exit::NotKnown);
        }
        session.note("nothing is unsatisfiable");
    }
    if let Some(path) = &command.explanation {
        session.write(&Output::to(Some(path), Format::Markdown), |out, format| explanations.write(out, format))?;
    }
    if command.explanation.is_none() || command.output.is_some() {
        session.write(&output, |out, format| explanations.write(out, format))?;
    }
    // As for `check`. ROBOT's spelling, with a mode, has no verdict.
    let has_unsatisfiable = command.unsatisfiable.is_some() && explanations.conclusion_count() > 0;
    Ok(if has_unsatisfiable && command.mode.is_none() { Exit::No } else { Exit::Yes })
}

/// Having nothing to explain is no failure for ROBOT. The next step gets the axioms of the justifications.
pub fn explain_as_robot(session: &mut Session, command: &Explain, ontology: &Ontology) -> Result<Ontology, Failure> {
    let subject = match (command.mode.unwrap_or(Mode::Entailment), &command.axiom) {
        (Mode::Entailment, Some(axiom)) => Subject::Axiom(axiom.clone()),
        (Mode::Entailment, None) => return Err(Failure::usage("explain needs --axiom, or another --mode")),
        (Mode::Inconsistency, _) => Subject::Inconsistency,
        (Mode::Unsatisfiability, _) => Subject::Unsatisfiable(command.unsatisfiable.unwrap_or(Selection::Some(0))),
    };
    let reasoner = session.reasoner(ontology);
    let explanations = reasoner.explain(subject.clone(), command.max)?;
    if let Some(path) = &command.explanation {
        let output = Output::to(Some(path), Format::Markdown);
        if subject == Subject::Unsatisfiable(Selection::List) {
            let classes = reasoner.check()?.into_value().unsatisfiable_classes;
            let mut lines: Vec<String> = classes.iter().map(|iri| Curies::new().shorten(iri) + "\n").collect();
            lines.sort_unstable();
            session.print(&output, lines.concat())?;
        } else if explanations.is_empty() {
            session.print(&output, "No explanations found.")?;
        } else {
            session.write(&output, |out, format| explanations.write(out, format))?;
        }
    }
    session.review(&reasoner, explanations.report())?;
    Ok(explanations.to_ontology())
}
