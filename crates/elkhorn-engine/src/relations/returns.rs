//! The paths that come back to the very element that they left.
//!
//! The model stands for a tree, so a path is a descent with such detours. With them known, a walk never has to go up.

use std::collections::BTreeSet;

use elkhorn_model::{Role, Table, reach};

use super::model::RelationModel;
use super::moves::{Moves, State};

/// By element, the states before and after a detour.
///
/// ```text
/// x ─R→ y    r, s ∈ R    p ─r→ p'    p' to q' by detours of y    q' ─s⁻→ q        x ⊑ ∃r.Self    p ─r→ q
/// ────────────────────────────────────────────────────────────────────────        ──────────────────────
///                        p to q is a detour of x                                  p to q is a detour of x
/// ```
pub(super) fn returns(model: &RelationModel, moves: &Moves) -> Table<(State, State)> {
    let mut found = BTreeSet::<(u32, State, State)>::new();
    for &(element, role) in &model.loops {
        let both_ways = moves.along(role).chain(moves.along(role.inverse()));
        found.extend(both_ways.map(|(before, after)| (element, before, after)));
    }
    let arriving = if model.index.horn { two_way_edges(model, moves) } else { Table::default() };
    let mut todo: BTreeSet<u32> = (0..model.element_count as u32).filter(|&target| arriving.has(target)).collect();
    while let Some(target) = todo.pop_last() {
        for &(source, down, up) in arriving.get(target) {
            for (before, arrived) in moves.along(down) {
                let detours = |state| found.range((target, state, 0)..(target, state + 1, 0)).map(|detour| detour.2);
                for &after in reach([arrived], detours).into_iter().flat_map(|leaving| moves.after(leaving, up)) {
                    if found.insert((source, before, after)) {
                        todo.insert(source);
                    }
                }
            }
        }
    }
    let keys = if found.is_empty() { 0 } else { model.element_count };
    Table::from_pairs(keys, found.into_iter().map(|(element, before, after)| (element, (before, after))))
}

/// By target, each source with a role that leads down from it and one that leads back, where the automaton reads both.
fn two_way_edges(model: &RelationModel, moves: &Moves) -> Table<(u32, Role, Role)> {
    let plain = (0..model.element_count as u32).flat_map(|source| {
        model.edges.get(source).iter().map(move |&(role, target)| (target, (source, role, role.inverse())))
    });
    let merged = model.merged.iter().flat_map(|(source, roles, target)| {
        roles.iter().flat_map(move |&down| roles.iter().map(move |up| (*target, (*source, down, up.inverse()))))
    });
    let is_read = |&(_, (_, down, up)): &(u32, (u32, Role, Role))| moves.reads(down) && moves.reads(up);
    Table::from_pairs(model.element_count, plain.chain(merged).filter(is_read))
}
