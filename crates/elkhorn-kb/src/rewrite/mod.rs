//! The ontology in simpler axioms, with the same subsumptions between its own names.

mod eli;
mod textbook;

use elkhorn_model::{Kind, Logic, Term, Terms};

use crate::error::Result;
use crate::knowledge::Asker;
use crate::ontology::Ontology;
use crate::pool::in_pool;

/// What `Reasoner::normalize` rewrites into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum NormalForm {
    /// `A ⊑ B`, `A₁ ⊓ A₂ ⊑ B`, `A ⊑ ∃r.B` and `∃r.A ⊑ B`, with ⊥, nominals and property axioms as needed.
    #[default]
    #[strum(to_string = "normal-form")]
    El,
    /// Class inclusions of ELI alone: no transitivity, functionality or property hierarchy. The ontology must be in
    /// ELHIf_R+.
    Eli,
}

/// A namespace that no entity of the ontology is in.
pub fn fresh_namespace(ontology: &Ontology) -> String {
    let iris = || ontology.names().entities().map(|entity| ontology.terms().text(entity));
    let mut namespace = String::from("urn:elkhorn:");
    while iris().any(|iri| iri.starts_with(&namespace)) {
        namespace.push_str("fresh:");
    }
    namespace
}

/// Makes numbered classes in a fresh namespace.
struct Fresh<'t> {
    terms: &'t Terms,
    namespace: String,
    count: usize,
}

impl Fresh<'_> {
    fn class(&mut self) -> Term {
        self.count += 1;
        self.terms.name(Kind::Class, &format!("{}X{}", self.namespace, self.count))
    }
}

impl Asker<'_> {
    pub fn normalize(&self, form: NormalForm) -> Result<Ontology> {
        normalize(self.ontology, self.options.logic, form)
    }
}

fn normalize(ontology: &Ontology, logic: Logic, form: NormalForm) -> Result<Ontology> {
    let ((terms, axioms), namespace) = (ontology.canonical_copy(), fresh_namespace(ontology));
    // On one thread, the fresh names come in the same order each time.
    let rewritten = in_pool(1, || {
        let mut fresh = Fresh { terms: &terms, namespace, count: 0 };
        match form {
            NormalForm::El => Ok(textbook::rewrite(&axioms, logic, &mut fresh)),
            NormalForm::Eli => {
                eli::check(ontology)?;
                let axioms: Vec<_> = axioms.iter().map(|axiom| eli::with_plain_functionality(&terms, axiom)).collect();
                eli::reduce(textbook::rewrite(&axioms, Logic::Horn, &mut fresh), &mut fresh)
            }
        }
    })?;
    Ok(ontology.derived(terms, rewritten))
}
