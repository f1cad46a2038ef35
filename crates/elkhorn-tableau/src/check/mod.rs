//! Tests a model against the axioms as they were read. It trusts nothing that the search says, and uses none of its code.
//!
//! A node at which an axiom may fail is dropped, with all that lead to it. That only takes parents away from the other
//! nodes, which makes nothing false that was surely true. Individuals cannot be dropped.

mod axioms;
mod graph;
mod inspector;
mod paths;
mod roles;
mod truth;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, reach};
use foldhash::HashSet;
use rayon::prelude::*;

use crate::model::{Model, Spaces};
use graph::Graph;
use roles::Roles;
use truth::Truth;

pub use inspector::{Inspector, can_inspect};

pub struct Checked {
    /// By node: whether some model of the axioms has an element in just its classes.
    pub is_witness: Vec<bool>,
    /// The place of the first axiom that may fail somewhere.
    pub first_failure: Option<usize>,
}

/// The top properties relate all to all, which no finite graph shows. They may only stand above other properties.
fn is_beyond(model_individuals: &HashSet<Term>, terms: &Terms, axiom: &Axiom) -> bool {
    let operands = match axiom.op {
        Op::SubObjectPropertyOf | Op::SubDataPropertyOf => &axiom.operands()[..1],
        op if op.is_annotation_axiom() => &[],
        _ => axiom.operands(),
    };
    let mut is_beyond = false;
    for &operand in operands {
        terms.for_each_name(operand, &mut |name, kind| {
            is_beyond |=
                [Term::TOP_OBJECT_PROPERTY, Term::TOP_DATA_PROPERTY].contains(&name) && axiom.op != Op::Declaration;
            is_beyond |= matches!(kind, Kind::NamedIndividual | Kind::Anonymous) && !model_individuals.contains(&name);
        });
    }
    is_beyond
}

/// What counting and looking up rely on.
fn is_well_formed(model: &Model) -> bool {
    let has_no_twins = |node: &crate::model::Node| {
        node.classes.is_sorted() && node.values.iter().collect::<HashSet<_>>().len() == node.values.len()
    };
    model.values.iter().collect::<HashSet<_>>().len() == model.values.len() && model.nodes.iter().all(has_no_twins)
}

/// `goes_on` is asked before each axiom. Its error ends the check.
pub fn check<E: Send>(
    terms: &Terms,
    axioms: &[Axiom],
    model: &Model,
    spaces: Spaces,
    goes_on: impl Fn() -> Result<(), E> + Sync,
) -> Result<Checked, E> {
    let count = model.nodes.len();
    let individuals: HashSet<Term> = model.individuals.iter().map(|&(individual, _)| individual).collect();
    let first_failure = axioms.par_iter().position_first(|axiom| is_beyond(&individuals, terms, axiom));
    if first_failure.is_some() || count == 0 || individuals.len() < model.individuals.len() || !is_well_formed(model) {
        return Ok(Checked { is_witness: vec![false; count], first_failure });
    }
    let truth = Truth::new(terms, model, Graph::new(model, Roles::new(terms, axioms, &model.properties)), spaces);
    let graph = &truth.graph;
    let failures = axioms.par_iter().with_max_len(64).map(|axiom| goes_on().map(|()| truth.failures(axiom)));
    let failures: Vec<Vec<u32>> = failures.collect::<Result<_, E>>()?;
    let in_bottom = [
        truth.subjects(graph.roles.get(Term::BOTTOM_OBJECT_PROPERTY)),
        truth.with_any_value(Term::BOTTOM_DATA_PROPERTY),
    ];
    let failing = failures.iter().chain(&in_bottom).flatten().copied();
    let dropped = reach(failing, |node| graph.parents[node as usize].iter().map(|parent| parent.node));
    let keeps_individuals = dropped.iter().all(|&node| !graph.is_individual[node as usize]);
    // Any other node needs a parent to be an element.
    let mut is_witness: Vec<bool> = (0..count)
        .map(|node| keeps_individuals && (graph.is_individual[node] || graph.parents[node].is_empty()))
        .collect();
    dropped.into_iter().for_each(|node| is_witness[node as usize] = false);
    Ok(Checked { is_witness, first_failure: failures.iter().position(|nodes| !nodes.is_empty()) })
}
