//! The classes that hang below the rest as plain trees, and need no saturation.
//!
//! A pendant has at most one told superclass, and occurs nowhere else but as the superclass of other pendants. So no rule
//! derives it or looks for it, and its subsumers are itself and its parent's. Stored, those of a chain would be quadratic.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use elkhorn_model::{Normal, NormalForm, Term};
use rayon::prelude::*;

use super::aliases::Aliases;
use crate::atomics::{Marks, atomics};
use crate::bits::Bits;
use crate::concept::Concept;

#[derive(Clone, Copy)]
pub struct Pendant {
    pub class: Concept,
    pub parent: Concept,
}

#[derive(Default)]
pub struct Pendants {
    /// Each after its parent.
    pub in_order: Vec<Pendant>,
    pub classes: Bits,
}

pub fn for_each_concept(axiom: &Normal, mut visit: impl FnMut(Term)) {
    use Normal::*;
    let (one, others): (Term, &[Term]) = match axiom {
        Inclusion(one, other)
        | Definition(one, other)
        | Existential(one, _, _, other)
        | Universal(one, _, other)
        | AtMostOne(one, _, other)
        | Assertion(_, one, other) => (*one, std::slice::from_ref(other)),
        Conjunction(one, _, others) | Union(one, others) => (*one, others),
        Disjoint(members) => (Term::THING, members),
        HasSelf(one, ..) | Range(_, one) | DataExistential(one, ..) | Key(one, _) => (*one, &[]),
        SubRole(..) | Chain(..) | Functional(_) | SubDataProperty(..) | DataPropertyRange(..) | FunctionalData(_) => {
            return;
        }
    };
    visit(one);
    others.iter().copied().for_each(visit);
}

impl Pendants {
    pub fn new(form: &NormalForm, aliases: &Aliases, classes: &Bits) -> Pendants {
        // A slot of 0 is ⊤, which is the parent of a class without any.
        let parents: Vec<AtomicU32> = atomics(form.concept_bound);
        let pinned = Marks::new(form.concept_bound);
        let pin = |id: Concept| pinned.insert(id.0);
        [Concept::THING, Concept::NOTHING].into_iter().for_each(pin);

        let edge = |(axiom, _): &(Normal, _)| match *axiom {
            Normal::Inclusion(sub, sup) if classes.contains(sub.0) && classes.contains(sup.0) => {
                let (sub, sup) = (aliases.of(sub), aliases.of(sup));
                if sub == sup || sup == Concept::THING {
                    return None;
                }
                if ![0, sup.0].contains(&parents[sub.index()].swap(sup.0, Relaxed)) {
                    pin(sub);
                }
                Some((sub, sup))
            }
            _ => {
                for_each_concept(axiom, |concept| {
                    if classes.contains(concept.0) {
                        pin(aliases.of(concept));
                    }
                });
                None
            }
        };
        let edges: Vec<Vec<(Concept, Concept)>> =
            form.batches.par_iter().map(|batch| batch.iter().filter_map(edge).collect()).collect();

        let parent = |id: Concept| Concept(parents[id.index()].load(Relaxed));
        let is_pinned = |id: Concept| pinned.contains(id.0);
        // Whoever pins a class goes on to its parent, so a walk may stop at the work of another thread.
        edges.into_par_iter().flatten_iter().filter(|&(sub, _)| is_pinned(sub)).for_each(|(_, mut above)| {
            while !is_pinned(above) {
                pin(above);
                above = parent(above);
            }
        });

        let mut pendants = Pendants::default();
        let loose = form.classes.par_iter().map(|&class| aliases.of(class)).filter(|&class| !is_pinned(class));
        for mut class in loose.collect::<Vec<_>>() {
            let start = pendants.in_order.len();
            while !is_pinned(class) && pendants.classes.insert(class.0) {
                pendants.in_order.push(Pendant { class, parent: parent(class) });
                class = parent(class);
            }
            pendants.in_order[start..].reverse();
        }
        pendants
    }
}
