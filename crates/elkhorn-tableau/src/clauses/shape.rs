//! Class expressions in negation normal form, one level at a time.

use elkhorn_model::{Role, Term};

use super::Atom;

/// An expression, or its complement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signed {
    pub term: Term,
    pub is_plain: bool,
}

impl Signed {
    pub fn plain(term: Term) -> Signed {
        Signed { term, is_plain: true }
    }

    pub fn complement(term: Term) -> Signed {
        Signed { term, is_plain: false }
    }

    pub fn negated(self) -> Signed {
        Signed { is_plain: !self.is_plain, ..self }
    }
}

/// `∃r.C` is `≥1 r.C`, and `∀r.C` is `≤0 r.¬C`. ⊤ is the empty conjunction, and ⊥ the empty disjunction.
pub enum Shape {
    Is(Atom),
    IsNot(Atom),
    And(Vec<Signed>),
    Or(Vec<Signed>),
    AtLeast(u64, Role, Signed),
    AtMost(u64, Role, Signed),
    /// With a data property and a data range.
    AtLeastValues(u64, Term, Signed),
    AtMostValues(u64, Term, Signed),
}

impl Shape {
    pub fn negated(self) -> Shape {
        let all_negated = |members: Vec<Signed>| members.into_iter().map(Signed::negated).collect();
        match self {
            Shape::Is(atom) => Shape::IsNot(atom),
            Shape::IsNot(atom) => Shape::Is(atom),
            Shape::And(members) => Shape::Or(all_negated(members)),
            Shape::Or(members) => Shape::And(all_negated(members)),
            Shape::AtLeast(least, role, filler) => Shape::AtMost(least - 1, role, filler),
            Shape::AtMost(most, role, filler) => Shape::AtLeast(most.saturating_add(1), role, filler),
            Shape::AtLeastValues(least, property, range) => Shape::AtMostValues(least - 1, property, range),
            Shape::AtMostValues(most, property, range) => Shape::AtLeastValues(most.saturating_add(1), property, range),
        }
    }
}
