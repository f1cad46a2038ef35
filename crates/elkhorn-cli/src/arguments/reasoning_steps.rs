//! The options of ROBOT's reasoning steps, with its spellings and defaults.

use std::path::PathBuf;

use elkhorn_reasoner::release::{self, Equivalences, Generator, Keep};

use super::choice::choice;
use super::step::{Engine, Terms, step};
use crate::exit::Failure;

#[derive(Clone)]
struct Generators(Vec<Generator>);

fn generators(text: &str) -> Result<Generators, String> {
    let parse = |name| str::parse(name).map_err(|_| format!("there is no axiom generator \"{name}\""));
    text.split_whitespace().map(parse).collect::<Result<_, _>>().map(Generators)
}

step! {
    Reason {
        #[command(flatten)]
        pub engine: Engine,
        /// The kinds of axioms to add, separated by spaces, as in "SubClass EquivalentClass ClassAssertion"
        #[arg(short = 'A', long, default_value = "SubClass", value_parser = generators, value_name = "NAMES")]
        axiom_generators: Generators,
        /// Fail on other equivalences between named classes
        #[arg(short, long, default_value = "all", ignore_case = true, value_name = "WHICH")]
        #[arg(value_parser = choice::<Equivalences>())]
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
    pub fn options(&self) -> Result<release::Reason, Failure> {
        let mut step = release::Reason::default();
        step.generators = self.axiom_generators.0.clone();
        step.equivalences = self.equivalent_classes_allowed;
        step.include_indirect = self.include_indirect;
        step.remove_redundant = self.remove_redundant_subclass_axioms;
        step.exclude_tautologies = !self.exclude_tautologies.eq_ignore_ascii_case("false");
        step.exclude_thing = self.exclude_owl_thing;
        step.exclude_duplicates = self.exclude_duplicate_axioms;
        step.exclude_external = self.exclude_external_entities;
        step.annotate = self.annotate_inferred_axioms;
        step.keep = match (self.create_new_ontology, self.create_new_ontology_with_annotations) {
            (false, false) => Keep::All,
            (false, true) => Keep::Annotations,
            (true, false) => Keep::Nothing,
            (true, true) => {
                let cause = "--create-new-ontology and --create-new-ontology-with-annotations exclude each other";
                return Err(Failure::usage(cause));
            }
        };
        Ok(step)
    }
}

step! {
    Relax {}
    /// Relax subclass axioms too
    include_subclass_of 's' = "false";
    /// Leave equivalences between named classes alone
    exclude_named_classes = "true";
    /// Add only what the OBO format can say
    enforce_obo_format = "false";
}

impl Relax {
    pub fn options(&self) -> release::Relax {
        let mut step = release::Relax::default();
        step.include_subclass_of = self.include_subclass_of;
        step.exclude_named_classes = self.exclude_named_classes;
        step.enforce_obo_format = self.enforce_obo_format;
        step
    }
}

step! {
    Reduce {
        #[command(flatten)]
        pub engine: Engine,
    }
    /// Keep redundant axioms that have annotations
    preserve_annotated_axioms 'p' = "false";
    /// Reason with the whole ontology, and remove only axioms between named classes
    named_classes_only 'c' = "false";
    /// Reason with sub-properties and chains too
    include_subproperties 's' = "false";
}

impl Reduce {
    pub fn options(&self) -> release::Reduce {
        let mut step = release::Reduce::default();
        step.preserve_annotated = self.preserve_annotated_axioms;
        step.named_classes_only = self.named_classes_only;
        step.include_subproperties = self.include_subproperties;
        step
    }
}

step! {
    Materialize {
        #[command(flatten)]
        pub engine: Engine,
        #[command(flatten)]
        pub terms: Terms,
    }
    /// As in ROBOT, this discards what the step adds
    create_new_ontology 'n' = "false";
    /// As in ROBOT, this has no effect
    annotate_inferred_axioms 'a' = "false";
    /// As in ROBOT, this has no effect
    remove_redundant_subclass_axioms 's' = "false";
}

impl Materialize {
    /// ROBOT skips a term that it cannot expand. Otherwise that may be any name that a query takes.
    pub fn options(&self, terms: Vec<String>, as_robot: bool) -> release::Materialize {
        let (mut step, curies) = (release::Materialize::default(), self.step.curies());
        for line in terms {
            let term = if line.starts_with('\'') { &line } else { line.split_whitespace().next().unwrap_or_default() };
            match curies.expand(term) {
                Some(iri) if as_robot || self.step.has_prefixes() => step.properties.push(format!("<{iri}>")),
                _ if as_robot => {}
                _ => step.properties.push(term.into()),
            }
        }
        step
    }
}
