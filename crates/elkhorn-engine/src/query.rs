//! Class queries that reuse a finished saturation.
//!
//! The subsumers of an expression come from a few new contexts. What is below it comes from evaluating it in the
//! canonical model, backwards along the links.

use elkhorn_model::{Concept, Role, Table, Term};
use foldhash::HashSet;

use crate::completion::Entailments;
use crate::control::Stopped;
use crate::index::{Automata, Concepts, Index, Roles, Root, Successor, flag};
use crate::saturation::is_clash;
use crate::taxonomy::{Position, Taxonomy};

/// A class expression of EL.
pub enum Pattern {
    /// A class, or an individual as the filler of an existential.
    Name(Concept),
    And(Vec<Pattern>),
    Some(Role, Box<Pattern>),
}

/// The canonical model, inverted.
pub struct Queries {
    /// The satisfiable elements that hold each class, nominal, link and loop, sorted.
    holders: Table<Concept>,
    /// The links that lead to each element.
    incoming: Table<(Concept, Role)>,
    automata: Automata,
}

impl Queries {
    /// Not where an expression can change what is known of other elements, or has no place in the model.
    pub fn are_possible(index: &Index) -> bool {
        !index.horn && !index.makes_demands
    }

    /// `None` unless queries are possible, and `entailments` has all facts of a consistent ontology.
    pub fn new(entailments: &Entailments) -> Option<Queries> {
        if !Queries::are_possible(entailments.index()) || entailments.is_abridged() || !entailments.is_consistent() {
            return None;
        }
        let (saturation, index) = (&entailments.saturation, &**entailments.index());
        let count = index.concept_count() + index.roots.count();
        let starts: Vec<usize> = (0..count).step_by(4096).collect();
        let saturated = |start: usize| {
            let contexts =
                (start..count.min(start + 4096)).map(|id| (Term(id as u32), saturation.facts(Term(id as u32))));
            contexts.filter(|(_, facts)| !facts.is_empty() && !is_clash(facts))
        };
        let loops: HashSet<Concept> = index.loops.iter().map(|&(concept, _)| concept).collect();
        let holders = Table::group(count, &starts, |&start, out| {
            for (element, facts) in saturated(start).filter(|&(id, _)| !index.has(id, flag::LINK)) {
                let kept = facts
                    .iter()
                    .filter(|&fact| index.has(*fact, flag::CLASS | flag::NOMINAL | flag::LINK) || loops.contains(fact));
                kept.for_each(|fact| out.add(fact.0, element));
            }
        });
        let incoming = Table::group(count, &starts, |&start, out| {
            let edges = saturated(start).filter_map(|(id, _)| index.successor(id));
            edges.for_each(|edge| out.add(edge.target.0, (edge.link, edge.roles[0])));
        });
        Some(Queries { holders, incoming, automata: Automata::default() })
    }

    /// Whether this shortcut is complete for the pattern.
    pub fn accepts(&mut self, entailments: &Entailments, pattern: &Pattern) -> bool {
        let index = entailments.index();
        match pattern {
            Pattern::Name(name) => index.has(index.id(*name), flag::CLASS),
            Pattern::And(conjuncts) => conjuncts.iter().all(|conjunct| self.accepts(entailments, conjunct)),
            Pattern::Some(role, filler) => {
                let automaton = self.automata.build(&index.roles, *role);
                let reads_top = |&(_, label, _)| self.automata.roles_of(&index.roles, label).contains(&Role::TOP);
                let plain_value = matches!(**filler, Pattern::Name(name) if index.has(index.id(name), flag::NOMINAL))
                    && index.roles.ranges(*role).is_empty();
                !automaton.transitions.iter().any(reads_top)
                    && self.automata.abandoned.is_empty()
                    && (plain_value || self.accepts(entailments, filler))
            }
        }
    }

    /// The nodes at or above the pattern, or `None` if it is unsatisfiable.
    pub fn above(
        entailments: &mut Entailments,
        taxonomy: &Taxonomy,
        pattern: &Pattern,
    ) -> Result<Option<Vec<Position>>, Stopped> {
        let root = entailments.index().roots.conjunction(conjuncts(entailments, pattern), Box::default());
        entailments.saturation.saturate(&[root])?;
        let facts = entailments.facts(root);
        Ok((!is_clash(facts)).then(|| taxonomy.types(facts)))
    }

    /// The nodes at or below the pattern, sorted, and the representatives of its individuals.
    pub fn below(
        &mut self,
        entailments: &Entailments,
        taxonomy: &Taxonomy,
        pattern: &Pattern,
    ) -> (Vec<Position>, Vec<Concept>) {
        let mut elements = self.extension(entailments, pattern);
        let mut nodes: Vec<Position> = elements.iter().filter_map(|&element| taxonomy.node_of(element)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        elements.retain(|&element| entailments.index().has(element, flag::NOMINAL));
        (nodes, elements)
    }

    /// Sorted.
    fn extension(&mut self, entailments: &Entailments, pattern: &Pattern) -> Vec<Concept> {
        let index = entailments.index();
        match pattern {
            Pattern::Name(name) => self.holders.get(index.id(*name).0).to_vec(),
            Pattern::And(conjuncts) => {
                let computed: Vec<Vec<Concept>> = (conjuncts.iter().filter(|c| !matches!(c, Pattern::Name(_))))
                    .map(|conjunct| self.extension(entailments, conjunct))
                    .collect();
                let stored = conjuncts.iter().filter_map(|conjunct| match conjunct {
                    Pattern::Name(name) => Some(self.holders.get(index.id(*name).0)),
                    Pattern::And(_) | Pattern::Some(..) => None,
                });
                let mut sets: Vec<&[Concept]> = stored.chain(computed.iter().map(Vec::as_slice)).collect();
                sets.sort_unstable_by_key(|set| set.len());
                let in_all = |element: &&Concept| sets[1..].iter().all(|set| set.binary_search(element).is_ok());
                sets[0].iter().filter(in_all).copied().collect()
            }
            Pattern::Some(role, filler) => {
                let fillers = self.extension(entailments, filler);
                self.predecessors(entailments, *role, fillers)
            }
        }
    }

    /// The elements from which a path that implies `role` leads to one of `fillers`.
    fn predecessors(&mut self, entailments: &Entailments, role: Role, fillers: Vec<Concept>) -> Vec<Concept> {
        let index = entailments.index();
        let automaton = self.automata.build(&index.roles, role);
        let mut todo: Vec<(Concept, usize)> = fillers.into_iter().map(|element| (element, 0)).collect();
        let (mut seen, mut found) = (HashSet::default(), Vec::new());
        while let Some((element, state)) = todo.pop() {
            for &(_, label, next) in automaton.transitions.iter().filter(|transition| transition.0 == state) {
                let follows = |role: &Role| self.automata.roles_of(&index.roles, label).binary_search(role).is_ok();
                let links = self.incoming.get(element.0).iter().filter(|(_, role)| follows(role));
                let looping = index.loops.iter().any(|(concept, role)| {
                    follows(role) && self.holders.get(concept.0).binary_search(&element).is_ok()
                });
                for source in
                    links.flat_map(|(link, _)| self.holders.get(link.0)).copied().chain(looping.then_some(element))
                {
                    if seen.insert((source, next)) {
                        todo.push((source, next));
                        found.extend(automaton.accepting[next].then_some(source));
                    }
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}

/// The ids whose conjunction is the pattern.
fn conjuncts(entailments: &Entailments, pattern: &Pattern) -> Concepts {
    let index = entailments.index();
    match pattern {
        Pattern::Name(name) => [index.id(*name)][..].into(),
        Pattern::And(parts) => parts.iter().flat_map(|part| conjuncts(entailments, part)).collect(),
        Pattern::Some(role, filler) => {
            let target = index.target(&[*role], conjuncts(entailments, filler), Box::default());
            let edge = Successor { link: Term::THING, roles: Roles::from_elem(*role, 1), target };
            [index.roots.intern(Root::Successor(edge))][..].into()
        }
    }
}
