//! `check`, `entails` and `query`.

use elkhorn_reasoner::escape::{self, one_line, tsv};
use elkhorn_reasoner::{Annotations, Answer, Error, Format, Matches, Ontology};
use serde_json::json;

use crate::arguments::{Entails, Inputs, Query};
use crate::exit::{Exit, Failure, Outcome};
use crate::session::{self, Session};

pub fn check(session: &mut Session, inputs: &Inputs) -> Outcome {
    let output = session.text_output("check", None)?;
    let reasoner = session.start(&inputs.inputs, Annotations::Labels)?;
    let check = reasoner.check()?;
    session.summary.counts.unsatisfiable_classes = Some(check.unsatisfiable_classes.len());
    session.summary.counts.unsatisfiable_properties = Some(check.unsatisfiable_properties.len());
    session.record(check.report());
    session.record_times(&reasoner);

    let mut text = format!("{}\n", consistency(check.consistent));
    for (kind, iris) in [("class", &check.unsatisfiable_classes), ("property", &check.unsatisfiable_properties)] {
        text.extend(iris.iter().map(|iri| format!("unsatisfiable {kind} {}\n", reasoner.ontology().describe(iri))));
    }
    if check.consistent == Answer::Yes && check.coherent == Answer::Unknown {
        text += "whether something is unsatisfiable is not known\n";
    }
    session.print(&output, text)?;
    if check.consistent == Answer::No {
        return Err(Error::Inconsistent.into());
    }
    if check.coherent == Answer::No {
        let command = format!("elkhorn explain --unsatisfiable{}", session.logic_option());
        session.note(format_args!("something is unsatisfiable; \"{command}\" shows why"));
    }
    Ok(check.coherent.into())
}

pub fn consistency(answer: Answer) -> &'static str {
    match answer {
        Answer::Yes => "consistent",
        Answer::No => "inconsistent",
        Answer::Unknown => "not known",
    }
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
    let reasoner = session.start(&command.inputs.inputs, annotations)?;
    let mut lines = Vec::new();
    let answer = if let Some(axiom) = &command.axiom {
        warn_of_new_names(session, reasoner.ontology(), axiom)?;
        reasoner.entails(axiom)?
    } else {
        let inputs = session::inputs(command.axioms.as_slice());
        let conclusions = session.loader(Annotations::None).load_beside(reasoner.ontology(), &inputs)?;
        session.note_inputs(&conclusions)?;
        for unread in conclusions.unread() {
            session.warn(format!("a conclusion could not be read: {}", unread.text));
        }
        let verdicts = reasoner.entails_all(&conclusions)?;
        lines.extend(verdicts.unproved.iter().map(|one| format!("{}: {}\n", word(one.answer), one_line(&one.axiom))));
        lines.sort_unstable();
        verdicts.map(|verdicts| verdicts.answer)
    };
    session.review(&reasoner, answer.report())?;
    if answer.report().is_inconsistent() {
        session.warn("the ontology is inconsistent, so everything follows from it");
    }
    session.print(&output, format!("{}\n{}", word(*answer), lines.concat()))?;
    Ok(answer.into_value().into())
}

fn word(answer: Answer) -> &'static str {
    match answer {
        Answer::Yes => "yes",
        Answer::No => "no",
        Answer::Unknown => "not known",
    }
}

pub fn query(session: &mut Session, command: &Query) -> Outcome {
    let output = session.output(command.files.output.as_deref(), &[Format::Text, Format::Tsv, Format::Json])?;
    let reasoner = session.start(&command.files.inputs.inputs, Annotations::Labels)?;
    let matches = reasoner.query(&command.class)?;
    session.review(&reasoner, matches.report())?;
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
            let mut all = json!({"satisfiable": matches.is_satisfiable(), "matches": found});
            matches.report().doubt_json().into_iter().for_each(|(key, value)| all[key] = value);
            format!("{all:#}\n")
        }
        Format::Tsv => format!("iri\tlabel\n{}", iris.iter().map(line).collect::<String>()),
        _ => iris.iter().map(line).collect(),
    };
    session.print(&output, text)?;
    Ok(Exit::Yes)
}

fn wanted<'m>(matches: &'m Matches, command: &Query) -> Vec<&'m str> {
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
