//! The kinds of inferred axioms that `reason` can add.

use elkhorn_engine::Position;
use elkhorn_model::{Axiom, Kind, Op, Term};

use crate::classify::{Classifier, Hierarchy, assertions, properties, realize};
use crate::entail::{Answer, decide};
use crate::error::{Error, Result};
use crate::runner::Runner;
use crate::task::{has_some, name_each};

/// Every pair is tried, so the classes must be few.
const MOST_CLASSES_FOR_DISJOINTNESS: usize = 2000;

macro_rules! generators {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A kind of inferred axioms, named as in ROBOT.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Generator { $($(#[$doc])* $name,)* }

        impl Generator {
            /// The generator of a name, in any letter case.
            pub fn from_name(name: &str) -> Option<Generator> {
                let all = [$((Generator::$name, stringify!($name)),)*];
                all.into_iter().find(|(_, known)| known.eq_ignore_ascii_case(name)).map(|(generator, _)| generator)
            }
        }
    };
}

generators! {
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
    hierarchy.positions().zip(&hierarchy.entities).flat_map(of_entity).collect()
}

fn equivalences(hierarchy: &Hierarchy, op: Op) -> Vec<Axiom> {
    let sets = hierarchy.nodes().map(|node| hierarchy.members([node]).collect::<Vec<_>>());
    sets.filter(|members| members.len() > 1).map(|members| Axiom::new(op, &members)).collect()
}

fn entailed(runner: &mut Runner, candidates: impl Iterator<Item = Axiom>) -> Result<Vec<Axiom>> {
    let answers = decide(runner, &candidates.collect::<Vec<_>>())?.answers;
    Ok(answers.into_iter().filter(|(_, answer)| *answer == Answer::Yes).map(|(axiom, _)| axiom).collect())
}

/// The most specific domains or ranges of each object property.
fn domains(runner: &mut Runner, classifier: &mut Classifier, op: Op) -> Result<Vec<Axiom>> {
    let (terms, properties) = (runner.terms(), runner.ontology.proper_properties(Kind::ObjectProperty));
    let (probes, definitions) =
        name_each(terms, &properties.iter().map(|&role| has_some(terms, role)).collect::<Vec<_>>());
    let task = runner.task_aside(&definitions, &[]);
    let mut entailments = runner.saturate(&task, &[&task.form.classes[..], &probes].concat())?;
    let classes = classifier.classified(runner)?.hierarchy.entities.clone();
    let hierarchy = Hierarchy::new(Kind::Class, classes.clone(), &classes, &entailments);
    // A range holds of every successor, so it is among the classes of each that the probe leads to.
    let graph = entailments.graph(&probes)?;
    let mut candidates = Vec::new();
    for (&role, &probe) in properties.iter().zip(&probes) {
        let is_own =
            |edge: &elkhorn_engine::Edge| graph.elements[edge.source as usize] == entailments.representative(probe);
        let successors = graph.all_edges().filter(is_own).map(|edge| graph.elements[edge.target as usize]);
        let holders = if op == Op::ObjectPropertyDomain { vec![probe] } else { successors.collect() };
        let nodes = holders.into_iter().flat_map(|holder| hierarchy.order.types(entailments.subsumers(holder)));
        candidates.extend(nodes.map(|node| (role, node)));
    }
    candidates.sort_unstable();
    candidates.dedup();
    let axiom = |&(role, node): &(Term, Position)| Axiom::new(op, &[role, classes[node.index()]]);
    let holding: foldhash::HashSet<Axiom> = entailed(runner, candidates.iter().map(axiom))?.into_iter().collect();
    candidates.retain(|candidate| holding.contains(&axiom(candidate)));
    let of_property = |run: &[(Term, Position)]| {
        let nodes = hierarchy.order.most_specific(&run.iter().map(|&(_, node)| node).collect::<Vec<_>>());
        hierarchy.members(nodes).map(|class| Axiom::new(op, &[run[0].0, class])).collect::<Vec<_>>()
    };
    Ok(candidates.chunk_by(|a, b| a.0 == b.0).flat_map(of_property).collect())
}

pub(super) fn generate(
    runner: &mut Runner,
    classifier: &mut Classifier,
    generator: Generator,
    indirect: bool,
) -> Result<Vec<Axiom>> {
    let ontology = runner.ontology;
    let each = |ops: &'static [Op], properties: Vec<Term>| {
        properties.into_iter().flat_map(move |p| ops.iter().map(move |&op| Axiom::new(op, &[p])))
    };
    let pairs = |op, members: Vec<Term>| {
        (0..members.len())
            .flat_map(move |i| (0..i).map(|j| Axiom::new(op, &[members[j], members[i]])).collect::<Vec<_>>())
    };
    Ok(match generator {
        Generator::SubClass => edges(&classifier.classified(runner)?.hierarchy, Op::SubClassOf, indirect),
        Generator::EquivalentClass => equivalences(&classifier.classified(runner)?.hierarchy, Op::EquivalentClasses),
        Generator::SubObjectProperty => {
            edges(&properties(runner, Kind::ObjectProperty)?.hierarchy, Op::SubObjectPropertyOf, indirect)
        }
        Generator::EquivalentObjectProperty => {
            equivalences(&properties(runner, Kind::ObjectProperty)?.hierarchy, Op::EquivalentObjectProperties)
        }
        Generator::SubDataProperty => {
            edges(&properties(runner, Kind::DataProperty)?.hierarchy, Op::SubDataPropertyOf, false)
        }
        Generator::EquivalentDataProperties => {
            equivalences(&properties(runner, Kind::DataProperty)?.hierarchy, Op::EquivalentDataProperties)
        }
        Generator::PropertyAssertion => assertions(runner)?,
        Generator::ClassAssertion => {
            let realization = realize(runner, classifier)?;
            let of_individual = |(at, &individual): (usize, &Term)| {
                let types = if indirect { realization.all_types(at) } else { realization.direct_types[at].clone() };
                realization
                    .taxonomy
                    .hierarchy
                    .members(types)
                    .map(move |class| Axiom::new(Op::ClassAssertion, &[class, individual]))
            };
            realization.individuals.iter().enumerate().flat_map(of_individual).collect()
        }
        Generator::DisjointClasses => {
            let classes: Vec<Term> = classifier
                .classified(runner)?
                .hierarchy
                .entities
                .iter()
                .copied()
                .filter(|&class| class > Term::NOTHING)
                .collect();
            if classes.len() > MOST_CLASSES_FOR_DISJOINTNESS {
                let cause =
                    format!("the generator DisjointClasses takes at most {MOST_CLASSES_FOR_DISJOINTNESS} classes");
                return Err(Error::Unsupported(cause));
            }
            entailed(runner, pairs(Op::DisjointClasses, classes))?
        }
        Generator::InverseObjectProperties => {
            entailed(runner, pairs(Op::InverseObjectProperties, ontology.proper_properties(Kind::ObjectProperty)))?
        }
        Generator::ObjectPropertyCharacteristic => {
            use Op::*;
            let some = &[
                FunctionalObjectProperty,
                InverseFunctionalObjectProperty,
                SymmetricObjectProperty,
                AsymmetricObjectProperty,
            ];
            let others = &[ReflexiveObjectProperty, IrreflexiveObjectProperty, TransitiveObjectProperty];
            let properties = ontology.proper_properties(Kind::ObjectProperty);
            entailed(runner, each(some, properties.clone()).chain(each(others, properties)))?
        }
        Generator::DataPropertyCharacteristic => {
            entailed(runner, each(&[Op::FunctionalDataProperty], ontology.proper_properties(Kind::DataProperty)))?
        }
        Generator::ObjectPropertyDomain => domains(runner, classifier, Op::ObjectPropertyDomain)?,
        Generator::ObjectPropertyRange => domains(runner, classifier, Op::ObjectPropertyRange)?,
    })
}
