//! Tells the unsatisfiable classes to mend from those that only follow.

use elkhorn_model::{Axiom, Op, Term, Terms, View, reach};
use foldhash::{HashMap, HashSet};

/// The classes that must have an instance if `class` has.
fn required(terms: &Terms, class: Term, found: &mut Vec<Term>) {
    match terms.view(class) {
        View::Name(..) => found.push(class),
        View::Compound(Op::ObjectIntersectionOf, conjuncts) => {
            conjuncts.iter().for_each(|&conjunct| required(terms, conjunct, found))
        }
        View::Compound(Op::ObjectSomeValuesFrom, &[_, filler]) => required(terms, filler, found),
        View::Compound(..) | View::Literal(..) => {}
    }
}

/// Those of `unsatisfiable` whose own axioms require no other of them, and one for each cycle, in their order.
pub fn root_causes(terms: &Terms, axioms: &[Axiom], unsatisfiable: &[Term]) -> Vec<Term> {
    let positions: HashMap<Term, usize> = unsatisfiable.iter().copied().zip(0..).collect();
    let (mut causes, mut effects) = (vec![Vec::new(); positions.len()], vec![Vec::new(); positions.len()]);
    for axiom in axioms.iter().filter(|axiom| matches!(axiom.op, Op::SubClassOf | Op::EquivalentClasses)) {
        let subjects = if axiom.op == Op::SubClassOf { &axiom.operands()[..1] } else { axiom.operands() };
        for &effect in subjects.iter().filter_map(|subject| positions.get(subject)) {
            let mut found = Vec::new();
            axiom.operands().iter().for_each(|&operand| required(terms, operand, &mut found));
            for &cause in found.iter().filter_map(|class| positions.get(class)).filter(|&&cause| cause != effect) {
                causes[effect].push(cause);
                effects[cause].push(effect);
            }
        }
    }
    let (mut roots, mut explained) = (Vec::new(), vec![false; positions.len()]);
    let mut starts: Vec<usize> = (0..positions.len()).collect();
    starts.sort_by_key(|&class| !causes[class].is_empty());
    for mut root in starts {
        if explained[root] {
            continue;
        }
        let mut path = HashSet::default();
        while let Some(&cause) = causes[root].iter().min().filter(|_| path.insert(root)) {
            root = cause;
        }
        roots.push(root);
        for class in reach([root], |class| effects[class].iter().copied().filter(|&effect| !explained[effect])) {
            explained[class] = true;
        }
    }
    roots.sort_unstable();
    roots.into_iter().map(|root| unsatisfiable[root]).collect()
}
