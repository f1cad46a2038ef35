//! The order in which the OWL API writes terms and axioms. Projects keep its files in git, so we write the same.

use std::cmp::Ordering;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::xml_names::split_iri;

pub type Operands = SmallVec<[Term; 4]>;

const FACETS: [&str; 11] = [
    "length",
    "minLength",
    "maxLength",
    "pattern",
    "minInclusive",
    "minExclusive",
    "maxInclusive",
    "maxExclusive",
    "totalDigits",
    "fractionDigits",
    "langRange",
];

pub struct Order<'t> {
    terms: &'t Terms,
    /// By term, if they were worked out. Names with one IRI have one rank.
    ranks: Vec<u32>,
}

/// The place of an axiom's type among the types.
pub fn axiom_place(terms: &Terms, axiom: &Axiom) -> u8 {
    use Op::*;
    match axiom.op {
        Declaration => 0,
        EquivalentClasses => 1,
        SubClassOf => 2,
        DisjointClasses => 3,
        DisjointUnion => 4,
        ClassAssertion => 5,
        SameIndividual => 6,
        DifferentIndividuals => 7,
        ObjectPropertyAssertion => 8,
        NegativeObjectPropertyAssertion => 9,
        DataPropertyAssertion => 10,
        NegativeDataPropertyAssertion => 11,
        EquivalentObjectProperties => 12,
        SubObjectPropertyOf if terms.operands_of(axiom.operands()[0], ObjectPropertyChain).is_some() => 25,
        SubObjectPropertyOf => 13,
        InverseObjectProperties => 14,
        FunctionalObjectProperty => 15,
        InverseFunctionalObjectProperty => 16,
        SymmetricObjectProperty => 17,
        AsymmetricObjectProperty => 18,
        TransitiveObjectProperty => 19,
        ReflexiveObjectProperty => 20,
        IrreflexiveObjectProperty => 21,
        ObjectPropertyDomain => 22,
        ObjectPropertyRange => 23,
        DisjointObjectProperties => 24,
        EquivalentDataProperties => 26,
        SubDataPropertyOf => 27,
        FunctionalDataProperty => 28,
        DataPropertyDomain => 29,
        DataPropertyRange => 30,
        DisjointDataProperties => 31,
        HasKey => 32,
        DLSafeRule => 33,
        AnnotationAssertion => 34,
        SubAnnotationPropertyOf => 35,
        AnnotationPropertyRange => 36,
        AnnotationPropertyDomain => 37,
        _ => 38,
    }
}

/// The place of a term's type among the types. The second number tells apart those that are in the order of [`Op`].
fn term_place(view: View) -> (u8, u8) {
    use Op::*;
    match view {
        View::Name(Kind::Iri | Kind::Language | Kind::Number, _) => (0, 0),
        View::Name(Kind::Class, _) => (1, 0),
        View::Name(Kind::ObjectProperty, _) => (2, 0),
        View::Compound(ObjectInverseOf, _) => (3, 0),
        View::Name(Kind::DataProperty, _) => (4, 0),
        // In a rule, a variable comes before an individual.
        View::Compound(Variable, _) => (5, 0),
        View::Name(Kind::NamedIndividual, _) => (6, 0),
        View::Name(Kind::AnnotationProperty, _) => (7, 0),
        View::Name(Kind::Anonymous, _) => (8, 0),
        View::Compound(DataUnionOf, _) => (9, 0),
        // An exact cardinality lies between the least and the most.
        View::Compound(ObjectExactCardinality, _) => (10, 2 * ObjectMinCardinality as u8 + 1),
        View::Compound(ObjectHasSelf, _) => (10, 2 * ObjectExactCardinality as u8),
        View::Compound(DataExactCardinality, _) => (10, 2 * DataMinCardinality as u8 + 1),
        View::Name(Kind::Datatype, _) => (11, 0),
        View::Compound(DataComplementOf, _) => (12, 0),
        View::Compound(DataOneOf, _) => (13, 0),
        View::Compound(op @ (DataIntersectionOf | DatatypeRestriction), _) => (14, op as u8),
        View::Literal(..) => (15, 0),
        View::Compound(op, _) => (10, 2 * op as u8),
    }
}

impl<'t> Order<'t> {
    /// For a few comparisons.
    pub fn new(terms: &'t Terms) -> Order<'t> {
        Order { terms, ranks: Vec::new() }
    }

    /// For many, of terms that have only these names. It sorts them by IRI, and then by kind.
    pub fn ranking(terms: &'t Terms, names: &mut Vec<Term>) -> Order<'t> {
        let keyed = |&name: &Term| (split_iri(terms.text(name)), terms.kind(name), name);
        let mut sorted: Vec<_> = names.par_iter().map(keyed).collect();
        sorted.par_sort_unstable();
        let mut ranks = vec![0; terms.bound()];
        for (same_iri, rank) in sorted.chunk_by(|a, b| a.0 == b.0).zip(1..) {
            same_iri.iter().for_each(|(_, _, name)| ranks[name.index()] = rank);
        }
        *names = sorted.into_iter().map(|(_, _, name)| name).collect();
        Order { terms, ranks }
    }

    /// From 1 on, for a name that was given to [`Order::ranking`].
    pub fn rank(&self, name: Term) -> u32 {
        self.ranks.get(name.index()).copied().unwrap_or_default()
    }

    fn iris(&self, a: Term, b: Term) -> Ordering {
        match (self.rank(a), self.rank(b)) {
            (0, _) | (_, 0) => split_iri(self.terms.text(a)).cmp(&split_iri(self.terms.text(b))),
            (a, b) => a.cmp(&b),
        }
    }

    pub fn terms(&self, a: Term, b: Term) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        // To the OWL API a string without a datatype is a plain literal, and that is how it writes each.
        let is_plain = |tag| tag == Term::XSD_STRING || self.terms.kind(tag) == Some(Kind::Language);
        let datatype = |tag| if is_plain(tag) { Term::PLAIN_LITERAL } else { tag };
        let (a_view, b_view) = (self.terms.view(a), self.terms.view(b));
        term_place(a_view).cmp(&term_place(b_view)).then_with(|| match (a_view, b_view) {
            (View::Name(Kind::Number, a), View::Name(_, b)) => (a.len(), a).cmp(&(b.len(), b)),
            (View::Name(..), View::Name(..)) => self.iris(a, b),
            (View::Literal(a_text, a_tag), View::Literal(b_text, b_tag)) => {
                let language = |tag| if tag == Term::XSD_STRING { "" } else { self.terms.text(tag) };
                let by_text = || (a_text, language(a_tag)).cmp(&(b_text, language(b_tag)));
                self.terms(datatype(a_tag), datatype(b_tag)).then_with(by_text)
            }
            (View::Compound(Op::FacetRestriction, a), View::Compound(_, b)) => {
                let place = |facet: Term| FACETS.iter().position(|&known| known == split_iri(self.terms.text(facet)).1);
                place(a[0]).cmp(&place(b[0])).then_with(|| self.lists(a, b))
            }
            (View::Compound(op, a), View::Compound(_, b)) => self.operands(op, a, b),
            _ => unreachable!("terms of one place are of one shape"),
        })
    }

    /// Where the OWL API sees no difference, the order of the operands as they are stored decides.
    fn operands(&self, op: Op, a: &[Term], b: &[Term]) -> Ordering {
        let (a_key, b_key) = (self.significant_first(op, a), self.significant_first(op, b));
        let is_list = matches!(op, Op::Body | Op::Head);
        self.lists(&a_key, &b_key).then_with(|| if is_list { self.lists(a, b) } else { Ordering::Equal })
    }

    fn lists(&self, a: &[Term], b: &[Term]) -> Ordering {
        let first_difference = a.iter().zip(b).find(|(a, b)| a != b);
        first_difference.map_or(a.len().cmp(&b.len()), |(&a, &b)| self.terms(a, b))
    }

    fn significant_first(&self, op: Op, operands: &[Term]) -> Operands {
        use Op::*;
        let mut operands = self.in_order(op, operands);
        match op {
            Body | Head => operands.sort_unstable_by(|&a, &b| self.terms(a, b)),
            // The subject counts most, and a property more than a number.
            AnnotationAssertion | ClassAssertion => operands.swap(0, 1),
            _ if (ObjectPropertyAssertion..=NegativeDataPropertyAssertion).contains(&op) => operands.swap(0, 1),
            ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality => {
                operands.swap(0, 1);
                operands.resize(3, Term::THING);
            }
            DataMinCardinality | DataMaxCardinality | DataExactCardinality => {
                operands.swap(0, 1);
                operands.resize(3, Term::RDFS_LITERAL);
            }
            _ => {}
        }
        operands
    }

    /// The operands, with those sorted whose order has no meaning.
    pub fn in_order(&self, op: Op, operands: &[Term]) -> Operands {
        let mut operands = Operands::from_slice(operands);
        op.unordered(&mut operands).sort_unstable_by(|&a, &b| self.terms(a, b));
        operands
    }

    pub fn axioms(&self, a: &Axiom, b: &Axiom) -> Ordering {
        let terms = self.terms;
        let by_operands = || match (a.op, a.operands(), b.operands()) {
            // The commonest case needs no copies.
            (Op::AnnotationAssertion, a, b) if a[..2] == b[..2] => self.terms(a[2], b[2]),
            (op, a, b) => self.operands(op, a, b),
        };
        axiom_place(terms, a)
            .cmp(&axiom_place(terms, b))
            .then_with(by_operands)
            .then_with(|| self.operands(Op::Annotations, a.annotations(terms), b.annotations(terms)))
    }

    /// Each axiom once, by its key and then in this order.
    pub fn sort_by_key<'a, K: Ord + Send + Sync>(
        &self,
        axioms: impl ParallelIterator<Item = &'a Axiom>,
        key: impl Fn(&Axiom) -> K + Sync,
    ) -> Vec<(K, &'a Axiom)> {
        let mut sorted: Vec<_> = axioms.map(|axiom| ((key(axiom), self.outline(axiom)), axiom)).collect();
        // The keys alone need no look at the axioms, which are all over the memory.
        sorted.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        sorted
            .par_chunk_by_mut(|a, b| a.0 == b.0)
            .for_each(|run| run.par_sort_unstable_by(|a, b| self.axioms(a.1, b.1)));
        sorted.dedup();
        sorted.into_iter().map(|((key, _), axiom)| (key, axiom)).collect()
    }

    /// Agrees with the order, and tells most annotation assertions apart.
    fn outline(&self, axiom: &Axiom) -> (u8, bool, u32, u32) {
        let place = axiom_place(self.terms, axiom);
        match (axiom.op, axiom.operands()) {
            (Op::AnnotationAssertion, &[property, subject, _]) => {
                (place, self.terms.kind(subject) == Some(Kind::Anonymous), self.rank(subject), self.rank(property))
            }
            _ => (place, false, 0, 0),
        }
    }
}
