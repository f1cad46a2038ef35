//! The `explain` command, and the explanation of a failed release.

use elkhorn_model::{Axiom, Kind, Op, Term};

use super::commands::{describe, parse_question};
use super::formats::{OWL_FORMATS, Output};
use super::robot::{Explain, Mode, Selection};
use super::session::Session;
use super::{Exit, Failure};
use crate::entailment::has_some;
use crate::explain::root_causes;
use crate::output::{Section, plain_text, write_explanations};
use crate::{Annotations, Answer, Check, Format, Ontology, Reasoner};

/// The most names in one list of a message.
const MOST_LISTED: usize = 20;

fn inconsistency() -> Axiom {
    Axiom::sub_class(Term::THING, Term::NOTHING)
}

/// What a check found, as conclusions to explain: the root causes, and the rest.
fn faults(ontology: &Ontology, check: &Check) -> (Vec<Axiom>, Vec<Axiom>) {
    let (terms, empty) = (ontology.terms(), |class| Axiom::sub_class(class, Term::NOTHING));
    if !check.consistent {
        return (vec![inconsistency()], Vec::new());
    }
    let classes: Vec<Term> = check.unsatisfiable_classes.iter().map(|iri| terms.name(Kind::Class, iri)).collect();
    let roots = root_causes(terms, &ontology.owl.axioms, &classes);
    let is_root: foldhash::HashSet<Term> = roots.iter().copied().collect();
    let properties = check.unsatisfiable_properties.iter().filter_map(|iri| {
        [Kind::ObjectProperty, Kind::DataProperty]
            .map(|kind| terms.name(kind, iri))
            .into_iter()
            .find(|&p| ontology.names().contains(p))
    });
    let causes = roots.into_iter().chain(properties.map(|property| has_some(terms, property)));
    (causes.map(empty).collect(), classes.into_iter().filter(|class| !is_root.contains(class)).map(empty).collect())
}

/// `ontology` is that of the steps before, if this is the last of a chain.
pub fn run(session: &mut Session, command: &Explain, ontology: Option<&Ontology>) -> Result<Exit, Failure> {
    let by_flags = [
        (command.axiom.is_some(), Mode::Entailment),
        (command.inconsistency, Mode::Inconsistency),
        (command.unsatisfiable.is_some(), Mode::Unsatisfiability),
    ];
    let by_flags = by_flags.into_iter().find_map(|(given, mode)| given.then_some(mode));
    let mode = match (by_flags, command.mode) {
        (None, Some(mode)) if mode != Mode::Entailment => mode,
        (Some(mode), named) if named.is_none_or(|named| named == mode) => mode,
        _ => {
            return Err(Failure::Usage(
                "explain needs one of --axiom TEXT, --unsatisfiable and --inconsistency, and a --mode that agrees"
                    .into(),
            ));
        }
    };
    let output = session.output(
        command.output.as_deref(),
        &[&[Format::Text, Format::Markdown, Format::Json], &OWL_FORMATS[..]].concat(),
    )?;
    let inputs = [&command.inputs[..], &command.input].concat();
    let ontology = match (ontology, inputs.is_empty()) {
        (Some(ontology), true) => ontology,
        (None, false) => session.load(&inputs, if output.is_owl() { Annotations::All } else { Annotations::Labels })?,
        _ => {
            return Err(Failure::Usage(
                "explain needs an input, unless it follows another step; nothing can follow it".into(),
            ));
        }
    };
    let mut reasoner = std::mem::ManuallyDrop::new(session.reasoner(ontology));

    let (mut following, mut most) = (0, command.max);
    let conclusions = match (mode, &command.axiom) {
        (Mode::Unsatisfiability, _) => {
            let check = reasoner.check()?;
            session.consistent = Some(check.consistent);
            let (mut conclusions, rest) = faults(ontology, &check);
            let selection = command.unsatisfiable.unwrap_or(Selection::Roots);
            let (roots, all) = (conclusions.len(), conclusions.len() + rest.len());
            conclusions.extend(rest);
            conclusions.truncate(if let Selection::Some(count) = selection {
                count
            } else if selection == Selection::Roots {
                roots
            } else {
                all
            });
            following = all - conclusions.len().max(roots);
            most = if selection == Selection::List { 0 } else { most };
            conclusions
        }
        (_, Some(text)) => vec![parse_question(session, ontology, text)?],
        (_, None) => vec![inconsistency()],
    };
    let explain =
        |conclusion: Axiom| Ok((conclusion.without_annotations(), reasoner.explain_axiom(&conclusion, most)?));
    let sections: Vec<Section> = conclusions.into_iter().map(explain).collect::<crate::Result<_>>()?;

    if let Some((conclusion, _)) = sections.iter().find(|(_, explanations)| explanations.is_empty() && most > 0) {
        let answer = reasoner.decide(std::slice::from_ref(conclusion))?.answers.first().map(|answer| answer.1);
        session.review(&mut reasoner)?;
        let subject =
            if mode == Mode::Inconsistency { "an inconsistency".into() } else { plain_text(ontology, conclusion) };
        let is_no = answer == Some(Answer::No);
        session.tell(if is_no {
            format!("nothing to explain: {subject} does not follow")
        } else {
            format!("no proof was found of {subject}")
        });
        return Ok(if is_no { Exit::No } else { Exit::NotKnown });
    }
    session.review(&mut reasoner)?;
    if sections.is_empty() {
        session.note("nothing is unsatisfiable");
    }
    let markdown = command.explanation.as_deref().map(|path| Output::to(Some(path), Format::Markdown));
    for output in markdown.iter().chain((markdown.is_none() || command.output.is_some()).then_some(&output)) {
        session.write(output, |out, format| write_explanations(ontology, &sections, following, out, format))?;
    }
    Ok(Exit::Yes)
}

/// Names the root causes of a failed check, and explains the first.
pub fn report_check(session: &Session, reasoner: &mut Reasoner, check: &Check) -> Result<(), Failure> {
    let (roots, rest) = faults(reasoner.ontology, check);
    let heading = match check.consistent {
        true => format!(
            "unsatisfiable classes or properties; root causes: {}, classes that follow from them: {}",
            roots.len(),
            rest.len()
        ),
        false => "the ontology is inconsistent".into(),
    };
    report_failure(session, reasoner, &heading, &roots)
}

/// `causes` is not empty.
pub fn report_failure(
    session: &Session,
    reasoner: &mut Reasoner,
    heading: &str,
    causes: &[Axiom],
) -> Result<(), Failure> {
    let (ontology, mut text) = (reasoner.ontology, format!("error: {heading}\n"));
    for cause in causes.iter().take(MOST_LISTED).filter(|&cause| *cause != inconsistency()) {
        let mut names = Vec::new();
        cause.for_each_name(ontology.terms(), |name, kind| {
            let is_filler = cause.op == Op::SubClassOf && (name <= Term::NOTHING || kind == Kind::Datatype);
            names.extend((!is_filler).then(|| describe(ontology, ontology.terms().text(name))));
        });
        names.sort_unstable();
        text += &format!("  {}\n", names.join(" = "));
    }
    if causes.len() > MOST_LISTED {
        text += &format!("  and {} more\n", causes.len() - MOST_LISTED);
    }
    // The list is out before the search starts, in case that is slow.
    session.tell(text);
    for explanation in reasoner.explain_axiom(&causes[0], 1)? {
        session.tell(format_args!("{}\n{explanation}", plain_text(ontology, &causes[0])));
    }
    Ok(())
}
