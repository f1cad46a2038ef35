//! One id for concepts that are told to be equivalent.
//!
//! A cycle of n names would otherwise cost n² facts, and each definition two facts where one serves.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Concept, Normal, NormalForm, Term};
use foldhash::HashMap;
use petgraph::graph::DiGraph;
use rayon::prelude::*;

use super::twins::twins;
use crate::atomics::atomics;
use crate::bits::Bits;

pub struct Aliases {
    ids: Vec<AtomicU32>,
    /// The expressions whose rules another has too.
    twins: Bits,
}

impl Aliases {
    pub fn new(form: &NormalForm, classes: &Bits, individuals: &Bits) -> Aliases {
        let ids = (0..form.concept_bound as u32).into_par_iter().map(AtomicU32::new).collect();
        let mut aliases = Aliases { ids, twins: Bits::default() };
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
        let twins = twins(form, &cycles(edges, form.concept_bound), classes);
        for &(twin, first) in &twins {
            aliases.ids[twin.index()].store(first.0, Relaxed);
            aliases.twins.insert(twin.0);
        }

        // A second definition keeps its own id: deriving the class through one must still unfold the other.
        let defined: Vec<AtomicBool> = atomics(form.concept_bound);
        form.batches.par_iter().flat_map_iter(|batch| batch).for_each(|(axiom, _)| {
            if let Normal::Definition(name, expression) = *axiom
                && !aliases.is_twin(expression)
            {
                let name = aliases.of(name);
                if individuals.contains(name.0) || (name > Term::NOTHING && !defined[name.index()].swap(true, Relaxed))
                {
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
    pub fn is_twin(&self, expression: Concept) -> bool {
        self.twins.contains(expression.0)
    }

    /// The id that the rules use.
    #[inline]
    pub fn of(&self, concept: Concept) -> Concept {
        self.ids.get(concept.index()).map_or(concept, |alias| Term(alias.load(Relaxed)))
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
