//! Each concept's own and inherited groups, without those that others cover.

use std::sync::Arc;

use elkhorn_kb::{Asker, Position, Result};
use elkhorn_model::{Kind, Table, Terms};
use elkhorn_owl::read::rf2::Definition;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::attributes::Attributes;
use crate::covering::{Covering, Steps, steps};
use crate::findings::Inexpressible;
use crate::groups::{Group, Member, Reader};
use crate::taxonomy::Taxonomy;

/// Places in [`NormalForms::stated`].
type Groups = SmallVec<[u32; 4]>;

pub(crate) struct NormalForms {
    pub terms: Arc<Terms>,
    steps: Vec<Option<Steps>>,
    pub taxonomy: Taxonomy,
    pub attributes: Attributes,
    pub faults: Vec<Inexpressible>,
    /// All groups of all axioms. Inheritance never changes a group, so a normal form only points at these.
    stated: Vec<Group>,
    /// By node. Equivalent concepts share theirs.
    by_node: Vec<Groups>,
}

/// Adds `new` unless something kept covers it, and drops what it covers. So the first wins a tie.
#[inline]
pub(crate) fn offer<A: smallvec::Array<Item: Copy>>(
    kept: &mut SmallVec<A>,
    new: A::Item,
    covers: impl Fn(A::Item, A::Item) -> bool,
) {
    if !kept.iter().any(|&old| covers(old, new)) {
        kept.retain(|&mut old| !covers(new, old));
        kept.push(new);
    }
}

impl NormalForms {
    pub fn new(asker: &Asker, definitions: &[Definition]) -> Result<NormalForms> {
        let (terms, hierarchy, mut faults) = (asker.terms(), asker.hierarchy()?, Vec::new());
        let properties = [asker.signature(Kind::ObjectProperty)?, asker.signature(Kind::DataProperty)?].concat();
        asker.timed("normal form", || {
            let (taxonomy, attributes) = rayon::join(
                || Taxonomy::new(terms, hierarchy.clone()),
                || Attributes::new(terms, &properties, definitions, &mut faults),
            );
            let mut stated =
                Reader { terms, taxonomy: &taxonomy, attributes: &attributes }.groups(definitions, &mut faults);
            let without_chains = Covering { terms, taxonomy: &taxonomy, attributes: &attributes, steps: &[] };
            let steps = steps(&taxonomy, &attributes, &rows_of_steps(&taxonomy, &attributes, &without_chains, &stated));
            let by_node = reduce(&taxonomy, &Covering { steps: &steps, ..without_chains }, &mut stated);
            Ok(NormalForms { terms: asker.ontology.store(), steps, taxonomy, attributes, faults, stated, by_node })
        })
    }

    pub fn covering(&self) -> Covering<'_> {
        Covering { terms: &self.terms, taxonomy: &self.taxonomy, attributes: &self.attributes, steps: &self.steps }
    }

    pub fn groups(&self, node: Position) -> impl Iterator<Item = &Group> {
        self.by_node[node.index()].iter().map(|&group| &self.stated[group as usize])
    }
}

/// A first normal form, of just the groups that have a step of some chain or could cover one.
fn rows_of_steps(
    taxonomy: &Taxonomy,
    attributes: &Attributes,
    covering: &Covering,
    stated: &[Group],
) -> Vec<(Position, Member)> {
    let steps = attributes.steps();
    let bears = |member: &Member| steps.iter().any(|&step| attributes.is_below(member.attribute, step));
    let mut groups: Vec<Group> = stated.par_iter().filter(|group| group.members.iter().any(bears)).cloned().collect();
    if groups.is_empty() {
        return Vec::new();
    }
    let mut rows = Vec::new();
    for (node, kept) in taxonomy.hierarchy.positions().zip(reduce(taxonomy, covering, &mut groups)) {
        rows.extend(kept.iter().flat_map(|&group| &groups[group as usize].members).map(|&member| (node, member)));
    }
    rows
}

/// Drops the covered members of each group, and gives the groups that each node keeps.
fn reduce(taxonomy: &Taxonomy, covering: &Covering, stated: &mut [Group]) -> Vec<Groups> {
    stated.par_iter_mut().filter(|group| group.members.len() > 1).for_each(|group| {
        for member in std::mem::take(&mut group.members) {
            offer(&mut group.members, member, |a, b| covering.covers(a, b));
        }
    });
    inherit(taxonomy, covering, stated)
}

/// Goes down the hierarchy. A parent has fewer subsumers than its child, so nodes with equally many go in parallel.
fn inherit(taxonomy: &Taxonomy, covering: &Covering, stated: &[Group]) -> Vec<Groups> {
    let (order, count) = (&taxonomy.hierarchy.order, taxonomy.hierarchy.entities.len());
    let own = Table::from_pairs(count, stated.iter().map(|group| taxonomy.node(group.owner).0).zip(0..));
    let mut nodes: Vec<Position> = taxonomy.hierarchy.nodes().filter(|&node| node != order.bottom).collect();
    nodes.par_sort_unstable_by_key(|&node| (order.depth(node), node));

    let mut by_node = vec![Groups::new(); count];
    for level in nodes.chunk_by(|&a, &b| order.depth(a) == order.depth(b)) {
        let reduce = |&node: &Position| {
            // Each group with the parent that it came from. Those of one parent are known not to cover each other.
            let mut kept = SmallVec::<[(u32, Option<Position>); 16]>::new();
            let covers = |(a, a_from): (u32, Option<Position>), (b, b_from)| {
                let is_settled = a_from.is_some() && a_from == b_from;
                a == b || (!is_settled && covering.covers_group(&stated[a as usize], &stated[b as usize]))
            };
            for &group in own.get(node.0) {
                offer(&mut kept, (group, None), covers);
            }
            for &parent in order.parents(node) {
                for &group in &by_node[parent.index()] {
                    offer(&mut kept, (group, Some(parent)), covers);
                }
            }
            kept.into_iter().map(|(group, _)| group).collect()
        };
        let reduced: Vec<Groups> = level.par_iter().with_min_len(64).map(reduce).collect();
        for (node, groups) in level.iter().zip(reduced) {
            by_node[node.index()] = groups;
        }
    }
    by_node
}
