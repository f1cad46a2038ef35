//! The entities of two hierarchies, matched by their IRIs.

use std::cmp::Ordering;

use elkhorn_engine::Position;
use rayon::prelude::*;

use crate::classify::Taxonomy;
use crate::iri_order::compare_iris;

pub(super) struct Side<'t> {
    pub taxonomy: &'t Taxonomy,
    pub order: &'t elkhorn_engine::Taxonomy,
    pub iris: Vec<&'t str>,
    /// The position of each entity in the other version.
    pub twins: Vec<Option<Position>>,
}

impl<'t> Side<'t> {
    pub fn pair(old: &'t Taxonomy, new: &'t Taxonomy) -> [Side<'t>; 2] {
        let [mut old, mut new] = [old, new].map(|taxonomy| {
            let (terms, hierarchy) = (taxonomy.ontology.terms(), &*taxonomy.hierarchy);
            let iris: Vec<&str> = hierarchy.entities.par_iter().map(|&entity| terms.text(entity)).collect();
            Side { taxonomy, order: &hierarchy.order, twins: vec![None; iris.len()], iris }
        });
        // Both lists are sorted.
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
        [old, new]
    }

    pub fn is_empty(&self, entity: Position) -> bool {
        self.order.node(entity) == self.order.bottom
    }

    pub fn positions(&self) -> impl Iterator<Item = Position> + use<> {
        (0..self.iris.len()).map(Position::at)
    }

    /// The position in `other` of an entity that is satisfiable in both.
    pub fn shared(&self, other: &Side, entity: Position) -> Option<Position> {
        self.twins[entity.index()].filter(|&twin| !self.is_empty(entity) && !other.is_empty(twin))
    }
}
