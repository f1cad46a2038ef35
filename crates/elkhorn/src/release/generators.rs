//! The kinds of inferred axioms that `reason` can add.

use elkhorn_model::{Axiom, Kind, Op, Term};

use crate::entailment::has_some;
use crate::task::name_each;
use crate::taxonomy::Hierarchy;
use crate::{Answer, Error, Reasoner, Result};

/// Every pair is tried, so the classes must be few.
const MOST_CLASSES_FOR_DISJOINTNESS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "verbatim")]
pub(crate) enum Generator {
    SubClass,
    EquivalentClass,
    DisjointClasses,
    ClassAssertion,
    PropertyAssertion,
    SubObjectProperty,
    EquivalentObjectProperty,
    InverseObjectProperties,
    ObjectPropertyCharacteristic,
    ObjectPropertyRange,
    ObjectPropertyDomain,
    SubDataProperty,
    EquivalentDataProperties,
    DataPropertyCharacteristic,
}

/// From each entity to each member of the nodes above it.
fn edges(hierarchy: &Hierarchy, op: Op, indirect: bool) -> Vec<Axiom> {
    let above = |node| if indirect { hierarchy.order.ancestors(node) } else { hierarchy.order.parents(node).to_vec() };
    let of_entity = |(position, &sub): (u32, &Term)| {
        hierarchy.members(above(hierarchy.order.node(position))).map(move |sup| Axiom::new(op, &[sub, sup]))
    };
    (0..).zip(&hierarchy.entities).flat_map(of_entity).collect()
}

fn equivalences(hierarchy: &Hierarchy, op: Op) -> Vec<Axiom> {
    let sets = hierarchy.nodes().map(|node| hierarchy.members([node]).collect::<Vec<_>>());
    sets.filter(|members| members.len() > 1).map(|members| Axiom::new(op, &members)).collect()
}

impl Reasoner<'_> {
    /// Without the top and bottom ones.
    pub(super) fn proper_properties(&self, kind: Kind) -> Vec<Term> {
        self.properties(kind).into_iter().filter(|&property| property > Term::BOTTOM_DATA_PROPERTY).collect()
    }

    fn entailed(&mut self, candidates: impl Iterator<Item = Axiom>) -> Result<Vec<Axiom>> {
        let answers = self.decide(&candidates.collect::<Vec<_>>())?.answers;
        Ok(answers.into_iter().filter(|(_, answer)| *answer == Answer::Yes).map(|(axiom, _)| axiom).collect())
    }

    /// The most specific domains or ranges of each object property.
    fn domains(&mut self, op: Op) -> Result<Vec<Axiom>> {
        let (terms, properties) = (self.ontology.terms(), self.proper_properties(Kind::ObjectProperty));
        let (probes, definitions) =
            name_each(terms, &properties.iter().map(|&role| has_some(terms, role)).collect::<Vec<_>>());
        let task = self.task_aside(&definitions, &[]);
        let mut entailments = self.saturate(&task, &[&task.form.classes[..], &probes].concat())?;
        let classes = self.classified()?.hierarchy.entities.clone();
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
        let axiom = |&(role, node): &(Term, u32)| Axiom::new(op, &[role, classes[node as usize]]);
        let holding: foldhash::HashSet<Axiom> = self.entailed(candidates.iter().map(axiom))?.into_iter().collect();
        candidates.retain(|candidate| holding.contains(&axiom(candidate)));
        let of_property = |run: &[(Term, u32)]| {
            let nodes = hierarchy.order.most_specific(&run.iter().map(|&(_, node)| node).collect::<Vec<_>>());
            hierarchy.members(nodes).map(|class| Axiom::new(op, &[run[0].0, class])).collect::<Vec<_>>()
        };
        Ok(candidates.chunk_by(|a, b| a.0 == b.0).flat_map(of_property).collect())
    }

    pub(super) fn generate(&mut self, generator: Generator, indirect: bool) -> Result<Vec<Axiom>> {
        let each = |ops: &'static [Op], properties: Vec<Term>| {
            properties.into_iter().flat_map(move |p| ops.iter().map(move |&op| Axiom::new(op, &[p])))
        };
        let pairs = |op, members: Vec<Term>| {
            (0..members.len())
                .flat_map(move |i| (0..i).map(|j| Axiom::new(op, &[members[i], members[j]])).collect::<Vec<_>>())
        };
        Ok(match generator {
            Generator::SubClass => edges(&self.classify()?.hierarchy, Op::SubClassOf, indirect),
            Generator::EquivalentClass => equivalences(&self.classify()?.hierarchy, Op::EquivalentClasses),
            Generator::SubObjectProperty => {
                edges(&self.classify_object_properties()?.hierarchy, Op::SubObjectPropertyOf, indirect)
            }
            Generator::EquivalentObjectProperty => {
                equivalences(&self.classify_object_properties()?.hierarchy, Op::EquivalentObjectProperties)
            }
            Generator::SubDataProperty => {
                edges(&self.classify_data_properties()?.hierarchy, Op::SubDataPropertyOf, false)
            }
            Generator::EquivalentDataProperties => {
                equivalences(&self.classify_data_properties()?.hierarchy, Op::EquivalentDataProperties)
            }
            Generator::PropertyAssertion => self.assertions()?,
            Generator::ClassAssertion => {
                let realization = self.realize()?;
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
                let classes: Vec<Term> = self
                    .classify()?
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
                self.entailed(pairs(Op::DisjointClasses, classes))?
            }
            Generator::InverseObjectProperties => {
                self.entailed(pairs(Op::InverseObjectProperties, self.proper_properties(Kind::ObjectProperty)))?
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
                let properties = self.proper_properties(Kind::ObjectProperty);
                self.entailed(each(some, properties.clone()).chain(each(others, properties)))?
            }
            Generator::DataPropertyCharacteristic => {
                self.entailed(each(&[Op::FunctionalDataProperty], self.proper_properties(Kind::DataProperty)))?
            }
            Generator::ObjectPropertyDomain => self.domains(Op::ObjectPropertyDomain)?,
            Generator::ObjectPropertyRange => self.domains(Op::ObjectPropertyRange)?,
        })
    }
}
