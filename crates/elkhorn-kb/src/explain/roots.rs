//! Tells the unsatisfiable classes to mend from those that only follow.

use elkhorn_engine::Concept;
use elkhorn_model::{Axiom, Op, Table, Term, Terms, View, reach};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::error::Result;
use crate::knowledge::Asker;
use crate::options::Options;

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

impl Asker<'_> {
    /// The [`root_causes`] that need no instance of another by any inference. Of those that need each other, the first stays.
    pub fn independent_roots(&self, unsatisfiable: &[Term]) -> Result<Vec<Term>> {
        let roots = if unsatisfiable.is_empty() {
            Vec::new()
        } else {
            root_causes(self.terms(), &self.ontology.owl().axioms, unsatisfiable)
        };
        if roots.len() < 2 {
            return Ok(roots);
        }
        // Without ⊥, each keeps the subsumers and successors that it would have.
        let options = Options { without_bottom: true, control: self.options.control.quiet(), ..self.options.clone() };
        let module = self.ontology.module(roots.iter().copied()).into_iter().map(|id| self.ontology.axiom(id).clone());
        let declarations = roots.iter().map(|&root| Axiom::new(Op::Declaration, &[root]));
        let axioms: Vec<Axiom> = module.chain(declarations).collect();
        let (graph, entailments, task) = self.by_rules(|logic| {
            let task = Asker::new(self.ontology, &options).task(logic, &[&axioms], &[])?;
            let mut entailments = task.saturate(&roots, &options)?;
            Ok((entailments.graph(&roots)?, entailments, task))
        })?;
        let mut numbers = HashMap::<Concept, Vec<usize>>::default();
        for (number, &root) in roots.iter().enumerate() {
            numbers.entry(task.index().id(root)).or_default().push(number);
        }
        let roots_among = |&element: &Concept| {
            entailments.subsumers(element).iter().filter_map(|fact| numbers.get(fact)).flatten().copied().collect()
        };
        let held: Vec<Vec<usize>> = graph.elements.par_iter().map(roots_among).collect();
        let successors = Table::from_pairs(held.len(), graph.edges.iter().map(|edge| (edge.source, edge.target)));
        let needed_by = |&root: &Term| {
            let elements =
                reach(graph.position(task.index().id(root)), |element| successors.get(element).iter().copied());
            elements.into_iter().flat_map(|element| &held[element as usize]).copied().collect()
        };
        let needs: Vec<HashSet<usize>> = roots.par_iter().map(needed_by).collect();
        let follows = |own: usize| needs[own].iter().any(|&other| other < own || !needs[other].contains(&own));
        Ok((0..roots.len()).filter(|&own| !follows(own)).map(|own| roots[own]).collect())
    }
}
