//! The arguments of `snomed`.

use std::path::PathBuf;

use clap::Args;

#[derive(Args)]
pub struct Snomed {
    /// The edition, and any extensions: zips or folders of RF2 snapshots
    #[arg(required = true, value_name = "RELEASE")]
    pub releases: Vec<PathBuf>,
    /// A package whose rows win whatever their date
    #[arg(long)]
    pub delta: Option<PathBuf>,
    /// Where to write the result: a .zip, or a folder [default: only say what would change]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write all inferred rows, not only those that change
    #[arg(long)]
    pub snapshot: bool,
    /// Exit with 1 if any row changes
    #[arg(long)]
    pub exit_code: bool,
    /// Print the parents, equivalents and normal form of an expression in the compositional grammar, or of each line of a
    /// file; --format json gives one JSON object a line
    #[arg(long, value_name = "TEXT|FILE", conflicts_with_all = ["snapshot", "exit_code"])]
    pub expression: Option<String>,
}
