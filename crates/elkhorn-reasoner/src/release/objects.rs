//! What `remove` and `filter` select from: the entities of the axioms, and their outermost anonymous expressions.

use elkhorn_model::{Axiom, Kind, Op, Sort, Term, Terms, View};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

pub(super) type Objects = HashSet<Term>;

/// The datatype of a literal counts as an entity.
pub(super) fn for_each_entity(terms: &Terms, term: Term, visit: &mut impl FnMut(Term)) {
    terms.for_each_name(term, &mut |name, kind| match kind {
        Kind::Language => visit(Term::PLAIN_LITERAL),
        Kind::Iri | Kind::Anonymous | Kind::Number => {}
        _ => visit(name),
    });
}

pub(super) fn is_anonymous(terms: &Terms, term: Term) -> bool {
    match terms.view(term) {
        View::Compound(op, _) => op.signature().result == Sort::Class,
        view => matches!(view, View::Name(Kind::Anonymous, _)),
    }
}

fn for_each_nested(terms: &Terms, term: Term, visit: &mut impl FnMut(Term)) {
    if let View::Compound(op, operands) = terms.view(term) {
        if op.signature().result == Sort::Class {
            visit(term);
        }
        operands.iter().for_each(|&operand| for_each_nested(terms, operand, visit));
    }
}

/// Without those of its annotations.
pub(super) fn for_each_object(terms: &Terms, axiom: &Axiom, visit: &mut impl FnMut(Term)) {
    use Op::*;
    for &operand in axiom.operands() {
        for_each_entity(terms, operand, visit);
        match axiom.op {
            ObjectPropertyDomain | ObjectPropertyRange => for_each_nested(terms, operand, visit),
            ClassAssertion if terms.kind(operand).is_some() => {}
            SubClassOf
            | EquivalentClasses
            | DisjointClasses
            | DisjointUnion
            | ClassAssertion
            | HasKey
            | SameIndividual
            | DifferentIndividuals
            | ObjectPropertyAssertion
            | NegativeObjectPropertyAssertion
                if is_anonymous(terms, operand) =>
            {
                visit(operand)
            }
            _ => {}
        }
    }
}

/// With those of the axioms' annotations.
pub(super) fn all_objects(terms: &Terms, axioms: &[Axiom]) -> Objects {
    let add = |mut objects: Objects, axiom: &Axiom| {
        let visit = &mut |object| _ = objects.insert(object);
        for_each_object(terms, axiom, visit);
        axiom.annotations(terms).iter().for_each(|&annotation| for_each_entity(terms, annotation, visit));
        objects
    };
    axioms.par_iter().fold(Objects::default, add).reduce(Objects::default, |mut all, more| {
        all.extend(more);
        all
    })
}

/// The asserted edges from each named class and property to its parents.
pub(super) struct Edges(HashMap<Term, Vec<(Op, Term)>>);

impl Edges {
    pub fn new(terms: &Terms, axioms: &[Axiom]) -> Edges {
        use Op::*;
        let mut edges = HashMap::<Term, Vec<(Op, Term)>>::default();
        for axiom in axioms {
            if let (SubClassOf | SubObjectPropertyOf | SubDataPropertyOf | SubAnnotationPropertyOf, &[sub, sup]) =
                (axiom.op, axiom.operands())
                && terms.kind(sub).is_some()
            {
                edges.entry(sub).or_default().push((axiom.op, sup));
            }
        }
        Edges(edges)
    }

    pub fn parents(&self, entity: Term) -> impl Iterator<Item = (Op, Term)> {
        self.0.get(&entity).into_iter().flatten().copied()
    }

    /// Leaves out the edges from a class to itself, and to one that it is stated to be equivalent to.
    pub fn without_equivalents(mut self, terms: &Terms, axioms: &[Axiom]) -> Edges {
        for members in axioms.iter().filter(|axiom| axiom.op == Op::EquivalentClasses).map(Axiom::operands) {
            for member in members {
                if let Some(parents) = self.0.get_mut(member) {
                    parents.retain(|(_, parent)| terms.kind(*parent).is_none() || !members.contains(parent));
                }
            }
        }
        for (sub, parents) in &mut self.0 {
            parents.retain(|(op, parent)| *op != Op::SubClassOf || parent != sub);
        }
        self
    }

    /// The edges from a survivor to the nearest parents whose entities all survive.
    pub fn bridge(&self, terms: &Terms, survivors: &Objects, entity: Term) -> Vec<Axiom> {
        let (mut edges, mut todo, mut seen) = (Vec::new(), vec![entity], HashSet::default());
        while let Some(current) = todo.pop() {
            for (op, parent) in self.parents(current) {
                let mut survives = true;
                for_each_entity(terms, parent, &mut |name| survives &= survivors.contains(&name));
                if survives {
                    edges.push(Axiom::new(op, &[entity, parent]));
                } else if seen.insert(parent) {
                    todo.push(parent);
                }
            }
        }
        edges
    }
}

/// The names that an axiom is about, for telling a project's own axioms from those of others.
pub(super) fn for_each_subject(terms: &Terms, axiom: &Axiom, visit: &mut impl FnMut(Term)) {
    use Op::*;
    let operands = axiom.operands();
    let subjects = match axiom.op {
        AnnotationAssertion | ClassAssertion | ObjectPropertyAssertion | DataPropertyAssertion => &operands[1..2],
        EquivalentClasses | DisjointClasses | EquivalentObjectProperties | DisjointObjectProperties => operands,
        EquivalentDataProperties | DisjointDataProperties => operands,
        Declaration | SubClassOf | SubObjectPropertyOf | SubDataPropertyOf | SubAnnotationPropertyOf => &operands[..1],
        DataPropertyDomain | DataPropertyRange => &operands[..1],
        op if (InverseObjectProperties..=TransitiveObjectProperty).contains(&op) => &operands[..1],
        _ => &[],
    };
    for &subject in subjects {
        match terms.kind(subject) {
            Some(Kind::Iri) => visit(subject),
            None if axiom.op == EquivalentClasses => {}
            _ => for_each_entity(terms, subject, visit),
        }
    }
}
