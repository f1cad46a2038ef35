//! Expressions that are the same once equivalent names are, and the classes that they define.
//!
//! n classes with such definitions would each hold all n of them.

use std::collections::hash_map::Entry;

use elkhorn_model::{Normal, NormalForm, Polarity, Role, Term};
use foldhash::HashMap;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::bits::Bits;

/// A round finds the twins of one level of nesting. Those that are missed only cost time.
const MOST_ROUNDS: usize = 16;

#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Conjunction(SmallVec<[u32; 4]>),
    Existential(Role, u32),
    DefinedBy(u32),
}

/// Extends `cycles`, the sets of equivalent names. Gives each concept that another can stand for, with that one.
pub fn twins(form: &NormalForm, cycles: &[Vec<u32>], classes: &Bits) -> Vec<(Term, Term)> {
    if cycles.is_empty() {
        return Vec::new();
    }
    let (mut sets, mut merged) = (UnionFind::<u32>::new(form.concept_bound), Bits::default());
    let mut pairs: Vec<(u32, u32)> =
        cycles.iter().flat_map(|cycle| cycle.iter().map(|&member| (cycle[0], member))).collect();
    let mut members = Vec::new();
    for round in 0.. {
        for (a, b) in pairs.drain(..) {
            sets.union(a, b);
            members.extend([a, b].into_iter().filter(|&member| merged.insert(member)));
        }
        // With one polarity, a concept may only approximate its shape.
        let shape = |(axiom, _): &(Normal, _)| match *axiom {
            Normal::Conjunction(concept, Polarity::BOTH, conjuncts)
                if conjuncts.iter().any(|c| merged.contains(c.0)) =>
            {
                let mut ids: SmallVec<[u32; 4]> = conjuncts.iter().map(|conjunct| sets.find(conjunct.0)).collect();
                ids.sort_unstable();
                Some((Shape::Conjunction(ids), concept.0))
            }
            Normal::Existential(concept, Polarity::BOTH, role, filler) if merged.contains(filler.0) => {
                Some((Shape::Existential(role, sets.find(filler.0)), concept.0))
            }
            Normal::Definition(name, expression)
                if merged.contains(expression.0) && classes.contains(name.0) && !name.is_built_in() =>
            {
                Some((Shape::DefinedBy(sets.find(expression.0)), name.0))
            }
            _ => None,
        };
        let shapes: Vec<(Shape, u32)> =
            form.batches.par_iter().flat_map_iter(|batch| batch).filter_map(shape).collect();
        let mut firsts = HashMap::default();
        for (shape, concept) in shapes {
            match firsts.entry(shape) {
                Entry::Occupied(first) if !sets.equiv(*first.get(), concept) => pairs.push((*first.get(), concept)),
                Entry::Occupied(_) => {}
                Entry::Vacant(slot) => _ = slot.insert(concept),
            }
        }
        if pairs.is_empty() || round == MOST_ROUNDS {
            break;
        }
    }
    members
        .into_iter()
        .map(|member| (Term(member), Term(sets.find(member))))
        .filter(|(member, first)| member != first)
        .collect()
}
