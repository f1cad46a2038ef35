//! The rows `C r D` between shared classes that only one version entails.

use elkhorn_engine::{Position, Scratch};
use rayon::prelude::*;

use super::sides::Side;
use super::types::{Change, ChangeKind, Link};
use crate::error::Result;
use crate::knowledge::Asker;
use crate::relations::Related;

/// The subjects of one task.
const SUBJECTS: usize = 1024;

/// One version's classes and object properties, and its rows.
pub(super) struct Rows<'s, 't> {
    pub classes: &'s Side<'t>,
    pub properties: &'s Side<'t>,
    /// With all properties but the built-in ones.
    pub related: &'s Related,
}

/// A property by its position in the hierarchy of those, and the node of an object.
type Row = (Position, Position);

impl Rows<'_, '_> {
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
    fn changes(&self, changed: &[Vec<Row>], kind: ChangeKind) -> Vec<Change> {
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
                link: Link::Existential(self.properties.iris[property.index()].into()),
                ..Change::new(kind, iris[at], Some(iris[object.index()]))
            };
            rows.iter().filter(|&&row| !follows(row)).map(change).collect::<Vec<_>>()
        };
        changed.par_iter().enumerate().flat_map_iter(of_class).collect()
    }
}

/// Whether a class of the new version has other classes at or above it than it had.
fn has_moved(old: &Side, new: &Side, class: Position) -> bool {
    let Some(twin) = new.shared(old, class) else { return true };
    let at_or_above = |Side { order, .. }: &Side, class| {
        let nodes = order.ancestors(order.node(class)).into_iter().chain([order.node(class)]);
        let mut all: Vec<Position> = nodes.flat_map(|node| order.members(node)).copied().collect();
        all.sort_unstable();
        all
    };
    let now = at_or_above(new, class).into_iter().map(|class| new.twins[class.index()]);
    !now.eq(at_or_above(old, twin).into_iter().map(Some))
}

/// The old version and the new one. Each pair below is in that order.
struct Versions<'s, 't> {
    rows: [Rows<'s, 't>; 2],
    places: [Vec<Option<usize>>; 2],
    /// By class of the new version. Where an object has moved, the same lowest objects may stand for other rows.
    has_moved: Vec<bool>,
}

/// A row that only one version has: the place of that version, the subject, and the rest.
type Changed = (usize, Position, Row);

impl Versions<'_, '_> {
    /// Adds the most specific rows of one subject and one property that the other version lacks.
    fn compare(
        &self,
        subjects: [Position; 2],
        property: [Option<Position>; 2],
        scratch: &mut Scratch,
        changed: &mut Vec<Changed>,
    ) {
        let [old, new] = &self.rows;
        let [before, now] = [0, 1].map(|side| {
            let place = property[side].and_then(|position| self.places[side][position.index()]);
            let lowest = |place| self.rows[side].related.lowest_objects(subjects[side].index(), place, scratch);
            let mut objects = place.map(lowest).unwrap_or_default();
            objects.sort_unstable();
            objects
        });
        let as_before = |node: &Position| new.classes.twins[node.index()].filter(|_| !self.has_moved[node.index()]);
        if now.iter().map(as_before).eq(before.iter().copied().map(Some)) {
            return;
        }
        let all = [scratch.with_ancestors(old.classes.order, &before), scratch.with_ancestors(new.classes.order, &now)];
        for (side, property) in property.iter().enumerate().filter_map(|(side, at)| Some((side, (*at)?))) {
            let (own, other, known) = (&self.rows[side], &self.rows[1 - side], &all[1 - side]);
            let mut nodes = all[side].clone();
            nodes.retain(|&node| own.missing(other, node, known).next().is_some());
            for node in scratch.most_specific(own.classes.order, &nodes) {
                changed
                    .extend(own.missing(other, node, known).map(|object| (side, subjects[side], (property, object))));
            }
        }
    }
}

/// The lost rows and the gained ones. `asker` serves only to stop.
pub(super) fn of_relations([old, new]: [Rows<'_, '_>; 2], asker: &Asker) -> Result<Vec<Change>> {
    let of_new = new.properties.positions().map(|at| [new.properties.twins[at.index()], Some(at)]);
    let only_old = old.properties.positions().filter(|at| old.properties.twins[at.index()].is_none());
    let properties: Vec<[Option<Position>; 2]> = of_new.chain(only_old.map(|at| [Some(at), None])).collect();
    let classes = new.classes.positions().filter(|&class| class != new.classes.order.top);
    let subjects: Vec<[Position; 2]> =
        classes.filter_map(|class| Some([new.classes.shared(old.classes, class)?, class])).collect();
    let classes = (0..new.classes.iris.len()).into_par_iter().map(Position::at);
    let has_moved = classes.map(|class| has_moved(old.classes, new.classes, class)).collect();
    let versions = Versions { places: [old.places(), new.places()], rows: [old, new], has_moved };

    // A task keeps to one property, whose tables then stay in the cache.
    let tasks =
        properties.par_iter().flat_map(|&property| subjects.par_chunks(SUBJECTS).map(move |run| (property, run)));
    let compare = |scratch: &mut Scratch, (property, run): (_, &[[Position; 2]])| {
        asker.check()?;
        let mut changed = Vec::new();
        run.iter().for_each(|&subjects| versions.compare(subjects, property, scratch, &mut changed));
        Ok(changed)
    };
    let changed: Vec<Vec<Changed>> = tasks.map_init(Scratch::default, compare).collect::<Result<_>>()?;
    let mut by_subject = versions.rows.each_ref().map(|rows| vec![Vec::new(); rows.classes.iris.len()]);
    for (side, subject, row) in changed.into_iter().flatten() {
        by_subject[side][subject.index()].push(row);
    }
    let ([old, new], [lost, gained]) = (&versions.rows, &by_subject);
    Ok([old.changes(lost, ChangeKind::Lost), new.changes(gained, ChangeKind::Gained)].concat())
}
