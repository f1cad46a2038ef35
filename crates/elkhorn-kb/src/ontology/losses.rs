//! What an OWL format cannot hold. Only awkward names, puns and literals can be lost, so the few axioms that have them
//! are written, read back and compared.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};
use elkhorn_owl::read::{self, Annotations, Input};
use elkhorn_owl::vocabulary::{is_built_in, is_built_in_datatype};
use elkhorn_owl::write::{Functional, clean_iri, write_ontology};
use elkhorn_owl::{Format, Header};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::Ontology;

const TYPED: [Kind; 4] = [Kind::ObjectProperty, Kind::DataProperty, Kind::AnnotationProperty, Kind::Datatype];
/// The reserved annotation properties that nearly every ontology has.
const USUAL: [&str; 6] = ["#label", "#comment", "#seeAlso", "#isDefinedBy", "#deprecated", "#versionInfo"];

fn is_awkward_iri(iri: &str) -> bool {
    let has_scheme = iri
        .split_once(':')
        .is_some_and(|(scheme, _)| !scheme.is_empty() && scheme.bytes().all(|byte| byte.is_ascii_alphabetic()));
    !has_scheme || iri.contains("/.") || clean_iri(iri) != iri
}

/// `typed` has the properties and the datatypes, by IRI. The bits of a number are their kinds.
fn is_awkward(terms: &Terms, typed: &HashMap<&str, u32>, term: Term) -> bool {
    match terms.view(term) {
        View::Name(Kind::Language, tag) => {
            !tag.split('-').all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric()))
        }
        View::Name(Kind::Anonymous | Kind::Number, _) | View::Compound(..) => false,
        View::Name(Kind::Iri, iri) => is_awkward_iri(iri),
        View::Name(kind, iri) => {
            let is_usual = match kind {
                Kind::Datatype => is_built_in_datatype(iri),
                Kind::AnnotationProperty => USUAL.iter().any(|end| iri.ends_with(end)),
                _ => term.is_built_in(),
            };
            let is_pun =
                kind != Kind::NamedIndividual && typed.get(iri).is_some_and(|&kinds| kinds != 1 << kind as u32);
            if is_built_in(terms, term) { !is_usual } else { is_pun || is_awkward_iri(iri) }
        }
        // Without a branch, it can be vectorized.
        View::Literal(text, _) => {
            text.bytes().fold(false, |found, byte| found | ((byte < b' ') & (byte != b'\n') & (byte != b'\t')))
        }
    }
}

fn mentions(terms: &Terms, term: Term, awkward: &HashSet<Term>) -> bool {
    match terms.view(term) {
        View::Compound(_, operands) => operands.iter().any(|&operand| mentions(terms, operand, awkward)),
        View::Literal(_, tag) => awkward.contains(&term) || awkward.contains(&tag),
        View::Name(..) => awkward.contains(&term),
    }
}

impl Ontology {
    /// A warning, if some axioms will not be read back from `format` as they are.
    pub(super) fn losses(&self, format: Format) -> Option<String> {
        let terms = self.terms();
        let with_kind = |term| Some((terms.kind(term).filter(|kind| TYPED.contains(kind))?, terms.text(term)));
        let mut typed = HashMap::<&str, u32>::default();
        for (kind, iri) in terms.par_iter().filter_map(with_kind).collect::<Vec<_>>() {
            *typed.entry(iri).or_default() |= 1 << kind as u32;
        }
        let awkward: HashSet<Term> = terms.par_iter().filter(|&term| is_awkward(terms, &typed, term)).collect();
        let is_at_risk = |axiom: &&Axiom| {
            axiom.operands().iter().chain(axiom.annotations(terms)).any(|&term| mentions(terms, term, &awkward))
        };
        let axioms = if awkward.is_empty() { &[] } else { self.own_axioms() };
        let at_risk: Vec<Axiom> = axioms.par_iter().filter(is_at_risk).cloned().collect();
        if at_risk.is_empty() {
            return None;
        }
        let mut back = self.read_back(format, &at_risk).unwrap_or_default();
        // RDF has one triple for an axiom with and without annotations.
        back.extend(back.iter().map(Axiom::without_annotations).collect::<Vec<_>>());
        // Anonymous individuals may be renamed.
        let is_lost = |axiom: &&Axiom| {
            let mut is_named = true;
            axiom.for_each_name(terms, |_, kind| is_named &= kind != Kind::Anonymous);
            !back.contains(*axiom) && is_named && axiom.op != Op::Declaration
        };
        let lost: HashSet<&Axiom> = at_risk.iter().filter(is_lost).collect();
        let first = lost.iter().min_by(|a, b| a.compare(b, terms))?;
        let example = Functional::new(terms, &self.prefixes()).axiom_text(first);
        Some(format!(
            "axioms that will not be read back from {} as they are: {}, such as {example}",
            format.name(),
            lost.len()
        ))
    }

    fn read_back(&self, format: Format, axioms: &[Axiom]) -> Option<HashSet<Axiom>> {
        let mut bytes = Vec::new();
        write_ontology(&mut bytes, format, self.terms(), &Header::default(), axioms, &[]).ok()?;
        let store = elkhorn_owl::Ontology { terms: self.store(), ..Default::default() };
        let options = read::Options { annotations: Annotations::All, ..Default::default() };
        Some(read::load(&store, &[Input::Bytes(String::new(), bytes)], &options).ok()?.axioms.into_iter().collect())
    }
}
