//! What ROBOT's steps have in common.

use std::error::Error;
use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use elkhorn_reasoner::release::{Curies, terms_in};
use elkhorn_reasoner::{Logic, read_text};
use serde_json::Value;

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
    /// The same, and the output declares it
    #[arg(long, value_parser = prefix, value_name = "PREFIX")]
    add_prefix: Vec<(String, String)>,
    /// The same for each prefix of a JSON-LD context
    #[arg(long, value_parser = context, value_name = "FILE")]
    add_prefixes: Vec<Context>,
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

#[derive(Clone)]
struct Context(Vec<(String, String)>);

fn context(path: &str) -> Result<Context, Box<dyn Error + Send + Sync>> {
    let json: Value = serde_json::from_str(&read_text(File::open(path)?)?)?;
    let terms = json["@context"].as_object().ok_or("expected an object with the key \"@context\"")?;
    let prefix = |(name, definition): (&String, &Value)| {
        let namespace = definition.as_str().or_else(|| definition["@id"].as_str())?;
        (!name.starts_with('@')).then(|| (name.clone(), namespace.to_string()))
    };
    Ok(Context(terms.iter().filter_map(prefix).collect()))
}

impl Step {
    pub fn has_prefixes(&self) -> bool {
        !self.prefix.is_empty() || self.added_prefixes().next().is_some()
    }

    /// Those for the output to declare.
    pub fn added_prefixes(&self) -> impl Iterator<Item = &(String, String)> {
        self.add_prefixes.iter().flat_map(|context| &context.0).chain(&self.add_prefix)
    }

    pub fn curies(&self) -> Curies {
        let mut curies = Curies::new();
        for (name, namespace) in self.added_prefixes().chain(&self.prefix) {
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
    pub fn read(
        &self,
        mut text_of: impl FnMut(&Path) -> Result<String, Failure>,
    ) -> Result<Option<Vec<String>>, Failure> {
        let mut terms = self.term.clone();
        for path in &self.term_file {
            terms.extend(terms_in(&text_of(path)?).map(String::from));
        }
        Ok((!terms.is_empty() || !self.term_file.is_empty()).then_some(terms))
    }
}

#[derive(Args)]
pub struct Engine {
    /// ELK and whelk mean --logic el; hermit and jfact mean --logic dl, and want a proof
    #[arg(short, long, ignore_case = true)]
    reasoner: Option<RobotsReasoner>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RobotsReasoner {
    #[value(name = "ELK", alias = "whelk")]
    Elk,
    #[value(alias = "jfact")]
    Hermit,
}

impl Engine {
    pub fn logic(&self) -> Option<Logic> {
        self.reasoner.map(|reasoner| match reasoner {
            RobotsReasoner::Elk => Logic::El,
            RobotsReasoner::Hermit => Logic::Dl,
        })
    }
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
