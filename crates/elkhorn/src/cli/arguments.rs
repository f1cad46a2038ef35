//! The command line, as clap reads it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};

use super::formats::{FormatName, InputFormatName};
use super::robot::{Explain, Materialize, Reason, Reduce, Relax};
use crate::options::MOST_THREADS;

const EXIT_CODES: &str = "Exit codes:
  0  done, or yes
  1  a logical no: inconsistent, unsatisfiable or not entailed
  2  bad usage, unreadable input, a limit exceeded or a failed write
  3  not known: some axioms were unused, and --strict was given or no proof was found";

/// A reasoner for OWL 2 EL, and for EL with inverse and functional properties.
#[derive(Parser)]
#[command(name = "elkhorn", bin_name = "elkhorn", version, arg_required_else_help = true, after_help = EXIT_CODES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub elk: Elk,
    #[command(flatten)]
    pub global: Global,
}

#[derive(Args)]
#[command(next_help_heading = "ELK's spelling, without a command")]
pub struct Elk {
    /// The ontology
    #[arg(short, long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Where to write the result
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Classify
    #[arg(short, long)]
    pub classify: bool,
    /// Realize
    #[arg(short, long)]
    pub realize: bool,
    /// Check consistency
    #[arg(short, long = "consistent", alias = "satisfiable")]
    pub satisfiable: bool,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Options of every command")]
pub struct Global {
    /// el is polynomial; horn adds inverse and functional properties [default: el]
    #[arg(long, global = true, ignore_case = true)]
    pub logic: Option<Logic>,
    /// The number of threads [default: one for each core]
    #[arg(long, short = 'w', alias = "workers", global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS as i64))]
    pub threads: Option<u16>,
    /// Exit with 3, and write no result, if some axioms are not used in full
    #[arg(long, global = true)]
    pub strict: bool,
    /// Write the unused axioms, counts and times as JSON
    #[arg(long, global = true, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Print no progress, summary or warnings
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// The format of the result [default: by the extension of -o]
    #[arg(long, global = true, ignore_case = true, value_name = "F")]
    pub format: Option<FormatName>,
    /// The format of the inputs [default: by their content]
    #[arg(long, global = true, ignore_case = true, value_name = "F")]
    pub input_format: Option<InputFormatName>,
    /// The XML catalog of imports [default: catalog-v001.xml beside the input]
    #[arg(long, global = true, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// Go on without imports that are not found; the result is then incomplete
    #[arg(long, global = true)]
    pub ignore_missing_imports: bool,
    /// The base of relative IRIs in RDF, and of names in GRAIL
    #[arg(long, global = true, value_name = "IRI")]
    pub base: Option<String>,
    /// horned forces horned-owl's own parsers [default: auto]
    #[arg(long, global = true)]
    pub reader: Option<Reader>,
    /// Give up, with exit code 2, after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<std::time::Duration>,
    /// The most contexts that --logic horn may make [default: 5000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_contexts: Option<usize>,
}

impl Global {
    /// The options of a chain of steps, where later ones win.
    pub fn then(self, later: Global) -> Global {
        Global {
            logic: later.logic.or(self.logic),
            threads: later.threads.or(self.threads),
            strict: later.strict || self.strict,
            report: later.report.or(self.report),
            quiet: later.quiet || self.quiet,
            format: later.format.or(self.format),
            input_format: later.input_format.or(self.input_format),
            catalog: later.catalog.or(self.catalog),
            ignore_missing_imports: later.ignore_missing_imports || self.ignore_missing_imports,
            base: later.base.or(self.base),
            reader: later.reader.or(self.reader),
            timeout: later.timeout.or(self.timeout),
            max_contexts: later.max_contexts.or(self.max_contexts),
        }
    }
}

fn seconds(text: &str) -> Result<std::time::Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Logic {
    El,
    Horn,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Reader {
    Auto,
    Horned,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compute the class hierarchy
    Classify(Classify),
    /// Compute the class hierarchy and the types of the individuals
    Realize(Realize),
    /// Find whether the ontology is consistent, and what is unsatisfiable
    Check(Inputs),
    /// Find whether axioms follow
    Entails(Entails),
    /// List what is above, below or in a class expression
    Query(Query),
    /// Show the axioms from which something follows
    Explain(Explain),
    /// Rewrite the ontology in a normal form
    Normalize(Normalize),
    /// Build the canonical model
    Model(Files),
    /// Add the inferred axioms to the ontology, as ROBOT does
    Reason(Reason),
    /// Spell out definitions as subclass axioms, as ROBOT does
    Relax(Relax),
    /// Remove redundant subclass axioms, as ROBOT does
    Reduce(Reduce),
    /// Add inferred existentials, as ROBOT does
    Materialize(Materialize),
}

#[derive(Args)]
pub struct Inputs {
    /// Ontology files in any syntax, or SNOMED CT releases; - is standard input
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Files {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Where to write the result [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Hierarchy {
    #[command(flatten)]
    pub files: Files,
    /// Give indirect results too
    #[arg(long)]
    pub all: bool,
    /// Give only this class and what is below it
    #[arg(long, value_name = "CLASS")]
    pub root: Option<String>,
}

#[derive(Args)]
pub struct Classify {
    #[command(flatten)]
    pub hierarchy: Hierarchy,
    /// Give the hierarchies of the properties too
    #[arg(long)]
    pub properties: bool,
}

#[derive(Args)]
pub struct Realize {
    #[command(flatten)]
    pub hierarchy: Hierarchy,
    /// Give the entailed property assertions too
    #[arg(long)]
    pub relations: bool,
}

#[derive(Args)]
#[command(group = ArgGroup::new("question").required(true))]
pub struct Entails {
    #[command(flatten)]
    pub inputs: Inputs,
    /// An axiom in functional or Manchester syntax
    #[arg(long, value_name = "TEXT", group = "question")]
    pub axiom: Option<String>,
    /// An ontology whose axioms must all follow
    #[arg(long, value_name = "FILE", group = "question")]
    pub axioms: Option<PathBuf>,
}

#[derive(Args)]
#[command(group = ArgGroup::new("wanted").required(true))]
pub struct Query {
    #[command(flatten)]
    pub files: Files,
    /// A class expression in Manchester or functional syntax
    #[arg(long, value_name = "TEXT")]
    pub class: String,
    /// List the classes strictly below
    #[arg(long, group = "wanted")]
    pub subclasses: bool,
    /// List the classes strictly above
    #[arg(long, group = "wanted")]
    pub superclasses: bool,
    /// List the equivalent classes
    #[arg(long, group = "wanted")]
    pub equivalents: bool,
    /// List the instances
    #[arg(long, group = "wanted")]
    pub instances: bool,
    /// List only the nearest
    #[arg(long)]
    pub direct: bool,
    /// Add a tab and the label to each line
    #[arg(long)]
    pub labels: bool,
}

#[derive(Args)]
pub struct Normalize {
    #[command(flatten)]
    pub files: Files,
    /// eli removes transitivity, functionality and the property hierarchy
    #[arg(long, default_value = "normal-form")]
    pub to: Target,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Target {
    NormalForm,
    Eli,
}

/// ROBOT's `--unsatisfiable` takes a value and ours takes none, so a value is joined to it before clap sees it.
pub fn join_optional_values(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let is_value = |word: &str| ["all", "root", "most_general", "list"].contains(&word) || word.starts_with("random:");
    let mut joined = Vec::<OsString>::new();
    for argument in arguments {
        match (joined.last_mut(), argument.to_str()) {
            (Some(flag), Some(word)) if (flag == "--unsatisfiable" || flag == "-u") && is_value(word) => {
                *flag = format!("--unsatisfiable={word}").into()
            }
            _ => joined.push(argument),
        }
    }
    joined
}
