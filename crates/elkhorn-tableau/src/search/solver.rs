//! One run of one context: close it, choose, and keep the result.

use std::collections::BTreeMap;

use elkhorn_model::Role;
use foldhash::HashMap;

use super::contexts::{Contexts, Id, Seed, State};
use super::individuals::Home;
use super::label::{Label, Step, Why};
use crate::clauses::{Atom, Clauses, Meaning};

/// A context with more clashes than this in one run is left in doubt.
const MOST_CLASHES: usize = 4000;

/// An atom that the search makes up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Made {
    /// This atom holds of the successor of this existential, or of the edge to it.
    Down(Atom, Atom),
    /// Two neighbours are one. Each is an existential, or [`PREDECESSOR`] or [`ITSELF`].
    Same(Atom, Atom),
    /// The element has all that was chosen for this nominal's individual.
    Like(Atom),
}

pub const PREDECESSOR: Atom = Atom::THING;
pub const ITSELF: Atom = Atom::NOTHING;

/// A list of what was found while the trail was read. It shrinks with the trail.
pub struct Found<T>(Vec<(usize, T)>);

impl<T> Default for Found<T> {
    fn default() -> Self {
        Found(Vec::new())
    }
}

impl<T: Copy> Found<T> {
    pub fn push(&mut self, place: usize, item: T) {
        self.0.push((place, item));
    }

    pub fn get(&self, at: usize) -> Option<T> {
        self.0.get(at).map(|&(_, item)| item)
    }

    pub fn iter(&self) -> impl Iterator<Item = T> + Clone {
        self.0.iter().map(|&(_, item)| item)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn truncate(&mut self, length: usize) {
        self.0.truncate(self.0.partition_point(|&(place, _)| place < length));
    }
}

/// What the rules have seen of the label.
#[derive(Default)]
pub struct Agenda {
    /// So much of the trail was read.
    pub read: usize,
    pub existentials: Found<Atom>,
    pub limits: Found<Atom>,
    pub nominals: Found<Atom>,
    pub edges: Found<(Role, Atom)>,
    pub loops: Found<(Role, Atom)>,
    pub made: Found<(Made, Atom)>,
    /// The clauses with several heads whose bodies hold.
    pub disjunctions: Found<(u32, Why)>,
    /// So many existentials have told what they entail, and so many disjunctions hold.
    pub sketched: usize,
    pub satisfied: usize,
    /// Clauses that wait for one more atom: the atom, the clause, and the place of the one that waited before, from one on.
    pub waits: Found<(Atom, u32, u32)>,
    /// By atom, the place of the last such clause.
    pub last_waits: Vec<u32>,
}

impl Agenda {
    pub fn wait(&mut self, place: usize, atom: Atom, clause: u32) {
        self.waits.push(place, (atom, clause, self.last_waits[atom.index()]));
        self.last_waits[atom.index()] = self.waits.0.len() as u32;
    }

    fn truncate(&mut self, length: usize) {
        for &(_, (atom, _, before)) in self.waits.0.iter().rev().take_while(|&&(place, _)| place >= length) {
            self.last_waits[atom.index()] = before;
        }
        self.waits.truncate(length);
        [&mut self.existentials, &mut self.limits, &mut self.nominals]
            .into_iter()
            .for_each(|list| list.truncate(length));
        self.edges.truncate(length);
        self.loops.truncate(length);
        self.made.truncate(length);
        self.disjunctions.truncate(length);
        (self.read, self.sketched, self.satisfied) = (self.read.min(length), 0, 0);
    }
}

/// What the successor of an existential is like if its predecessor gives it nothing.
pub struct Bare {
    pub context: Id,
    /// The existentials that this one implies, as found when the context entailed `seen` atoms.
    pub implied: Vec<Atom>,
    pub seen: usize,
}

pub struct Solver<'c> {
    pub clauses: &'c Clauses,
    pub contexts: Contexts,
    pub homes: BTreeMap<Atom, Home>,
    /// By existential.
    pub bare: Vec<Option<Bare>>,
    made: Vec<Made>,
    made_atoms: HashMap<Made, Atom>,
    /// The atoms that were read, as a measure of work.
    pub steps: u64,

    /// The rest is about the context that is being run.
    pub label: Label,
    pub agenda: Agenda,
    pub is_wanted: bool,
    /// The nominal, if this is the context of an individual itself.
    pub own_nominal: Option<Atom>,
    pub reads: Vec<Id>,
    pub unsketched: Vec<Id>,
    pub successors: Vec<Id>,
    /// By existential, the last pass in which another made it redundant.
    pub redundant_in: Vec<u64>,
    pub pass: u64,
}

impl<'c> Solver<'c> {
    pub fn new(clauses: &'c Clauses) -> Solver<'c> {
        let count = clauses.atom_count() as usize;
        let mut solver = Solver {
            clauses,
            contexts: Contexts::default(),
            homes: BTreeMap::new(),
            bare: (0..count).map(|_| None).collect(),
            made: Vec::new(),
            made_atoms: HashMap::default(),
            steps: 0,
            label: Label::default(),
            agenda: Agenda { last_waits: vec![0; count], ..Agenda::default() },
            is_wanted: false,
            own_nominal: None,
            reads: Vec::new(),
            unsketched: Vec::new(),
            successors: Vec::new(),
            redundant_in: vec![0; count],
            pass: 0,
        };
        solver.label.make_room(2 * count);
        for &nominal in &clauses.nominals {
            let context = solver.root(nominal);
            solver.homes.insert(nominal, Home::new(context));
        }
        solver
    }

    pub fn root(&mut self, atom: Atom) -> Id {
        self.contexts.intern(Seed { holding: vec![atom], failing: Vec::new() }, None)
    }

    /// The atom that says of an element that its predecessor has `atom`.
    #[inline]
    pub fn up(&self, atom: Atom) -> Atom {
        Atom(atom.0 + self.clauses.atom_count())
    }

    /// The reverse.
    #[inline]
    pub fn of_predecessor(&self, atom: Atom) -> Option<Atom> {
        atom.0.checked_sub(self.clauses.atom_count()).filter(|&own| own < self.clauses.atom_count()).map(Atom)
    }

    pub fn make(&mut self, made: Made) -> Atom {
        *self.made_atoms.entry(made).or_insert_with(|| {
            self.made.push(made);
            self.label.make_room(2 * self.clauses.atom_count() as usize + self.made.len());
            Atom(2 * self.clauses.atom_count() + self.made.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn made(&self, atom: Atom) -> Option<Made> {
        atom.0.checked_sub(2 * self.clauses.atom_count()).map(|at| self.made[at as usize])
    }

    pub fn run(&mut self, id: Id) {
        let seed = self.contexts[id].seed.clone();
        self.is_wanted = self.contexts[id].is_wanted;
        self.own_nominal =
            seed.holding.first().copied().filter(|atom| self.homes.get(atom).is_some_and(|home| home.context == id));
        self.pass += 1;
        let (mut outcome, mut clashes) = (self.start(id, &seed), 0);
        let state = loop {
            let clash = match std::mem::replace(&mut outcome, Ok(())).and_then(|()| self.step()) {
                Ok(Some(state)) => break state,
                Ok(None) => continue,
                Err(clash) => clash,
            };
            clashes += 1;
            self.pass += 1;
            match self.label.backjump(clash) {
                None if clash == Why::ENTAILED => break State::Unsatisfiable,
                Some(entry) if clashes < MOST_CLASHES => {
                    self.agenda.truncate(self.label.trail.len());
                    outcome = self.label.set(entry.atom, entry.is_true, entry.why);
                }
                _ => break State::InDoubt,
            }
        };
        self.keep(id, state, &seed);
        self.label.clear();
        self.agenda.truncate(0);
    }

    fn start(&mut self, id: Id, seed: &Seed) -> Step {
        self.label.set(Atom::DOUBT, false, Why::TAINTED)?;
        for &atom in [&Atom::NOTHING].into_iter().chain(&seed.failing) {
            self.label.set(atom, false, Why::ENTAILED)?;
        }
        let known = seed.holding.iter().chain([&Atom::THING]).chain(&self.contexts[id].entailed);
        known.into_iter().try_for_each(|&atom| self.label.add(atom, Why::ENTAILED))
    }

    /// Applies the first rule that has something to add, the cheapest first. Gives the state once none has.
    fn step(&mut self) -> Step<Option<State>> {
        self.propagate()?;
        if self.learn_from_sketches()? {
            return Ok(None);
        }
        if !self.is_wanted || !self.unsketched.is_empty() {
            return Ok(Some(State::Sketched));
        }
        let is_done = !(self.follow_individuals()? || self.split_disjunction()? || self.expand()?);
        if is_done {
            self.agree_with_individuals()?;
        }
        Ok(is_done.then_some(State::Modelled))
    }

    /// Whether the predecessor needs to know of it.
    fn is_reported(&self, atom: Atom) -> bool {
        match self.clauses.meaning(atom) {
            Some(meaning) => matches!(meaning, Meaning::Edge(_)) || self.clauses.counted.has(atom.0),
            None => self.of_predecessor(atom).is_some(),
        }
    }

    /// Stores the result, and queues what it bears on.
    fn keep(&mut self, id: Id, state: State, seed: &Seed) {
        let (mut entailed, mut chosen, mut reports) = (Vec::new(), Vec::new(), Vec::new());
        for entry in self.label.true_atoms().filter(|entry| entry.why == Why::ENTAILED || state == State::Modelled) {
            if self.clauses.is_about_element(entry.atom) {
                if entry.why == Why::ENTAILED { &mut entailed } else { &mut chosen }.push(entry.atom);
            }
            if !self.agenda.edges.is_empty()
                && self.is_reported(entry.atom)
                && seed.holding.binary_search(&entry.atom).is_err()
            {
                reports.push((entry.atom, entry.why == Why::ENTAILED));
            }
        }
        let context = &mut self.contexts[id];
        reports.retain(|&(atom, is_entailed)| {
            context.reports.binary_search(&(atom, true)).is_err()
                && (is_entailed || context.reports.binary_search(&(atom, false)).is_err())
        });
        if !reports.is_empty() {
            context.reports.extend(&reports);
            context.reports.sort_unstable_by_key(|&(atom, is_entailed)| (atom, !is_entailed));
            context.reports.dedup_by_key(|&mut (atom, _)| atom);
        }
        chosen.sort_unstable();
        let individual = self.agenda.nominals.iter().min();
        let has_grown = entailed.len() > context.entailed.len();
        let has_changed = has_grown || chosen != context.chosen || state != context.state;
        let concerns_all = individual != context.individual || (self.own_nominal.is_some() && has_changed);
        if has_grown {
            entailed.sort_unstable();
            context.entailed = entailed;
        }
        (context.state, context.chosen, context.individual) = (state, chosen, individual);
        (context.successors, context.counts) = (std::mem::take(&mut self.successors), !self.agenda.limits.is_empty());
        let has_answered =
            self.own_nominal.is_some_and(|nominal| state != State::Sketched && self.answer_demands(nominal));

        self.subscribe(id);
        if self.contexts[id].has_failed() || concerns_all || has_answered {
            self.wake_readers(id, |_, _| true);
        } else if !reports.is_empty() {
            self.wake_readers(id, |solver, reader| reports.iter().any(|&(atom, _)| solver.is_news(reader, atom)));
        }
        if !self.unsketched.is_empty() {
            self.contexts.queue(id);
            self.unsketched.drain(..).for_each(|sketch| self.contexts.sketch_next(sketch));
        }
    }

    fn is_news(&self, reader: Id, report: Atom) -> bool {
        let reader = &self.contexts[reader];
        match self.of_predecessor(report) {
            Some(atom) => !reader.has(atom),
            None => reader.is_wanted && (reader.counts || self.clauses.edge_role(report).is_some()),
        }
    }

    fn subscribe(&mut self, id: Id) {
        let mut reads = std::mem::take(&mut self.contexts[id].reads);
        self.reads.sort_unstable();
        self.reads.dedup();
        self.reads.retain(|read| reads.binary_search(read).is_err());
        for &read in &self.reads {
            self.contexts[read].readers.push(id);
        }
        reads.append(&mut self.reads);
        reads.sort();
        self.contexts[id].reads = reads;
    }

    fn wake_readers(&mut self, id: Id, is_concerned: impl Fn(&Solver, Id) -> bool) {
        for at in 0..self.contexts[id].readers.len() {
            let reader = self.contexts[id].readers[at];
            if !self.contexts[reader].is_queued && is_concerned(self, reader) {
                self.contexts.queue(reader);
            }
        }
        self.steps += self.contexts[id].readers.len() as u64;
    }
}
