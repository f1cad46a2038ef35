//! `check`, `entails` and `query`.

use elkhorn_reasoner::escape::{self, one_line, tsv};
use elkhorn_reasoner::{Annotations, Answer, Error, Format, Matches, Ontology};
use serde_json::json;

use crate::arguments::{Entails, Inputs, Query};
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::session::{self, Session};

pub fn check(session: &mut Session, inputs: &Inputs) -> Outcome {
    let output = session.text_output("check", None)?;
    let mut reasoner = session.start(&inputs.inputs, Annotations::Labels)?;
    let check = reasoner.check()?;
    session.summary.consistent = Some(check.consistent);
    session.summary.counts.unsatisfiable_classes = Some(check.unsatisfiable_classes.len());
    session.summary.counts.unsatisfiable_properties = Some(check.unsatisfiable_properties.len());
    session.record(&mut reasoner);
    // What was found unsatisfiable is so, whatever was unused.
    if check.is_coherent() {
        session.enforce_strict()?;
    }
    let mut text = String::from(if check.consistent { "consistent\n" } else { "inconsistent\n" });
    for (kind, iris) in [("class", &check.unsatisfiable_classes), ("property", &check.unsatisfiable_properties)] {
        text.extend(iris.iter().map(|iri| format!("unsatisfiable {kind} {}\n", reasoner.ontology().describe(iri))));
    }
    session.print(&output, text)?;
    if !check.consistent {
        return Err(Error::Inconsistent.into());
    }
    if check.is_coherent() {
        return Ok(Exit::Yes);
    }
    session.note("something is unsatisfiable; \"elkhorn explain --unsatisfiable\" shows why");
    Ok(Exit::No)
}

/// A misspelt name in full would otherwise be a silent no.
pub fn warn_of_new_names(session: &mut Session, ontology: &Ontology, axiom: &str) -> Result<(), Failure> {
    for iri in ontology.new_names(axiom)? {
        session.warn(format!("the ontology does not mention <{iri}>"));
    }
    Ok(())
}

pub fn entails(session: &mut Session, command: &Entails) -> Outcome {
    let output = session.text_output("entails", None)?;
    let annotations = if command.axiom.is_some() { Annotations::Labels } else { Annotations::None };
    let mut reasoner = session.start(&command.inputs.inputs, annotations)?;
    let verdicts = if let Some(axiom) = &command.axiom {
        warn_of_new_names(session, reasoner.ontology(), axiom)?;
        reasoner.decide(axiom)?
    } else {
        let inputs = session::inputs(command.axioms.as_slice());
        let conclusions = session.loader(Annotations::None).load_beside(reasoner.ontology(), &inputs)?;
        session.note_inputs(&conclusions)?;
        for unread in conclusions.unread() {
            session.warn(format!("a conclusion could not be read: {}", unread.text));
        }
        reasoner.decide_all(&conclusions)?
    };
    session.summary.consistent = Some(verdicts.consistent);
    session.review(&mut reasoner)?;
    if !verdicts.consistent {
        session.warn("the ontology is inconsistent, so everything follows from it");
    }
    let mut lines = Vec::new();
    if command.axioms.is_some() {
        lines.extend(verdicts.unproved.iter().map(|one| format!("{}: {}\n", word(one.answer), one_line(&one.axiom))));
        lines.sort_unstable();
    }
    session.print(&output, format!("{}\n{}", word(verdicts.answer), lines.concat()))?;
    if verdicts.answer == Answer::Unknown && session.summary.report.is_complete() {
        session.note("no proof was found, and the question has constructs that this logic cannot decide");
    }
    Ok(verdicts.answer.into())
}

fn word(answer: Answer) -> &'static str {
    match answer {
        Answer::Yes => "yes",
        Answer::No => "no",
        Answer::Unknown => "not known",
    }
}

pub fn query(session: &mut Session, command: &Query) -> Outcome {
    // Only --format chooses: scripts rely on plain lines under any extension.
    let path = command.files.output.as_deref();
    let output = match session.global.format {
        Some(_) => session.output(path, &[Format::Text, Format::Tsv, Format::Json])?,
        None => Output::to(path, Format::Text),
    };
    if let (None, Some(_)) = (session.global.format, output.mismatch()) {
        session.warn(format!("{} is written as text; --format gives tsv or json", output.name()));
    }
    let mut reasoner = session.start(&command.files.inputs.inputs, Annotations::Labels)?;
    let matches = reasoner.query(&command.class);
    session.summary.consistent = Some(!matches!(matches, Err(Error::Inconsistent)));
    if !matches!(matches, Err(Error::Input(_))) {
        session.review(&mut reasoner)?;
    }
    let matches = matches?;
    if !matches.is_complete() && session.summary.report.is_complete() {
        session.warn("the result may be incomplete: this logic cannot use the class expression in full");
        if session.global.strict {
            return Err(Failure::Strict);
        }
    }
    if !matches.is_satisfiable() {
        session.warn("the class expression is unsatisfiable");
    }
    let iris = wanted(&matches, command);
    session.summary.counts.matches = Some(iris.len());
    let ontology = reasoner.ontology();
    let line = |iri: &&str| match (output.format, ontology.label(iri).unwrap_or_default()) {
        (Format::Tsv, label) => format!("{}\t{}\n", tsv(iri), tsv(label)),
        (_, label) if command.labels => format!("{}\t{}\n", escape::iri(iri), tsv(label)),
        _ => format!("{}\n", escape::iri(iri)),
    };
    let text = match output.format {
        Format::Json => {
            let found: Vec<_> = iris.iter().map(|iri| json!({"iri": iri, "label": ontology.label(iri)})).collect();
            let all =
                json!({"complete": matches.is_complete(), "satisfiable": matches.is_satisfiable(), "matches": found});
            format!("{all:#}\n")
        }
        Format::Tsv => format!("iri\tlabel\n{}", iris.iter().map(line).collect::<String>()),
        _ => iris.iter().map(line).collect(),
    };
    session.print(&output, text)?;
    Ok(Exit::Yes)
}

fn wanted<'o>(matches: &Matches<'o>, command: &Query) -> Vec<&'o str> {
    match command {
        Query { subclasses: true, direct: true, .. } => matches.direct_subclasses(),
        Query { subclasses: true, .. } => matches.subclasses(),
        Query { superclasses: true, direct: true, .. } => matches.direct_superclasses(),
        Query { superclasses: true, .. } => matches.superclasses(),
        Query { instances: true, direct: true, .. } => matches.direct_instances(),
        Query { instances: true, .. } => matches.instances(),
        _ => matches.equivalents(),
    }
}
