//! The differences between two hierarchies.

use elkhorn_engine::Position;
use elkhorn_model::Term;
use foldhash::HashSet;
use rayon::prelude::*;

use super::sides::Side;
use super::types::{Change, ChangeKind, Link};
use crate::error::Result;
use crate::knowledge::Asker;

impl Side<'_> {
    fn change(&self, kind: ChangeKind, class: Position) -> Change {
        Change::new(kind, self.iris[class.index()], None)
    }

    /// The subsumptions with no shared entity between that `other` does not entail.
    fn subsumptions(&self, other: &Side, kind: ChangeKind) -> Vec<Change> {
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

    /// `asker` is that of this version.
    fn unsatisfiable(&self, old: &Side, asker: &Asker) -> Result<Vec<Change>> {
        let was_empty = |class: Position| self.twins[class.index()].is_some_and(|twin| old.is_empty(twin));
        let classes: Vec<Position> =
            self.positions().filter(|&class| self.is_empty(class) && !was_empty(class)).collect();
        let hierarchy = &self.taxonomy.hierarchy;
        let names: Vec<Term> = classes.iter().map(|&class| hierarchy.entity(class)).collect();
        let roots: HashSet<Term> = asker.independent_roots(&names)?.into_iter().collect();
        let change = |class| Change {
            is_root_cause: roots.contains(&hierarchy.entity(class)),
            ..self.change(ChangeKind::Unsatisfiable, class)
        };
        Ok(classes.into_iter().map(change).collect())
    }
}

/// For two consistent versions. `asker` is that of the new one.
pub(super) fn of_classes([old, new]: &[Side<'_>; 2], asker: &Asker) -> Result<Vec<Change>> {
    let mut changes = new.unsatisfiable(old, asker)?;
    changes.extend(new.subsumptions(old, ChangeKind::Gained));
    changes.extend(old.subsumptions(new, ChangeKind::Lost));
    for class in old.positions() {
        match old.twins[class.index()] {
            None => changes.push(old.change(ChangeKind::Removed, class)),
            Some(twin) if old.is_empty(class) && !new.is_empty(twin) => {
                changes.push(old.change(ChangeKind::Satisfiable, class));
            }
            Some(_) => {}
        }
    }
    let added = new.positions().filter(|class| new.twins[class.index()].is_none());
    changes.extend(added.map(|class| new.change(ChangeKind::Added, class)));
    Ok(changes)
}

/// A property that only one version leaves empty is under the bottom property there.
pub(super) fn of_properties([old, new]: &[Side<'_>; 2]) -> Vec<Change> {
    let mut changes = Vec::new();
    for (own, other, kind) in [(new, old, ChangeKind::Gained), (old, new, ChangeKind::Lost)] {
        changes.extend(own.subsumptions(other, kind));
        let is_emptied =
            |at: &Position| own.is_empty(*at) && own.twins[at.index()].is_some_and(|twin| !other.is_empty(twin));
        let bottom = own.iris[own.order.bottom.index()];
        changes
            .extend(own.positions().filter(is_emptied).map(|at| Change::new(kind, own.iris[at.index()], Some(bottom))));
    }
    let link = Link::SubProperty(new.taxonomy.hierarchy.kind);
    changes.into_iter().map(|change| Change { link: link.clone(), ..change }).collect()
}

/// The sets of equivalent classes that were not one before, new classes included.
pub(super) fn new_equivalences([old, new]: &[Side<'_>; 2]) -> Vec<Vec<String>> {
    let earlier_node = |class: &Position| new.shared(old, *class).map(|twin| old.order.node(twin));
    let nodes = new.taxonomy.hierarchy.nodes().filter(|&node| node != new.order.bottom);
    let sets = nodes.map(|node| new.order.members(node)).filter(|members| {
        members.len() > 1
            && members
                .iter()
                .any(|class| earlier_node(class).is_none_or(|node| Some(node) != earlier_node(&members[0])))
    });
    sets.map(|members| members.iter().map(|class| new.iris[class.index()].into()).collect()).collect()
}
