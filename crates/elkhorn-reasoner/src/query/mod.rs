//! What lies above and below a class expression.

mod matches;

use elkhorn_engine::{Pattern, Position, Queries};
use elkhorn_model::{Kind, Op, Role, Term, Terms, View};
use foldhash::HashMap;

use crate::classify::{Classified, Classifier};
use crate::error::{Error, Result};
use crate::runner::Runner;
use crate::task::name_each;
pub use matches::Matches;

/// What a saturation needs to take queries without starting again.
#[derive(Default)]
pub(crate) enum QueryIndex {
    #[default]
    NotBuilt,
    /// Each query must saturate again.
    Unusable,
    Ready(Box<Shortcut>),
}

pub(crate) struct Shortcut {
    queries: Queries,
    roles: HashMap<Term, Role>,
    /// The named individuals, by their representative.
    individuals: HashMap<Term, Vec<Term>>,
}

fn pattern(terms: &Terms, class: Term, roles: &HashMap<Term, Role>) -> Option<Pattern> {
    match terms.view(class) {
        View::Name(..) => Some(Pattern::Name(class)),
        View::Compound(Op::ObjectIntersectionOf, conjuncts) => {
            conjuncts.iter().map(|&conjunct| pattern(terms, conjunct, roles)).collect::<Option<_>>().map(Pattern::And)
        }
        View::Compound(Op::ObjectSomeValuesFrom | Op::ObjectHasValue, &[role, filler]) => {
            Some(Pattern::Some(*roles.get(&role)?, Box::new(pattern(terms, filler, roles)?)))
        }
        View::Compound(..) | View::Literal(..) => None,
    }
}

impl QueryIndex {
    fn new(Classified { task, entailments, .. }: &Classified) -> QueryIndex {
        let Some(queries) = Queries::new(entailments) else { return QueryIndex::Unusable };
        let roles = task.form.object_properties.iter().copied().zip((0..).map(Role::of_property)).collect();
        let mut individuals = HashMap::<Term, Vec<Term>>::default();
        for &individual in &task.form.named_individuals {
            individuals.entry(entailments.representative(individual)).or_default().push(individual);
        }
        QueryIndex::Ready(Box::new(Shortcut { queries, roles, individuals }))
    }
}

impl Classified {
    /// `above` and `below` include the equivalent node. No `above` means that the expression is unsatisfiable.
    fn matches<'o>(
        &self,
        terms: &'o Terms,
        above: Option<Vec<Position>>,
        mut below: Vec<Position>,
        instances: &[Term],
    ) -> Matches<'o> {
        let order = &self.hierarchy.order;
        let equivalent = above
            .as_ref()
            .map_or(Some(order.bottom), |above| above.iter().copied().find(|node| below.binary_search(node).is_ok()));
        let mut above = above.unwrap_or_else(|| self.hierarchy.nodes().collect());
        [&mut above, &mut below].into_iter().for_each(|nodes| nodes.retain(|&node| Some(node) != equivalent));
        let is_direct =
            |a| !order.types(self.entailments.subsumers(a)).iter().any(|node| below.binary_search(node).is_ok());
        let instances = instances.iter().map(|&individual| (individual, is_direct(individual))).collect();
        Matches { terms, hierarchy: self.hierarchy.clone(), equivalent, above, below, instances, complete: true }
    }

    /// For a class of the hierarchy.
    fn query_class<'o>(&self, terms: &'o Terms, class: Term) -> Matches<'o> {
        let order = &self.hierarchy.order;
        let node = order.node_of(self.entailments.representative(class)).unwrap_or(order.bottom);
        let with_node = |mut nodes: Vec<Position>| {
            nodes.insert(nodes.partition_point(|&other| other < node), node);
            nodes
        };
        let above = (node != order.bottom).then(|| with_node(order.ancestors(node)));
        let instances =
            self.task.form.named_individuals.iter().copied().filter(|&a| self.entailments.is_below(a, class));
        self.matches(terms, above, with_node(order.descendants(node)), &instances.collect::<Vec<_>>())
    }

    /// `None` if the expression needs a saturation of its own.
    fn query_quickly<'o>(
        &mut self,
        index: &mut QueryIndex,
        terms: &'o Terms,
        class: Term,
    ) -> Result<Option<Matches<'o>>> {
        if terms.kind(class) == Some(Kind::Class) {
            return Ok(Some(self.query_class(terms, class)));
        }
        if matches!(index, QueryIndex::NotBuilt) {
            *index = QueryIndex::new(self);
        }
        let QueryIndex::Ready(shortcut) = index else { return Ok(None) };
        let Shortcut { queries, roles, individuals } = &mut **shortcut;
        let Some(pattern) = pattern(terms, class, roles).filter(|pattern| queries.accepts(&self.entailments, pattern))
        else {
            return Ok(None);
        };
        let above = Queries::above(&mut self.entailments, &self.hierarchy.order, &pattern)?;
        let (below, representatives) = queries.below(&self.entailments, &self.hierarchy.order, &pattern);
        let instances: Vec<Term> =
            representatives.iter().filter_map(|id| individuals.get(id)).flatten().copied().collect();
        Ok(Some(self.matches(terms, above, below, &instances)))
    }
}

pub(crate) fn query<'o>(
    runner: &mut Runner<'o>,
    classifier: &mut Classifier,
    index: &mut QueryIndex,
    class: Term,
) -> Result<Matches<'o>> {
    let terms = runner.terms();
    let is_name = terms.kind(class) == Some(Kind::Class);
    let classified =
        if is_name { classifier.classified(runner)? } else { classifier.classified_for_queries(runner)? };
    if !classified.hierarchy.consistent {
        return Err(Error::Inconsistent);
    }
    classified.entailments.set_control(runner.options.control.clone());
    match classified.query_quickly(index, terms, class) {
        Ok(Some(matches)) => return Ok(Matches { complete: runner.report.is_complete(), ..matches }),
        Ok(None) => {}
        Err(stopped) => {
            // The saturation has contexts that were left half done.
            (*classifier, *index) = (Classifier::default(), QueryIndex::NotBuilt);
            return Err(stopped);
        }
    }
    let (names, definitions) = name_each(terms, &[class]);
    let task = runner.task(&definitions, &[]);
    let complete = task.shortfalls.is_empty() && runner.report.is_complete();
    Ok(Matches { complete, ..Classified::new(runner, task)?.query_class(terms, names[0]) })
}
