//! `materialize`: asserts each class's direct superclasses, among classes and existentials alike.

use elkhorn_kb::{Asker, Ontology, Result};
use elkhorn_model::{Axiom, Kind, Op, Term};
use elkhorn_owl::text::Unknown;
use foldhash::HashSet;
use rayon::prelude::*;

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
    // As in ROBOT, each import gains what follows from it and its own imports. That shows after a `merge`.
    let mut result = ontology.with_more_axioms(Vec::new());
    for import in 1..result.owl().documents.len() {
        let alone = result.rooted_at(import);
        let inner = Asker::new(&alone, &asker.options);
        let known = |property: &Term| alone.names().contains(*property);
        let axioms = direct_superclasses(&inner, &properties.iter().copied().filter(known).collect::<Vec<_>>())?;
        result.add_to_document(import, axioms);
    }
    let imported: HashSet<&Axiom> = result.owl().axioms[result.own_axioms().len()..].iter().collect();
    let mut axioms = direct_superclasses(asker, &properties)?;
    axioms.retain(|axiom| !imported.contains(axiom));
    result.add_to_document(0, axioms);
    result.owl_mut().warnings = warnings;
    Ok(result)
}

/// Those that are not stated yet.
fn direct_superclasses(asker: &Asker, properties: &[Term]) -> Result<Vec<Axiom>> {
    let (ontology, terms) = (asker.ontology, asker.terms());
    let mut classes: Vec<Term> =
        ontology.names().entities().filter(|&entity| terms.kind(entity) == Some(Kind::Class)).collect();
    classes.sort_unstable();
    let existentials = properties.par_iter().flat_map_iter(|&role| {
        classes.iter().filter(|class| !class.is_built_in()).map(move |&class| terms.some(role, class))
    });
    let expressions: Vec<Term> = classes.par_iter().copied().chain(existentials).collect();
    let hierarchy = asker.order_expressions(Kind::Class, expressions.clone(), &expressions)?;

    // As in ROBOT, an edge that is stated only with annotations is stated once more.
    let stated: HashSet<&Axiom> = ontology.owl().axioms.iter().filter(|axiom| axiom.op == Op::SubClassOf).collect();
    let own: HashSet<Term> = ontology.own_axioms().iter().flat_map(described_classes).copied().collect();
    let mut axioms = Vec::new();
    for (position, &class) in hierarchy.positions().zip(&classes).filter(|(_, class)| own.contains(class)) {
        let mentions = |sup: Term| terms.operands_of(sup, Op::ObjectSomeValuesFrom).map_or(sup, |operands| operands[1]);
        let parents = hierarchy.members(hierarchy.order.parents(hierarchy.order.node(position)).iter().copied());
        let new = parents
            .filter(|&sup| ![Term::THING, class].contains(&mentions(sup)))
            .map(|sup| Axiom::sub_class(class, sup));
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
