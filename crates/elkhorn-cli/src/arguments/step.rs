//! What ROBOT's steps have in common.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Subcommand};
use elkhorn_reasoner::release::{Curies, terms_in};

use crate::exit::Failure;

/// What every step takes.
#[derive(Args)]
pub struct Step {
    /// The ontology, in the first step
    #[arg(short, long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
    /// Where to write the ontology after this step
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// A prefix for this step's terms, as in "ex: http://example.org/"
    #[arg(long, value_parser = prefix)]
    prefix: Vec<(String, String)>,
    #[command(subcommand)]
    pub next: Option<Next>,
}

#[derive(Subcommand)]
pub enum Next {
    #[command(external_subcommand)]
    Words(Vec<OsString>),
}

fn prefix(text: &str) -> Result<(String, String), &'static str> {
    let (name, namespace) = text.split_once(':').ok_or("expected a name, a colon and an IRI")?;
    Ok((name.trim().into(), namespace.trim().into()))
}

impl Step {
    pub fn has_prefixes(&self) -> bool {
        !self.prefix.is_empty()
    }

    pub fn curies(&self) -> Curies {
        let mut curies = Curies::new();
        for (name, namespace) in &self.prefix {
            curies.add(name, namespace);
        }
        curies
    }
}

#[derive(Args)]
pub struct Terms {
    /// An entity, as an IRI or a CURIE
    #[arg(short, long)]
    term: Vec<String>,
    /// A file of such terms, one a line
    #[arg(short = 'T', long, value_name = "FILE")]
    term_file: Vec<PathBuf>,
}

impl Terms {
    /// `None` if neither option was given.
    pub fn read(&self) -> Result<Option<Vec<String>>, Failure> {
        let mut terms = self.term.clone();
        for path in &self.term_file {
            let bytes = std::fs::read(path).map_err(|error| Failure::Usage(format!("{}: {error}", path.display())))?;
            terms.extend(terms_in(&String::from_utf8_lossy(&bytes)).map(String::from));
        }
        Ok((!terms.is_empty() || !self.term_file.is_empty()).then_some(terms))
    }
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
