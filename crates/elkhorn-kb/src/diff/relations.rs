//! The rows `C r D` between shared classes that only one version entails.

use elkhorn_engine::{Position, Scratch};
use rayon::prelude::*;

use super::sides::Side;
use super::types::{Change, ChangeKind, Link};
use crate::error::Result;
use crate::knowledge::Asker;
use crate::relations::Related;

/// One version's classes and object properties, and its rows.
pub(super) struct Rows<'s, 't, 'o> {
    pub classes: &'s Side<'t, 'o>,
    pub properties: &'s Side<'t, 'o>,
    /// With all properties but the built-in ones.
    pub related: &'s Related,
}

/// A property by its position in the hierarchy of those, and the node of an object.
type Row = (Position, Position);

impl<'o> Rows<'_, '_, 'o> {
    /// For each position of a property, its place in `related`.
    fn places(&self) -> Vec<Option<usize>> {
        let entities = &self.properties.taxonomy.hierarchy.entities;
        entities.iter().map(|entity| self.related.properties.iter().position(|property| property == entity)).collect()
    }

    /// The shared members of a node that are not among the nodes `known` of the other version.
    fn missing(&self, other: &Rows, node: Position, known: &[Position]) -> impl Iterator<Item = Position> {
        let is_missing = move |twin: Position| known.binary_search(&other.classes.order.node(twin)).is_err();
        let members = self.classes.order.members(node).iter().copied();
        members.filter(move |&class| {
            class != self.classes.order.top && self.classes.shared(other.classes, class).is_some_and(is_missing)
        })
    }

    /// Whether one row of a class gives another by subclasses and sub-properties alone.
    fn implies(&self, (own, object): Row, (property, filler): Row) -> bool {
        self.properties.order.is_below(own, property) && self.classes.order.is_below(object, filler)
    }

    /// `changed` has the rows of each class that the other version lacks. Those stay that follow from no other.
    fn changes(&self, changed: &[Vec<Row>], kind: ChangeKind) -> Vec<Change<'o>> {
        let (order, iris) = (self.classes.order, &self.classes.iris);
        let of_class = |(at, rows): (usize, &Vec<Row>)| {
            let node = order.node(Position::at(at));
            let above =
                if rows.is_empty() { Vec::new() } else { [order.parents(node), &order.ancestors(node)].concat() };
            let rows_of = |node: &Position| order.members(*node).iter().flat_map(|class| &changed[class.index()]);
            let follows = |row: Row| {
                above.iter().flat_map(rows_of).any(|&other| self.implies(other, row))
                    || rows_of(&node).any(|&other| self.implies(other, row) && !self.implies(row, other))
            };
            let change = |&(property, object): &Row| Change {
                link: Link::Existential(self.properties.iris[property.index()]),
                ..Change::new(kind, iris[at], Some(iris[object.index()]))
            };
            rows.iter().filter(|&&row| !follows(row)).map(change).collect::<Vec<_>>()
        };
        changed.par_iter().enumerate().flat_map_iter(of_class).collect()
    }
}

/// The lost rows and the gained ones. `asker` serves only to stop.
pub(super) fn of_relations<'o>([old, new]: [Rows<'_, '_, 'o>; 2], asker: &Asker) -> Result<Vec<Change<'o>>> {
    let (versions, places) = ([&old, &new], [old.places(), new.places()]);
    // Each property of either version, with its position in each.
    let of_new = new.properties.positions().map(|at| [new.properties.twins[at.index()], Some(at)]);
    let only_old = old.properties.positions().filter(|at| old.properties.twins[at.index()].is_none());
    let properties: Vec<[Option<Position>; 2]> = of_new.chain(only_old.map(|at| [Some(at), None])).collect();
    // Below such a class, or at it, the same lowest objects may stand for other rows.
    let has_moved = |at: usize| {
        let class = Position::at(at);
        let Some(twin) = new.classes.shared(old.classes, class) else { return true };
        let (now, before) = (new.classes.order, old.classes.order);
        let members = |order: &elkhorn_engine::Taxonomy, class| {
            let nodes = order.ancestors(order.node(class)).into_iter().chain([order.node(class)]);
            let mut all: Vec<Position> = nodes.flat_map(|node| order.members(node)).copied().collect();
            all.sort_unstable();
            all
        };
        !members(now, class)
            .into_iter()
            .map(|class| new.classes.twins[class.index()])
            .eq(members(before, twin).into_iter().map(Some))
    };
    let has_moved: Vec<bool> = (0..new.classes.iris.len()).into_par_iter().map(has_moved).collect();

    let of_class = |scratch: &mut Scratch, at: usize| {
        asker.check()?;
        let (class, mut rows) = (Position::at(at), [Vec::new(), Vec::new()]);
        let twin = new.classes.shared(old.classes, class).filter(|_| class != new.classes.order.top);
        let Some(subjects) = twin.map(|twin| [twin, class]) else { return Ok(rows) };
        for positions in &properties {
            let [mut before, mut now] = [0, 1].map(|side| {
                let place = positions[side].and_then(|position| places[side][position.index()]);
                place.map_or(Vec::new(), |place| {
                    versions[side].related.lowest_objects(subjects[side].index(), place, scratch)
                })
            });
            before.sort_unstable();
            now.sort_unstable();
            let as_before = now.iter().map(|node| new.classes.twins[node.index()].filter(|_| !has_moved[node.index()]));
            if as_before.eq(before.iter().copied().map(Some)) {
                continue;
            }
            let all =
                [scratch.with_ancestors(old.classes.order, &before), scratch.with_ancestors(new.classes.order, &now)];
            for (side, property) in positions.iter().enumerate().filter_map(|(side, at)| Some((side, (*at)?))) {
                let (own, other, known) = (versions[side], versions[1 - side], &all[1 - side]);
                let mut nodes = all[side].clone();
                nodes.retain(|&node| own.missing(other, node, known).next().is_some());
                for node in scratch.most_specific(own.classes.order, &nodes) {
                    rows[side].extend(own.missing(other, node, known).map(|object| (property, object)));
                }
            }
        }
        Ok(rows)
    };
    let classes = (0..new.classes.iris.len()).into_par_iter();
    let found: Vec<[Vec<Row>; 2]> = classes.map_init(Scratch::default, of_class).collect::<Result<_>>()?;
    let (mut lost, mut gained) = (vec![Vec::new(); old.classes.iris.len()], Vec::new());
    for ([before, now], twin) in found.into_iter().zip(&new.classes.twins) {
        gained.push(now);
        if let Some(twin) = twin {
            lost[twin.index()] = before;
        }
    }
    Ok([old.changes(&lost, ChangeKind::Lost), new.changes(&gained, ChangeKind::Gained)].concat())
}
