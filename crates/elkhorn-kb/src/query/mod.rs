//! What lies above and below a class expression.

mod matches;

use elkhorn_engine::{Concept, Pattern, Position, Question};
use elkhorn_model::{Axiom, Kind, Term};
use foldhash::HashMap;

use crate::answer::Answer;
use crate::error::{Error, Result};
use crate::knowledge::{Asker, Hierarchy};
use crate::pool::cached;

pub use matches::Matches;

/// Where a satisfiable expression hangs in the class hierarchy.
pub struct Location {
    /// The nodes at or above it, sorted.
    pub above: Vec<Position>,
    pub equivalent: Option<Position>,
}

fn with_node(mut nodes: Vec<Position>, node: Position) -> Vec<Position> {
    nodes.insert(nodes.partition_point(|&other| other < node), node);
    nodes
}

/// Each once, sorted, and without the bottom one.
fn satisfiable_nodes(hierarchy: &Hierarchy, nodes: impl Iterator<Item = Position>) -> Vec<Position> {
    let mut nodes: Vec<Position> = nodes.filter(|&node| node != hierarchy.order.bottom).collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

impl Asker<'_> {
    fn consistent_hierarchy(&self) -> Result<&std::sync::Arc<Hierarchy>> {
        let hierarchy = self.named_hierarchy()?;
        if hierarchy.consistent { Ok(hierarchy) } else { Err(Error::Inconsistent) }
    }

    /// For an expression that the saturation's own model decides, as far as this logic goes.
    fn exact_pattern(&self, class: Term) -> Result<Option<Pattern>> {
        Ok(if self.followed_hierarchy().is_some() || self.proof()?.is_some() {
            None
        } else {
            self.pattern(self.classes()?, class)
        })
    }

    /// The nodes at or above an expression, sorted. `None` if it is unsatisfiable.
    fn nodes_above(&self, class: Term) -> Result<Option<Vec<Position>>> {
        let hierarchy = self.consistent_hierarchy()?;
        let order = &hierarchy.order;
        if let Some(node) = self.node_of_class(class)? {
            return Ok((node != order.bottom).then(|| with_node(order.ancestors(node), node)));
        }
        if let Some(pattern) = self.exact_pattern(class)? {
            let mut question = Question::new(self.classes()?, &self.options.control);
            return Ok(question.subsumers(&pattern)?.map(|facts| order.types(facts)));
        }
        let above = self.those_with(self.nodes_near(class)?, |node| (class, hierarchy.entity(node)))?;
        Ok((!above.contains(&order.bottom)).then_some(above))
    }

    fn node_of_class(&self, class: Term) -> Result<Option<Position>> {
        let is_class = self.terms().kind(class) == Some(Kind::Class);
        Ok(if is_class { self.named_hierarchy()?.node_of(self.terms(), class) } else { None })
    }

    /// The named individuals, by their id.
    fn named_individuals(&self) -> Result<&HashMap<Concept, Vec<Term>>> {
        cached(&self.knowledge.named_individuals, || {
            let mut by_id = HashMap::<Concept, Vec<Term>>::default();
            for &individual in self.signature(Kind::NamedIndividual)? {
                by_id.entry(self.classes()?.index().id(individual)).or_default().push(individual);
            }
            Ok(by_id)
        })
    }

    /// Only a class that must be empty for the expression to be can be below it. `None` unless that rules out the individuals.
    fn below_among_dependents(&self, class: Term) -> Result<Option<Vec<Position>>> {
        let hierarchy = self.named_hierarchy()?;
        let is_empty = Axiom::sub_class(class, Term::NOTHING);
        let Some(names) = self.ontology.dependents([&is_empty], usize::MAX) else { return Ok(None) };
        let classes = self.ontology.classes_among(&names).into_iter();
        let nodes = satisfiable_nodes(hierarchy, classes.filter_map(|class| hierarchy.node_of(self.terms(), class)));
        self.those_with(nodes, |node| (hierarchy.entity(node), class)).map(Some)
    }

    /// The satisfiable nodes at or below an expression, sorted, and its named instances.
    fn extension(&self, class: Term) -> Result<(Vec<Position>, Vec<Term>)> {
        let (named, pattern) = (self.node_of_class(class)?, self.exact_pattern(class)?);
        let needs_candidates = pattern.is_none() && (named.is_none() || self.followed_hierarchy().is_some());
        if needs_candidates && let Some(below) = self.below_among_dependents(class)? {
            return Ok((below, Vec::new()));
        }
        let (hierarchy, completion) = (self.hierarchy()?, self.classes()?);
        let (order, individuals) = (&hierarchy.order, self.signature(Kind::NamedIndividual)?);
        if let Some(node) = named {
            let (id, cases) = (completion.index().id(class), self.cases()?);
            let is_instance = |individual: &Term| {
                completion.types(*individual).contains(&id)
                    || cases.types.get(individual).is_some_and(|nodes| nodes.contains(&node))
            };
            let below = if node == order.bottom { Vec::new() } else { with_node(order.descendants(node), node) };
            return Ok((below, individuals.iter().copied().filter(is_instance).collect()));
        }
        if let Some(pattern) = pattern {
            let (elements, named) =
                (self.inverted()?.extension(completion.index(), &pattern), self.named_individuals()?);
            let below = satisfiable_nodes(hierarchy, elements.iter().filter_map(|&element| order.node_of(element)));
            return Ok((below, elements.iter().filter_map(|id| named.get(id)).flatten().copied().collect()));
        }
        let classes =
            hierarchy.nodes().filter(|&node| node != order.bottom).map(|node| (Some(node), hierarchy.entity(node)));
        let subjects = classes.chain(individuals.iter().map(|&individual| (None, individual))).collect();
        let found = self.those_with(subjects, |(_, subject)| (subject, class))?;
        let instances = found.iter().filter(|(node, _)| node.is_none()).map(|&(_, individual)| individual).collect();
        Ok((found.into_iter().filter_map(|(node, _)| node).collect(), instances))
    }

    pub fn query(&self, class: Term) -> Result<Matches> {
        let hierarchy = self.consistent_hierarchy()?;
        let (mut above, equivalent, mut below, instances) = match self.nodes_above(class)? {
            Some(above) => {
                let (below, instances) = self.extension(class)?;
                let equivalent = above.iter().copied().find(|node| below.binary_search(node).is_ok());
                (above, equivalent, below, instances)
            }
            None => (hierarchy.nodes().collect(), Some(hierarchy.order.bottom), Vec::new(), Vec::new()),
        };
        above.retain(|&node| Some(node) != equivalent);
        below.retain(|&node| Some(node) != equivalent);
        let with_directness = |individual| {
            let is_direct =
                below.is_empty() || !self.types_of(individual)?.iter().any(|node| below.binary_search(node).is_ok());
            Ok((individual, is_direct))
        };
        let instances = instances.into_iter().map(with_directness).collect::<Result<_>>()?;
        Ok(Matches { terms: self.ontology.store(), hierarchy: hierarchy.clone(), equivalent, above, below, instances })
    }

    /// `None` if the expression is unsatisfiable. Unlike a query, this never looks at what is below.
    pub fn place(&self, class: Term) -> Result<Option<Location>> {
        let Some(above) = self.nodes_above(class)? else { return Ok(None) };
        let hierarchy = self.named_hierarchy()?;
        let equivalent = match *hierarchy.order.most_specific(&above) {
            [only] if self.is_subsumed(hierarchy.entity(only), class)? == Answer::Yes => Some(only),
            _ => None,
        };
        Ok(Some(Location { above, equivalent }))
    }
}
