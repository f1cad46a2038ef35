//! The options of ROBOT's steps that do not reason, with its spellings and defaults.

use elkhorn_reasoner::release::{self, AnnotationValue, AxiomType, Curies, DeclareSubsets};
use elkhorn_reasoner::{Format, OboOptions};

use super::choice::choice;
use super::step::{Terms, step};
use crate::exit::Failure;

step! {
    Merge {
        /// Only true is supported: the imports are merged in too
        #[arg(short, long, value_parser = ["true"], value_name = "BOOL")]
        collapse_import_closure: Option<String>,
    }
}

step! {
    Annotate {
        /// Replace the ontology's IRI
        #[arg(short = 'O', long, value_name = "IRI")]
        ontology_iri: Option<String>,
        /// Replace its version IRI
        #[arg(short = 'V', long, value_name = "IRI")]
        version_iri: Option<String>,
        /// Add an annotation to the header
        #[arg(short, long, num_args = 2, value_names = ["PROPERTY", "TEXT"], allow_hyphen_values = true)]
        annotation: Vec<String>,
        /// Add one whose value is an IRI
        #[arg(short = 'k', long, num_args = 2, value_names = ["PROPERTY", "IRI"])]
        link_annotation: Vec<String>,
        /// Add one with a language
        #[arg(short, long, num_args = 3, value_names = ["PROPERTY", "TEXT", "LANGUAGE"], allow_hyphen_values = true)]
        language_annotation: Vec<String>,
    }
}

impl Annotate {
    pub fn options(&self) -> Result<release::Annotate, Failure> {
        let (mut step, curies) = (release::Annotate::default(), self.step.curies());
        let iri = |term: &str| {
            let unknown =
                || Failure::Usage(format!("annotate: {term:?} is no IRI, and has no known prefix; see --prefix"));
            curies.expand(term).ok_or_else(unknown)
        };
        (step.ontology_iri, step.version_iri) = (self.ontology_iri.clone(), self.version_iri.clone());
        for words in self.annotation.chunks(2) {
            step.annotations.push((iri(&words[0])?, AnnotationValue::Text(words[1].clone())));
        }
        for words in self.link_annotation.chunks(2) {
            step.annotations.push((iri(&words[0])?, AnnotationValue::Link(iri(&words[1])?)));
        }
        for words in self.language_annotation.chunks(3) {
            step.annotations.push((iri(&words[0])?, AnnotationValue::Tagged(words[1].clone(), words[2].clone())));
        }
        if step.annotations.is_empty() && step.ontology_iri.is_none() && step.version_iri.is_none() {
            return Err(Failure::usage("annotate needs an annotation, an ontology IRI or a version IRI"));
        }
        Ok(step)
    }
}

fn selectors(words: &str) -> elkhorn_reasoner::Result<String> {
    release::Select::default().select(words, true).map(|()| words.into())
}

/// The words of one value.
#[derive(Clone)]
struct Words<T>(Vec<T>);

fn words<T>(text: &str, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Words<T>, String> {
    let parse = |word| parse(word).ok_or_else(|| format!("Elkhorn has no {what} {word:?}"));
    text.split_whitespace().map(parse).collect::<Result<_, _>>().map(Words)
}

step! {
    Select {
        #[command(flatten)]
        pub terms: Terms,
        /// Map the selection: self, complement, object-properties, anonymous, parents,
        /// owl:deprecated='true'^^xsd:boolean; or switch on imports, ontology,
        /// annotations. Words in one value are united
        #[arg(short, long, value_name = "WORDS", value_parser = selectors)]
        select: Vec<String>,
        /// Match only these: equivalent, disjoint, external, or a name such as DisjointClasses [default: all]
        #[arg(short, long, value_name = "TYPES", value_parser = |text: &str| words(text, "axiom type", AxiomType::from_name))]
        axioms: Vec<Words<AxiomType>>,
        /// The start of the project's own IRIs, or a prefix name, for --axioms external
        #[arg(long, value_name = "IRI")]
        base_iri: Vec<String>,
    }
    /// Remove an axiom if any of its objects is selected; filter keeps one only if all are
    trim 'r' = "true";
    /// Match by entities alone
    signature 'S' = "false";
    /// Link what survives to its nearest surviving parents
    preserve_structure 'p' = "true";
}

/// A base without a colon is the name of a prefix.
fn bases(given: &[String], curies: &Curies) -> Result<Vec<String>, Failure> {
    let base = |base: &String| {
        let iri = curies.base(base);
        iri.ok_or_else(|| Failure::Usage(format!("--base-iri {base:?} is no IRI, and no known prefix; see --prefix")))
    };
    given.iter().map(base).collect()
}

impl Select {
    /// The options, and the terms that are no IRIs and have no known prefix.
    pub fn options(
        &self,
        terms: Option<Vec<String>>,
        is_filter: bool,
    ) -> Result<(release::Select, Vec<String>), Failure> {
        let (mut step, curies, mut unknown) = (release::Select::default(), self.step.curies(), Vec::new());
        if let Some(terms) = terms {
            let iris = step.terms.insert(Vec::new());
            for term in terms {
                match curies.expand(&term) {
                    Some(iri) => iris.push(iri),
                    None => unknown.push(term),
                }
            }
        }
        for words in &self.select {
            step.select(words, is_filter)?;
        }
        step.axioms = self.axioms.iter().flat_map(|types| &types.0).copied().collect();
        step.base_iris = bases(&self.base_iri, &curies)?;
        (step.trim, step.signature, step.preserve_structure) = (self.trim, self.signature, self.preserve_structure);
        Ok((step, unknown))
    }
}

step! {
    Repair {
        /// Make one of the axioms that differ only in annotations. Elkhorn has no other repair
        #[arg(short, long, value_parser = ["true"], value_name = "BOOL", required = true)]
        merge_axiom_annotations: String,
    }
}

step! {
    OdkNormalize {
        /// Declare those under this IRI too, besides those in the namespaces of OBO and EFO
        #[arg(long, value_name = "IRI")]
        base_iri: Vec<String>,
    }
    /// Declare each subset in use
    subset_decls = "false";
    /// Declare each synonym type in use
    synonym_decls = "false";
}

impl OdkNormalize {
    pub fn options(&self) -> Result<DeclareSubsets, Failure> {
        let mut step = DeclareSubsets::default();
        (step.subsets, step.synonym_types) = (self.subset_decls, self.synonym_decls);
        step.base_iris = bases(&self.base_iri, &self.step.curies())?;
        Ok(step)
    }
}

fn cleaning(text: &str) -> Result<OboOptions, String> {
    let mut options = OboOptions::default();
    match text.split_whitespace().find(|word| !options.clean(word)) {
        Some(word) => Err(format!("{word:?} is not among strict, simple, merge-comments and drop-…")),
        None => Ok(options),
    }
}

step! {
    Convert {
        /// The format of this step's output, as is --format [default: by the extension]
        #[arg(id = "own_format", short = 'f', ignore_case = true, value_name = "F", value_parser = choice::<Format>())]
        pub format: Option<Format>,
        /// What to leave out of OBO: strict, simple, merge-comments, drop-untranslatable-axioms, drop-gci-axioms,
        /// drop-extra-labels, drop-extra-definitions, drop-extra-comments
        #[arg(long, value_name = "WORDS", value_parser = cleaning)]
        clean_obo: Option<OboOptions>,
    }
    /// Fail if an OBO stanza would have two names, definitions or comments
    check 'c' = "true";
}

impl Convert {
    pub fn options(&self) -> OboOptions {
        let mut options = self.clean_obo.clone().unwrap_or_default();
        options.unchecked = !self.check;
        options
    }
}
