//! Entailed property assertions.

use elkhorn_engine::{Concept, Entailments, Graph};
use elkhorn_model::{Axiom, Op, Polarity, Role, Table, Term, Terms, View};
use elkhorn_owl::normalize::Probe;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::spellings::Spellings;
use crate::error::{Error, Result};
use crate::iri_order::by_iri;
use crate::knowledge::Asker;
use crate::pool::cached;
use crate::task::Task;

/// An entailed property assertion about a named individual, or a row of `ClassRelations`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Relation<'o> {
    /// The IRI of the individual or the class.
    pub subject: &'o str,
    /// The IRI of an object or data property.
    pub property: &'o str,
    /// The IRI of an individual or a class, or the text of a literal.
    pub object: &'o str,
    /// For a literal, the IRI of its datatype, or its language.
    pub literal_tag: Option<&'o str>,
}

impl<'o> Relation<'o> {
    #[doc(hidden)]
    pub fn between(subject: &'o str, property: &'o str, object: &'o str) -> Relation<'o> {
        Relation { subject, property, object, literal_tag: None }
    }
}

pub fn relation<'o>(terms: &'o Terms, assertion: &Axiom) -> Relation<'o> {
    let [property, subject, object] = [0, 1, 2].map(|at| terms.text(assertion.operands()[at]));
    let literal_tag =
        if let View::Literal(_, tag) = terms.view(assertion.operands()[2]) { Some(terms.text(tag)) } else { None };
    Relation { subject, property, object, literal_tag }
}

impl Asker<'_> {
    /// All property assertions that hold for named individuals, sorted.
    pub fn assertions(&self) -> Result<&[Axiom]> {
        self.leave_proof();
        Ok(cached(&self.knowledge.assertions, || assertions(self))?)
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
    let task = asker.task(&[&asker.ontology.owl().axioms], &probes)?;
    let entailments = asker.timed("saturate", || task.saturate(&[], &asker.options))?;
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
    let mut assertions: Vec<Axiom> = task.form.named_individuals.par_iter().flat_map_iter(about).collect();
    assertions.par_sort_unstable_by_key(|assertion| relation(terms, assertion));
    assertions.dedup();
    Ok(assertions)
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
