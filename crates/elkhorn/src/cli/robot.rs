//! ROBOT's options, with its spellings and defaults.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{ArgAction, BoolishValueParser};
use clap::{Args, Subcommand, ValueEnum};

use crate::release::{self, Equivalences, Generator};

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

#[derive(Clone)]
struct Generators(Vec<Generator>);

fn generators(text: &str) -> Result<Generators, String> {
    let parse = |name| Generator::from_str(name, true).map_err(|_| format!("there is no axiom generator \"{name}\""));
    text.split_whitespace().map(parse).collect::<Result<_, _>>().map(Generators)
}

/// ROBOT's switches take a value: `true` or `false`.
macro_rules! step {
    (
        $name:ident { $($other:tt)* }
        $($(#[doc = $doc:literal])+ $field:ident $($short:literal)? = $default:literal;)*
    ) => {
        #[derive(Args)]
        #[command(subcommand_value_name = "FURTHER STEPS")]
        pub struct $name {
            #[command(flatten)]
            pub step: Step,
            $($other)*
            $(
                $(#[doc = $doc])+
                #[arg(long, $(short = $short,)? default_value = $default, value_name = "BOOL")]
                #[arg(action = ArgAction::Set, value_parser = BoolishValueParser::new())]
                pub $field: bool,
            )*
        }
    };
}

step! {
    Reason {
        #[command(flatten)]
        engine: Engine,
        /// The kinds of axioms to add, separated by spaces, as in "SubClass EquivalentClass ClassAssertion"
        #[arg(short = 'A', long, default_value = "SubClass", value_parser = generators, value_name = "NAMES")]
        axiom_generators: Generators,
        /// Fail on other equivalences between named classes
        #[arg(short, long, default_value = "all", ignore_case = true, value_name = "WHICH")]
        pub equivalent_classes_allowed: Equivalences,
        /// Add no axioms that hold in every ontology
        #[arg(short = 't', long, default_value = "false", ignore_case = true)]
        #[arg(value_parser = ["false", "structural", "all", "true"])]
        exclude_tautologies: String,
        /// If classes are unsatisfiable, write their module here
        #[arg(short = 'D', long, value_name = "FILE")]
        pub dump_unsatisfiable: Option<PathBuf>,
    }
    /// Add indirect superclasses, types and super-properties too
    include_indirect 'd' = "false";
    /// Remove the subclass axioms between named classes that direct ones imply
    remove_redundant_subclass_axioms 's' = "true";
    /// Keep redundant axioms that have annotations; as in ROBOT, they stay either way
    preserve_annotated_axioms 'p' = "false";
    /// Add no axioms that mention owl:Thing
    exclude_owl_thing 'T' = "false";
    /// Add no axioms that the ontology or its imports have; implies --exclude-owl-thing
    exclude_duplicate_axioms 'x' = "false";
    /// Add no class axioms that are only about classes declared in imports
    exclude_external_entities 'X' = "false";
    /// Mark new axioms with oboInOwl:is_inferred
    annotate_inferred_axioms 'a' = "false";
    /// Give only the inferred axioms
    create_new_ontology 'n' = "false";
    /// Give only the inferred axioms and the annotation assertions
    create_new_ontology_with_annotations 'm' = "false";
}

impl Reason {
    pub fn is_contradictory(&self) -> bool {
        self.create_new_ontology && self.create_new_ontology_with_annotations
    }

    pub fn creates_new_ontology(&self) -> bool {
        self.create_new_ontology || self.create_new_ontology_with_annotations
    }

    pub fn options(&self) -> release::Reason {
        release::Reason {
            generators: self.axiom_generators.0.clone(),
            include_indirect: self.include_indirect,
            remove_redundant: self.remove_redundant_subclass_axioms,
            exclude_tautologies: !self.exclude_tautologies.eq_ignore_ascii_case("false"),
            exclude_thing: self.exclude_owl_thing,
            exclude_duplicates: self.exclude_duplicate_axioms,
            exclude_external: self.exclude_external_entities,
            annotate: self.annotate_inferred_axioms,
            keeps: match (self.create_new_ontology, self.create_new_ontology_with_annotations) {
                (true, _) => |_| false,
                (_, true) => |axiom| axiom.op == elkhorn_model::Op::AnnotationAssertion,
                _ => |_| true,
            },
        }
    }
}

step! {
    Relax {}
    /// Relax subclass axioms too
    include_subclass_of = "false";
    /// Leave equivalences between named classes alone
    exclude_named_classes = "true";
    /// Add only what the OBO format can say
    enforce_obo_format = "false";
}

step! {
    Reduce {
        #[command(flatten)]
        engine: Engine,
    }
    /// Keep redundant axioms that have annotations
    preserve_annotated_axioms 'p' = "false";
    /// Reason with the whole ontology, and remove only axioms between named classes
    named_classes_only 'c' = "false";
    /// Reason with sub-properties and chains too
    include_subproperties 's' = "false";
}

step! {
    Materialize {
        #[command(flatten)]
        engine: Engine,
        /// An object property to materialize [default: all]
        #[arg(short, long)]
        pub term: Vec<String>,
        /// A file of such properties, one a line
        #[arg(short = 'T', long, value_name = "FILE")]
        pub term_file: Vec<PathBuf>,
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Mode {
    Entailment,
    Inconsistency,
    Unsatisfiability,
}

/// The unsatisfiable classes to explain.
#[derive(Clone, Copy, PartialEq)]
pub enum Selection {
    Roots,
    All,
    /// None: only name them all.
    List,
    /// This many, root causes first.
    Some(usize),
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
    engine: Engine,
}
