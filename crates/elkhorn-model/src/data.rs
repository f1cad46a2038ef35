//! Sets of data values, closed under intersection.

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::One;

use crate::Term;

/// The value spaces of OWL 2, which are pairwise disjoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Real,
    Float,
    Double,
    Text,
    Boolean,
    DateTime,
    AnyUri,
    HexBinary,
    Base64Binary,
    Xml,
    /// In no datatype that we know. The data domain may have such values.
    Other,
}

/// The datatypes of one family form a chain under inclusion. A greater level is a smaller datatype.
type Level = u8;

/// One data value. Equal values have equal fields.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    pub family: Family,
    /// The smallest datatype of the family that holds the value.
    pub level: Level,
    /// Where the value lies on the number line, if it does.
    pub number: Option<BigRational>,
    /// A canonical spelling of whatever the number leaves open.
    pub spelling: Box<str>,
}

impl Value {
    pub const RATIONAL: Level = 1;
    pub const DECIMAL: Level = 2;
    pub const INTEGER: Level = 3;

    pub fn real(number: BigRational) -> Value {
        let mut rest = number.denom().clone();
        for factor in [2u8, 5] {
            while (&rest % factor).bits() == 0 {
                rest /= factor;
            }
        }
        let level = match (number.is_integer(), rest.is_one()) {
            (true, _) => Value::INTEGER,
            (false, true) => Value::DECIMAL,
            (false, false) => Value::RATIONAL,
        };
        Value { family: Family::Real, level, number: Some(number), spelling: "".into() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    pub number: BigRational,
    pub inclusive: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Interval {
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
}

/// Whether bound `a` excludes all that `b` does. `inwards` is how a tighter number compares to a looser one.
fn as_tight(a: &Option<Bound>, b: &Option<Bound>, inwards: Ordering) -> bool {
    match (a, b) {
        (_, None) => true,
        (None, Some(_)) => false,
        (Some(a), Some(b)) => {
            a.number.cmp(&b.number) == inwards || (a.number == b.number && a.inclusive <= b.inclusive)
        }
    }
}

impl Interval {
    fn is_within(&self, other: &Interval) -> bool {
        as_tight(&self.lower, &other.lower, Ordering::Greater) && as_tight(&self.upper, &other.upper, Ordering::Less)
    }

    fn intersection(&self, other: &Interval) -> Interval {
        let tighter = |a: &Option<Bound>, b, inwards| if as_tight(a, b, inwards) { a.clone() } else { b.clone() };
        Interval {
            lower: tighter(&self.lower, &other.lower, Ordering::Greater),
            upper: tighter(&self.upper, &other.upper, Ordering::Less),
        }
    }

    /// The same integers, between inclusive integer bounds.
    fn rounded(self) -> Interval {
        let one = BigRational::one;
        let inclusive = |number| Bound { number, inclusive: true };
        Interval {
            lower: self.lower.map(|b| inclusive(if b.inclusive { b.number.ceil() } else { b.number.floor() + one() })),
            upper: self.upper.map(|b| inclusive(if b.inclusive { b.number.floor() } else { b.number.ceil() - one() })),
        }
    }
}

/// A set of values that we can compute with.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum ValueSpace {
    #[default]
    All,
    Datatype(Family, Level, Interval),
    One(Value),
    Empty,
}

impl ValueSpace {
    /// The values of a datatype within an interval, in their simplest form.
    pub fn datatype(family: Family, level: Level, interval: Interval) -> ValueSpace {
        let integers = family == Family::Real && level == Value::INTEGER;
        let interval = if integers { interval.rounded() } else { interval };
        if let Interval { lower: Some(lower), upper: Some(upper) } = &interval {
            let point = lower.number == upper.number;
            if lower.number > upper.number || (point && !(lower.inclusive && upper.inclusive)) {
                return ValueSpace::Empty;
            }
            // Floats have two zeros, so a point is not always one value.
            if point && family == Family::Real {
                let value = Value::real(lower.number.clone());
                return if value.level >= level { ValueSpace::One(value) } else { ValueSpace::Empty };
            }
        }
        ValueSpace::Datatype(family, level, interval)
    }

    /// The lower and the upper end on the number line, where it has them.
    pub fn ends(&self) -> [Option<&BigRational>; 2] {
        match self {
            ValueSpace::Datatype(_, _, Interval { lower, upper }) => {
                [lower, upper].map(|end| end.as_ref().map(|end| &end.number))
            }
            ValueSpace::One(value) => [value.number.as_ref(); 2],
            ValueSpace::All | ValueSpace::Empty => [None; 2],
        }
    }

    /// May say no where a case split would say yes, as for an interval between two neighbouring floats.
    fn is_within(&self, other: &ValueSpace) -> bool {
        use ValueSpace::*;
        match (self, other) {
            (Empty, _) | (_, All) => true,
            (All, _) | (_, Empty) | (Datatype(..), One(_)) => false,
            (One(a), One(b)) => a == b,
            (One(value), Datatype(family, level, interval)) => {
                let at = value.number.clone().map(|number| Bound { number, inclusive: true });
                value.family == *family
                    && value.level >= *level
                    && Interval { lower: at.clone(), upper: at }.is_within(interval)
            }
            (Datatype(a_family, a_level, a), Datatype(b_family, b_level, b)) => {
                a_family == b_family && a_level >= b_level && a.is_within(b)
            }
        }
    }

    fn intersection(&self, other: &ValueSpace) -> ValueSpace {
        match (self, other) {
            _ if self.is_within(other) => self.clone(),
            _ if other.is_within(self) => other.clone(),
            (ValueSpace::Datatype(family, a_level, a), ValueSpace::Datatype(b_family, b_level, b))
                if family == b_family =>
            {
                ValueSpace::datatype(*family, *a_level.max(b_level), a.intersection(b))
            }
            _ => ValueSpace::Empty,
        }
    }
}

/// A value space, cut by sets of which we know nothing but their names. Those never clash, which keeps us sound on
/// unknown datatypes and malformed literals.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct DataRange {
    pub space: ValueSpace,
    /// Data ranges that we cannot evaluate, sorted.
    pub opaque_sets: Vec<Term>,
    /// Literals that we cannot evaluate, sorted. Each is one value.
    pub opaque_values: Vec<Term>,
}

impl From<ValueSpace> for DataRange {
    fn from(space: ValueSpace) -> DataRange {
        DataRange { space, ..DataRange::default() }
    }
}

impl DataRange {
    pub fn is_empty(&self) -> bool {
        self.space == ValueSpace::Empty
    }

    pub fn is_opaque(&self) -> bool {
        !self.opaque_sets.is_empty() || !self.opaque_values.is_empty()
    }

    pub fn value(&self) -> Option<&Value> {
        if let ValueSpace::One(value) = &self.space { Some(value) } else { None }
    }

    pub fn is_within(&self, other: &DataRange) -> bool {
        let covers = |ours: &[Term], theirs: &[Term]| theirs.iter().all(|term| ours.contains(term));
        self.is_empty()
            || (self.space.is_within(&other.space)
                && covers(&self.opaque_sets, &other.opaque_sets)
                && covers(&self.opaque_values, &other.opaque_values))
    }

    pub fn intersection(&self, other: &DataRange) -> DataRange {
        let both = |a: &[Term], b: &[Term]| {
            let mut terms = [a, b].concat();
            terms.sort_unstable();
            terms.dedup();
            terms
        };
        DataRange {
            space: self.space.intersection(&other.space),
            opaque_sets: both(&self.opaque_sets, &other.opaque_sets),
            opaque_values: both(&self.opaque_values, &other.opaque_values),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(numerator: i32, denominator: i32) -> BigRational {
        BigRational::new(numerator.into(), denominator.into())
    }

    fn open(level: Level, lower: i32, upper: i32) -> ValueSpace {
        let bound = |n| Some(Bound { number: number(n, 1), inclusive: false });
        ValueSpace::datatype(Family::Real, level, Interval { lower: bound(lower), upper: bound(upper) })
    }

    #[test]
    fn integer_intervals_shrink_to_their_members() {
        assert_eq!(open(Value::INTEGER, 1, 2), ValueSpace::Empty);
        assert_eq!(open(Value::INTEGER, 1, 3), ValueSpace::One(Value::real(number(2, 1))));
        assert_eq!(open(Value::DECIMAL, 1, 2).intersection(&open(Value::INTEGER, 0, 9)), ValueSpace::Empty);
    }

    #[test]
    fn a_third_is_no_decimal() {
        let within = |n, d| ValueSpace::One(Value::real(number(n, d))).is_within(&open(Value::DECIMAL, 0, 1));
        assert!(within(1, 20) && !within(1, 3) && !within(1, 1));
    }
}
