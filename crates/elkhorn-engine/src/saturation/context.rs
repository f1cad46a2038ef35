//! A context holds the subsumers of one root. One worker writes it at a time; once closed, anyone reads it freely.

use std::sync::OnceLock;

use elkhorn_model::Concept;
use parking_lot::Mutex;

/// How a context uses the facts of another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Parent,
    Successor,
    Disjunct,
}

/// An open context that this one reads from.
#[derive(Clone, Copy)]
pub struct Source {
    pub context: Concept,
    pub relation: Relation,
    /// How many of its facts were read.
    pub cursor: u32,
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

/// What a worker leaves behind in a context that it cannot close.
#[derive(Default)]
pub struct Progress {
    pub sources: Vec<Source>,
    /// How many facts the Horn rules have seen.
    pub branched: usize,
    pub branching: Branching,
    /// Set where the closed context need not repeat what it copied.
    pub trim: Option<Copied>,
}

/// The first `length` facts of a context are all those of `parent`.
#[derive(Clone, Copy, Default)]
pub struct Copied {
    pub parent: Concept,
    pub length: u32,
}

fn stored(facts: &[Concept], trim: Option<Copied>) -> Box<[Concept]> {
    match trim {
        Some(Copied { parent, length }) => [&[parent], &facts[length as usize..]].concat().into(),
        None => facts.into(),
    }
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

#[derive(Default)]
pub struct Context {
    closed: OnceLock<Box<[Concept]>>,
    guarded: Mutex<Guarded>,
}

impl Context {
    pub fn with_facts(facts: Box<[Concept]>) -> Context {
        Context { closed: facts.into(), guarded: Mutex::new(Guarded { state: State::Closed, open: None }) }
    }

    /// The final facts. They end in ⊥ if the root is unsatisfiable.
    #[inline]
    pub fn closed(&self) -> Option<&[Concept]> {
        self.closed.get().map(Box::as_ref)
    }

    fn shift(&self, from: State, to: State) -> bool {
        let state = &mut self.guarded.lock().state;
        let shifts = *state == from;
        if shifts {
            *state = to;
        }
        shifts
    }

    /// Takes ownership of a context that nobody has started.
    pub fn claim(&self) -> bool {
        self.closed().is_none() && self.shift(State::Unstarted, State::Queued)
    }

    /// Says that a source has grown. If this returns true, the caller owns the context and must run it.
    pub fn wake(&self) -> bool {
        let state = &mut self.guarded.lock().state;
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
        if let Some(open) = &mut self.guarded.lock().open {
            open.progress.branching = Branching::Due;
        }
        self.wake()
    }

    /// Starts a run by the owner, and copies out the facts so far.
    pub fn begin(&self, facts: &mut Vec<Concept>) -> Progress {
        let Guarded { state, open } = &mut *self.guarded.lock();
        *state = State::Running;
        open.as_mut().map_or_else(Progress::default, |open| {
            facts.extend(&open.facts);
            std::mem::take(&mut open.progress)
        })
    }

    /// Copies out the facts from `cursor` on, and has `subscriber` woken when more come.
    ///
    /// Returns whether the context is still to be started, or `None` if it has closed.
    pub fn read(&self, cursor: usize, subscriber: Option<Concept>, facts: &mut Vec<Concept>) -> Option<bool> {
        let Guarded { state, open } = &mut *self.guarded.lock();
        if *state == State::Closed {
            return None;
        }
        let open = open.get_or_insert_default();
        open.subscribers.extend(subscriber);
        facts.extend(&open.facts[cursor..]);
        Some(*state == State::Unstarted)
    }

    /// Ends a run with the context open, and lists whom to wake. Returns whether the caller must run it again.
    pub fn suspend(&self, facts: &[Concept], progress: Progress, again: bool, wake: &mut Vec<Concept>) -> bool {
        let Guarded { state, open } = &mut *self.guarded.lock();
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
    pub fn close(&self, facts: &[Concept], trim: Option<Copied>, wake: &mut Vec<Concept>) {
        self.closed.get_or_init(|| stored(facts, trim));
        let open = self.guarded.lock().close();
        wake.extend(open.iter().filter(|open| facts.len() > open.facts.len()).flat_map(|open| &open.subscribers));
    }

    /// Closes a context of a cycle, once no worker has anything left to do.
    pub fn close_at_rest(&self) {
        if let Some(open) = self.guarded.lock().close() {
            self.closed.get_or_init(|| stored(&open.facts, open.progress.trim));
        }
    }
}
