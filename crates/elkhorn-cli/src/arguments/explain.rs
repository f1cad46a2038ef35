//! The arguments of `explain`, in our spelling and in ROBOT's.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use elkhorn_reasoner::Selection;

use super::step::Engine;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Mode {
    Entailment,
    Inconsistency,
    Unsatisfiability,
}

fn selection(text: &str) -> Result<Selection, &'static str> {
    match text {
        "root" | "most_general" => Ok(Selection::Roots),
        "all" => Ok(Selection::All),
        "list" => Ok(Selection::List),
        _ => text
            .strip_prefix("random:")
            .and_then(|n| n.parse().ok())
            .map(Selection::Some)
            .ok_or("expected root, most_general, all, list or random:N"),
    }
}

fn count(text: &str) -> Result<usize, &'static str> {
    if text == "all" {
        Ok(usize::MAX)
    } else {
        text.parse().ok().filter(|&n| n > 0).ok_or("expected a positive number, or \"all\"")
    }
}

#[derive(Args)]
pub struct Explain {
    /// Ontology files in any syntax, or SNOMED CT releases; - is standard input
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// ROBOT's way to name an input
    #[arg(short, long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
    /// A package of a SNOMED CT release whose rows win whatever their date
    #[arg(long, value_name = "PACKAGE")]
    pub delta: Option<PathBuf>,
    /// Explain this axiom, in functional or Manchester syntax
    #[arg(short, long, value_name = "TEXT", group = "subject")]
    pub axiom: Option<String>,
    /// Explain the root causes of unsatisfiable classes; or, after it, all, list or random:N
    #[arg(short, long, group = "subject", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "root", value_parser = selection, value_name = "WHICH")]
    pub unsatisfiable: Option<Selection>,
    /// Explain why the ontology is inconsistent
    #[arg(long, group = "subject")]
    pub inconsistency: bool,
    /// ROBOT's way to choose among the three
    #[arg(short = 'M', long, ignore_case = true)]
    pub mode: Option<Mode>,
    /// How many justifications to give for each conclusion, or "all"
    #[arg(short, long, default_value = "1", value_parser = count, value_name = "N")]
    pub max: usize,
    /// Where to write the result; an ontology format gives the union of the justifications
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write the explanations here too, as Markdown
    #[arg(short, long, value_name = "FILE")]
    pub explanation: Option<PathBuf>,
    #[command(flatten)]
    pub engine: Engine,
}
