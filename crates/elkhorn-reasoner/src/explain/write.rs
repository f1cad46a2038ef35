//! Explanations as text, Markdown, JSON or an ontology.

use std::fmt;
use std::io::{self, Write};

use elkhorn_model::Axiom;
use elkhorn_owl::write::Functional;
use elkhorn_owl::{Format, Header, Prefixes};
use serde_json::{Value, json};

use super::explanation::{Explanation, Explanations, Section, Step};
use crate::error::Result;
use crate::escape::{markdown, one_line};

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.steps.is_empty() {
            return writeln!(f, "  (it holds in every ontology)");
        }
        for step in self.steps() {
            writeln!(f, "  {}{}  [{}]", "  ".repeat(step.depth), step.text, one_line(step.file))?;
        }
        Ok(())
    }
}

impl Explanation<'_> {
    /// Writes it as text, Markdown or JSON; or, in an OWL format, its axioms as an ontology.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        let sections = vec![Section { conclusion: self.conclusion.clone(), justifications: vec![self.clone()] }];
        Explanations { ontology: self.ontology, sections, following: 0, unproved: None }.write(out, format)
    }

    fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.steps.is_empty() {
            return writeln!(out, "{self}");
        }
        for (step, axiom) in self.steps().zip(self.axioms()) {
            let text = self.ontology.markdown_text(axiom);
            writeln!(out, "{}- {text} ({})", "  ".repeat(step.depth), markdown(step.file))?;
        }
        writeln!(out)
    }
}

impl Explanations<'_> {
    /// Writes them as text, Markdown or JSON; or, in an OWL format, all their axioms as an ontology.
    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        match format {
            Format::Text => Ok(self.write_text(out)?),
            Format::Markdown => Ok(self.write_markdown(out)?),
            Format::Json => Ok(writeln!(out, "{:#}", self.json())?),
            _ => {
                let union: Vec<Axiom> = self.iter().flat_map(Explanation::axioms).cloned().collect();
                let header = Header { prefixes: self.ontology.owl.prefixes(), ..Header::default() };
                self.ontology.write_axioms(out, format, &header, &union)
            }
        }
    }

    fn json(&self) -> Value {
        let prefixes = Prefixes::none();
        let step = |step: Step| json!({"axiom": step.axiom, "text": step.text, "file": step.file, "depth": step.depth});
        let section = |Section { conclusion, justifications }: &Section| {
            let axiom = Functional::new(self.ontology.terms(), &prefixes).axiom_text(conclusion);
            let justifications: Vec<Value> = justifications.iter().map(|one| one.steps().map(step).collect()).collect();
            json!({"axiom": axiom, "text": self.ontology.plain_text(conclusion), "justifications": justifications})
        };
        let conclusions: Vec<Value> = self.sections.iter().map(section).collect();
        json!({"conclusions": conclusions, "following_classes": self.following})
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for Section { conclusion, justifications } in &self.sections {
            writeln!(out, "{}", self.ontology.plain_text(conclusion))?;
            for (number, justification) in (1..).zip(justifications) {
                if justifications.len() > 1 {
                    writeln!(out, " Justification {number}")?;
                }
                writeln!(out, "{justification}")?;
            }
        }
        self.write_following(out)
    }

    fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        for Section { conclusion, justifications } in &self.sections {
            writeln!(out, "## {}\n", self.ontology.markdown_text(conclusion))?;
            for (number, justification) in (1..).zip(justifications) {
                if justifications.len() > 1 {
                    writeln!(out, "### Justification {number}\n")?;
                }
                justification.write_markdown(out)?;
            }
        }
        self.write_following(out)
    }

    fn write_following(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.following > 0 {
            writeln!(out, "Unsatisfiable classes that follow from these: {}", self.following)?;
        }
        Ok(())
    }
}
