//! Explanations as text, Markdown, JSON or an ontology.

use std::io::{self, Write};

use elkhorn_kb::{Conclusion, Explanation, Explanations, Report, Result, Step};
use elkhorn_model::Axiom;
use elkhorn_owl::write::Functional;
use elkhorn_owl::{Format, Header, Prefixes};
use serde_json::{Value, json};

use crate::escape::markdown;
use crate::names::markdown_text;

fn write_steps(explanation: &Explanation, out: &mut dyn Write) -> io::Result<()> {
    if explanation.axioms().next().is_none() {
        return writeln!(out, "{explanation}");
    }
    for (step, axiom) in explanation.steps().zip(explanation.axioms()) {
        let text = markdown_text(&explanation.ontology, axiom);
        writeln!(out, "{}- {text} ({})", "  ".repeat(step.depth), markdown(&step.file))?;
    }
    writeln!(out)
}

/// Writes them as text, Markdown or JSON; or, in an OWL format, all their axioms as an ontology.
pub fn write(explanations: &Explanations, report: &Report, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
    match format {
        Format::Text => Ok(write_text(explanations, out)?),
        Format::Markdown => Ok(write_markdown(explanations, out)?),
        Format::Json => Ok(writeln!(out, "{:#}", json(explanations, report))?),
        _ => {
            let union: Vec<Axiom> = explanations.iter().flat_map(Explanation::axioms).cloned().collect();
            let header = Header { prefixes: explanations.ontology.prefixes(), ..Header::default() };
            explanations.ontology.write_axioms(out, format, &header, &union)
        }
    }
}

fn json(explanations: &Explanations, report: &Report) -> Value {
    let prefixes = Prefixes::none();
    let step = |step: Step| json!({"axiom": step.axiom, "text": step.text, "file": step.file, "depth": step.depth});
    let section = |Conclusion { conclusion, justifications }: &Conclusion| {
        let axiom = Functional::new(explanations.ontology.terms(), &prefixes).axiom_text(conclusion);
        let justifications: Vec<Value> =
            explanations[justifications.clone()].iter().map(|one| one.steps().map(step).collect()).collect();
        json!({"axiom": axiom, "text": explanations.ontology.plain_text(conclusion), "justifications": justifications})
    };
    let conclusions: Vec<Value> = explanations.sections.iter().map(section).collect();
    let mut all = json!({"conclusions": conclusions, "following_classes": explanations.following});
    report.doubt_json().into_iter().for_each(|(key, value)| all[key] = value);
    all
}

fn write_text(explanations: &Explanations, out: &mut dyn Write) -> io::Result<()> {
    for Conclusion { conclusion, justifications } in &explanations.sections {
        writeln!(out, "{}", explanations.ontology.plain_text(conclusion))?;
        for (number, justification) in (1..).zip(&explanations[justifications.clone()]) {
            if justifications.len() > 1 {
                writeln!(out, " Justification {number}")?;
            }
            writeln!(out, "{justification}")?;
        }
    }
    write_following(explanations, out)
}

fn write_markdown(explanations: &Explanations, out: &mut dyn Write) -> io::Result<()> {
    for Conclusion { conclusion, justifications } in &explanations.sections {
        writeln!(out, "## {}\n", markdown_text(&explanations.ontology, conclusion))?;
        for (number, justification) in (1..).zip(&explanations[justifications.clone()]) {
            if justifications.len() > 1 {
                writeln!(out, "### Justification {number}\n")?;
            }
            write_steps(justification, out)?;
        }
    }
    write_following(explanations, out)
}

fn write_following(explanations: &Explanations, out: &mut dyn Write) -> io::Result<()> {
    if explanations.following > 0 {
        writeln!(out, "Unsatisfiable classes that follow from these: {}", explanations.following)?;
    }
    Ok(())
}
