//! The order of some class expressions under axioms of the caller's choice.

use elkhorn_engine::{Concept, Entailments, Purpose};
use elkhorn_model::{Axiom, Normal, Polarity, Term};
use elkhorn_owl::normalize::{Probe, normalize};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::error::Result;
use crate::knowledge::Asker;
use crate::task::Task;

pub struct Subsumptions {
    entailments: Entailments,
    by_id: HashMap<Concept, Vec<Term>>,
}

impl Asker<'_> {
    /// Orders `classes` by `axioms` alone, without reasoning by cases.
    pub fn subsumptions_without_cases(&self, axioms: &[Axiom], mut classes: Vec<Term>) -> Result<Subsumptions> {
        classes.par_sort_unstable();
        classes.dedup();
        let probes: Vec<Probe> = classes.iter().map(|&class| (class, Polarity::BOTH)).collect();
        let (entailments, task) = self.by_rules(|logic| {
            let mut form = normalize(self.terms(), &[axioms], &probes, logic);
            form.batches
                .par_iter_mut()
                .for_each(|batch| batch.retain(|(axiom, _)| !matches!(axiom, Normal::Union(..))));
            let task = Task::of_form(form, Purpose::Answers, &self.options.control)?;
            Ok((self.timed("saturate", || task.saturate(&classes, &self.options))?, task))
        })?;
        let mut by_id = HashMap::<Concept, Vec<Term>>::default();
        for class in classes {
            by_id.entry(task.index().id(class)).or_default().push(class);
        }
        Ok(Subsumptions { entailments, by_id })
    }
}

impl Subsumptions {
    pub fn is_below(&self, sub: Term, sup: Term) -> bool {
        self.entailments.is_below(sub, sup)
    }

    pub fn is_strictly_below(&self, sub: Term, sup: Term) -> bool {
        self.is_below(sub, sup) && !self.is_below(sup, sub)
    }

    pub fn is_unsatisfiable(&self, class: Term) -> bool {
        self.entailments.is_unsatisfiable(class)
    }

    /// The ordered classes at or above a satisfiable one.
    pub fn above(&self, class: Term) -> impl Iterator<Item = Term> {
        let facts = self.entailments.subsumers(self.entailments.index().id(class));
        facts.iter().filter_map(|fact| self.by_id.get(fact)).flatten().copied()
    }

    /// Those of `classes` that are strictly above another of them.
    pub fn above_another(&self, classes: &[Term]) -> Vec<Term> {
        if classes.iter().any(|&class| self.is_unsatisfiable(class)) {
            return classes.iter().copied().filter(|&class| !self.is_unsatisfiable(class)).collect();
        }
        let index = self.entailments.index();
        let mut by_id: Vec<(Concept, Term)> = classes.iter().map(|&class| (index.id(class), class)).collect();
        by_id.sort_unstable();
        let mut found = foldhash::HashSet::default();
        for &(id, below) in by_id.iter().filter(|_| classes.len() > 1) {
            for &fact in self.entailments.subsumers(id) {
                let same =
                    by_id[by_id.partition_point(|&(id, _)| id < fact)..].iter().take_while(|&&(id, _)| id == fact);
                for &(_, above) in same {
                    if above != below && !found.contains(&above) && !self.is_below(above, below) {
                        found.insert(above);
                    }
                }
            }
        }
        found.into_iter().collect()
    }
}
