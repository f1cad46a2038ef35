//! The canonical model from its other end, to find all that is below an expression, and all that an edit can change.

use std::cell::Cell;

use elkhorn_model::{Role, Table, Term, reach, reach_marking};
use rayon::prelude::*;

use super::pattern::{Pattern, Shape};
use crate::bits::Bits;
use crate::completion::Completion;
use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::index::{Index, Premise};
use crate::patched::Patched;
use crate::saturation::{Redone, Saturation, is_clash};

const CHUNK: usize = 4096;

pub struct Inverted {
    /// The contexts that hold each fact, sorted. Edges are among them only if the index is for edits.
    holders: Patched<Concept>,
    /// The links that lead to each element.
    incoming: Patched<Concept>,
    /// The unions that each concept is a member of.
    unions: Table<Concept>,
}

/// The list of an unsatisfiable root has ⊥ once more at its end.
fn distinct(facts: &[Concept]) -> &[Concept] {
    if is_clash(facts) { &facts[..facts.len() - 1] } else { facts }
}

/// The intersection of sorted lists.
fn common(mut sets: Vec<&[Concept]>) -> Vec<Concept> {
    sets.sort_unstable_by_key(|set| set.len());
    let is_in_all = |element: &Concept| sets[1..].iter().all(|set| set.binary_search(element).is_ok());
    sets[0].iter().copied().filter(is_in_all).collect()
}

/// A sorted list, without those of the sorted `members` that it has, and with the others.
fn toggled(mut rest: &[Concept], members: impl ExactSizeIterator<Item = Concept>) -> Vec<Concept> {
    let mut list = Vec::with_capacity(rest.len() + members.len());
    for member in members {
        let (before, after) = rest.split_at(rest.partition_point(|&other| other < member));
        list.extend_from_slice(before);
        rest = after.strip_prefix(&[member]).unwrap_or_else(|| {
            list.push(member);
            after
        });
    }
    list.extend_from_slice(rest);
    list
}

impl Inverted {
    /// `classes` were the goals of `base`, whose index is local.
    pub fn new(base: &Completion, classes: &[Term], control: &Control) -> Result<Inverted, Stopped> {
        let (index, mut layer) = (&**base.index(), Saturation::above(&base.saturation, control.clone()));
        // What the base has abridged is saturated again, in full.
        if base.saturation.is_abridged {
            let started = (0..layer.roots.bound() as u32)
                .into_par_iter()
                .map(Concept)
                .filter(|&id| base.saturation.closed(id).is_some());
            let ids = classes.par_iter().map(|&class| index.id(class)).chain(started);
            let abridged: Vec<Concept> = ids.filter(|&id| layer.closed(id).is_none()).collect();
            layer.saturate(&abridged)?;
        }

        let count = layer.roots.bound();
        let starts: Vec<usize> = (0..count).step_by(CHUNK).collect();
        let ids = |start: usize| (start..count.min(start + CHUNK)).map(|id| Concept(id as u32));

        let facts = |root| {
            layer
                .closed(Concept(root))
                .filter(|_| index.is_editable() || !layer.is_edge(Concept(root)))
                .map_or(&[][..], distinct)
        };
        let holders = Table::invert(count, facts, Concept);
        control.check()?;
        let incoming = Table::group(count, &starts, |&start, out| {
            ids(start)
                .filter(|&id| layer.closed(id).is_some())
                .filter_map(|id| layer.successor(id))
                .for_each(|edge| out.add(edge.target.0, edge.link));
        });
        let unions = Table::group(count, &starts, |&start, out| {
            for union in ids(start) {
                index.disjuncts.get(union.0).iter().for_each(|member| out.add(member.0, union));
            }
        });
        Ok(Inverted { holders: holders.into(), incoming: incoming.into(), unions })
    }

    /// The contexts that meet one of `premises`, and all that read those. `None` if they are more than `most`.
    pub(crate) fn affected(&self, index: &Index, premises: &[Premise], most: usize) -> Option<Vec<Concept>> {
        let mut meeting = Vec::new();
        for premise in premises {
            match *premise {
                Premise::Facts([a, b, c]) if a == b && b == c => meeting.extend(self.holders.get(a.0)),
                Premise::Facts(facts) => meeting.extend(common(facts.map(|fact| self.holders.get(fact.0)).to_vec())),
                Premise::Edge(label, fact) => {
                    let has_label = |&&edge: &&Concept| {
                        index.link(edge).is_some_and(|link| index.labels.get(link.role.0).contains(&label))
                    };
                    meeting.extend(
                        self.holders
                            .get(fact.0)
                            .iter()
                            .flat_map(|element| self.incoming.get(element.0))
                            .filter(has_label),
                    );
                }
            }
        }
        let readers = |root: Concept| {
            // A context that inherits from another holds that one's root as a fact.
            let heirs = if index.is_inherited(root) { self.holders.get(root.0) } else { &[] };
            heirs.iter().chain(self.incoming.get(root.0)).chain(self.unions.get(root.0)).copied()
        };
        let (mut seen, count) = (Bits::new(index.concept_count()), Cell::new(0));
        let mark = |root: Concept| {
            let is_new = !seen.contains(root.0) && seen.insert(root.0);
            count.set(count.get() + usize::from(is_new));
            is_new
        };
        let affected =
            reach_marking(meeting, mark, |root| readers(root).take(if count.get() > most { 0 } else { usize::MAX }));
        (affected.len() <= most).then_some(affected)
    }

    /// The number of elements, each of which holds ⊤.
    pub(crate) fn element_count(&self) -> usize {
        self.holders.get(Concept::THING.0).len()
    }

    /// Takes in the contexts that were saturated again.
    pub(crate) fn update(&mut self, saturation: &Saturation, redone: &[Redone]) {
        // Each fact that a context gained or lost, with that context.
        let differences = |scratch: &mut Bits, (root, before): &Redone| {
            let (before, after, mut found) = (distinct(before), distinct(saturation.list(*root)), Vec::new());
            for (these, others) in [(before, after), (after, before)].into_iter().filter(|_| before != after) {
                scratch.extend(others.iter().map(|fact| fact.0));
                found.extend(these.iter().filter(|fact| !scratch.contains(fact.0)).map(|&fact| (fact, *root)));
                scratch.clear(others.iter().map(|fact| fact.0));
            }
            found
        };
        let mut changes: Vec<(Concept, Concept)> =
            redone.par_iter().with_min_len(256).map_init(Bits::default, differences).flatten_iter().collect();
        changes.par_sort_unstable();
        let toggle = |changes: &[(Concept, Concept)]| {
            (changes[0].0, toggled(self.holders.get(changes[0].0.0), changes.iter().map(|&(_, root)| root)))
        };
        for (fact, holders) in changes.par_chunk_by(|a, b| a.0 == b.0).map(toggle).collect::<Vec<_>>() {
            self.holders.set(fact.0, holders);
        }
        for edge in
            redone.iter().filter(|(_, before)| before.is_empty()).filter_map(|(root, _)| saturation.successor(*root))
        {
            self.incoming.push(edge.target.0, edge.link);
        }
    }

    /// The contexts in a pattern, sorted. Each satisfiable class and individual that is below it is among them.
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
        common(sets)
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
