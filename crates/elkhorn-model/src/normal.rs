//! The normal form: flat axioms over concept names, where each class expression is its own name.

use rayon::prelude::*;

use crate::{DataRange, Term};

/// The position of an input axiom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin(u32);

impl Origin {
    pub fn at(index: usize) -> Origin {
        Origin(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The position `count` axioms on.
    pub fn after(self, count: usize) -> Origin {
        Origin::at(self.index() + count)
    }
}

/// The logic to reason in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(strum::EnumString, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Logic {
    /// OWL 2 EL, in polynomial time.
    El,
    /// Adds inverse and functional properties, and universals and at-most-one on right sides. It never infers less,
    /// and can take exponential time.
    Horn,
    /// All of OWL 2 DL, by a search wherever those rules may miss something. Each result is proven, or says what is open.
    #[default]
    Dl,
}

impl Logic {
    /// Its name on the command line and in the report.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// An object property or its inverse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Role(pub u32);

impl Role {
    pub const TOP: Role = Role(0);
    pub const BOTTOM: Role = Role(2);

    /// The role of the property at this position of [`NormalForm::object_properties`].
    pub fn of_property(position: usize) -> Role {
        Role(2 * position as u32)
    }

    pub fn property(self) -> usize {
        self.index() / 2
    }

    #[inline]
    pub fn inverse(self) -> Role {
        Role(self.0 ^ 1)
    }

    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The sides of inclusions on which an expression occurs. Positive is the right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Polarity(pub u8);

impl Polarity {
    pub const NONE: Polarity = Polarity(0);
    pub const POSITIVE: Polarity = Polarity(1);
    pub const NEGATIVE: Polarity = Polarity(2);
    pub const BOTH: Polarity = Polarity(3);

    pub fn positive(self) -> bool {
        self.0 & 1 != 0
    }

    pub fn negative(self) -> bool {
        self.0 & 2 != 0
    }

    /// Keeps the positive side only.
    pub fn if_positive(self) -> Polarity {
        Polarity(self.0 & 1)
    }
}

/// An axiom in normal form. Those with a polarity define the first concept: they give `⊑` for the positive side and
/// `⊒` for the negative.
#[derive(Clone, Debug, PartialEq)]
pub enum Normal<'t> {
    /// `C ⊑ D`
    Inclusion(Term, Term),
    /// `A ≡ D`, for a class and a conjunction or existential.
    Definition(Term, Term),
    Disjoint(Box<[Term]>),
    /// `C₁ ⊓ … ⊓ Cₙ`
    Conjunction(Term, Polarity, &'t [Term]),
    /// `C ⊑ D₁ ⊔ … ⊔ Dₙ`
    Union(Term, &'t [Term]),
    /// `∃r.D`
    Existential(Term, Polarity, Role, Term),
    /// `∃r.Self`
    HasSelf(Term, Polarity, Role),
    /// `C ⊑ ∀r.D`
    Universal(Term, Role, Term),
    /// `C ⊑ ≤1 r.D`
    AtMostOne(Term, Role, Term),
    /// `r(a, b)`
    Assertion(Role, Term, Term),
    SubRole(Role, Role),
    /// `r₁ ∘ … ∘ rₙ ⊑ s`, with n ≥ 2.
    Chain(Box<[Role]>, Role),
    Range(Role, Term),
    Functional(Role),
    /// `∃p.d`
    DataExistential(Term, Polarity, Term, Box<DataRange>),
    SubDataProperty(Term, Term),
    DataPropertyRange(Term, Box<DataRange>),
    FunctionalData(Term),
    /// Named instances of the concept that share a value of each role and data property are equal.
    Key(Term, Box<(Vec<Role>, Vec<Term>)>),
}

/// A use of a feature that is complete only if the rest of the ontology meets a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// A nominal or the top property in a class expression: there must be no inverse or functional properties.
    Nominal,
    /// Self on a right side: the role must be under no functional one.
    Loop(Role),
    /// Self on a left side, or at-most-one: no chain may imply the role.
    Simple(Role),
}

/// Why an axiom was not used in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shortfall {
    /// The named construct is outside the logic.
    Unsupported(&'static str),
    /// The named construct has rules only on right sides.
    OnLeftSide(&'static str),
    /// The named construct is outside EL, and the Horn logic takes it.
    NeedsHorn(&'static str),
    /// The named construct has sound rules that may miss a case.
    Approximated(&'static str),
    /// A chain implies the property, and its last property lacks this range.
    RangeAfterChain,
    IrregularChain,
    NotSimple,
    NominalWithInverses,
    SelfWithFunctional,
}

/// An ontology as the engine takes it.
#[derive(Debug, Default)]
pub struct NormalForm<'t> {
    pub logic: Logic,
    /// Every concept id is below this.
    pub concept_bound: usize,
    /// The axioms, in batches that can be indexed in parallel. The definition of an expression that several input
    /// axioms share has one of them as its origin.
    pub batches: Vec<Vec<(Normal<'t>, Origin)>>,
    /// With `owl:Thing` and `owl:Nothing`.
    pub classes: Vec<Term>,
    pub named_individuals: Vec<Term>,
    pub anonymous_individuals: Vec<Term>,
    /// The top and bottom properties come first.
    pub object_properties: Vec<Term>,
    pub data_properties: Vec<Term>,
    pub conditions: Vec<(Origin, Condition)>,
    pub shortfalls: Vec<(Origin, Shortfall)>,
}

impl<'t> NormalForm<'t> {
    pub fn axioms(&self) -> impl Iterator<Item = &(Normal<'t>, Origin)> {
        self.batches.iter().flatten()
    }

    /// Drops the axioms, and with them the borrow of the term store.
    pub fn into_signature(self) -> NormalForm<'static> {
        self.batches.into_par_iter().for_each(drop);
        NormalForm {
            logic: self.logic,
            concept_bound: self.concept_bound,
            classes: self.classes,
            named_individuals: self.named_individuals,
            anonymous_individuals: self.anonymous_individuals,
            object_properties: self.object_properties,
            data_properties: self.data_properties,
            ..NormalForm::default()
        }
    }
}
