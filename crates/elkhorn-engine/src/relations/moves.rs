//! The automaton of a property, read forwards.

use elkhorn_model::{Role, Table};

use crate::bits::Bits;
use crate::index::Paths;

pub(super) type State = u32;

/// The state at the end of a path.
pub(super) const END: State = 0;

/// An element, and the state in which a walk meets it.
pub(super) type Stop = (u32, State);

/// An automaton that reads a path from its start.
pub(super) struct Moves {
    pub start: State,
    pub state_count: u32,
    /// By role, and then by state.
    next: Table<State>,
    roles: Bits,
}

impl Moves {
    /// Any path that implies the role serves where an edge of it does. So one state can start them all.
    pub fn new(paths: &Paths, role_count: usize) -> Moves {
        let (start, state_count) = (paths.own() as State, paths.state_count() as u32);
        let (mut moves, mut roles) = (Vec::new(), Bits::default());
        for (at_source, role, at_target) in paths.transitions() {
            roles.insert(role.0);
            moves.push((role.0 * state_count + at_source as State, at_target as State));
            if paths.accepts(at_source) {
                moves.push((role.0 * state_count + start, at_target as State));
            }
        }
        moves.sort_unstable();
        moves.dedup();
        Moves { start, state_count, roles, next: Table::from_pairs(role_count * state_count as usize, moves) }
    }

    #[inline]
    pub fn after(&self, state: State, role: Role) -> &[State] {
        self.next.get(role.0 * self.state_count + state)
    }

    #[inline]
    pub fn reads(&self, role: Role) -> bool {
        self.roles.contains(role.0)
    }

    /// The states before and after an edge.
    pub fn along(&self, role: Role) -> impl Iterator<Item = (State, State)> {
        (0..self.state_count).flat_map(move |before| self.after(before, role).iter().map(move |&after| (before, after)))
    }
}
