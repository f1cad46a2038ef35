//! `materialize`: asserts each class's direct superclasses, among classes and existentials alike.

use elkhorn_kb::{Asker, Ontology, Result};
use elkhorn_model::{Axiom, Kind, Op, Term};
use elkhorn_owl::text::Unknown;
use foldhash::HashSet;

use crate::direct::direct_superclasses;
use crate::validate::{Equivalences, require_valid};

/// The options of `Reasoner::materialize`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Materialize {
    /// The object properties, named as in a query; none means all. One that the ontology lacks gets a warning, since one
    /// list often serves several ontologies.
    pub properties: Vec<String>,
}

pub fn materialize(asker: &Asker, step: &Materialize) -> Result<Ontology> {
    require_valid(asker, Equivalences::All)?;
    let (ontology, mut properties, mut warnings) = (asker.ontology, Vec::new(), Vec::new());
    for name in &step.properties {
        match ontology.names().resolve(&[Kind::ObjectProperty], name, Unknown::Refuse) {
            Ok(property) => properties.push(property),
            Err(cause) => warnings.push(cause),
        }
    }
    if step.properties.is_empty() {
        properties = ontology.proper_properties(Kind::ObjectProperty);
    }
    properties.sort_unstable();
    properties.dedup();
    // As in ROBOT, each import gains what follows from it and its own imports. That shows after a `merge`.
    let mut result = ontology.with_more_axioms(Vec::new());
    for import in 1..result.owl().documents.len() {
        let alone = result.rooted_at(import);
        let inner = asker.about(&alone);
        let known = |property: &Term| alone.names().contains(*property);
        let axioms = new_axioms(&inner, &properties.iter().copied().filter(known).collect::<Vec<_>>())?;
        result.add_to_document(import, axioms);
    }
    let imported: HashSet<&Axiom> = result.owl().axioms[result.own_axioms().len()..].iter().collect();
    let mut axioms = new_axioms(asker, &properties)?;
    axioms.retain(|axiom| !imported.contains(axiom));
    result.add_to_document(0, axioms);
    result.owl_mut().warnings = warnings;
    Ok(result)
}

/// The direct superclasses that are not stated yet.
fn new_axioms(asker: &Asker, properties: &[Term]) -> Result<Vec<Axiom>> {
    let (ontology, terms) = (asker.ontology, asker.terms());
    let own: HashSet<Term> = ontology.own_axioms().iter().flat_map(described_classes).copied().collect();
    let is_named = |class: &Term| terms.kind(*class) == Some(Kind::Class) && *class != Term::NOTHING;
    let classes: Vec<Term> = own.into_iter().filter(is_named).collect();
    // As in ROBOT, an edge that is stated only with annotations is stated once more.
    let stated: HashSet<&Axiom> = ontology.owl().axioms.iter().filter(|axiom| axiom.op == Op::SubClassOf).collect();
    let mentions = |sup: Term| terms.operands_of(sup, Op::ObjectSomeValuesFrom).map_or(sup, |operands| operands[1]);
    let mut axioms = Vec::new();
    for (&class, parents) in classes.iter().zip(direct_superclasses(asker, &classes, properties)?) {
        let new = parents.into_iter().filter(|&sup| mentions(sup) != class).map(|sup| Axiom::sub_class(class, sup));
        axioms.extend(new.filter(|axiom| !stated.contains(axiom)));
    }
    Ok(axioms)
}

/// The classes that an axiom says something about, as opposed to those that it only mentions.
fn described_classes(axiom: &Axiom) -> &[Term] {
    match axiom.op {
        Op::SubClassOf | Op::DisjointUnion => &axiom.operands()[..1],
        Op::EquivalentClasses | Op::DisjointClasses => axiom.operands(),
        _ => &[],
    }
}
