//! Explanations as text, Markdown, JSON or an ontology.

use std::fmt;
use std::io::{self, Write};

use elkhorn_model::Axiom;
use elkhorn_owl::text::Manchester;
use elkhorn_owl::write::{Functional, clean_iri};
use elkhorn_owl::{Header, Prefixes};
use serde_json::json;

use super::escape::{markdown, one_line};
use crate::{Explanation, Format, Ontology, Result};

/// A conclusion, and the justifications that were asked for.
pub(crate) type Section<'o> = (Axiom, Vec<Explanation<'o>>);

/// Manchester syntax with labels, as `entails` and `explain` take it.
pub(crate) fn plain_text(ontology: &Ontology, axiom: &Axiom) -> String {
    let entity = |_: &str, name: &str| match name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) {
        true => name.into(),
        false => format!("'{}'", one_line(name).replace('\\', "\\\\").replace('\'', "\\'")),
    };
    Manchester { terms: ontology.terms(), labels: ontology.labels(), entity: &entity, literal: &one_line }.axiom(axiom)
}

fn markdown_text(ontology: &Ontology, axiom: &Axiom) -> String {
    // Only web addresses become links: another scheme could run code in a viewer.
    let entity = |iri: &str, name: &str| match iri.starts_with("http://") || iri.starts_with("https://") {
        true => format!("[{}]({})", markdown(name), clean_iri(iri).replace('(', "%28").replace(')', "%29")),
        false => format!("*{}*", markdown(name.trim())),
    };
    Manchester { terms: ontology.terms(), labels: ontology.labels(), entity: &entity, literal: &markdown }.axiom(axiom)
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.steps.is_empty() {
            return writeln!(f, "  (it holds in every ontology)");
        }
        self.steps()
            .try_for_each(|step| writeln!(f, "  {}{}  [{}]", "  ".repeat(step.depth), step.text, one_line(step.file)))
    }
}

/// `following` counts the unsatisfiable classes that follow from those explained.
pub(crate) fn write_explanations(
    ontology: &Ontology,
    sections: &[Section],
    following: usize,
    out: &mut (dyn Write + Send),
    format: Format,
) -> Result<()> {
    match format {
        Format::Text | Format::Markdown => {
            Ok(write_for_reading(ontology, sections, following, out, format == Format::Markdown)?)
        }
        Format::Json => {
            let prefixes = Prefixes::none();
            let steps = |explanation: &Explanation| -> Vec<_> {
                explanation
                    .steps()
                    .map(|step| json!({"axiom": step.axiom, "text": step.text, "file": step.file, "depth": step.depth}))
                    .collect()
            };
            let section = |(conclusion, explanations): &Section| {
                let axiom = Functional::new(ontology.terms(), &prefixes).axiom_text(conclusion);
                let justifications: Vec<_> = explanations.iter().map(steps).collect();
                json!({"axiom": axiom, "text": plain_text(ontology, conclusion), "justifications": justifications})
            };
            let conclusions: Vec<_> = sections.iter().map(section).collect();
            let all = json!({"conclusions": conclusions, "following_classes": following});
            Ok(writeln!(out, "{all:#}")?)
        }
        _ => {
            let steps =
                sections.iter().flat_map(|(_, explanations)| explanations).flat_map(|explanation| &explanation.steps);
            let union: Vec<Axiom> = steps.map(|&(_, position)| ontology.owl.axioms[position].clone()).collect();
            ontology.write_axioms(
                out,
                format,
                &Header { prefixes: ontology.owl.prefixes(), ..Header::default() },
                &union,
            )
        }
    }
}

fn write_for_reading(
    ontology: &Ontology,
    sections: &[Section],
    following: usize,
    out: &mut dyn Write,
    as_markdown: bool,
) -> io::Result<()> {
    for (conclusion, explanations) in sections {
        if as_markdown {
            writeln!(out, "## {}\n", markdown_text(ontology, conclusion))?;
        } else {
            writeln!(out, "{}", plain_text(ontology, conclusion))?;
        }
        for (number, explanation) in (1..).zip(explanations) {
            if explanations.len() > 1 {
                writeln!(
                    out,
                    "{}",
                    if as_markdown {
                        format!("### Justification {number}\n")
                    } else {
                        format!(" Justification {number}")
                    }
                )?;
            }
            if as_markdown && !explanation.steps.is_empty() {
                for (step, &(_, position)) in explanation.steps().zip(&explanation.steps) {
                    let text = markdown_text(ontology, &ontology.owl.axioms[position]);
                    writeln!(out, "{}- {text} ({})", "  ".repeat(step.depth), markdown(step.file))?;
                }
                writeln!(out)?;
            } else {
                writeln!(out, "{explanation}")?;
            }
        }
    }
    match following {
        0 => Ok(()),
        _ => writeln!(out, "Unsatisfiable classes that follow from these: {following}"),
    }
}
