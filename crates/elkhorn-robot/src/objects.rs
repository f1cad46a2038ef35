//! What `remove` and `filter` select from: the entities of the axioms, and their outermost anonymous expressions.

use elkhorn_model::{Axiom, Kind, Op, Sort, Term, Terms, View, reach};
use elkhorn_owl::write::in_owl_api_order;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

pub(crate) type Objects = HashSet<Term>;

/// The datatype of a literal counts as an entity.
pub(crate) fn for_each_entity(terms: &Terms, term: Term, visit: &mut impl FnMut(Term)) {
    terms.for_each_name(term, &mut |name, kind| match kind {
        Kind::Language => visit(Term::PLAIN_LITERAL),
        Kind::Iri | Kind::Anonymous | Kind::Number => {}
        _ => visit(name),
    });
}

/// The entities of an expression as the OWL API lists them. A cardinality without a filler has the top one, and the
/// value of a restriction has no datatype.
pub(crate) fn for_each_in_signature(terms: &Terms, term: Term, visit: &mut impl FnMut(Term)) {
    use Op::*;
    let View::Compound(op, mut operands) = terms.view(term) else { return for_each_entity(terms, term, visit) };
    match (op, operands.len()) {
        (DataHasValue, _) => operands = &operands[..1],
        (ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality, 2) => visit(Term::THING),
        (DataMinCardinality | DataMaxCardinality | DataExactCardinality, 2) => visit(Term::RDFS_LITERAL),
        _ => {}
    }
    for &operand in operands {
        for_each_in_signature(terms, operand, visit);
    }
}

pub(crate) fn is_anonymous(terms: &Terms, term: Term) -> bool {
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
pub(crate) fn for_each_object(terms: &Terms, axiom: &Axiom, visit: &mut impl FnMut(Term)) {
    use Op::*;
    for &operand in axiom.operands() {
        for_each_in_signature(terms, operand, visit);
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
pub(crate) fn all_objects(terms: &Terms, axioms: &[Axiom]) -> Objects {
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
pub(crate) struct Edges {
    parents: HashMap<Term, Vec<(Op, Term)>>,
    /// The numbers of the axioms that state each class to be equivalent to others.
    equivalences: HashMap<Term, Vec<usize>>,
}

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
        let mut equivalences = HashMap::<Term, Vec<usize>>::default();
        for (number, axiom) in axioms.iter().enumerate().filter(|(_, axiom)| axiom.op == EquivalentClasses) {
            for &class in axiom.operands().iter().filter(|&&class| terms.kind(class).is_some()) {
                equivalences.entry(class).or_default().push(number);
            }
        }
        Edges { parents: edges, equivalences }
    }

    pub fn parents(&self, entity: Term) -> impl Iterator<Item = (Op, Term)> {
        self.parents.get(&entity).into_iter().flatten().copied()
    }

    fn are_stated_equivalent(&self, a: Term, b: Term) -> bool {
        let numbers = |class| self.equivalences.get(&class).map_or(&[][..], Vec::as_slice);
        a == b || numbers(a).iter().any(|number| numbers(b).contains(number))
    }

    /// The edges from a survivor to the nearest parents whose entities all survive, but for the classes that it is stated
    /// to be equivalent to.
    pub fn bridge(&self, terms: &Terms, survivors: &Objects, entity: Term) -> Vec<Axiom> {
        let survives = |parent| {
            let mut survives = true;
            for_each_in_signature(terms, parent, &mut |name| survives &= survivors.contains(&name));
            survives
        };
        let lost_parents =
            |current| self.parents(current).map(|(_, parent)| parent).filter(|&parent| !survives(parent));
        let is_bridge = |&(op, parent): &(Op, Term)| {
            survives(parent) && (op != Op::SubClassOf || !self.are_stated_equivalent(entity, parent))
        };
        let edges = reach([entity], lost_parents).into_iter().flat_map(|current| self.parents(current));
        edges.filter(is_bridge).map(|(op, parent)| Axiom::new(op, &[entity, parent])).collect()
    }
}

/// The names that an axiom is about, for telling a project's own axioms from those of others.
pub(crate) fn for_each_subject(terms: &Terms, axiom: &Axiom, visit: &mut impl FnMut(Term)) {
    use Op::*;
    let operands = axiom.operands();
    let inverses =
        if axiom.op == InverseObjectProperties { in_owl_api_order(terms, operands) } else { Default::default() };
    // ROBOT knows no subject of keys and some others, and so takes a project's own out of its base file.
    let subjects = match axiom.op {
        AnnotationAssertion | ClassAssertion | ObjectPropertyAssertion | DataPropertyAssertion => &operands[1..2],
        NegativeObjectPropertyAssertion | NegativeDataPropertyAssertion => &operands[1..2],
        EquivalentClasses | DisjointClasses | EquivalentObjectProperties | DisjointObjectProperties => operands,
        EquivalentDataProperties | DisjointDataProperties | SameIndividual | DifferentIndividuals => operands,
        InverseObjectProperties => &inverses[..1],
        DLSafeRule => &[],
        _ => &operands[..1],
    };
    for &subject in subjects {
        match terms.kind(subject) {
            Some(Kind::Iri) => visit(subject),
            None if axiom.op == EquivalentClasses => {}
            _ => for_each_entity(terms, subject, visit),
        }
    }
}
