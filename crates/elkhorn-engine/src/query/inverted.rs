//! The canonical model from its other end, to find all that is below an expression.

use elkhorn_model::{Role, Table, Term, reach};
use rayon::prelude::*;

use super::pattern::{Pattern, Shape};
use crate::completion::Completion;
use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::index::{Index, flag};
use crate::saturation::{Facts, Saturation};

const CHUNK: usize = 4096;

pub struct Inverted {
    /// The satisfiable elements that hold each class, nominal, link, loop and data value, sorted.
    holders: Table<Concept>,
    /// The links that lead to each element.
    incoming: Table<Concept>,
}

impl Inverted {
    /// `classes` were the goals of `base`, whose index is local.
    pub fn new(base: &Completion, classes: &[Term], control: &Control) -> Result<Inverted, Stopped> {
        let (index, mut layer) = (&**base.index(), Saturation::above(&base.saturation, control.clone()));
        // What the base has abridged is saturated again, in full.
        let started = (0..layer.roots.bound() as u32)
            .into_par_iter()
            .map(Concept)
            .filter(|&id| base.saturation.closed(id).is_some());
        let ids = classes.par_iter().map(|&class| index.id(class)).chain(started);
        let abridged: Vec<Concept> = ids.filter(|&id| layer.closed(id).is_none()).collect();
        layer.saturate(&abridged)?;

        let count = layer.roots.bound();
        let starts: Vec<usize> = (0..count).step_by(CHUNK).collect();
        let satisfiable = |start: usize| {
            let ids = (start..count.min(start + CHUNK)).map(|id| Concept(id as u32));
            ids.filter_map(|id| if let Facts::All(facts) = layer.facts(id) { Some((id, facts)) } else { None })
        };
        let is_kept = |&&fact: &&Concept| {
            index.has(fact, flag::CLASS | flag::NOMINAL | flag::LINK | flag::VALUE)
                || index.loops.iter().any(|&(concept, _)| concept == fact)
        };
        let holders = Table::group(count, &starts, |&start, out| {
            for (element, facts) in satisfiable(start).filter(|&(id, _)| !layer.is_edge(id)) {
                facts.iter().filter(is_kept).for_each(|fact| out.add(fact.0, element));
            }
        });
        let incoming = Table::group(count, &starts, |&start, out| {
            satisfiable(start)
                .filter_map(|(id, _)| layer.successor(id))
                .for_each(|edge| out.add(edge.target.0, edge.link));
        });
        Ok(Inverted { holders, incoming })
    }

    /// The satisfiable elements in a pattern, sorted. Each class and individual is one.
    pub fn extension(&self, index: &Index, pattern: &Pattern) -> Vec<Concept> {
        self.members(index, &pattern.0)
    }

    fn members(&self, index: &Index, shape: &Shape) -> Vec<Concept> {
        let mut members: Vec<Concept> = match shape {
            Shape::Name(id) => return self.holders.get(id.0).to_vec(),
            Shape::Unknown(_) => return Vec::new(),
            Shape::And(conjuncts) => return self.intersection(index, conjuncts),
            Shape::Some(role, filler) => self.predecessors(index, *role, self.members(index, filler)),
            Shape::Value(property, range) => {
                index.data.within(*property, range).flat_map(|value| self.holders.get(value.0)).copied().collect()
            }
        };
        members.sort_unstable();
        members.dedup();
        members
    }

    /// The lists of names can be long, and are only searched.
    fn intersection(&self, index: &Index, conjuncts: &[Shape]) -> Vec<Concept> {
        let (mut sets, mut computed) = (Vec::new(), Vec::new());
        for conjunct in conjuncts {
            match conjunct {
                Shape::Name(id) => sets.push(self.holders.get(id.0)),
                _ => computed.push(self.members(index, conjunct)),
            }
        }
        sets.extend(computed.iter().map(Vec::as_slice));
        sets.sort_unstable_by_key(|set| set.len());
        let is_in_all = |element: &Concept| sets[1..].iter().all(|set| set.binary_search(element).is_ok());
        sets[0].iter().copied().filter(is_in_all).collect()
    }

    /// The elements from which a path that implies `role` leads to one of `fillers`.
    fn predecessors(&self, index: &Index, role: Role, fillers: Vec<Concept>) -> Vec<Concept> {
        let paths = index.paths(role).expect("the roles of a pattern have paths");
        let sources = |(element, state): (Concept, usize)| {
            let after = |role| {
                paths.steps(role).filter(move |&(at_target, _)| at_target == state).map(|(_, at_source)| at_source)
            };
            let mut sources = Vec::new();
            for &link in self.incoming.get(element.0) {
                for next in after(index.link(link).expect("only links lead to elements in EL").role) {
                    sources.extend(self.holders.get(link.0).iter().map(|&source| (source, next)));
                }
            }
            for &(concept, role) in &index.loops {
                let has_loop = |_: &usize| self.holders.get(concept.0).binary_search(&element).is_ok();
                sources.extend(after(role).filter(has_loop).map(|next| (element, next)));
            }
            sources
        };
        let reached = reach(fillers.into_iter().map(|element| (element, 0)), sources);
        reached.into_iter().filter(|&(_, state)| paths.accepts(state)).map(|(element, _)| element).collect()
    }
}
