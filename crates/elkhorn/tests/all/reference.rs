//! The textbook's completion rules, applied naively until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use crate::random::{Axiom, CLASSES, Class, INDIVIDUALS};

#[derive(Default, Clone, PartialEq)]
pub struct Reference {
    subsumers: BTreeMap<Class, BTreeSet<Class>>,
    pub links: BTreeSet<(Class, usize, Class)>,
}

impl Reference {
    /// Also saturates `extra`.
    pub fn new(axioms: &[Axiom], extra: &[Class]) -> Reference {
        let mut reference = Reference::default();
        let roots = (0..CLASSES).map(Class::Named).chain((0..INDIVIDUALS).map(Class::Nominal)).chain([Class::Thing]);
        roots.chain(extra.iter().cloned()).for_each(|root| reference.assume(&root, &root, axioms));
        loop {
            let before = reference.clone();
            for root in before.subsumers.keys() {
                axioms.iter().for_each(|axiom| reference.apply(root, axiom, axioms, &before));
            }
            for (source, _, _) in before.links.iter().filter(|link| before.holds(&link.2, &Class::Nothing)) {
                reference.assume(source, &Class::Nothing, axioms);
            }
            if reference == before {
                return reference;
            }
        }
    }

    fn successors<'a>(&'a self, source: &'a Class, role: usize) -> impl Iterator<Item = &'a Class> {
        let from = self.links.range((source.clone(), role, Class::Thing)..);
        from.take_while(move |link| (&link.0, link.1) == (source, role)).map(|link| &link.2)
    }

    fn holds(&self, root: &Class, class: &Class) -> bool {
        match class {
            Class::Thing => true,
            Class::And(a, b) => self.holds(root, a) && self.holds(root, b),
            Class::Some(role, filler) => self.successors(root, *role).any(|target| self.holds(target, filler)),
            _ => self.subsumers[root].contains(class),
        }
    }

    fn assume(&mut self, root: &Class, class: &Class, axioms: &[Axiom]) {
        if !self.subsumers.entry(root.clone()).or_default().insert(class.clone()) {
            return;
        }
        match class {
            Class::And(a, b) => [a, b].into_iter().for_each(|conjunct| self.assume(root, conjunct, axioms)),
            Class::Some(role, filler) => {
                let target = axioms.iter().fold((**filler).clone(), |target, axiom| match axiom {
                    Axiom::Range(own, range) if own == role => Class::And(target.into(), range.clone().into()),
                    _ => target,
                });
                self.assume(&target, &target, axioms);
                self.links.insert((root.clone(), *role, target));
            }
            _ => {}
        }
    }

    fn apply(&mut self, root: &Class, axiom: &Axiom, axioms: &[Axiom], before: &Reference) {
        let mut include = |sub: &Class, sup: &Class| {
            if before.holds(root, sub) {
                self.assume(root, sup, axioms);
            }
        };
        match axiom {
            Axiom::Sub(sub, sup) => include(sub, sup),
            Axiom::Equivalent(a, b) => [(a, b), (b, a)].into_iter().for_each(|(sub, sup)| include(sub, sup)),
            Axiom::Instance(a, class) => include(&Class::Nominal(*a), class),
            Axiom::Disjoint(members) if members.iter().filter(|member| before.holds(root, member)).count() > 1 => {
                include(&Class::Thing, &Class::Nothing);
            }
            Axiom::Related(role, a, b) if *root == Class::Nominal(*a) => {
                _ = self.links.insert((root.clone(), *role, Class::Nominal(*b)))
            }
            Axiom::Range(role, range) => {
                before.successors(root, *role).for_each(|target| self.assume(target, range, axioms))
            }
            Axiom::Chain(word, implied) => {
                let step =
                    |ends: BTreeSet<_>, &role| ends.into_iter().flat_map(|end| before.successors(end, role)).collect();
                let ends = word.iter().fold(BTreeSet::from([root]), step);
                self.links.extend(ends.into_iter().map(|end| (root.clone(), *implied, end.clone())));
            }
            Axiom::Disjoint(_) | Axiom::Related(..) => {}
        }
    }

    pub fn is_consistent(&self) -> bool {
        !(0..INDIVIDUALS).any(|a| self.holds(&Class::Nominal(a), &Class::Nothing))
    }

    pub fn is_below(&self, root: &Class, class: &Class) -> bool {
        !self.is_consistent() || self.holds(root, &Class::Nothing) || self.holds(root, class)
    }
}
