//! The differences between two taxonomies.

use std::cmp::Ordering;

use elkhorn_engine::Position;
use elkhorn_model::Term;
use foldhash::HashSet;
use rayon::prelude::*;

use super::types::{Change, ChangeKind};
use crate::classify::Taxonomy;
use crate::explain::root_causes;
use crate::iri_order::compare_iris;

/// A version's classes, matched with those of the other.
struct Side<'t, 'o> {
    taxonomy: &'t Taxonomy<'o>,
    order: &'t elkhorn_engine::Taxonomy,
    iris: Vec<&'o str>,
    /// The position of each class in the other version.
    twins: Vec<Option<Position>>,
}

impl<'t, 'o> Side<'t, 'o> {
    fn new(taxonomy: &'t Taxonomy<'o>) -> Side<'t, 'o> {
        let (terms, hierarchy) = (taxonomy.ontology.terms(), &*taxonomy.hierarchy);
        let iris: Vec<&str> = hierarchy.entities.par_iter().map(|&class| terms.text(class)).collect();
        Side { taxonomy, order: &hierarchy.order, twins: vec![None; iris.len()], iris }
    }

    fn is_empty(&self, class: Position) -> bool {
        self.order.node(class) == self.order.bottom
    }

    fn classes(&self) -> impl Iterator<Item = Position> {
        self.taxonomy.hierarchy.positions()
    }

    fn change(&self, kind: ChangeKind, class: Position) -> Change<'o> {
        Change::new(kind, self.iris[class.index()], None)
    }

    /// The position in `other` of a class that is satisfiable in both.
    fn shared(&self, other: &Side, class: Position) -> Option<Position> {
        self.twins[class.index()].filter(|&twin| !self.is_empty(class) && !other.is_empty(twin))
    }

    /// The subsumptions with no shared class between that `other` does not entail.
    fn subsumptions(&self, other: &Side, kind: ChangeKind) -> Vec<Change<'o>> {
        let order = self.order;
        let is_shared = |node: &Position| order.members(*node).iter().any(|&class| self.shared(other, class).is_some());
        let of_class = |class: Position| {
            let Some(twin) = self.shared(other, class) else { return Vec::new() };
            let node = order.node(class);
            let above: &[Position] = if order.parents(node).iter().all(is_shared) {
                order.parents(node)
            } else {
                &order.most_specific(&order.ancestors(node).into_iter().filter(is_shared).collect::<Vec<_>>())
            };
            let candidates = above.iter().chain([&node]).flat_map(|&node| order.members(node));
            let is_new =
                |sup: &&Position| self.shared(other, **sup).is_some_and(|sup| !other.order.is_below(twin, sup));
            let change = |sup: &Position| Change::new(kind, self.iris[class.index()], Some(self.iris[sup.index()]));
            candidates.filter(is_new).map(change).collect()
        };
        (0..self.iris.len()).into_par_iter().flat_map_iter(|class| of_class(Position::at(class))).collect()
    }

    fn unsatisfiable(&self, old: &Side) -> Vec<Change<'o>> {
        let was_empty = |class: Position| self.twins[class.index()].is_some_and(|twin| old.is_empty(twin));
        let classes: Vec<Position> =
            self.classes().filter(|&class| self.is_empty(class) && !was_empty(class)).collect();
        if classes.is_empty() {
            return Vec::new();
        }
        let Taxonomy { ontology, hierarchy, .. } = self.taxonomy;
        let names: Vec<Term> = classes.iter().map(|&class| hierarchy.entity(class)).collect();
        let roots: HashSet<Term> = root_causes(ontology.terms(), &ontology.owl().axioms, &names).into_iter().collect();
        let change = |class| Change {
            is_root_cause: roots.contains(&hierarchy.entity(class)),
            ..self.change(ChangeKind::Unsatisfiable, class)
        };
        classes.into_iter().map(change).collect()
    }
}

/// Both lists are sorted.
fn match_classes(old: &mut Side, new: &mut Side) {
    let (mut a, mut b) = (0, 0);
    while a < old.iris.len() && b < new.iris.len() {
        match compare_iris(old.iris[a].as_bytes(), new.iris[b].as_bytes()) {
            Ordering::Less => a += 1,
            Ordering::Greater => b += 1,
            Ordering::Equal => {
                (old.twins[a], new.twins[b]) = (Some(Position::at(b)), Some(Position::at(a)));
                (a, b) = (a + 1, b + 1);
            }
        }
    }
}

/// Sorted by kind, root causes first, and then by name. An inconsistency is a change of `owl:Thing`, and the only one.
pub(super) fn changes<'o>(old: &Taxonomy<'o>, new: &Taxonomy<'o>) -> Vec<Change<'o>> {
    let thing = old.ontology.terms().text(Term::THING);
    match (old.is_consistent(), new.is_consistent()) {
        (true, true) => {}
        (true, false) => return vec![Change::new(ChangeKind::Unsatisfiable, thing, None)],
        (false, true) => return vec![Change::new(ChangeKind::Satisfiable, thing, None)],
        (false, false) => return Vec::new(),
    }
    let (mut old, mut new) = (Side::new(old), Side::new(new));
    match_classes(&mut old, &mut new);

    let mut changes = new.unsatisfiable(&old);
    changes.extend(new.subsumptions(&old, ChangeKind::Gained));
    changes.extend(old.subsumptions(&new, ChangeKind::Lost));
    for class in old.classes() {
        match old.twins[class.index()] {
            None => changes.push(old.change(ChangeKind::Removed, class)),
            Some(twin) if old.is_empty(class) && !new.is_empty(twin) => {
                changes.push(old.change(ChangeKind::Satisfiable, class));
            }
            Some(_) => {}
        }
    }
    let added = new.classes().filter(|class| new.twins[class.index()].is_none());
    changes.extend(added.map(|class| new.change(ChangeKind::Added, class)));
    changes.par_sort_by_key(|change| (change.kind, !change.is_root_cause, change.subject, change.object));
    changes
}
