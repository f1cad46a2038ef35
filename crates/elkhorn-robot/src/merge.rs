//! `merge`: one document from several, with their imports.

use elkhorn_kb::{Ontology, in_pool};
use elkhorn_model::{Axiom, Kind, Term, Terms, View};
use elkhorn_owl::Document;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

/// ROBOT's `merge`: the axioms of this ontology, of the others, and of all their imports, under this one's header.
pub fn merge(ontology: &Ontology, others: &[&Ontology]) -> Ontology {
    if others.is_empty() && matches!(&ontology.owl().documents[..], [only] if only.header.imports.is_empty()) {
        return ontology.with_more_axioms(Vec::new());
    }
    in_pool(ontology.threads, || {
        let mut axioms: Vec<Axiom> = ontology.owl().axioms.par_iter().cloned().collect();
        for other in others {
            axioms.extend(copy(other, ontology.terms()));
        }
        let documents = || [ontology].into_iter().chain(others.iter().copied()).flat_map(|one| &one.owl().documents);
        let inputs = documents().filter(|document| document.is_input);
        let mut header = ontology.header();
        header.imports.clear();
        let merged = Document {
            name: inputs.map(|input| input.name.as_str()).collect::<Vec<_>>().join(", "),
            header,
            axioms: 0..axioms.len(),
            unread: documents().flat_map(|document| document.unread.clone()).collect(),
            ..Document::empty()
        };
        let terms = ontology.store();
        ontology.sibling(elkhorn_owl::Ontology { terms, axioms, documents: vec![merged], warnings: Vec::new() })
    })
}

/// The axioms of an ontology in another store, with their annotations.
fn copy(ontology: &Ontology, target: &Terms) -> Vec<Axiom> {
    let (source, axioms) = (ontology.terms(), &ontology.owl().axioms);
    let renamed = rename_anonymous(source, axioms, target);
    let copy_all =
        |terms: &[Term]| terms.iter().map(|&term| copy_term(source, term, target, &renamed)).collect::<Vec<_>>();
    let copy = |axiom: &Axiom| {
        Axiom::new(axiom.op, &copy_all(axiom.operands())).annotated(target, &copy_all(axiom.annotations(source)))
    };
    axioms.par_iter().map(copy).collect()
}

fn copy_term(source: &Terms, term: Term, target: &Terms, renamed: &HashMap<Term, Term>) -> Term {
    match source.view(term) {
        View::Name(Kind::Anonymous, _) => renamed[&term],
        View::Compound(op, operands) => {
            let copies: Vec<Term> =
                operands.iter().map(|&operand| copy_term(source, operand, target, renamed)).collect();
            target.compound(op, &copies)
        }
        _ => target.copy_from(source, term),
    }
}

/// The anonymous individuals of two documents are distinct, even where their ids are the same.
fn rename_anonymous(source: &Terms, axioms: &[Axiom], target: &Terms) -> HashMap<Term, Term> {
    let anonymous = |axiom: &Axiom| {
        let mut found = Vec::new();
        for &term in axiom.operands().iter().chain(axiom.annotations(source)) {
            source.for_each_name(term, &mut |name, kind| found.extend((kind == Kind::Anonymous).then_some(name)));
        }
        found
    };
    let mut individuals: Vec<Term> =
        axioms.par_iter().flat_map_iter(anonymous).collect::<HashSet<_>>().into_iter().collect();
    individuals.sort_unstable_by_key(|&individual| source.text(individual));
    let rename = |individual| {
        let mut id = source.text(individual).to_string();
        while target.has_name(Kind::Anonymous, &id) {
            id.insert_str(0, "other-");
        }
        (individual, target.name(Kind::Anonymous, &id))
    };
    individuals.into_iter().map(rename).collect()
}
