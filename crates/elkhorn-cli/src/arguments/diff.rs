//! The arguments of `diff`.

use std::path::PathBuf;

use clap::Args;

#[derive(Args)]
pub struct Diff {
    /// The version before the edit
    pub old: PathBuf,
    /// The version after the edit
    pub new: PathBuf,
    /// Where to write the result, as text, md, tsv, json or html [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Compare part-of and the other relations too, and the hierarchies of the properties
    #[arg(long)]
    pub relations: bool,
    /// Justify the changes, and mark the edited axioms
    #[arg(long)]
    pub explain: bool,
    /// Keep only changes to classes with this prefix, such as GO or the start of an IRI
    #[arg(long, value_name = "PREFIX")]
    pub only: Vec<String>,
    /// The most explanations; it also bounds the search for causes [default: 100]
    #[arg(long, value_name = "N")]
    pub max: Option<usize>,
    /// Exit with 1 if anything changed
    #[arg(long)]
    pub exit_code: bool,
    /// The XML catalog of the old version's imports [default: as for the new one]
    #[arg(long, value_name = "FILE")]
    pub old_catalog: Option<PathBuf>,
}
