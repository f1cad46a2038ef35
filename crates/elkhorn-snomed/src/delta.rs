//! From one concept's previous rows and its normal form to the rows that change.

use elkhorn_owl::read::rf2::{Relationship, Sctid, Value};

/// An attribute and its value.
pub(crate) type Pair = (Sctid, Value);

/// What a concept's rows must say.
#[derive(Default)]
pub(crate) struct Target {
    /// With the parents.
    pub ungrouped: Vec<Pair>,
    pub groups: Vec<Vec<Pair>>,
}

/// What happens to the rows of some concepts.
#[derive(Default)]
pub(crate) struct Changes {
    /// The rows of the delta.
    pub changed: Vec<Relationship>,
    /// The places of the previous rows that stay as they are, active or not.
    pub unchanged: Vec<usize>,
}

fn says(row: &Relationship, (attribute, value): &Pair) -> bool {
    row.attribute == *attribute && row.value == *value && !row.is_universal
}

/// The number of each group. One that was there before keeps its number, and the others take the least that are free.
fn number(groups: &[Vec<Pair>], previous: &[Relationship]) -> Vec<u32> {
    let mut rows: Vec<&Relationship> = previous.iter().filter(|row| row.active && row.group != 0).collect();
    rows.sort_unstable_by_key(|row| row.group);
    let old_groups = || rows.chunk_by(|a, b| a.group == b.group);
    let shared =
        |old: &[&Relationship], new: &[Pair]| new.iter().filter(|pair| old.iter().any(|row| says(row, pair))).count();
    let former = |new: &Vec<Pair>| {
        let is_same = |old: &&[&Relationship]| {
            shared(old, new) == new.len() && old.iter().all(|row| new.iter().any(|pair| says(row, pair)))
        };
        let module = |old: &&[&Relationship]| old.iter().map(|row| row.module).max();
        old_groups().filter(is_same).max_by_key(module).map(|old| old[0].group)
    };
    let mut numbers: Vec<Option<u32>> = groups.iter().map(former).collect();
    for free in 1.. {
        if numbers.contains(&Some(free)) {
            continue;
        }
        // Of the groups that changed, that which keeps the most rows under this number.
        let old = old_groups().find(|old| old[0].group == free).unwrap_or_default();
        let waiting = (0..groups.len()).rev().filter(|&at| numbers[at].is_none());
        let Some(best) = waiting.max_by_key(|&at| shared(old, &groups[at])) else { break };
        numbers[best] = Some(free);
    }
    numbers.into_iter().flatten().collect()
}

/// A row as a delta has it.
fn edited(row: &Relationship, active: bool, group: u32) -> Relationship {
    let mut row = row.clone();
    (row.time, row.module, row.active, row.group) = (None, None, active, group);
    row
}

impl Changes {
    /// `previous` are the concept's rows, and start at the place `offset`.
    pub fn add(&mut self, source: Sctid, mut target: Target, previous: &[Relationship], offset: usize) {
        target.ungrouped.sort_unstable();
        target.ungrouped.dedup();
        target.groups.iter_mut().for_each(|group| group.sort_unstable());
        target.groups.sort_unstable();
        let numbers = number(&target.groups, previous);
        let grouped = target
            .groups
            .iter()
            .zip(numbers)
            .flat_map(|(group, number)| group.iter().map(move |pair| (pair, number, group.len() == 1)));
        let (first_changed, first_unchanged) = (self.changed.len(), self.unchanged.len());
        let mut is_settled = vec![false; previous.len()];
        for (pair, group, is_alone) in target.ungrouped.iter().map(|pair| (pair, 0, false)).chain(grouped) {
            let matching = |active: bool, group: u32| {
                let is_settled = &is_settled;
                let rows = previous.iter().enumerate().filter(move |&(at, _)| !is_settled[at]);
                rows.filter(move |(_, row)| row.active == active && row.group == group && says(row, pair))
            };
            let by_module = |&(_, row): &(usize, &Relationship)| (row.module, row.id);
            let by_time = |&(_, row): &(usize, &Relationship)| (row.time.unwrap_or(u32::MAX), row.id);
            let has_id = |(_, row): &(usize, &Relationship)| row.id.is_some();
            let leaving_group_zero = || matching(true, 0).filter(|_| is_alone).filter(has_id).max_by_key(by_module);
            let is_concept = matches!(pair.1, Value::Concept(_));
            let retired = || matching(false, group).filter(|_| is_concept).filter(has_id).max_by_key(by_time);
            if let Some((at, _)) = matching(true, group).max_by_key(by_module) {
                is_settled[at] = true;
                self.unchanged.push(offset + at);
            } else if let Some((at, row)) = leaving_group_zero().or_else(retired) {
                is_settled[at] = true;
                self.changed.push(edited(row, true, group));
            } else {
                self.changed.push(Relationship::new(source, pair.0, pair.1.clone(), group));
            }
        }
        for (at, row) in previous.iter().enumerate().filter(|&(at, _)| !is_settled[at]) {
            if row.active {
                self.changed.push(edited(row, false, row.group));
            } else {
                self.unchanged.push(offset + at);
            }
        }
        if !previous.is_empty() {
            self.changed[first_changed..].sort_unstable_by(in_order);
            self.unchanged[first_unchanged..]
                .sort_unstable_by(|a, b| in_order(&previous[a - offset], &previous[b - offset]));
        }
    }
}

/// An order that does not depend on that of the input.
fn in_order(a: &Relationship, b: &Relationship) -> std::cmp::Ordering {
    let key = |row: &Relationship| (row.id, row.active, row.time, row.module, row.is_universal);
    (a.group, a.attribute, &a.value, key(a)).cmp(&(b.group, b.attribute, &b.value, key(b)))
}
