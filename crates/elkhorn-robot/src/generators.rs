//! The kinds of inferred axioms that `reason` can add.

use elkhorn_kb::{Answer, Asker, Error, Hierarchy, Position, Result};
use elkhorn_model::{Axiom, Kind, Op, Term};

/// Every pair is tried, so the classes must be few.
const MOST_CLASSES_FOR_DISJOINTNESS: usize = 2000;

/// A kind of inferred axioms, named as in ROBOT, in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumString)]
#[strum(ascii_case_insensitive)]
#[non_exhaustive]
pub enum Generator {
    /// Direct superclasses.
    SubClass,
    /// Sets of equivalent classes.
    EquivalentClass,
    /// Pairs of disjoint classes, among at most 2,000 classes.
    DisjointClasses,
    /// Direct types.
    ClassAssertion,
    /// Object and data property assertions.
    PropertyAssertion,
    /// Direct super-properties of object properties.
    SubObjectProperty,
    /// Sets of equivalent object properties.
    EquivalentObjectProperty,
    /// Pairs of inverses.
    InverseObjectProperties,
    /// Transitivity, symmetry and the like.
    ObjectPropertyCharacteristic,
    /// The most specific ranges.
    ObjectPropertyRange,
    /// The most specific domains.
    ObjectPropertyDomain,
    /// Direct super-properties of data properties.
    SubDataProperty,
    /// Sets of equivalent data properties.
    EquivalentDataProperties,
    /// Functional data properties.
    DataPropertyCharacteristic,
}

/// From each entity to each member of the nodes above it.
fn edges(hierarchy: &Hierarchy, op: Op, indirect: bool) -> Vec<Axiom> {
    let above = |node| if indirect { hierarchy.order.ancestors(node) } else { hierarchy.order.parents(node).to_vec() };
    let of_entity = |(position, &sub): (Position, &Term)| {
        hierarchy.members(above(hierarchy.order.node(position))).map(move |sup| Axiom::new(op, &[sub, sup]))
    };
    hierarchy.positions().zip(hierarchy.entities.iter()).flat_map(of_entity).collect()
}

fn equivalences(hierarchy: &Hierarchy, op: Op) -> Vec<Axiom> {
    let sets = hierarchy.nodes().map(|node| hierarchy.members([node]).collect::<Vec<_>>());
    sets.filter(|members| members.len() > 1).map(|members| Axiom::new(op, &members)).collect()
}

/// The most specific domains or ranges of each object property.
fn domains(asker: &Asker, op: Op) -> Result<Vec<Axiom>> {
    let properties = asker.ontology.proper_properties(Kind::ObjectProperty);
    let found = if op == Op::ObjectPropertyDomain { asker.domains(&properties)? } else { asker.ranges(&properties)? };
    let of_property = |(property, classes): (Term, Vec<Term>)| {
        classes.into_iter().map(move |class| Axiom::new(op, &[property, class]))
    };
    Ok(properties.into_iter().zip(found).flat_map(of_property).collect())
}

fn types(asker: &Asker, indirect: bool) -> Result<Vec<Axiom>> {
    let (realization, mut axioms) = (asker.realization()?, Vec::new());
    for (at, &individual) in realization.types.individuals.iter().enumerate() {
        let nodes = if indirect { realization.all_types(at) } else { realization.types.direct[at].clone() };
        let classes = realization.taxonomy.hierarchy.members(nodes);
        axioms.extend(classes.map(|class| Axiom::new(Op::ClassAssertion, &[class, individual])));
    }
    Ok(axioms)
}

/// The axioms of this kind about two of `members` that follow.
fn pairs(asker: &Asker, op: Op, members: &[Term]) -> Result<Vec<Axiom>> {
    let with_earlier = |(at, &b): (usize, &Term)| members[..at].iter().map(move |&a| Axiom::new(op, &[a, b]));
    asker.entailed(&members.iter().enumerate().flat_map(with_earlier).collect::<Vec<_>>())
}

fn disjoint_classes(asker: &Asker) -> Result<Vec<Axiom>> {
    let classes: Vec<Term> = asker.hierarchy()?.entities.iter().copied().filter(|class| !class.is_built_in()).collect();
    if classes.len() > MOST_CLASSES_FOR_DISJOINTNESS {
        let cause = format!("the generator DisjointClasses takes at most {MOST_CLASSES_FOR_DISJOINTNESS} classes");
        return Err(Error::Unsupported(cause));
    }
    pairs(asker, Op::DisjointClasses, &classes)
}

fn characteristics(asker: &Asker, kind: Kind) -> Result<Vec<Axiom>> {
    use Op::*;
    let ops: &[Op] = match kind {
        Kind::DataProperty => &[FunctionalDataProperty],
        _ => &[
            FunctionalObjectProperty,
            InverseFunctionalObjectProperty,
            SymmetricObjectProperty,
            AsymmetricObjectProperty,
            ReflexiveObjectProperty,
            IrreflexiveObjectProperty,
            TransitiveObjectProperty,
        ],
    };
    let of_property = |property| ops.iter().map(move |&op| Axiom::new(op, &[property]));
    let candidates: Vec<Axiom> = asker.ontology.proper_properties(kind).into_iter().flat_map(of_property).collect();
    let mut kept = Vec::new();
    for axiom in asker.entailed(&candidates)? {
        if axiom.op != TransitiveObjectProperty || has_paths(asker, axiom.operands()[0])? {
            kept.push(axiom);
        }
    }
    Ok(kept)
}

/// Without two edges in a row, a property is transitive only in a vacuous way. ROBOT leaves that out too.
fn has_paths(asker: &Asker, role: Term) -> Result<bool> {
    let terms = asker.terms();
    Ok(asker.is_satisfiable(terms.some(role, terms.some(role, Term::THING)))? != Answer::No)
}

pub(crate) fn generate(asker: &Asker, generator: Generator, indirect: bool) -> Result<Vec<Axiom>> {
    use Kind::{DataProperty, ObjectProperty};
    let properties = |kind| asker.properties(kind).map(|taxonomy| taxonomy.hierarchy);
    Ok(match generator {
        Generator::SubClass => edges(asker.hierarchy()?, Op::SubClassOf, indirect),
        Generator::EquivalentClass => equivalences(asker.hierarchy()?, Op::EquivalentClasses),
        Generator::SubObjectProperty => edges(&*properties(ObjectProperty)?, Op::SubObjectPropertyOf, indirect),
        Generator::EquivalentObjectProperty => {
            equivalences(&*properties(ObjectProperty)?, Op::EquivalentObjectProperties)
        }
        Generator::SubDataProperty => edges(&*properties(DataProperty)?, Op::SubDataPropertyOf, false),
        Generator::EquivalentDataProperties => equivalences(&*properties(DataProperty)?, Op::EquivalentDataProperties),
        Generator::PropertyAssertion => asker.assertions()?.to_vec(),
        Generator::ClassAssertion => types(asker, indirect)?,
        Generator::DisjointClasses => disjoint_classes(asker)?,
        Generator::InverseObjectProperties => {
            pairs(asker, Op::InverseObjectProperties, &asker.ontology.proper_properties(ObjectProperty))?
        }
        Generator::ObjectPropertyCharacteristic => characteristics(asker, ObjectProperty)?,
        Generator::DataPropertyCharacteristic => characteristics(asker, DataProperty)?,
        Generator::ObjectPropertyDomain => domains(asker, Op::ObjectPropertyDomain)?,
        Generator::ObjectPropertyRange => domains(asker, Op::ObjectPropertyRange)?,
    })
}
