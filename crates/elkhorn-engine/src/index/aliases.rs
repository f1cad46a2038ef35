//! One id for concepts that are told to be equivalent.
//!
//! A cycle of n names would otherwise cost n² facts, and each definition two facts where one serves.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Concept, Normal, NormalForm, Term};
use foldhash::HashMap;
use petgraph::graph::DiGraph;
use rayon::prelude::*;

use crate::atomics::atomics;
use crate::bits::Bits;

pub struct Aliases(Vec<AtomicU32>);

impl Aliases {
    pub fn new(form: &NormalForm, classes: &Bits, individuals: &Bits) -> Aliases {
        let aliases = Aliases((0..form.concept_bound as u32).into_par_iter().map(AtomicU32::new).collect());
        let same_kind = |a: Concept, b: Concept| {
            [classes, individuals].iter().any(|kind| kind.contains(a.0) && kind.contains(b.0))
                && a.min(b) > Term::NOTHING
        };
        let edges: Vec<(u32, u32)> = (form.batches.par_iter().flat_map_iter(|batch| batch))
            .filter_map(|(axiom, _)| match *axiom {
                Normal::Inclusion(sub, sup) if same_kind(sub, sup) => Some((sub.0, sup.0)),
                _ => None,
            })
            .collect();
        for cycle in cycles(edges, form.concept_bound) {
            cycle.iter().for_each(|&member| aliases.0[member as usize].store(cycle[0], Relaxed));
        }

        // A second definition keeps its own id: deriving the class through one must still unfold the other.
        let defined: Vec<AtomicBool> = atomics(form.concept_bound);
        form.batches.par_iter().flat_map_iter(|batch| batch).for_each(|(axiom, _)| {
            if let Normal::Definition(name, expression) = *axiom {
                let name = aliases.of(name);
                if individuals.contains(name.0) || (name > Term::NOTHING && !defined[name.index()].swap(true, Relaxed))
                {
                    // Only the first of the classes that share a definition takes it.
                    _ = aliases.0[expression.index()].compare_exchange(expression.0, name.0, Relaxed, Relaxed);
                }
            }
        });
        aliases
    }

    /// The id that the rules use.
    #[inline]
    pub fn of(&self, concept: Concept) -> Concept {
        self.0.get(concept.index()).map_or(concept, |alias| Term(alias.load(Relaxed)))
    }
}

fn cycles(mut edges: Vec<(u32, u32)>, bound: usize) -> Vec<Vec<u32>> {
    // An edge from a leaf or into a root is on no cycle. A few such passes empty a typical hierarchy.
    loop {
        let (mut entered, mut left) = (Bits::new(bound), Bits::new(bound));
        edges.iter().for_each(|&(sub, sup)| _ = (left.insert(sub), entered.insert(sup)));
        let before = edges.len();
        edges.retain(|&(sub, sup)| entered.contains(sub) && left.contains(sup));
        if edges.len() * 8 >= before * 7 {
            break;
        }
    }
    let (mut graph, mut nodes) = (DiGraph::<u32, ()>::new(), HashMap::default());
    for (sub, sup) in edges {
        let [sub, sup] = [sub, sup].map(|id| *nodes.entry(id).or_insert_with(|| graph.add_node(id)));
        graph.add_edge(sub, sup, ());
    }
    let cycles = petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|component| component.len() > 1);
    cycles.map(|component| component.into_iter().map(|node| graph[node]).collect()).collect()
}
