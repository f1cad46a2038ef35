//! The class expressions that a canonical model decides.

use elkhorn_model::{DataRange, Op, Role, Term, Terms, Value, ValueSpace, View};

use crate::concept::Concept;
use crate::index::Index;

/// A class expression of EL, in the ids of one index.
pub struct Pattern(pub(super) Shape);

pub(super) enum Shape {
    /// A class, or an individual as a whole expression or as the filler of an existential.
    Name(Concept),
    /// A class that the ontology does not have.
    Unknown(Term),
    /// Names come first, since they are quickest to test.
    And(Vec<Shape>),
    Some(Role, Box<Shape>),
    Value(Term, Box<DataRange>),
}

struct Reader<'a> {
    index: &'a Index,
    terms: &'a Terms,
    value_of: fn(&Terms, Term) -> Option<Value>,
}

impl Pattern {
    /// `None` if the expression could change what is known of other elements, or has no place in the model.
    pub fn new(
        index: &Index,
        terms: &Terms,
        class: Term,
        value_of: fn(&Terms, Term) -> Option<Value>,
    ) -> Option<Pattern> {
        if !index.is_local() {
            return None;
        }
        match index.individual(class) {
            Some(individual) => Some(Pattern(Shape::Name(individual))),
            None => Reader { index, terms, value_of }.class(class).map(Pattern),
        }
    }
}

impl Reader<'_> {
    fn class(&self, class: Term) -> Option<Shape> {
        let index = self.index;
        match self.terms.view(class) {
            View::Name(elkhorn_model::Kind::Class, _) => {
                Some(index.class(class).map_or(Shape::Unknown(class), Shape::Name))
            }
            View::Compound(Op::ObjectIntersectionOf, conjuncts) => {
                let mut shapes: Vec<Shape> =
                    conjuncts.iter().map(|&conjunct| self.class(conjunct)).collect::<Option<_>>()?;
                shapes.sort_by_key(|shape| !matches!(shape, Shape::Name(_)));
                Some(Shape::And(shapes))
            }
            View::Compound(Op::ObjectSomeValuesFrom | Op::ObjectHasValue, &[property, filler]) => {
                let role = index.role(property).filter(|&role| index.paths(role).is_some())?;
                let filler = match index.individual(filler) {
                    // A range would tell more about the individual.
                    Some(individual) => index.roles.ranges(role).is_empty().then_some(Shape::Name(individual))?,
                    None => self.class(filler)?,
                };
                Some(Shape::Some(role, Box::new(filler)))
            }
            View::Compound(Op::DataHasValue, &[property, literal]) => {
                self.value(property, ValueSpace::One((self.value_of)(self.terms, literal)?))
            }
            View::Compound(Op::DataSomeValuesFrom, &[property, Term::RDFS_LITERAL]) => {
                self.value(property, ValueSpace::All)
            }
            View::Name(..) | View::Compound(..) | View::Literal(..) => None,
        }
    }

    fn value(&self, property: Term, space: ValueSpace) -> Option<Shape> {
        let is_plain = !property.is_built_in() && self.index.data.keeps_values_apart(property);
        is_plain.then(|| Shape::Value(property, Box::new(space.into())))
    }
}
