//! The arguments of `relations` and `relation-graph`.

use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use clap::{ArgAction, Args};
use elkhorn_reasoner::RelationGraphMode;

use super::choice::choice;
use super::files::Files;

#[derive(Args)]
pub struct Relations {
    #[command(flatten)]
    pub files: Files,
    /// An object property, named as in a query [default: all]
    #[arg(long, value_name = "P")]
    pub property: Vec<String>,
    /// Give rdfs:subClassOf too, that of a class under itself included
    #[arg(long)]
    pub subclasses: bool,
    /// Give the rows of individuals too, and with --subclasses their types
    #[arg(long)]
    pub individuals: bool,
    /// Give only the most specific objects of each subject and property
    #[arg(long)]
    pub direct: bool,
    /// Shorten the IRIs in TSV
    #[arg(long)]
    pub curies: bool,
}

#[derive(Args)]
pub struct RelationGraph {
    /// The ontology
    #[arg(long, value_name = "FILE")]
    pub ontology_file: PathBuf,
    /// Where to write the rows
    #[arg(long, value_name = "FILE")]
    pub output_file: PathBuf,
    /// A triple for each row, a restriction in triples, or three columns
    #[arg(long, default_value = "RDF", ignore_case = true, value_parser = choice::<RelationGraphMode>())]
    pub mode: RelationGraphMode,
    /// An object property [default: all]
    #[arg(long, value_name = "IRI")]
    pub property: Vec<String>,
    /// More properties, one a line
    #[arg(long, value_name = "FILE")]
    pub properties_file: Option<PathBuf>,
    /// Give rdfs:subClassOf too
    #[arg(long, action = ArgAction::Set, default_value = "false", value_parser = BoolishValueParser::new())]
    pub output_subclasses: bool,
    /// List each class under itself
    #[arg(long, action = ArgAction::Set, default_value = "true", value_parser = BoolishValueParser::new())]
    pub reflexive_subclasses: bool,
    /// Give rdfs:subClassOf both ways, in place of owl:equivalentClass
    #[arg(long, action = ArgAction::Set, default_value = "true", value_parser = BoolishValueParser::new())]
    pub equivalence_as_subclass: bool,
    /// Give the rows of classes
    #[arg(long, action = ArgAction::Set, default_value = "true", value_parser = BoolishValueParser::new())]
    pub output_classes: bool,
    /// Give the rows of individuals
    #[arg(long, action = ArgAction::Set, default_value = "false", value_parser = BoolishValueParser::new())]
    pub output_individuals: bool,
    /// Let unsatisfiable classes keep their rows
    #[arg(long, action = ArgAction::Set, default_value = "false", value_parser = BoolishValueParser::new())]
    pub disable_owl_nothing: bool,
    /// A YAML dictionary of prefixes, for TSV
    #[arg(long, value_name = "FILE")]
    pub prefixes: Option<PathBuf>,
    /// Shorten OBO IRIs in TSV, even without a prefix for them
    #[arg(long, action = ArgAction::Set, default_value = "true", value_parser = BoolishValueParser::new())]
    pub obo_prefixes: bool,
}
