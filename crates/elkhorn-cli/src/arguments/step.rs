//! What ROBOT's steps have in common.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Subcommand};

/// What every step takes.
#[derive(Args)]
pub struct Step {
    /// The ontology, in the first step
    #[arg(short, long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
    /// Where to write the ontology after this step
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(subcommand)]
    pub next: Option<Next>,
}

#[derive(Subcommand)]
pub enum Next {
    #[command(external_subcommand)]
    Words(Vec<OsString>),
}

#[derive(Args)]
pub struct Engine {
    /// Either name selects Elkhorn's own engine
    #[arg(short, long, value_parser = ["ELK", "whelk"], ignore_case = true)]
    reasoner: Option<String>,
}

/// ROBOT's switches take a value: `true` or `false`.
macro_rules! step {
    (
        $name:ident { $($other:tt)* }
        $($(#[doc = $doc:literal])+ $field:ident $($short:literal)? = $default:literal;)*
    ) => {
        #[derive(clap::Args)]
        #[command(subcommand_value_name = "FURTHER STEPS")]
        pub struct $name {
            #[command(flatten)]
            pub step: $crate::arguments::step::Step,
            $($other)*
            $(
                $(#[doc = $doc])+
                #[arg(long, $(short = $short,)? default_value = $default, value_name = "BOOL")]
                #[arg(action = clap::ArgAction::Set, value_parser = clap::builder::BoolishValueParser::new())]
                pub $field: bool,
            )*
        }
    };
}

pub(super) use step;
