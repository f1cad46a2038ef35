//! Builds a model of each class, and asks about each further class that the model has whether it must.

mod agenda;
mod asking;
mod contexts;
mod graph;
mod individuals;
mod label;
mod neighbours;
mod rules;
mod run;
mod sketches;
mod solver;
mod successors;
mod waking;

use elkhorn_model::{Axiom, Term, Terms};
use foldhash::{HashMap, HashSet};

use crate::clauses::{Atom, Meaning, translate};
use crate::model::{Model, Spaces};
use contexts::{Id, Seed, State};
use solver::Solver;

/// A later class can change an individual, and with it the models of earlier ones.
const MOST_ROUNDS: usize = 4;
/// The steps between two calls of [`Limits::goes_on`].
const PULSE: u64 = 1 << 15;

pub struct Limits<'l> {
    pub steps: u64,
    /// The words that all contexts may take.
    pub size: usize,
    /// Called with the number of classes that are done. The search ends if it says no.
    pub goes_on: &'l dyn Fn(usize) -> bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Ending {
    #[default]
    Done,
    OverBudget,
    /// By [`Limits::goes_on`].
    Stopped,
}

#[derive(Default)]
pub struct Searched {
    pub is_inconsistent: bool,
    /// Subsumptions that follow, with `owl:Nothing` for an unsatisfiable class, and types of individuals. Those that follow
    /// from the others are mostly left out.
    pub inclusions: Vec<(Term, Term)>,
    pub model: Model,
    /// For each class asked about, some nodes that have it, and together as few other classes as was possible.
    pub witnesses: Vec<Vec<u32>>,
    pub ending: Ending,
    pub steps: u64,
}

struct Search<'s> {
    solver: Solver<'s>,
    limits: Limits<'s>,
    next_pulse: u64,
    ending: Ending,
    done: usize,
    /// By class, those that it is known to be under, sorted.
    subsumers: HashMap<Atom, Vec<Atom>>,
}

/// The same terms and axioms give the same result. `owl:Thing` must be among `classes` for the model to have any element.
pub fn search(terms: &Terms, axioms: &[Axiom], classes: &[Term], spaces: Spaces, limits: Limits) -> Searched {
    let Some(clauses) = translate(terms, axioms, classes, spaces) else {
        let witnesses = vec![Vec::new(); classes.len()];
        return Searched { witnesses, ending: Ending::OverBudget, steps: limits.steps, ..Searched::default() };
    };
    let mut search = Search {
        solver: Solver::new(&clauses),
        limits,
        next_pulse: 0,
        ending: Ending::Done,
        done: 0,
        subsumers: HashMap::default(),
    };
    let goals: Vec<Atom> = classes.iter().map(|class| clauses.names[class]).collect();
    let witnesses = search.classify(&goals);
    let solver = &mut search.solver;
    let existing: Vec<Id> = clauses.nominals.iter().chain([&Atom::THING]).map(|&atom| solver.root(atom)).collect();
    // Each atom took some work to make.
    let steps = solver.steps + 16 * u64::from(clauses.atom_count());
    if existing.iter().any(|&id| solver.contexts[id].state == State::Unsatisfiable) {
        return Searched { is_inconsistent: true, steps, ..Searched::default() };
    }
    let (model, nodes) = solver.model(&witnesses.concat());
    let mut nodes = nodes.into_iter();
    let witnesses = witnesses.iter().map(|own| nodes.by_ref().take(own.len()).flatten().collect()).collect();
    let inclusions = search.inclusions(&goals);
    Searched { is_inconsistent: false, inclusions, model, witnesses, ending: search.ending, steps }
}

impl Search<'_> {
    /// Runs contexts until none is queued, or a limit is met.
    fn settle(&mut self) {
        while self.ending == Ending::Done
            && let Some(id) = self.solver.contexts.next()
        {
            self.solver.run(id);
            if self.solver.steps >= self.next_pulse {
                self.next_pulse = self.solver.steps + PULSE;
                if !(self.limits.goes_on)(self.done) {
                    self.ending = Ending::Stopped;
                } else if self.solver.steps > self.limits.steps || self.solver.contexts.size > self.limits.size {
                    self.ending = Ending::OverBudget;
                }
            }
        }
    }

    fn solve(&mut self, id: Id) -> State {
        self.solver.contexts.want(id);
        self.settle();
        self.solver.contexts[id].state
    }

    /// Gives the contexts that witness each goal.
    fn classify(&mut self, goals: &[Atom]) -> Vec<Vec<Id>> {
        let homes: Vec<Id> = self.solver.homes.values().map(|home| home.context).collect();
        let roots: Vec<Id> = goals.iter().map(|&goal| self.solver.root(goal)).collect();
        for &home in &homes {
            self.solver.contexts.queue(home);
            self.settle();
        }
        homes.iter().rev().for_each(|&home| self.solver.contexts.want(home));
        self.settle();
        for &root in roots.iter().rev() {
            self.solver.contexts.queue(root);
        }
        self.settle();
        // The higher classes come first, since the lower ones inherit what is found for them.
        let mut order: Vec<usize> = (0..goals.len()).collect();
        order.sort_by_key(|&at| self.solver.contexts[roots[at]].entailed.len());
        let mut witnesses = vec![Vec::new(); goals.len()];
        for _ in 0..if homes.is_empty() { 1 } else { MOST_ROUNDS } {
            let steps = self.solver.steps;
            for (done, &at) in order.iter().enumerate() {
                self.done = self.done.max(done);
                witnesses[at] = self.place(goals[at], roots[at]);
            }
            if self.solver.steps == steps {
                break;
            }
        }
        witnesses
    }

    fn classes_among(&self, atoms: &[Atom]) -> Vec<Atom> {
        atoms.iter().copied().filter(|&atom| self.solver.clauses.is_class(atom)).collect()
    }

    /// ```text
    /// A ⊓ ¬B has no model        a model of A ⊓ ¬B lacks C
    /// ───────────────────        ─────────────────────────
    ///        A ⊑ B                        A ⋢ C
    /// ```
    fn place(&mut self, class: Atom, root: Id) -> Vec<Id> {
        let state = self.solve(root);
        let mut known = self.classes_among(&self.solver.contexts[root].entailed);
        let mut open = self.classes_among(&self.solver.contexts[root].chosen);
        if !open.is_empty() {
            let inherited = known.iter().filter_map(|above| self.subsumers.get(above)).flatten();
            let inherited: HashSet<Atom> = inherited.copied().collect();
            known.extend(open.extract_if(.., |atom| inherited.contains(atom)));
        }
        let mut witnesses = vec![root];
        // Most often one model lacks them all.
        let mut batch = open.len();
        while state == State::Modelled && !open.is_empty() {
            let failing = open.split_off(open.len() - batch);
            batch = 1;
            let test = self.solver.contexts.intern(Seed { holding: vec![class], failing: failing.clone() }, Some(root));
            match self.solve(test) {
                State::Modelled => {
                    open.retain(|&other| self.solver.contexts[test].has(other));
                    witnesses.push(test);
                }
                _ if failing.len() > 1 => open.extend(failing),
                State::Unsatisfiable => known.extend(failing),
                State::New | State::Sketched | State::InDoubt => {}
            }
        }
        known.sort_unstable();
        self.subsumers.insert(class, if state == State::Unsatisfiable { vec![Atom::NOTHING] } else { known });
        witnesses
    }

    fn inclusions(&self, goals: &[Atom]) -> Vec<(Term, Term)> {
        let (clauses, solver) = (self.solver.clauses, &self.solver);
        let term = |atom: Atom| match clauses.meanings[atom.index()] {
            Meaning::Class(term) | Meaning::Nominal(term) => term,
            _ if atom == Atom::THING => Term::THING,
            _ => Term::NOTHING,
        };
        let above = |class: Atom| self.subsumers.get(&class).map_or(&[][..], Vec::as_slice);
        let (mut inclusions, mut covered_for) = (Vec::new(), vec![None; clauses.meanings.len()]);
        let mut add = |sub: Atom, mut subsumers: Vec<Atom>, bound: usize| {
            subsumers.sort_by_cached_key(|&class| std::cmp::Reverse(above(class).len()));
            for sup in subsumers {
                if sup != sub && covered_for[sup.index()] != Some(sub) {
                    inclusions.push((term(sub), term(sup)));
                    // A class with as many subsumers may be equivalent, and rely on this one in turn.
                    if above(sup).len() < bound {
                        above(sup).iter().for_each(|higher| covered_for[higher.index()] = Some(sub));
                    }
                }
            }
        };
        for &class in goals {
            add(class, above(class).to_vec(), above(class).len());
        }
        for (&nominal, home) in &solver.homes {
            add(nominal, self.classes_among(&solver.contexts[home.context].entailed), usize::MAX);
        }
        inclusions
    }
}
