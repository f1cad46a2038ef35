//! When one attribute and value make another redundant.
//!
//! `(u, C)` covers `(r, D)` if `u ⊑ r` and `C ⊑ D`; or if there is a chain `t ∘ s ⊑ r`, `u ⊑ t`, and any number of steps
//! along `s` lead from `C` to `D` or below it. That is SNOMED's convention. It drops a few rows that OWL does not entail.
//!
//! The steps from a concept are its rows of exactly `s` that the first rule leaves. So a row of a sub-attribute hides
//! the step that it covers, and is no step itself.

use std::sync::OnceLock;

use elkhorn_engine::Position;
use elkhorn_model::{Table, Term, Terms, reach};
use elkhorn_owl::normalize::value_of;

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
    /// The values that each node's rows give the attribute.
    values: Table<Position>,
    /// All nodes that steps and parents lead to, sorted. Few nodes are ever asked for.
    reached: Vec<OnceLock<Box<[Position]>>>,
}

impl<'a> Covering<'a> {
    /// With the first rule only.
    pub fn without_chains(terms: &'a Terms, taxonomy: &'a Taxonomy, attributes: &'a Attributes) -> Covering<'a> {
        Covering { terms, taxonomy, attributes, steps: attributes.all().map(|_| None).collect() }
    }

    /// Adds the second rule. `rows` has members of each node, with all those of the attributes that end a chain.
    pub fn follow_chains(&mut self, rows: &[(Position, Member)]) {
        let count = self.taxonomy.hierarchy.entities.len();
        for step in self.attributes.steps() {
            let edge = |&(node, member): &(Position, Member)| match member.filler {
                Filler::Concept(value) if member.attribute == step => Some((node.0, self.taxonomy.node(value))),
                Filler::Concept(_) | Filler::Literal(_) => None,
            };
            let values = Table::from_pairs(count, rows.iter().filter_map(edge));
            self.steps[step.index()] = Some(Steps { values, reached: vec![OnceLock::new(); count] });
        }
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

    fn reaches(&self, step: Attribute, from: Position, to: Position) -> bool {
        let Some(steps) = &self.steps[step.index()] else { return false };
        let (order, from) = (&self.taxonomy.hierarchy.order, self.taxonomy.node(from));
        let reached = steps.reached[from.index()].get_or_init(|| {
            let stepped = reach([from], |node| steps.values.get(node.0).iter().copied());
            let mut nodes = reach(stepped, |node| order.parents(node).iter().copied()).into_boxed_slice();
            nodes.sort_unstable();
            nodes
        });
        reached.binary_search(&self.taxonomy.node(to)).is_ok()
    }
}
