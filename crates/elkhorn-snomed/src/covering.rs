//! When one attribute and value make another redundant.
//!
//! `(u, C)` covers `(r, D)` if `u ⊑ r` and `C ⊑ D`; or if there is a chain `t ∘ s ⊑ r`, `u ⊑ t`, and any number of steps
//! along `s` lead from `C` to `D` or below it. That is SNOMED's convention. It drops a few rows that OWL does not entail.
//!
//! The steps from a concept are its rows of exactly `s` that the first rule leaves. So a row of a sub-attribute hides
//! the step that it covers, and is no step itself.

use std::sync::OnceLock;

use elkhorn_kb::Position;
use elkhorn_model::{Table, Term, Terms, reach};
use elkhorn_owl::normalize::value_of;

use crate::attributes::{Attribute, Attributes};
use crate::groups::{Filler, Group, Member};
use crate::taxonomy::Taxonomy;

pub(crate) struct Covering<'a> {
    pub terms: &'a Terms,
    pub taxonomy: &'a Taxonomy,
    pub attributes: &'a Attributes,
    /// By attribute, for those that end a chain. Without any, only the first rule holds.
    pub steps: &'a [Option<Steps>],
}

pub(crate) struct Steps {
    /// The values that each node's rows give the attribute.
    values: Table<Position>,
    /// All nodes that steps and parents lead to, sorted. Few nodes are ever asked for.
    reached: Vec<OnceLock<Box<[Position]>>>,
}

/// `rows` has members of each node, with all those of the attributes that end a chain.
pub(crate) fn steps(taxonomy: &Taxonomy, attributes: &Attributes, rows: &[(Position, Member)]) -> Vec<Option<Steps>> {
    let count = taxonomy.hierarchy.entities.len();
    let mut steps: Vec<Option<Steps>> = attributes.all().map(|_| None).collect();
    for step in attributes.steps() {
        let edge = |&(node, member): &(Position, Member)| match member.filler {
            Filler::Concept(value) if member.attribute == step => Some((node.0, taxonomy.node(value))),
            Filler::Concept(_) | Filler::Literal(_) | Filler::Nested(_) => None,
        };
        let values = Table::from_pairs(count, rows.iter().filter_map(edge));
        steps[step.index()] = Some(Steps { values, reached: vec![OnceLock::new(); count] });
    }
    steps
}

impl Covering<'_> {
    /// The nodes that one step along an attribute leads to.
    pub fn values(&self, step: Attribute, from: Position) -> &[Position] {
        self.steps[step.index()].as_ref().map_or(&[], |steps| steps.values.get(self.taxonomy.node(from).0))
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
        let Some(Some(steps)) = self.steps.get(step.index()) else { return false };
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
