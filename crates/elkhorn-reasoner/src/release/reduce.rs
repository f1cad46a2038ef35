//! `reduce`: removes the subclass axioms that others imply.

use elkhorn_engine::Entailments;
use elkhorn_model::{Axiom, Op, Polarity, Term};
use elkhorn_owl::normalize::Probe;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::classify::Classifier;
use crate::error::Result;
use crate::ontology::Ontology;
use crate::runner::Runner;
use crate::task::Task;

/// The options of [`Reasoner::reduce`](crate::Reasoner::reduce).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reduce {
    /// Keep redundant axioms that have annotations.
    pub preserve_annotated: bool,
    /// Reason with the whole ontology, and remove only axioms between named classes.
    pub named_classes_only: bool,
    /// Reason with sub-properties and chains too.
    pub include_subproperties: bool,
}

impl Reduce {
    /// Definitions, domains and ranges are left out: a graph of subclass edges must stay whole without them.
    fn reasons_with(&self, axiom: &Axiom) -> bool {
        match axiom.op {
            op if self.named_classes_only => op.is_logical_axiom(),
            Op::SubObjectPropertyOf => self.include_subproperties,
            op => op == Op::SubClassOf || (Op::FunctionalObjectProperty..=Op::TransitiveObjectProperty).contains(&op),
        }
    }
}

fn sides(axiom: &Axiom) -> (Term, Term) {
    (axiom.operands()[0], axiom.operands()[1])
}

/// Saturates both sides of each edge, from `axioms` alone.
fn compare_sides(runner: &mut Runner, axioms: &[Axiom], edges: &HashSet<(Term, Term)>) -> Result<Entailments> {
    let classes: Vec<Term> = edges.iter().flat_map(|&(sub, sup)| [sub, sup]).collect();
    let probes: Vec<Probe> = classes.iter().map(|&class| (class, Polarity::BOTH)).collect();
    let task = Task::new(runner.terms(), &[axioms], &probes, &runner.options);
    runner.saturate(&task, &classes)
}

impl Reduce {
    pub(crate) fn run(&self, runner: &mut Runner, classifier: &mut Classifier) -> Result<Ontology> {
        let (ontology, terms) = (runner.ontology, runner.terms());
        let (own, imported) = ontology.owl.axioms.split_at(ontology.own_axioms().len());
        let premises = |own: &[Axiom]| {
            own.iter().chain(imported).filter(|axiom| self.reasons_with(axiom)).cloned().collect::<Vec<_>>()
        };
        let edges: HashSet<(Term, Term)> = own.iter().filter(|axiom| axiom.op == Op::SubClassOf).map(sides).collect();
        let is_named = |class| terms.kind(class).is_some();

        let mut redundant: HashSet<(Term, Term)> = if self.named_classes_only {
            let taxonomy = classifier.taxonomy(runner)?;
            let node = |class| taxonomy.node(terms.text(class));
            let is_indirect = |(sub, sup)| {
                node(sub)
                    .zip(node(sup))
                    .is_some_and(|(sub, sup)| sub != sup && !sub.parents().any(|parent| parent == sup))
            };
            edges
                .iter()
                .copied()
                .filter(|&(sub, sup)| {
                    taxonomy.is_consistent() && is_named(sub) && is_named(sup) && is_indirect((sub, sup))
                })
                .collect()
        } else {
            let entailments = compare_sides(runner, &premises(own), &edges)?;
            let strictly_below = |a, b| entailments.is_below(a, b) && !entailments.is_below(b, a);
            let mut parents = HashMap::<Term, Vec<Term>>::default();
            edges.iter().for_each(|&(sub, sup)| parents.entry(sub).or_default().push(sup));
            let is_redundant = |&(sub, sup): &(Term, Term)| {
                let between = |&other: &Term| {
                    parents.contains_key(&other) && strictly_below(sub, other) && strictly_below(other, sup)
                };
                parents[&sub].iter().any(|&other| strictly_below(other, sup))
                    || (!is_named(sub) && entailments.subsumers(sub).iter().any(between))
            };
            edges.par_iter().copied().filter(is_redundant).collect()
        };

        // The path that makes an edge look redundant can itself rest on that edge, so we check what remains.
        let remaining = |redundant: &HashSet<(Term, Term)>| -> Vec<Axiom> {
            let goes = |axiom: &Axiom| {
                axiom.op == Op::SubClassOf
                    && redundant.contains(&sides(axiom))
                    && !(self.preserve_annotated && axiom.is_annotated())
            };
            own.par_iter().filter(|axiom| !goes(axiom)).cloned().collect()
        };
        let entailments = compare_sides(runner, &premises(&remaining(&redundant)), &redundant)?;
        redundant.retain(|&(sub, sup)| entailments.is_below(sub, sup));
        Ok(ontology.with_own_axioms(remaining(&redundant)))
    }
}
