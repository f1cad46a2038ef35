//! The inputs and the output of a command.

use std::path::PathBuf;

use clap::Args;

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
