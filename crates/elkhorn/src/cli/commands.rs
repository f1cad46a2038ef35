//! The commands that answer one question.

use std::mem::ManuallyDrop;

use elkhorn_model::{Axiom, Kind};
use elkhorn_owl::text::{Unknown, parse_axiom};
use elkhorn_owl::write::{Functional, clean_iri, is_built_in};

use super::arguments::{Elk, Entails, Files, Hierarchy, Inputs, Logic, Normalize, Query, Target};
use super::formats::{FormatName, OWL_FORMATS, Output};
use super::session::Session;
use super::{Exit, Failure};
use crate::output::{Inferences, one_line, tsv};
use crate::{Annotations, Answer, Error, Format, NormalForm, Ontology, Reasoner, Taxonomy};

type Outcome = Result<Exit, Failure>;

/// The reasoner is never freed: the process ends sooner without that.
fn start(
    session: &mut Session,
    inputs: &Inputs,
    annotations: Annotations,
) -> Result<ManuallyDrop<Reasoner<'static>>, Failure> {
    let ontology = session.load(&inputs.inputs, annotations)?;
    Ok(ManuallyDrop::new(session.reasoner(ontology)))
}

fn refuse_format(session: &Session, command: &str) -> Result<(), Failure> {
    match session.global.format {
        None | Some(FormatName::Text) => Ok(()),
        Some(_) => Err(Failure::Usage(format!("{command} writes only text; --report gives JSON about the run"))),
    }
}

pub fn elk(session: &mut Session, elk: Elk) -> Outcome {
    let (Some(input), true) = (elk.input, elk.classify || elk.realize || elk.satisfiable) else {
        return Err(Failure::Usage(
            "give a command, such as \"elkhorn classify FILE\", or -i FILE with -c, -r or -s".into(),
        ));
    };
    let files = Files { inputs: Inputs { inputs: vec![input] }, output: elk.output };
    let hierarchy = Hierarchy { files, all: false, root: None };
    match (elk.realize, elk.classify) {
        (true, _) => realize(session, &hierarchy, false),
        (_, true) => classify(session, &hierarchy, false),
        _ => {
            let mut reasoner = start(session, &hierarchy.files.inputs, Annotations::None)?;
            let consistent = *session.consistent.insert(reasoner.is_consistent()?);
            session.review(&mut reasoner)?;
            session
                .print(hierarchy.files.output.as_deref(), if consistent { "consistent\n" } else { "inconsistent\n" })?;
            Ok(if consistent { Exit::Yes } else { Exit::No })
        }
    }
}

/// Checks the arguments, loads and classifies.
fn start_hierarchy(
    session: &mut Session,
    command: &Hierarchy,
) -> Result<(ManuallyDrop<Reasoner<'static>>, Inferences<'static>, Output), Failure> {
    let formats = [&OWL_FORMATS[..], &[Format::Tsv, Format::Json, Format::Tree, Format::Dot]].concat();
    let output = session.output(command.files.output.as_deref(), &formats)?;
    let needs_labels = !output.is_owl() || command.root.is_some();
    let mut reasoner =
        start(session, &command.files.inputs, if needs_labels { Annotations::Labels } else { Annotations::None })?;
    let ontology = reasoner.ontology;
    let root = command.root.as_ref().map(|name| ontology.names().resolve(&[Kind::Class], name, Unknown::Refuse));
    let root = root.transpose().map_err(|cause| Failure::Usage(format!("--root: {cause}")))?;
    let taxonomy = reasoner.classify()?;
    count_classes(session, &taxonomy);
    let mut inferences = Inferences { all: command.all, ..Inferences::of(taxonomy.clone()) };
    root.and_then(|root| taxonomy.position(ontology.terms().text(root)))
        .inspect(|&position| inferences.restrict_to(position));
    Ok((reasoner, inferences, output))
}

fn count_classes(session: &mut Session, taxonomy: &Taxonomy) {
    session.consistent = Some(taxonomy.is_consistent());
    session.counts.push(("classes", taxonomy.hierarchy.entities.len() - 2));
    if taxonomy.is_consistent() {
        session.counts.push(("unsatisfiable classes", taxonomy.bottom().members().count() - 1));
    }
}

fn finish_hierarchy(
    session: &mut Session,
    reasoner: &mut Reasoner,
    inferences: &Inferences,
    output: &Output,
) -> Outcome {
    session.review(reasoner)?;
    session.write(output, |out, format| inferences.write(out, format))?;
    if session.consistent == Some(false) { Err(Error::Inconsistent.into()) } else { Ok(Exit::Yes) }
}

pub fn classify(session: &mut Session, command: &Hierarchy, properties: bool) -> Outcome {
    let (mut reasoner, mut inferences, output) = start_hierarchy(session, command)?;
    if properties && session.consistent == Some(true) {
        inferences.taxonomies.extend([reasoner.classify_object_properties()?, reasoner.classify_data_properties()?]);
    }
    finish_hierarchy(session, &mut reasoner, &inferences, &output)
}

pub fn realize(session: &mut Session, command: &Hierarchy, relations: bool) -> Outcome {
    let (mut reasoner, inferences, output) = start_hierarchy(session, command)?;
    let realization = ManuallyDrop::new(reasoner.realize()?);
    session.counts.push(("individuals", realization.individuals.len()));
    let assertions = if relations && session.consistent == Some(true) { reasoner.assertions()? } else { Vec::new() };
    finish_hierarchy(
        session,
        &mut reasoner,
        &Inferences { realization: Some(&realization), assertions: &assertions, ..inferences },
        &output,
    )
}

/// The IRI, and the label if there is one.
pub fn describe(ontology: &Ontology, iri: &str) -> String {
    format!(
        "<{}>{}",
        clean_iri(iri),
        ontology.label(iri).map(|label| format!(" {}", one_line(label))).unwrap_or_default()
    )
}

pub fn check(session: &mut Session, inputs: &Inputs) -> Outcome {
    refuse_format(session, "check")?;
    let mut reasoner = start(session, inputs, Annotations::Labels)?;
    let check = reasoner.check()?;
    session.consistent = Some(check.consistent);
    let found = [("class", &check.unsatisfiable_classes), ("property", &check.unsatisfiable_properties)];
    session
        .counts
        .extend([("unsatisfiable classes", found[0].1.len()), ("unsatisfiable properties", found[1].1.len())]);
    // What was found unsatisfiable is so, whatever was unused.
    session.review(&mut reasoner).or_else(|strict| if check.is_coherent() { Err(strict) } else { Ok(()) })?;
    let mut text = String::from(if check.consistent { "consistent\n" } else { "inconsistent\n" });
    for (kind, iris) in found {
        text.extend(iris.iter().map(|iri| format!("unsatisfiable {kind} {}\n", describe(reasoner.ontology, iri))));
    }
    session.print(None, &text)?;
    match check.consistent {
        false => Err(Error::Inconsistent.into()),
        true if check.is_coherent() => Ok(Exit::Yes),
        true => {
            session.note("something is unsatisfiable; \"elkhorn explain --unsatisfiable\" shows why");
            Ok(Exit::No)
        }
    }
}

/// A misspelt name in full would otherwise be a silent no.
pub fn parse_question(session: &mut Session, ontology: &Ontology, text: &str) -> Result<Axiom, Failure> {
    let (axiom, terms) = (parse_axiom(text, ontology.names())?, ontology.terms());
    let mut unknown = Vec::new();
    axiom.for_each_name(terms, |name, kind| {
        if kind.keyword().is_some()
            && !ontology.names().contains(name)
            && !is_built_in(terms, name)
            && !unknown.contains(&name)
        {
            unknown.push(name);
        }
    });
    unknown.into_iter().for_each(|name| session.warn(format!("the ontology does not mention <{}>", terms.text(name))));
    Ok(axiom)
}

pub fn entails(session: &mut Session, command: &Entails) -> Outcome {
    refuse_format(session, "entails")?;
    let mut reasoner =
        start(session, &command.inputs, if command.axiom.is_some() { Annotations::Labels } else { Annotations::None })?;
    let ontology = reasoner.ontology;
    let (verdicts, unread) = match (&command.axiom, command.axioms.as_slice()) {
        (Some(text), _) => (reasoner.decide(&[parse_question(session, ontology, text)?])?, None),
        (None, file) => {
            let conclusions = session.load_beside(file, Annotations::None, Some(ontology))?;
            for unread in conclusions.owl.documents.iter().flat_map(|document| &document.unread) {
                session.warn(format!("a conclusion could not be read: {}", unread.text));
            }
            (reasoner.decide_ontology(&conclusions)?, conclusions.unread_answer())
        }
    };
    session.consistent = Some(verdicts.consistent);
    session.review(&mut reasoner)?;
    if !verdicts.consistent {
        session.warn("the ontology is inconsistent, so everything follows from it");
    }
    let answer =
        Answer::all(verdicts.answers.iter().map(|answer| answer.1).chain(unread.filter(|_| verdicts.consistent)));
    let word = |answer| ["yes", "no", "not known"][answer as usize];
    let prefixes = ontology.owl.prefixes();
    let failed = verdicts.answers.iter().filter(|(_, answer)| *answer != Answer::Yes && command.axioms.is_some());
    let line = |(axiom, answer): &(Axiom, Answer)| {
        format!("{}: {}\n", word(*answer), one_line(&Functional::new(ontology.terms(), &prefixes).axiom_text(axiom)))
    };
    let mut lines: Vec<String> = failed.map(line).collect();
    lines.sort_unstable();
    session.print(None, &format!("{}\n{}", word(answer), lines.concat()))?;
    if answer == Answer::Unknown && session.report.is_complete() {
        session.note("no proof was found, and the question has constructs that this logic cannot decide");
    }
    Ok([Exit::Yes, Exit::No, Exit::NotKnown][answer as usize])
}

pub fn query(session: &mut Session, command: &Query) -> Outcome {
    refuse_format(session, "query")?;
    let mut reasoner = start(session, &command.files.inputs, Annotations::Labels)?;
    let matches = reasoner.query(&command.class);
    session.consistent = Some(!matches!(matches, Err(Error::Inconsistent)));
    if !matches!(matches, Err(Error::Input(_))) {
        session.review(&mut reasoner)?;
    }
    let matches = matches?;
    if !matches.is_complete() && session.report.is_complete() {
        session.warn("the result may be incomplete: this logic cannot use the class expression in full");
        if session.global.strict {
            return Err(Failure::Strict);
        }
    }
    if !matches.is_satisfiable() {
        session.warn("the class expression is unsatisfiable");
    }
    let iris = match (command.subclasses, command.superclasses, command.instances, command.direct) {
        (true, _, _, false) => matches.subclasses(),
        (true, _, _, true) => matches.direct_subclasses(),
        (_, true, _, false) => matches.superclasses(),
        (_, true, _, true) => matches.direct_superclasses(),
        (_, _, true, false) => matches.instances(),
        (_, _, true, true) => matches.direct_instances(),
        _ => matches.equivalents(),
    };
    session.counts.push(("matches", iris.len()));
    let label = |iri| {
        if command.labels {
            format!("\t{}", tsv(reasoner.ontology.label(iri).unwrap_or_default()))
        } else {
            String::new()
        }
    };
    let lines: String = iris.into_iter().map(|iri| format!("{}{}\n", clean_iri(iri), label(iri))).collect();
    session.print(command.files.output.as_deref(), &lines).map(|()| Exit::Yes)
}

pub fn normalize(session: &mut Session, command: &Normalize) -> Outcome {
    let output = session.output(command.files.output.as_deref(), &OWL_FORMATS)?;
    if command.to == Target::Eli {
        session.global.logic = Some(Logic::Horn);
    }
    let mut reasoner = start(session, &command.files.inputs, Annotations::None)?;
    let normalized = reasoner.normalize(if command.to == Target::Eli { NormalForm::Eli } else { NormalForm::El })?;
    session.review(&mut reasoner)?;
    session.write(&output, |out, format| normalized.write(out, format)).map(|()| Exit::Yes)
}

pub fn model(session: &mut Session, files: &Files) -> Outcome {
    let output = session.output(files.output.as_deref(), &[&OWL_FORMATS[..], &[Format::Json, Format::Dot]].concat())?;
    let mut reasoner = start(
        session,
        &files.inputs,
        if output.format == Format::Dot { Annotations::Labels } else { Annotations::None },
    )?;
    let model = reasoner.model();
    session.consistent = Some(!matches!(model, Err(Error::Inconsistent)));
    session.review(&mut reasoner)?;
    let model = model?;
    model.notes().for_each(|note| session.warn(note));
    session.counts.push(("elements", model.elements.len()));
    session.write(&output, |out, format| model.write(out, format)).map(|()| Exit::Yes)
}
