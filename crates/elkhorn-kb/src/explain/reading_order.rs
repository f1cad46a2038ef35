//! Orders a justification so that it reads as a chain.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};

use crate::ontology::{AxiomId, Ontology};

/// An axiom of a justification.
#[derive(Clone, Copy)]
pub(crate) struct Placed {
    pub depth: usize,
    pub id: AxiomId,
    /// Whether the other version of a comparison lacks it.
    pub is_edited: bool,
}

/// The entities of some terms, as they are written.
fn entities(terms: &Terms, op: Op, operands: &[Term], found: &mut Vec<Term>) {
    for operand in terms.in_order(op, operands) {
        match terms.view(operand) {
            View::Compound(op, operands) => entities(terms, op, operands, found),
            View::Name(kind, _) if kind != Kind::Number && ![Term::THING, Term::NOTHING].contains(&operand) => {
                found.push(operand)
            }
            _ => {}
        }
    }
}

/// Starts from the conclusion's subject, and puts each axiom under the one that brought in the name it is about.
pub(super) fn in_reading_order(ontology: &Ontology, conclusion: &Axiom, axioms: Vec<AxiomId>) -> Vec<Placed> {
    let terms = ontology.terms();
    let names = |axiom: &Axiom| {
        let mut names = Vec::new();
        if axiom.op.is_assertion() {
            names.push(axiom.operands()[1]);
        }
        entities(terms, axiom.op, axiom.operands(), &mut names);
        names
    };
    let mut left: Vec<(AxiomId, Vec<Term>)> = axioms.into_iter().map(|id| (id, names(ontology.axiom(id)))).collect();
    let mut todo: Vec<(usize, Term)> = names(conclusion).into_iter().take(1).map(|name| (0, name)).collect();
    let (mut steps, mut known) = (Vec::new(), Vec::<Term>::new());
    while !left.is_empty() {
        // When a chain ends, the next starts at the axiom with the fewest names that are new.
        let newness = |names: &[Term]| names.iter().filter(|name| !known.contains(name)).count();
        let (depth, next) = match todo.last() {
            Some(&(depth, name)) => (depth, left.iter().position(|(_, names)| names.first() == Some(&name))),
            None => (0, (0..left.len()).min_by_key(|&at| newness(&left[at].1))),
        };
        let Some(next) = next else {
            todo.pop();
            continue;
        };
        let (id, names) = left.remove(next);
        steps.push(Placed { depth, id, is_edited: false });
        todo.extend(names.iter().skip(1).rev().filter(|name| !known.contains(name)).map(|&name| (depth + 1, name)));
        known.extend(names);
    }
    steps
}
