//! When one attribute and value make another redundant.
//!
//! `(u, C)` covers `(r, D)` if `u ⊑ r` and `C ⊑ D`; or if there is a chain `t ∘ s ⊑ r`, `u ⊑ t`, and any number of steps
//! along `s` lead from `C` to `D` or below it. That is SNOMED's convention. It drops a few rows that OWL does not entail.

use std::sync::OnceLock;

use elkhorn_engine::Position;
use elkhorn_model::{Table, Term, Terms};
use elkhorn_owl::normalize::value_of;
use foldhash::HashSet;

use super::attributes::{Attribute, Attributes};
use super::groups::{Filler, Group, Member};
use super::taxonomy::Taxonomy;

pub(super) struct Covering<'a> {
    terms: &'a Terms,
    taxonomy: &'a Taxonomy<'a>,
    attributes: &'a Attributes,
    /// By attribute, for those that end a chain.
    steps: Vec<Option<Steps>>,
}

struct Steps {
    /// The values that each node's own axioms give the attribute.
    own: Table<Position>,
    /// All nodes that steps and parents lead to, sorted. Few nodes are ever asked for.
    reached: Vec<OnceLock<Box<[Position]>>>,
}

impl<'a> Covering<'a> {
    pub fn new(terms: &'a Terms, taxonomy: &'a Taxonomy, attributes: &'a Attributes, groups: &[Group]) -> Covering<'a> {
        let count = taxonomy.hierarchy.entities.len();
        let mut edges: Vec<Option<Vec<(u32, Position)>>> = attributes.all().map(|_| None).collect();
        for chain in attributes.all().flat_map(|attribute| attributes.chains(attribute)) {
            edges[chain.step.index()] = Some(Vec::new());
        }
        for group in groups {
            for member in &group.members {
                if let (Some(edges), Filler::Concept(value)) = (&mut edges[member.attribute.index()], member.filler) {
                    edges.push((taxonomy.node(group.owner).0, taxonomy.node(value)));
                }
            }
        }
        let steps = |edges| Steps { own: Table::from_pairs(count, edges), reached: vec![OnceLock::new(); count] };
        Covering { terms, taxonomy, attributes, steps: edges.into_iter().map(|edges| edges.map(steps)).collect() }
    }

    #[inline]
    pub fn covers(&self, narrow: Member, broad: Member) -> bool {
        let is_below = self.attributes.is_below(narrow.attribute, broad.attribute);
        match (narrow.filler, broad.filler) {
            (Filler::Concept(from), Filler::Concept(to)) => {
                let mut chains = self.attributes.chains(broad.attribute).iter();
                (is_below && self.taxonomy.hierarchy.order.is_below(from, to))
                    || chains.any(|chain| {
                        self.attributes.is_below(narrow.attribute, chain.first) && self.reaches(chain.step, from, to)
                    })
            }
            (Filler::Literal(a), Filler::Literal(b)) => is_below && self.is_same_value(a, b),
            _ => false,
        }
    }

    #[inline]
    pub fn covers_group(&self, narrow: &Group, broad: &Group) -> bool {
        broad.members.iter().all(|&broad| narrow.members.iter().any(|&narrow| self.covers(narrow, broad)))
    }

    /// 5 is 5.0.
    fn is_same_value(&self, a: Term, b: Term) -> bool {
        let [first, second] = [a, b].map(|literal| self.terms.text(literal).parse::<f64>().ok());
        a == b || (first == second && value_of(self.terms, a).is_some_and(|a| Some(a) == value_of(self.terms, b)))
    }

    /// An inherited step is a parent's own, so steps and parents are followed alike.
    fn reaches(&self, step: Attribute, from: Position, to: Position) -> bool {
        let Some(steps) = &self.steps[step.index()] else { return false };
        let (order, from) = (&self.taxonomy.hierarchy.order, self.taxonomy.node(from));
        let reached = steps.reached[from.index()].get_or_init(|| {
            let (mut seen, mut todo) = (HashSet::from_iter([from]), vec![from]);
            while let Some(node) = todo.pop() {
                todo.extend(order.parents(node).iter().chain(steps.own.get(node.0)).filter(|&&next| seen.insert(next)));
            }
            let mut nodes: Box<[Position]> = seen.into_iter().collect();
            nodes.sort_unstable();
            nodes
        });
        reached.binary_search(&self.taxonomy.node(to)).is_ok()
    }
}
