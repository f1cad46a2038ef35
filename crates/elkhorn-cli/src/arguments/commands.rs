//! The commands, and the arguments of those that are no steps.

use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand};
use clap_complete::Shell;
use elkhorn_reasoner::NormalForm;

use super::choice::choice;
use super::diff::Diff;
use super::editing_steps::{Annotate, Convert, Merge, OdkNormalize, Repair, Select};
use super::explain::Explain;
use super::files::{Files, Inputs};
use super::global::Global;
use super::reasoning_steps::{Materialize, Reason, Reduce, Relax};
use super::relations::{RelationGraph, Relations};
use super::snomed::Snomed;
use super::step::Step;

const EXIT_CODES: &str = "Exit codes:
  0  done, or yes
  1  a logical no: inconsistent, unsatisfiable or not entailed
  2  bad usage, unreadable input, a limit exceeded or a failed write
  3  not known: some axioms were unused, and --strict was given or no proof was found

Example:
  elkhorn classify go.obo -o inferred.ofn";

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

#[derive(Args, Default)]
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

impl Elk {
    pub fn is_used(&self) -> bool {
        self.input.is_some() || self.output.is_some() || self.classify || self.realize || self.satisfiable
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Compute the class hierarchy
    #[command(after_help = "Example:\n  elkhorn classify go.obo -o inferred.ofn")]
    Classify(Classify),
    /// Compute the class hierarchy and the types of the individuals
    #[command(after_help = "Example:\n  elkhorn realize cases.ofn --relations --format tsv")]
    Realize(Realize),
    /// List the entailed relations between classes, such as what is part of what
    #[command(
        after_help = "Example:\n  elkhorn relations go.obo --subclasses --property BFO:0000050 --curies -o go.tsv"
    )]
    Relations(Relations),
    /// The same, with the options and the output of relation-graph
    #[command(after_help = "Example:\n  elkhorn relation-graph --ontology-file go.owl --output-file go.nt")]
    RelationGraph(RelationGraph),
    /// Find whether the ontology is consistent, and what is unsatisfiable
    #[command(after_help = "Example:\n  elkhorn check edit.owl")]
    Check(Inputs),
    /// Find whether axioms follow
    #[command(
        after_help = "Example:\n  elkhorn entails go.obo --axiom \"nucleolus SubClassOf 'part of' some nucleus\""
    )]
    Entails(Entails),
    /// List what is above, below or in a class expression
    #[command(after_help = "Example:\n  elkhorn query go.obo --class \"'part of' some nucleus\" --subclasses")]
    Query(Query),
    /// Show the axioms from which something follows
    #[command(after_help = "Example:\n  elkhorn explain edit.owl --unsatisfiable")]
    Explain(Explain),
    /// Show what an edit did to the inferences, and why
    #[command(after_help = "Example:\n  elkhorn diff old.obo new.obo --explain -o changes.html")]
    Diff(Diff),
    /// Rewrite the ontology in a normal form
    #[command(after_help = "Example:\n  elkhorn normalize galen.owl --to eli -o eli.ofn")]
    Normalize(Normalize),
    /// Build the canonical model
    #[command(after_help = "Example:\n  elkhorn model heart.ofn -o model.dot")]
    Model(Files),
    /// Classify a SNOMED CT release into its inferred relationships
    #[command(after_help = "Example:\n  elkhorn snomed edition.zip extension.zip --delta edits.zip -o results.zip")]
    Snomed(Snomed),
    /// Add the inferred axioms to the ontology, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn reason -i edit.owl -e asserted-only relax reduce -o release.owl")]
    Reason(Reason),
    /// Spell out definitions as subclass axioms, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn relax -i edit.owl -o relaxed.owl")]
    Relax(Relax),
    /// Remove redundant subclass axioms, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn reduce -i relaxed.owl -o reduced.owl")]
    Reduce(Reduce),
    /// Add inferred existentials, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn materialize -i edit.owl --term BFO:0000050 -o parts.owl")]
    Materialize(Materialize),
    /// Join ontologies and their imports into one, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn merge -i edit.owl -i extra.owl -o merged.owl")]
    Merge(Merge),
    /// Set the IRIs of the ontology, or annotate it, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn annotate -i merged.owl -a owl:versionInfo 2026-01-01 -o release.owl")]
    Annotate(Annotate),
    /// Remove the axioms that match a selection, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn remove -i full.owl --base-iri GO --axioms external -o base.owl")]
    Remove(Select),
    /// Keep only the axioms that match a selection, as ROBOT does
    #[command(
        after_help = "Example:\n  elkhorn filter -i full.owl -T seed.txt --select 'self annotations' -o part.owl"
    )]
    Filter(Select),
    /// Merge axioms that differ only in annotations, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn repair -i edit.owl --merge-axiom-annotations true -o repaired.owl")]
    Repair(Repair),
    /// Declare the subsets and synonym types in use, as the ODK does
    #[command(
        name = "odk:normalize",
        after_help = "Example:\n  elkhorn odk:normalize -i edit.owl --subset-decls true -o declared.owl"
    )]
    OdkNormalize(OdkNormalize),
    /// Write the ontology in another format, as ROBOT does
    #[command(after_help = "Example:\n  elkhorn convert -i release.owl --check false -o release.obo")]
    Convert(Convert),
    /// Run a command line of ROBOT's, here if all of it is supported, and else with ROBOT
    #[command(after_help = "Example:\n  make ROBOT=\"elkhorn robot --catalog catalog-v001.xml\"")]
    Robot {
        /// ROBOT's arguments. --catalog, --strict, --format and -v are ROBOT's here; the other options below are
        /// Elkhorn's, and are left out of a line that is handed over
        #[arg(required = true, trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<std::ffi::OsString>,
    },
    /// Print a script that completes commands and options in a shell
    #[command(after_help = "Example:\n  elkhorn completions bash > /etc/bash_completion.d/elkhorn")]
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  elkhorn man > elkhorn.1")]
    Man,
}

impl Command {
    /// What it has in common with ROBOT's other steps, if it is one.
    pub fn step(&self) -> Option<&Step> {
        match self {
            Command::Reason(command) => Some(&command.step),
            Command::Relax(command) => Some(&command.step),
            Command::Reduce(command) => Some(&command.step),
            Command::Materialize(command) => Some(&command.step),
            Command::Merge(command) => Some(&command.step),
            Command::Annotate(command) => Some(&command.step),
            Command::Remove(command) | Command::Filter(command) => Some(&command.step),
            Command::Repair(command) => Some(&command.step),
            Command::OdkNormalize(command) => Some(&command.step),
            Command::Convert(command) => Some(&command.step),
            _ => None,
        }
    }

    /// The logic that its `--reasoner` stands for.
    pub fn reasoner(&self) -> Option<elkhorn_reasoner::Logic> {
        match self {
            Command::Reason(command) => command.engine.logic(),
            Command::Reduce(command) => command.engine.logic(),
            Command::Materialize(command) => command.engine.logic(),
            Command::Explain(command) => command.engine.logic(),
            _ => None,
        }
    }

    /// The inputs of a step.
    pub fn inputs(&self) -> Vec<PathBuf> {
        match self {
            Command::Explain(command) => [&command.inputs[..], &command.input].concat(),
            _ => self.step().map(|step| step.input.clone()).unwrap_or_default(),
        }
    }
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
    #[arg(long, default_value = "normal-form", value_parser = choice::<NormalForm>())]
    pub to: NormalForm,
}
