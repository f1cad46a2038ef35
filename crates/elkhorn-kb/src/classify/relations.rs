//! Entailed property assertions.

use elkhorn_engine::{Concept, Entailments, Graph};
use elkhorn_model::{Axiom, Kind, Op, Polarity, Role, Table, Term, Terms, View};
use elkhorn_owl::normalize::{Probe, value_of};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::spellings::Spellings;
use crate::error::{Error, Result};
use crate::iri_order::by_iri;
use crate::knowledge::Asker;
use crate::search::Proof;
use crate::task::Task;

/// An entailed property assertion about a named individual, or a row of `ClassRelations`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Relation<Text = String> {
    /// The IRI of the individual or the class.
    pub subject: Text,
    /// The IRI of an object or data property.
    pub property: Text,
    /// The IRI of an individual or a class, or the text of a literal.
    pub object: Text,
    /// For a literal, the IRI of its datatype, or its language.
    pub literal_tag: Option<Text>,
}

impl<'t> Relation<&'t str> {
    pub(crate) fn between(subject: &'t str, property: &'t str, object: &'t str) -> Self {
        Relation { subject, property, object, literal_tag: None }
    }

    /// A copy that borrows nothing.
    pub fn owned(self) -> Relation {
        let Relation { subject, property, object, literal_tag } = self;
        Relation {
            subject: subject.into(),
            property: property.into(),
            object: object.into(),
            literal_tag: literal_tag.map(String::from),
        }
    }
}

pub fn relation<'t>(terms: &'t Terms, assertion: &Axiom) -> Relation<&'t str> {
    let [property, subject, object] = [0, 1, 2].map(|at| terms.text(assertion.operands()[at]));
    let literal_tag =
        if let View::Literal(_, tag) = terms.view(assertion.operands()[2]) { Some(terms.text(tag)) } else { None };
    Relation { subject, property, object, literal_tag }
}

impl Asker<'_> {
    /// All property assertions that hold for named individuals, sorted.
    pub fn assertions(&self) -> Result<&[Axiom]> {
        let all = self.piece(&self.knowledge.assertions, |asker| {
            let (mut assertions, has_gap) = asker.lower_bound(assertions)?;
            let has_gap = has_gap && asker.compiled()?.scope.is_none();
            match asker.proof_about_individuals()?.filter(|proof| proof.has_model()) {
                Some(proof) => assertions.extend(asker.entailed(&asker.assertions_beyond(proof, &assertions)?)?),
                None if has_gap => asker.leave_unbounded(asker.signature(Kind::NamedIndividual)?)?,
                None => {}
            }
            assertions.par_sort_unstable_by_key(|assertion| relation(asker.terms(), assertion));
            assertions.dedup();
            Ok(assertions)
        })?;
        Ok(all)
    }

    /// The assertions that may hold in the model, and are not among those `known`.
    fn assertions_beyond(&self, proof: &Proof, known: &[Axiom]) -> Result<Vec<Axiom>> {
        let (terms, individuals) = (self.terms(), self.signature(Kind::NamedIndividual)?);
        let nodes = || {
            individuals.iter().flat_map(|&individual| proof.witnesses(individual).map(move |node| (node, individual)))
        };
        let mut names = HashMap::<u32, Vec<Term>>::default();
        nodes().for_each(|(node, individual)| names.entry(node).or_default().push(individual));
        let properties = self.ontology.proper_properties(Kind::ObjectProperty);
        let is_known: HashSet<&Axiom> = known.iter().collect();
        let mut possible = proof
            .inspect(&properties, |model, copies| {
                let of_subject = |(node, subject): (u32, Term)| {
                    self.check()?;
                    let mut found = Vec::new();
                    for (&property, &copy) in properties.iter().zip(copies) {
                        let objects = model.objects(node, copy).into_iter().filter_map(|end| names.get(&end)).flatten();
                        let assertions = objects
                            .map(|&object| Axiom::new(Op::ObjectPropertyAssertion, &[property, subject, object]));
                        found.extend(assertions.filter(|assertion| !is_known.contains(assertion)));
                    }
                    Ok(found)
                };
                nodes().collect::<Vec<_>>().into_par_iter().map(of_subject).collect::<Result<Vec<_>>>()
            })?
            .concat();

        let values = known.iter().filter(|assertion| assertion.op == Op::DataPropertyAssertion).map(Axiom::operands);
        let known_values: HashSet<_> = values.map(|known| (known[0], known[1], value_of(terms, known[2]))).collect();
        let spellings = Spellings::new(terms, &self.ontology.owl().axioms);
        for (node, subject) in nodes() {
            for (property, value) in proof.values_of(node).filter(|(property, _)| !property.is_built_in()) {
                if !known_values.contains(&(property, subject, Some(value.clone())))
                    && let Some(literal) = spellings.of(&[&[subject], &names[&node][..]].concat(), property, value)
                {
                    possible.push(Axiom::new(Op::DataPropertyAssertion, &[property, subject, literal]));
                }
            }
        }
        Ok(possible)
    }

    /// Those with this subject and property.
    pub fn values(&self, subject: Term, property: Term) -> Result<impl Iterator<Item = &Axiom>> {
        let (all, terms) = (self.assertions()?, self.terms());
        let from = &all[all.partition_point(|assertion| terms.text(assertion.operands()[1]) < terms.text(subject))..];
        let own = from.iter().take_while(move |assertion| assertion.operands()[1] == subject);
        Ok(own.filter(move |assertion| assertion.operands()[0] == property))
    }
}

/// `r(a, b)` holds exactly if `a` is under `∃r.{b}`. A first saturation shows which of those are worth asking.
fn assertions(asker: &Asker) -> Result<Vec<Axiom>> {
    let terms = asker.terms();
    let task = &asker.compiled()?.task;
    let mut entailments = asker.timed("saturate", || task.saturate(&[], &asker.options))?;
    if !entailments.is_consistent() {
        return Err(Error::Inconsistent);
    }
    let graph = entailments.graph(&[&task.form.named_individuals[..], &task.form.anonymous_individuals].concat())?;
    let candidates = candidates(task, &graph);
    let probes: Vec<Probe> =
        candidates.par_iter().map(|&(role, object)| (terms.some(role, object), Polarity::NEGATIVE)).collect();
    let task = asker.task(asker.options.logic, &[&asker.ontology.owl().axioms], &probes)?;
    let entailments = asker.timed("saturate", || task.saturate(&[], &asker.options))?;
    asker.leave_open(&asker.doubt_of_probes(&task, &task.form.named_individuals)?);
    let mut asked = HashMap::<Concept, Vec<(Term, Term)>>::default();
    for (&(probe, _), candidate) in probes.iter().zip(candidates) {
        asked.entry(task.index().id(probe)).or_default().push(candidate);
    }
    let spellings = Spellings::new(terms, &asker.ontology.owl().axioms);
    let mut names = HashMap::<Concept, Vec<Term>>::default();
    for individual in by_iri(terms, &task.form.named_individuals) {
        let element = entailments.equals(individual).min().unwrap_or(task.index().id(individual));
        names.entry(element).or_default().push(individual);
    }
    let about = |&subject: &Term| {
        let related = entailments.types(subject).iter().filter_map(|fact| asked.get(fact)).flatten();
        let objects =
            related.map(move |&(role, object)| Axiom::new(Op::ObjectPropertyAssertion, &[role, subject, object]));
        let element = entailments.equals(subject).min().unwrap_or(task.index().id(subject));
        let values =
            data_values(&entailments, &spellings, element, &[&[subject], &names[&element][..]].concat()).into_iter();
        objects.chain(
            values.map(move |(property, value)| Axiom::new(Op::DataPropertyAssertion, &[property, subject, value])),
        )
    };
    Ok(task.form.named_individuals.par_iter().flat_map_iter(about).collect())
}

/// The properties that can lead to each named individual, judged by the last edge of a path.
fn candidates(task: &Task, graph: &Graph) -> Vec<(Term, Term)> {
    let both_ends = graph.all_edges().flat_map(|edge| [(edge.target, edge.role), (edge.source, edge.role.inverse())]);
    let own: Vec<(u32, Role)> = both_ends.collect::<HashSet<_>>().into_iter().collect();
    let by_element = Table::from_pairs(graph.elements.len(), own.iter().copied());
    let merged = graph
        .nominals
        .iter()
        .flat_map(|&(element, nominal)| by_element.get(element).iter().map(move |&role| (nominal, role)));
    let mut arriving = HashMap::<Concept, Vec<Role>>::default();
    merged
        .chain(own.iter().copied())
        .for_each(|(element, role)| arriving.entry(graph.elements[element as usize]).or_default().push(role));

    let mut ending_with = HashMap::default();
    let mut candidates = HashSet::default();
    for &individual in &task.form.named_individuals {
        for &last in arriving.get(&task.index().id(individual)).into_iter().flatten().chain([&Role::TOP]) {
            let roles = ending_with.entry(last).or_insert_with(|| task.index().roles_ending_with(last));
            let named = roles.iter().filter(|role| !role.is_inverse() && **role != Role::TOP);
            candidates.extend(
                named.filter_map(|role| Some((*task.form.object_properties.get(role.property())?, individual))),
            );
        }
    }
    candidates.into_iter().collect()
}

/// The data properties and literals that an element is sure to have. `names` are its individuals.
pub fn data_values(
    entailments: &Entailments,
    spellings: &Spellings,
    element: Concept,
    names: &[Term],
) -> Vec<(Term, Term)> {
    let mut values = Vec::new();
    for (property, range) in entailments.data_values(element) {
        if property != Term::TOP_DATA_PROPERTY {
            let known = range.value().and_then(|value| spellings.of(names, property, value));
            values.extend(known.into_iter().chain(range.opaque_values).map(|literal| (property, literal)));
        }
    }
    values
}
