//! One id for concepts that are told to be equivalent.
//!
//! A cycle of n names would otherwise cost n² facts, and each definition two facts where one serves.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Normal, NormalForm, Term};
use foldhash::HashMap;
use petgraph::graph::DiGraph;
use rayon::prelude::*;

use super::twins::twins;
use crate::atomics::{Marks, atomics};
use crate::bits::Bits;
use crate::concept::Concept;

pub struct Aliases {
    ids: Vec<AtomicU32>,
    /// The expressions whose rules another has too.
    twins: Bits,
    /// The ids of the terms that edits brought.
    pub later: HashMap<Term, Concept>,
}

impl Aliases {
    fn none(bound: usize) -> Aliases {
        let ids = (0..bound as u32).into_par_iter().map(AtomicU32::new).collect();
        Aliases { ids, twins: Bits::default(), later: HashMap::default() }
    }

    /// Only what no edit can take back: that `{a}` is the nominal of `a`.
    pub fn for_edits(form: &NormalForm, individuals: &Bits) -> Aliases {
        let aliases = Aliases::none(form.concept_bound);
        form.batches.par_iter().flat_map_iter(|batch| batch).for_each(|(axiom, _)| {
            if let Normal::Definition(name, expression) = *axiom
                && individuals.contains(name.0)
            {
                aliases.ids[expression.index()].store(name.0, Relaxed);
            }
        });
        aliases
    }

    pub fn new(form: &NormalForm, classes: &Bits, individuals: &Bits) -> Aliases {
        let mut aliases = Aliases::none(form.concept_bound);
        let same_kind = |a: Term, b: Term| {
            [classes, individuals].iter().any(|kind| kind.contains(a.0) && kind.contains(b.0))
                && !a.is_built_in()
                && !b.is_built_in()
        };
        let axioms = || form.batches.par_iter().flat_map_iter(|batch| batch);
        // Classes that share a definition are told to be equivalent too. `ids` serves to find them.
        let shared_definition = |(axiom, _): &(Normal, _)| match *axiom {
            Normal::Definition(name, expression) if same_kind(name, name) => {
                let other = Term(aliases.ids[expression.index()].swap(name.0, Relaxed));
                (other != name && same_kind(other, name)).then_some((expression, [name.0, other.0]))
            }
            _ => None,
        };
        let mut sharing = HashMap::<Term, Vec<u32>>::default();
        for (expression, names) in axioms().filter_map(shared_definition).collect::<Vec<_>>() {
            sharing.entry(expression).or_default().extend(names);
        }
        let edge = |(axiom, _): &(Normal, _)| match *axiom {
            Normal::Inclusion(sub, sup) if same_kind(sub, sup) => Some((sub.0, sup.0)),
            _ => None,
        };
        let edges = form.batches.par_iter().map(|batch| batch.iter().filter_map(edge).collect()).collect();
        // A few cost less than the search for their twins.
        let mut sets: Vec<Vec<u32>> = sharing.into_values().filter(|names| names.len() >= 32).collect();
        aliases.ids.par_iter_mut().enumerate().for_each(|(id, alias)| *alias.get_mut() = id as u32);
        sets.extend(cycles(edges, form.concept_bound));
        let twins = twins(form, &sets, classes);
        for &(twin, first) in &twins {
            aliases.ids[twin.index()].store(first.0, Relaxed);
            aliases.twins.insert(twin.0);
        }

        // A second definition keeps its own id: deriving the class through one must still unfold the other.
        let defined: Vec<AtomicBool> = atomics(form.concept_bound);
        axioms().for_each(|(axiom, _)| {
            if let Normal::Definition(name, expression) = *axiom
                && !aliases.is_twin(expression)
            {
                let name = Term(aliases.of(name).0);
                if individuals.contains(name.0) || (!name.is_built_in() && !defined[name.index()].swap(true, Relaxed)) {
                    // Only the first of the classes that share a definition takes it.
                    _ = aliases.ids[expression.index()].compare_exchange(expression.0, name.0, Relaxed, Relaxed);
                }
            }
        });
        for (twin, first) in twins {
            aliases.ids[twin.index()].store(aliases.of(first).0, Relaxed);
        }
        aliases
    }

    #[inline]
    pub fn is_twin(&self, expression: Term) -> bool {
        self.twins.contains(expression.0)
    }

    /// The id that the rules use for a term of the normal form.
    #[inline]
    pub fn of(&self, term: Term) -> Concept {
        self.get(term).expect("the term is older than the index")
    }

    #[inline]
    pub fn get(&self, term: Term) -> Option<Concept> {
        self.ids.get(term.index()).map(|alias| Concept(alias.load(Relaxed))).or_else(|| self.later.get(&term).copied())
    }
}

fn cycles(mut batches: Vec<Vec<(u32, u32)>>, bound: usize) -> Vec<Vec<u32>> {
    let count = |batches: &[Vec<_>]| batches.iter().map(Vec::len).sum::<usize>();
    // An edge from a leaf or into a root is on no cycle. A few such passes empty a typical hierarchy.
    while count(&batches) > 0 {
        let (entered, left) = (Marks::new(bound), Marks::new(bound));
        batches.par_iter().flatten_iter().for_each(|&(sub, sup)| {
            left.insert(sub);
            entered.insert(sup);
        });
        let before = count(&batches);
        batches
            .par_iter_mut()
            .for_each(|edges| edges.retain(|&(sub, sup)| entered.contains(sub) && left.contains(sup)));
        if count(&batches) * 8 >= before * 7 {
            break;
        }
    }
    let (mut graph, mut nodes) = (DiGraph::<u32, ()>::new(), HashMap::default());
    for (sub, sup) in batches.into_iter().flatten() {
        let [sub, sup] = [sub, sup].map(|id| *nodes.entry(id).or_insert_with(|| graph.add_node(id)));
        graph.add_edge(sub, sup, ());
    }
    let cycles = petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|component| component.len() > 1);
    cycles.map(|component| component.into_iter().map(|node| graph[node]).collect()).collect()
}
