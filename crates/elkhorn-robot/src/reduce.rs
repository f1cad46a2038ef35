//! `reduce`: removes the subclass axioms that others imply.

use elkhorn_kb::{Asker, Ontology, Result, Subsumptions};

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::sets::copies;

/// A subclass and a superclass.
type Edge = (Term, Term);

/// The options of `Reasoner::reduce`.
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

/// Orders both sides of each edge, from `axioms` alone.
///
/// It does not reason by cases: OBO and JSON cannot hold a union, so there an edge that only a union implies is lost.
pub(crate) fn order_sides(asker: &Asker, axioms: &[Axiom], edges: &HashSet<Edge>) -> Result<Subsumptions> {
    asker.subsumptions_without_cases(axioms, edges.iter().flat_map(|&(sub, sup)| [sub, sup]).collect())
}

/// The axioms of an ontology, with the edge that each subclass axiom states.
struct Stated<'a> {
    step: &'a Reduce,
    axioms: &'a [Axiom],
    edges: Vec<Option<Edge>>,
    /// So many come before those of the imports.
    own_count: usize,
}

impl<'a> Stated<'a> {
    fn new(ontology: &'a Ontology, step: &'a Reduce) -> Stated<'a> {
        let axioms = &ontology.owl().axioms;
        let edge = |axiom: &Axiom| (axiom.op == Op::SubClassOf).then(|| sides(ontology.terms(), axiom));
        Stated { step, axioms, edges: axioms.par_iter().map(edge).collect(), own_count: ontology.own_axioms().len() }
    }

    fn own_edges(&self) -> HashSet<Edge> {
        self.edges[..self.own_count].iter().flatten().copied().collect()
    }

    fn goes(&self, at: usize, redundant: &HashSet<Edge>) -> bool {
        at < self.own_count
            && self.edges[at].is_some_and(|edge| redundant.contains(&edge))
            && !(self.step.preserve_annotated && self.axioms[at].is_annotated())
    }

    /// What the step reasons with, once the redundant edges are gone.
    fn premises(&self, redundant: &HashSet<Edge>) -> Vec<Axiom> {
        let counts = |&at: &usize| self.step.reasons_with(&self.axioms[at]) && !self.goes(at, redundant);
        let premise = |at: usize| match self.edges[at] {
            Some((sub, sup)) if !self.step.named_classes_only => Axiom::sub_class(sub, sup),
            _ => self.axioms[at].clone(),
        };
        (0..self.axioms.len()).into_par_iter().filter(counts).map(premise).collect()
    }

    fn remaining(&self, redundant: &HashSet<Edge>) -> Vec<Axiom> {
        copies((0..self.own_count).into_par_iter().filter(|&at| !self.goes(at, redundant)).map(|at| &self.axioms[at]))
    }
}

/// The edges between named classes that are not direct in the whole hierarchy.
fn indirect_edges(asker: &Asker, stated: &Stated) -> Result<HashSet<Edge>> {
    let hierarchy = asker.hierarchy()?;
    let node = |class| hierarchy.node_of(asker.terms(), class);
    let is_indirect = |&(sub, sup): &Edge| match (node(sub), node(sup)) {
        (Some(sub), Some(sup)) => sub != sup && !hierarchy.order.parents(sub).contains(&sup),
        _ => false,
    };
    Ok(stated.own_edges().into_iter().filter(|edge| hierarchy.consistent && is_indirect(edge)).collect())
}

/// The edges to a class above another stated parent; and those from an expression, past the subclass of another edge.
fn bypassed_edges(asker: &Asker, stated: &Stated) -> Result<HashSet<Edge>> {
    let (terms, edges) = (asker.terms(), stated.own_edges());
    let order = &order_sides(asker, &stated.premises(&HashSet::default()), &edges)?;
    let mut parents = HashMap::<Term, Vec<Term>>::default();
    for &(sub, sup) in &edges {
        parents.entry(sub).or_default().push(sup);
    }
    let is_bypassed = |&(sub, sup): &Edge| {
        let is_named = terms.kind(sub).is_some() && !terms.is_fresh(sub);
        let is_between = |other| {
            parents.contains_key(&other) && order.is_strictly_below(sub, other) && order.is_strictly_below(other, sup)
        };
        !is_named && order.above(sub).any(is_between)
    };
    let above_others = parents
        .par_iter()
        .flat_map_iter(|(&sub, parents)| order.above_another(parents).into_iter().map(move |sup| (sub, sup)));
    Ok(above_others.chain(edges.par_iter().copied().filter(is_bypassed)).collect())
}

pub fn reduce(asker: &Asker, step: &Reduce) -> Result<Ontology> {
    let stated = Stated::new(asker.ontology, step);
    let mut redundant =
        if step.named_classes_only { indirect_edges(asker, &stated)? } else { bypassed_edges(asker, &stated)? };
    // The path that makes an edge look redundant can itself rest on that edge, so we check what remains.
    let order = order_sides(asker, &stated.premises(&redundant), &redundant)?;
    redundant.retain(|&(sub, sup)| order.is_below(sub, sup));
    Ok(asker.ontology.with_own_axioms(stated.remaining(&redundant)))
}
