//! `reduce`: removes the subclass axioms that others imply.

use elkhorn_engine::Entailments;
use elkhorn_model::{Axiom, Op, Polarity, Term};
use elkhorn_owl::normalize::Probe;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::task::Task;
use crate::{Reasoner, Result};

pub(crate) struct Reduce {
    pub preserve_annotated: bool,
    pub named_classes_only: bool,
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

impl Reasoner<'_> {
    /// Saturates both sides of each edge, from `axioms` alone.
    fn compare_sides(&mut self, axioms: &[Axiom], edges: &HashSet<(Term, Term)>) -> Result<Entailments> {
        let classes: Vec<Term> = edges.iter().flat_map(|&(sub, sup)| [sub, sup]).collect();
        let probes: Vec<Probe> = classes.iter().map(|&class| (class, Polarity::BOTH)).collect();
        let task = Task::new(self.ontology.terms(), &[axioms], &probes, &self.options);
        self.saturate(&task, &classes)
    }

    pub(crate) fn reduce(&mut self, step: &Reduce) -> Result<Vec<Axiom>> {
        let (ontology, terms) = (self.ontology, self.ontology.terms());
        let (own, imported) = ontology.owl.axioms.split_at(ontology.own_axioms().len());
        let premises = |own: &[Axiom]| {
            own.iter().chain(imported).filter(|axiom| step.reasons_with(axiom)).cloned().collect::<Vec<_>>()
        };
        let edges: HashSet<(Term, Term)> = own.iter().filter(|axiom| axiom.op == Op::SubClassOf).map(sides).collect();
        let is_named = |class| terms.kind(class).is_some();

        let mut redundant: HashSet<(Term, Term)> = if step.named_classes_only {
            let taxonomy = self.classify()?;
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
            let entailments = self.compare_sides(&premises(own), &edges)?;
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
                    && !(step.preserve_annotated && axiom.is_annotated())
            };
            own.par_iter().filter(|axiom| !goes(axiom)).cloned().collect()
        };
        let entailments = self.compare_sides(&premises(&remaining(&redundant)), &redundant)?;
        redundant.retain(|&(sub, sup)| entailments.is_below(sub, sup));
        Ok(remaining(&redundant))
    }
}
