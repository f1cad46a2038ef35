//! What lies above and below a class expression.

mod matches;

use std::sync::Arc;

use elkhorn_engine::{Completion, Concept, Position, Question};
use elkhorn_model::{Kind, Logic, Op, Term};
use foldhash::HashMap;

use crate::entail::Answer;
use crate::error::{Error, Result};
use crate::knowledge::{Asker, Compiled, Hierarchy};
use crate::pool::cached;
use crate::task::name_each;
use matches::Found;
pub use matches::{Matches, MatchesSnapshot};

/// Where a satisfiable expression hangs in the class hierarchy.
pub struct Place {
    /// The nodes at or above it, sorted.
    pub above: Vec<Position>,
    pub equivalent: Option<Position>,
}

/// The classes of an ontology, saturated and ordered.
struct Classified<'a> {
    completion: &'a Completion,
    hierarchy: &'a Arc<Hierarchy>,
}

impl Classified<'_> {
    /// `above` and `below` include the equivalent node. No `above` means that the expression is unsatisfiable.
    fn found(
        &self,
        above: Option<Vec<Position>>,
        mut below: Vec<Position>,
        instances: impl Iterator<Item = Term>,
    ) -> Found {
        let order = &self.hierarchy.order;
        let equivalent = match &above {
            Some(above) => above.iter().copied().find(|node| below.binary_search(node).is_ok()),
            None => Some(order.bottom),
        };
        let mut above = above.unwrap_or_else(|| self.hierarchy.nodes().collect());
        above.retain(|&node| Some(node) != equivalent);
        below.retain(|&node| Some(node) != equivalent);
        let is_direct = |a| !order.types(self.completion.types(a)).iter().any(|node| below.binary_search(node).is_ok());
        let instances = instances.map(|individual| (individual, is_direct(individual))).collect();
        Found { hierarchy: self.hierarchy.clone(), equivalent, above, below, instances, complete: true }
    }

    /// For a class of the hierarchy.
    fn query_class(&self, class: Term, individuals: &[Term]) -> Found {
        let (order, id) = (&self.hierarchy.order, self.completion.index().id(class));
        let node = order.node_of(id).unwrap_or(order.bottom);
        let with_node = |mut nodes: Vec<Position>| {
            nodes.insert(nodes.partition_point(|&other| other < node), node);
            nodes
        };
        let above = (node != order.bottom).then(|| with_node(order.ancestors(node)));
        let instances =
            individuals.iter().copied().filter(|&individual| self.completion.types(individual).contains(&id));
        self.found(above, with_node(order.descendants(node)), instances)
    }
}

impl<'o> Asker<'o> {
    fn classified(&self) -> Result<Classified<'_>> {
        let classified = Classified { hierarchy: self.hierarchy()?, completion: self.classes()? };
        if classified.hierarchy.consistent { Ok(classified) } else { Err(Error::Inconsistent) }
    }

    /// The named individuals, by their id.
    fn named_individuals(&self) -> Result<&HashMap<Concept, Vec<Term>>> {
        cached(&self.knowledge.named_individuals, || {
            let (task, mut by_id) = (&self.compiled()?.task, HashMap::<Concept, Vec<Term>>::default());
            for &individual in &task.form.named_individuals {
                by_id.entry(self.classes()?.index().id(individual)).or_default().push(individual);
            }
            Ok(by_id)
        })
    }

    pub fn query(&self, class: Term) -> Result<Matches<'o>> {
        // A new class has no node, so it is placed as an expression is.
        let is_new = self.terms().kind(class) == Some(Kind::Class) && !self.ontology.names().contains(class);
        let class = if is_new { self.terms().compound(Op::ObjectIntersectionOf, &[class]) } else { class };
        let found = Arc::new(self.find(class)?);
        if !found.complete {
            self.leave_proof();
        }
        Ok(Matches { terms: self.ontology.store_ref(), found })
    }

    fn find(&self, class: Term) -> Result<Found> {
        let classified = self.classified()?;
        let Classified { completion, hierarchy } = classified;
        let has_proof = self.compiled()?.proof.is_some();
        let mut found = if self.terms().kind(class) == Some(Kind::Class) {
            let mut found = classified.query_class(class, &self.compiled()?.task.form.named_individuals);
            if has_proof {
                self.add_instances_by_cases(class, &mut found)?;
            }
            found
        } else if let Some(pattern) = self.pattern(completion, class).filter(|_| !has_proof) {
            let above = Question::new(completion, &self.options.control)
                .subsumers(&pattern)?
                .map(|facts| hierarchy.order.types(facts));
            let (elements, individuals) =
                (self.inverted()?.extension(completion.index(), &pattern), self.named_individuals()?);
            let mut below: Vec<Position> =
                elements.iter().filter_map(|&element| hierarchy.order.node_of(element)).collect();
            below.retain(|&node| node != hierarchy.order.bottom);
            below.sort_unstable();
            below.dedup();
            classified.found(above, below, elements.iter().filter_map(|id| individuals.get(id)).flatten().copied())
        } else if self.options.logic == Logic::Dl {
            // The expression needs a place in the proof too.
            let (names, definitions) = name_each(self.terms(), &[class]);
            return Asker::new(&self.ontology.with_more_axioms(definitions), &self.options).find(names[0]);
        } else {
            self.classify_with(class)?
        };
        found.complete &= self.is_hierarchy_complete()?;
        Ok(found)
    }

    /// Asks about each individual that the checked model has in the class, or in one below, beyond what was inferred.
    fn add_instances_by_cases(&self, class: Term, found: &mut Found) -> Result<()> {
        let (Compiled { proof, task, .. }, completion) = (self.compiled()?, self.classes()?);
        let Some(possible) = proof.as_ref().map(|proof| proof.possible_types(self)).transpose()?.flatten() else {
            found.complete &= task.form.named_individuals.is_empty();
            return Ok(());
        };
        let order = &found.hierarchy.order;
        let is_below = |other: Term| {
            order.node_of(task.index().id(other)).is_some_and(|node| found.below.binary_search(&node).is_ok())
        };
        let mut open = Vec::new();
        for (individual, classes) in
            possible.into_iter().filter(|(one, _)| self.terms().kind(*one) == Some(Kind::NamedIndividual))
        {
            let is_open = |&other: &Term| {
                (other == class || is_below(other)) && !completion.types(individual).contains(&task.index().id(other))
            };
            open.extend(classes.into_iter().filter(is_open).map(|other| (individual, other)));
        }
        let answers = self.are_subsumed(&open)?;
        found.complete &= !answers.contains(&Answer::Unknown);
        for (&(individual, other), _) in open.iter().zip(answers).filter(|&(_, answer)| answer == Answer::Yes) {
            match found.instances.iter_mut().find(|known| known.0 == individual) {
                Some((_, is_direct)) => *is_direct &= other == class,
                None => found.instances.push((individual, other == class)),
            }
        }
        Ok(())
    }

    /// For an expression that the canonical model does not decide.
    fn classify_with(&self, class: Term) -> Result<Found> {
        let (names, definitions) = name_each(self.terms(), &[class]);
        let task = self.task(&[&self.ontology.owl().axioms, &definitions], &[])?;
        let completion = &self.saturate(&task, &task.form.classes)?;
        let hierarchy = &Arc::new(self.order(&task.form.classes, completion)?);
        let found = Classified { completion, hierarchy }.query_class(names[0], &task.form.named_individuals);
        Ok(Found { complete: task.shortfalls.is_empty(), ..found })
    }

    /// `None` if the expression is unsatisfiable. Unlike a query, this never looks at what is below.
    pub fn place(&self, class: Term) -> Result<Option<Place>> {
        let Classified { completion, hierarchy } = self.classified()?;
        let has_proof = self.compiled()?.proof.is_some();
        let above = match self.pattern(completion, class).filter(|_| !has_proof) {
            Some(pattern) => Question::new(completion, &self.options.control)
                .subsumers(&pattern)?
                .map(|facts| hierarchy.order.types(facts)),
            None => {
                let above = self.those_with(self.nodes_near(class)?, |node| (class, hierarchy.entity(node)))?;
                (!above.contains(&hierarchy.order.bottom)).then_some(above)
            }
        };
        let Some(above) = above else { return Ok(None) };
        let equivalent = match *hierarchy.order.most_specific(&above) {
            [only] if self.is_subsumed(hierarchy.entity(only), class)? == Answer::Yes => Some(only),
            _ => None,
        };
        Ok(Some(Place { above, equivalent }))
    }
}
