//! A context holds the subsumers of one root. One worker writes it at a time; once closed, anyone reads it freely.

use super::lists::Writer;
use crate::concept::Concept;

use elkhorn_model::{Slots, Wants};
use parking_lot::{Mutex, MutexGuard};

/// How a context uses the facts of another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Parent,
    Successor,
    Disjunct,
    /// A parent that is an edge to this element, which asks.
    Asker(Concept),
}

/// An open context that this one reads from.
#[derive(Clone, Copy)]
pub struct Source {
    pub context: Concept,
    pub relation: Relation,
    /// How many of its facts were read.
    pub cursor: u32,
    /// The last version of its ask that was seen, or of that of its target.
    pub asked: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Unstarted,
    /// A worker owns it, and will read its sources.
    Queued,
    Running,
    /// Running, and a source has grown since.
    Stale,
    /// Waiting for a source to grow.
    Idle,
    Closed,
}

/// The state in which a reader found a context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    Unstarted,
    Open,
    Closed,
}

/// What a worker leaves behind in a context that it cannot close.
#[derive(Default)]
pub struct Progress {
    pub sources: Vec<Source>,
    /// How many facts the Horn rules have seen.
    pub branched: usize,
    pub branching: Branching,
    /// For an element that asks, once the Horn rules have seen it.
    pub wants: Option<Wants>,
}

/// The Horn rules wait until the others are quiet, because each partial conjunction would become a context.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Branching {
    #[default]
    NotAsked,
    Deferred,
    Due,
}

#[derive(Default)]
struct Open {
    /// Only ever appended to, so that cursors stay valid.
    facts: Vec<Concept>,
    subscribers: Vec<Concept>,
    progress: Progress,
}

#[derive(Default)]
struct Guarded {
    state: State,
    /// Only a context that somebody has had to wait for pays for this.
    open: Option<Box<Open>>,
}

impl Guarded {
    fn close(&mut self) -> Option<Box<Open>> {
        self.state = State::Closed;
        self.open.take()
    }
}

/// What only running needs. Once all contexts that were started are closed, it can be dropped.
#[derive(Default)]
pub struct Contexts(Slots<Mutex<Guarded>>);

impl Contexts {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn get(&self, root: Concept) -> Context<'_> {
        Context { root, guarded: self.0.at(root.0) }
    }
}

/// Once it is closed, nobody may rely on its state.
#[derive(Clone, Copy)]
pub struct Context<'c> {
    root: Concept,
    guarded: &'c Mutex<Guarded>,
}

impl<'c> Context<'c> {
    #[inline]
    fn lock(&self) -> MutexGuard<'c, Guarded> {
        self.guarded.lock()
    }

    fn shift(&self, from: State, to: State) -> bool {
        let state = &mut self.lock().state;
        let shifts = *state == from;
        if shifts {
            *state = to;
        }
        shifts
    }

    /// Takes ownership of a context that nobody has started.
    pub fn claim(&self) -> bool {
        self.shift(State::Unstarted, State::Queued)
    }

    /// Says that a source has grown. If this returns true, the caller owns the context and must run it.
    pub fn wake(&self) -> bool {
        let state = &mut self.lock().state;
        let before = *state;
        *state = match before {
            State::Idle => State::Queued,
            State::Running => State::Stale,
            other => other,
        };
        before == State::Idle
    }

    /// Like [`Context::wake`], and lets the Horn rules run.
    pub fn wake_to_branch(&self) -> bool {
        if let Some(open) = &mut self.lock().open {
            open.progress.branching = Branching::Due;
        }
        self.wake()
    }

    /// Starts a run by the owner, and copies out the facts so far.
    pub fn begin(&self, facts: &mut Vec<Concept>) -> Progress {
        let Guarded { state, open } = &mut *self.lock();
        *state = State::Running;
        open.as_mut().map_or_else(Progress::default, |open| {
            facts.extend(&open.facts);
            std::mem::take(&mut open.progress)
        })
    }

    /// Copies out the facts from `cursor` on, and has `subscriber` woken when more come.
    pub fn read(&self, cursor: usize, subscriber: Option<Concept>, facts: &mut Vec<Concept>) -> Found {
        let Guarded { state, open } = &mut *self.lock();
        if *state == State::Closed {
            return Found::Closed;
        }
        let open = open.get_or_insert_default();
        open.subscribers.extend(subscriber);
        facts.extend(&open.facts[cursor..]);
        if *state == State::Unstarted { Found::Unstarted } else { Found::Open }
    }

    /// Lists the subscribers, for news other than facts.
    pub fn wake_all(&self, wake: &mut Vec<Concept>) {
        wake.extend(self.lock().open.iter().flat_map(|open| &open.subscribers));
    }

    /// Ends a run with the context open, and lists whom to wake. Returns whether the caller must run it again.
    pub fn suspend(&self, facts: &[Concept], progress: Progress, again: bool, wake: &mut Vec<Concept>) -> bool {
        let Guarded { state, open } = &mut *self.lock();
        let open = open.get_or_insert_default();
        if facts.len() > open.facts.len() {
            open.facts.extend(&facts[open.facts.len()..]);
            wake.extend(&open.subscribers);
        }
        open.progress = progress;
        *state = if again || *state == State::Stale { State::Queued } else { State::Idle };
        *state == State::Queued
    }

    /// Ends the last run, and lists whom to wake.
    pub fn close(&self, facts: &[Concept], writer: &mut Writer, wake: &mut Vec<Concept>) {
        writer.set(self.root, facts);
        let open = self.lock().close();
        wake.extend(open.iter().filter(|open| facts.len() > open.facts.len()).flat_map(|open| &open.subscribers));
    }

    /// Closes a context of a cycle, once no worker has anything left to do. `first` goes before its facts.
    pub fn close_at_rest(&self, first: Option<Concept>, writer: &mut Writer) {
        if let Some(mut open) = self.lock().close() {
            open.facts.splice(..0, first);
            writer.set(self.root, &open.facts);
        }
    }
}
