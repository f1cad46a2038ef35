//! What lies above and below a class expression.

use std::sync::Arc;

use elkhorn_engine::{Pattern, Queries};
use elkhorn_model::{Kind, Op, Role, Term, Terms, View};
use elkhorn_owl::text::parse_class;
use foldhash::{HashMap, HashSet};

use crate::reasoner::Classified;
use crate::task::{by_iri, name_each};
use crate::taxonomy::Hierarchy;
use crate::{Error, Reasoner, Result};

/// What a saturation needs to take queries without starting again.
pub(crate) struct Shortcut {
    queries: Queries,
    roles: HashMap<Term, Role>,
    /// The named individuals, by their representative.
    individuals: HashMap<Term, Vec<Term>>,
}

/// The place of a class expression in the hierarchy. Each list has full IRIs, sorted, without `owl:Thing` and
/// `owl:Nothing`.
pub struct Matches<'o> {
    terms: &'o Terms,
    hierarchy: Arc<Hierarchy>,
    equivalent: Option<u32>,
    /// The nodes strictly above, and the satisfiable ones strictly below, sorted.
    above: Vec<u32>,
    below: Vec<u32>,
    /// Each instance, and whether it is in no class strictly below.
    instances: Vec<(Term, bool)>,
    complete: bool,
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

impl Classified {
    fn new_shortcut(&self) -> Option<Shortcut> {
        let queries = Queries::new(&self.entailments)?;
        let roles = self
            .task
            .form
            .object_properties
            .iter()
            .enumerate()
            .map(|(at, &term)| (term, Role::of_property(at)))
            .collect();
        let mut individuals = HashMap::<Term, Vec<Term>>::default();
        self.task
            .form
            .named_individuals
            .iter()
            .for_each(|&a| individuals.entry(self.entailments.representative(a)).or_default().push(a));
        Some(Shortcut { queries, roles, individuals })
    }

    /// `above` and `below` include the equivalent node. No `above` means that the expression is unsatisfiable.
    fn matches<'o>(
        &self,
        terms: &'o Terms,
        above: Option<Vec<u32>>,
        mut below: Vec<u32>,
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
        let with_node = |mut nodes: Vec<u32>| {
            nodes.insert(nodes.partition_point(|&other| other < node), node);
            nodes
        };
        let above = (node != order.bottom).then(|| with_node(order.ancestors(node)));
        let instances =
            self.task.form.named_individuals.iter().copied().filter(|&a| self.entailments.is_below(a, class));
        self.matches(terms, above, with_node(order.descendants(node)), &instances.collect::<Vec<_>>())
    }

    /// `None` if the expression needs a saturation of its own.
    fn query_quickly<'o>(&mut self, terms: &'o Terms, class: Term) -> Result<Option<Matches<'o>>> {
        if terms.kind(class) == Some(Kind::Class) {
            return Ok(Some(self.query_class(terms, class)));
        }
        if self.shortcut.is_none() {
            self.shortcut = Some(self.new_shortcut());
        }
        let Some(Some(Shortcut { queries, roles, individuals })) = &mut self.shortcut else { return Ok(None) };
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

impl<'o> Reasoner<'o> {
    /// Places a class expression, in Manchester or functional syntax, in the hierarchy.
    ///
    /// The first query classifies the ontology. Later ones reuse that saturation if they are made of classes,
    /// intersections and existentials, and if the ontology needs only the local rules of EL.
    pub fn query(&mut self, class: &str) -> Result<Matches<'o>> {
        self.run(|reasoner| {
            let terms = reasoner.ontology.terms();
            let class = parse_class(class, reasoner.ontology.names())?;
            let classified = reasoner.classified()?;
            if !classified.hierarchy.consistent {
                return Err(Error::Inconsistent);
            }
            if let Some(matches) = classified.query_quickly(terms, class)? {
                return Ok(Matches { complete: reasoner.report.is_complete(), ..matches });
            }
            let (names, definitions) = name_each(terms, &[class]);
            let task = reasoner.task(&definitions, &[]);
            let complete = task.shortfalls.is_empty() && reasoner.report.is_complete();
            Ok(Matches { complete, ..reasoner.classify_task(task)?.query_class(terms, names[0]) })
        })
    }
}

impl<'o> Matches<'o> {
    fn iris(&self, nodes: impl IntoIterator<Item = u32>) -> Vec<&'o str> {
        let mut positions: Vec<u32> =
            nodes.into_iter().flat_map(|node| self.hierarchy.order.members(node)).copied().collect();
        positions.sort_unstable();
        let classes = positions.into_iter().map(|position| self.hierarchy.entities[position as usize]);
        classes
            .filter(|&class| class > Term::NOTHING && !self.terms.is_fresh(class))
            .map(|class| self.terms.text(class))
            .collect()
    }

    /// The bottom node, unless the expression is in it.
    fn bottom(&self) -> Option<u32> {
        Some(self.hierarchy.order.bottom).filter(|&bottom| self.equivalent != Some(bottom))
    }

    /// Whether the ontology and the expression were both used in full, so that the lists lack nothing.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether the expression can have an instance.
    pub fn is_satisfiable(&self) -> bool {
        self.bottom().is_some()
    }

    /// The classes that are equivalent to the expression.
    pub fn equivalents(&self) -> Vec<&'o str> {
        self.iris(self.equivalent)
    }

    /// The classes strictly above.
    pub fn superclasses(&self) -> Vec<&'o str> {
        self.iris(self.above.iter().copied())
    }

    /// The most specific of the classes strictly above.
    pub fn direct_superclasses(&self) -> Vec<&'o str> {
        self.iris(if self.is_satisfiable() {
            self.hierarchy.order.most_specific(&self.above)
        } else {
            self.hierarchy.leaves()
        })
    }

    /// The classes strictly below, unsatisfiable ones included.
    pub fn subclasses(&self) -> Vec<&'o str> {
        self.iris(self.below.iter().copied().chain(self.bottom()))
    }

    /// The most general of the classes strictly below.
    pub fn direct_subclasses(&self) -> Vec<&'o str> {
        let below: HashSet<u32> = self.below.iter().copied().collect();
        let direct = self
            .below
            .iter()
            .copied()
            .filter(|&node| !self.hierarchy.order.parents(node).iter().any(|up| below.contains(up)));
        self.iris(direct.chain(self.bottom().filter(|_| below.is_empty())))
    }

    /// The named instances.
    pub fn instances(&self) -> Vec<&'o str> {
        self.individuals(|_| true)
    }

    /// The named instances that are in no class strictly below.
    pub fn direct_instances(&self) -> Vec<&'o str> {
        self.individuals(|direct| direct)
    }

    fn individuals(&self, keep: impl Fn(bool) -> bool) -> Vec<&'o str> {
        let kept: Vec<Term> =
            self.instances.iter().filter(|instance| keep(instance.1)).map(|instance| instance.0).collect();
        by_iri(self.terms, &kept).into_iter().map(|individual| self.terms.text(individual)).collect()
    }
}
