//! The three answers to a question of yes or no.

use elkhorn_model::{Axiom, Term};

/// Whether something holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// It is proven to hold. Everything follows from an inconsistent ontology.
    Yes,
    /// It is proven not to.
    No,
    /// Neither was proven. The result's report says why.
    Unknown,
}

impl Answer {
    /// The answer for two statements together.
    pub(crate) fn and(self, other: Answer) -> Answer {
        match (self, other) {
            (Answer::No, _) | (_, Answer::No) => Answer::No,
            (Answer::Unknown, _) | (_, Answer::Unknown) => Answer::Unknown,
            (Answer::Yes, Answer::Yes) => Answer::Yes,
        }
    }

    /// As a truth value, if it is known.
    pub fn known(self) -> Option<bool> {
        (self != Answer::Unknown).then_some(self == Answer::Yes)
    }
}

/// What follows from an inconsistent ontology alone.
pub fn inconsistency() -> Axiom {
    Axiom::sub_class(Term::THING, Term::NOTHING)
}
