//! Holds the inferred hierarchy against the checked model. A class is proven if the model has no more than was inferred.

use std::sync::OnceLock;

use elkhorn_engine::Completion;
use elkhorn_model::{Kind, Term};
use elkhorn_tableau::Verdict;
use rayon::prelude::*;

use super::Searched;
use crate::error::Result;
use crate::knowledge::{Asker, Hierarchy};
use crate::pool::cached;

/// An individual, and some classes.
type Types = (Term, Vec<Term>);

/// The search of a whole ontology.
pub(crate) struct Proof {
    searched: Searched,
    verdict: OnceLock<Verdict>,
    doubt: OnceLock<Doubt>,
}

#[derive(Default)]
pub(crate) struct Doubt {
    /// Sorted.
    pub classes: Vec<String>,
    pub reason: String,
}

impl Proof {
    pub fn new(searched: Searched) -> Proof {
        Proof { searched, verdict: OnceLock::new(), doubt: OnceLock::new() }
    }

    fn verdict(&self, asker: &Asker) -> Result<&Verdict> {
        cached(&self.verdict, || asker.timed("check", || self.searched.check(&asker.options.control)))
    }

    /// The lemmas usually give the whole hierarchy without the Horn rules, which can cost as much as the search. `None`
    /// unless that hierarchy is proven.
    pub fn hierarchy_of_lemmas(&self, asker: &Asker) -> Result<Option<Hierarchy>> {
        let task = &asker.compiled()?.task;
        if self.searched.found.is_over_budget || !task.index().needs_horn_rules() {
            return Ok(None);
        }
        let (classes, control) = (&task.form.classes, asker.options.control.clone());
        let classify = || {
            let saturate = || Completion::without_horn_rules(&task.indexed.index, classes, control);
            asker.order(classes, &asker.timed("saturate", saturate)?)
        };
        let (hierarchy, verdict) = rayon::join(classify, || self.verdict(asker));
        let hierarchy = hierarchy?;
        if !self.unproven(asker, &hierarchy, verdict?)?.is_empty() {
            return Ok(None);
        }
        self.doubt.get_or_init(Doubt::default);
        Ok(Some(hierarchy))
    }

    pub fn doubt(&self, asker: &Asker) -> Result<&Doubt> {
        // Without a model of all classes the Horn rules are needed, and the checker can run beside them.
        if self.searched.found.is_over_budget {
            rayon::join(|| asker.hierarchy(), || self.verdict(asker)).0?;
        }
        let hierarchy = asker.hierarchy()?;
        cached(&self.doubt, || {
            let verdict = self.verdict(asker)?;
            Ok(Doubt { classes: self.unproven(asker, hierarchy, verdict)?, reason: self.reason(asker, verdict) })
        })
    }

    /// The IRIs of the classes that may have superclasses besides those of `hierarchy`, sorted.
    fn unproven(&self, asker: &Asker, hierarchy: &Hierarchy, verdict: &Verdict) -> Result<Vec<String>> {
        if !hierarchy.consistent {
            return Ok(Vec::new());
        }
        let (order, index, searched) = (&hierarchy.order, asker.compiled()?.task.index(), &self.searched);
        let node = |class: Term| order.node_of(index.id(class)).unwrap_or(order.bottom);
        let is_proven = |class: Term, witnesses: &[u32]| {
            let own = node(searched.originals[&class]);
            let is_inferred = |&other: &Term| node(other) != order.bottom && order.is_below(own, node(other));
            own == order.bottom
                || searched.common_classes(verdict, witnesses, class).is_some_and(|all| all.iter().all(is_inferred))
        };
        let all = searched.classes.par_iter().zip(&searched.found.witnesses);
        let open = all.filter(|&(&class, witnesses)| !is_proven(class, witnesses));
        let mut classes: Vec<String> = open.map(|(&class, _)| searched.terms.text(class).into()).collect();
        classes.sort_unstable();
        Ok(classes)
    }

    fn reason(&self, asker: &Asker, verdict: &Verdict) -> String {
        let Searched { terms, axioms, found, originals, .. } = &self.searched;
        let individuals = originals.keys().filter(|&&name| terms.kind(name) != Some(Kind::Class)).count();
        match verdict.first_failure {
            _ if found.is_over_budget => "the search used up its budget".into(),
            _ if found.model.individuals.len() < individuals => "no model of the individuals was found".into(),
            Some(at) => {
                let axiom = asker.ontology.plain_text(&axioms[at].copy_to(terms, asker.terms()));
                format!("no model was found that surely satisfies {axiom}")
            }
            None => "the search does not cover this mix of individuals, cardinalities and data values".into(),
        }
    }

    /// For each individual, the only classes that it may have to be in. `None` if no model of them was checked.
    pub fn possible_types(&self, asker: &Asker) -> Result<Option<Vec<Types>>> {
        let (searched, verdict) = (&self.searched, self.verdict(asker)?);
        let types = |&(individual, node): &(Term, u32)| {
            Some((searched.originals[&individual], searched.common_classes(verdict, &[node], Term::THING)?))
        };
        let has_model = verdict.is_witness.contains(&true);
        Ok(searched.found.model.individuals.iter().map(types).collect::<Option<_>>().filter(|_| has_model))
    }

    /// Whether the model keeps all individuals apart.
    pub fn has_distinct_individuals(&self) -> bool {
        let individuals = &self.searched.found.model.individuals;
        individuals.iter().map(|&(_, node)| node).collect::<foldhash::HashSet<_>>().len() == individuals.len()
    }
}
