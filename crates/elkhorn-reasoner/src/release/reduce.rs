//! `reduce`: removes the subclass axioms that others imply.

use elkhorn_engine::Entailments;
use elkhorn_model::{Axiom, Kind, Op, Polarity, Term, Terms, View};
use elkhorn_owl::normalize::Probe;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::own::copies;
use crate::classify::Classifier;
use crate::error::Result;
use crate::ontology::Ontology;
use crate::options::{Cases, Options};
use crate::runner::Runner;
use crate::task::Task;

/// A subclass and a superclass.
type Edge = (Term, Term);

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

fn has_cardinality(terms: &Terms, class: Term) -> bool {
    match terms.view(class) {
        View::Compound(Op::ObjectMinCardinality | Op::ObjectExactCardinality, _) => true,
        View::Compound(_, operands) => operands.iter().any(|&operand| has_cardinality(terms, operand)),
        View::Name(..) | View::Literal(..) => false,
    }
}

/// The two sides of a subclass axiom. One with a cardinality is a mere name here, or `reduce` would take away the
/// existential that `relax` made of it, which is all that most tools can read.
fn sides(terms: &Terms, axiom: &Axiom) -> Edge {
    let side = |class: Term| if has_cardinality(terms, class) { terms.fresh(Kind::Class, class.0) } else { class };
    (side(axiom.operands()[0]), side(axiom.operands()[1]))
}

/// Saturates both sides of each edge, from `axioms` alone.
///
/// It does not reason by cases: OBO and JSON cannot hold a union, so there an edge that only a union implies is lost.
pub(super) fn compare_sides(runner: &mut Runner, axioms: &[Axiom], edges: &HashSet<Edge>) -> Result<Entailments> {
    let classes: Vec<Term> = edges.iter().flat_map(|&(sub, sup)| [sub, sup]).collect();
    let probes: Vec<Probe> = classes.iter().map(|&class| (class, Polarity::BOTH)).collect();
    let task =
        Task::new(runner.terms(), &[axioms], &probes, &Options { cases: Cases::Ignore, ..runner.options.clone() });
    runner.saturate(&task, &classes)
}

/// Those of `classes` that are strictly above another of them.
fn above_another(entailments: &Entailments, classes: &[Term]) -> Vec<Term> {
    if classes.len() == 1 {
        return Vec::new();
    }
    if classes.iter().any(|&class| entailments.is_unsatisfiable(class)) {
        return classes.iter().copied().filter(|&class| !entailments.is_unsatisfiable(class)).collect();
    }
    let mut by_id: Vec<(Term, Term)> =
        classes.iter().map(|&class| (entailments.representative(class), class)).collect();
    by_id.sort_unstable();
    let mut found = HashSet::default();
    for &below in classes {
        for &fact in entailments.subsumers(below) {
            let same = by_id[by_id.partition_point(|&(id, _)| id < fact)..].iter().take_while(|&&(id, _)| id == fact);
            for &(_, above) in same {
                if above != below && !found.contains(&above) && !entailments.is_below(above, below) {
                    found.insert(above);
                }
            }
        }
    }
    found.into_iter().collect()
}

impl Reduce {
    pub(crate) fn run(&self, runner: &mut Runner, classifier: &mut Classifier) -> Result<Ontology> {
        let (ontology, terms) = (runner.ontology, runner.terms());
        let (axioms, own) = (&ontology.owl.axioms, ontology.own_axioms());
        let edge = |axiom: &Axiom| (axiom.op == Op::SubClassOf).then(|| sides(terms, axiom));
        let stated_edges: Vec<Option<Edge>> = axioms.par_iter().map(edge).collect();
        let goes = |at: usize, redundant: &HashSet<Edge>| {
            at < own.len()
                && stated_edges[at].is_some_and(|edge| redundant.contains(&edge))
                && !(self.preserve_annotated && own[at].is_annotated())
        };
        let premise = |at: usize| match stated_edges[at] {
            Some((sub, sup)) if !self.named_classes_only => Axiom::sub_class(sub, sup),
            _ => axioms[at].clone(),
        };
        let premises = |redundant: &HashSet<Edge>| -> Vec<Axiom> {
            let counts = |&at: &usize| self.reasons_with(&axioms[at]) && !goes(at, redundant);
            (0..axioms.len()).into_par_iter().filter(counts).map(premise).collect()
        };
        let edges: HashSet<Edge> = stated_edges[..own.len()].iter().flatten().copied().collect();
        let is_named = |class| terms.kind(class).is_some() && !terms.is_fresh(class);

        let mut redundant: HashSet<Edge> = if self.named_classes_only {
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
            let entailments = compare_sides(runner, &premises(&HashSet::default()), &edges)?;
            let strictly_below = |a, b| entailments.is_below(a, b) && !entailments.is_below(b, a);
            let mut parents = HashMap::<Term, Vec<Term>>::default();
            edges.iter().for_each(|&(sub, sup)| parents.entry(sub).or_default().push(sup));
            let is_bypassed = |&(sub, sup): &Edge| {
                let between = |&other: &Term| {
                    parents.contains_key(&other) && strictly_below(sub, other) && strictly_below(other, sup)
                };
                !is_named(sub) && entailments.subsumers(sub).iter().any(between)
            };
            let above_others = parents.par_iter().flat_map_iter(|(&sub, parents)| {
                above_another(&entailments, parents).into_iter().map(move |sup| (sub, sup))
            });
            above_others.chain(edges.par_iter().copied().filter(is_bypassed)).collect()
        };

        // The path that makes an edge look redundant can itself rest on that edge, so we check what remains.
        let entailments = compare_sides(runner, &premises(&redundant), &redundant)?;
        redundant.retain(|&(sub, sup)| entailments.is_below(sub, sup));
        let remaining = (0..own.len()).into_par_iter().filter(|&at| !goes(at, &redundant));
        Ok(ontology.with_own_axioms(copies(remaining.map(|at| &own[at]))))
    }
}
