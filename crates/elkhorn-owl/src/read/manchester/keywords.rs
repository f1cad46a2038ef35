//! The keywords of Manchester syntax. As in the OWL API, their case does not matter.

use elkhorn_model::Op;

pub(crate) const CHARACTERISTICS: [(Op, &str); 7] = [
    (Op::FunctionalObjectProperty, "Functional"),
    (Op::InverseFunctionalObjectProperty, "InverseFunctional"),
    (Op::ReflexiveObjectProperty, "Reflexive"),
    (Op::IrreflexiveObjectProperty, "Irreflexive"),
    (Op::SymmetricObjectProperty, "Symmetric"),
    (Op::AsymmetricObjectProperty, "Asymmetric"),
    (Op::TransitiveObjectProperty, "Transitive"),
];

/// The facets that have a sign.
pub(crate) const FACETS: [(&str, &str); 4] =
    [("minInclusive", ">="), ("minExclusive", ">"), ("maxInclusive", "<="), ("maxExclusive", "<")];

/// Each with its constructors for an object and for a data property.
const RESTRICTIONS: [(&str, [Op; 2]); 7] = [
    ("some", [Op::ObjectSomeValuesFrom, Op::DataSomeValuesFrom]),
    ("only", [Op::ObjectAllValuesFrom, Op::DataAllValuesFrom]),
    ("value", [Op::ObjectHasValue, Op::DataHasValue]),
    ("Self", [Op::ObjectHasSelf; 2]),
    ("min", [Op::ObjectMinCardinality, Op::DataMinCardinality]),
    ("max", [Op::ObjectMaxCardinality, Op::DataMaxCardinality]),
    ("exactly", [Op::ObjectExactCardinality, Op::DataExactCardinality]),
];

#[inline]
pub(super) fn restriction(token: &str) -> Option<[Op; 2]> {
    RESTRICTIONS.iter().find(|(word, _)| word.eq_ignore_ascii_case(token)).map(|&(_, ops)| ops)
}

macro_rules! keywords {
    (frames: $($frame:ident)*; sections: $($section:ident)*) => {
        /// A word that ends with a colon.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Keyword { $($frame,)* $($section,)* }

        const KEYWORDS: &[(Keyword, &str)] =
            &[$((Keyword::$frame, stringify!($frame)),)* $((Keyword::$section, stringify!($section)),)*];

        impl Keyword {
            /// Whether it starts something at the top level of a document.
            pub(super) fn starts_frame(self) -> bool {
                matches!(self, $(Keyword::$frame)|*)
            }
        }
    };
}

keywords! {
    frames: Class ObjectProperty DataProperty AnnotationProperty Individual Datatype Prefix Ontology Import Rule
        EquivalentClasses DisjointClasses EquivalentProperties DisjointProperties SameIndividual DifferentIndividuals;
    sections: Annotations SubClassOf EquivalentTo DisjointWith DisjointUnionOf HasKey SuperClassOf Individuals
        SubPropertyOf SuperPropertyOf SubPropertyChain InverseOf Domain Range Characteristics Types Type Facts SameAs
        DifferentFrom
}

impl Keyword {
    #[inline]
    pub(crate) fn of(token: &str) -> Option<Keyword> {
        let word = token.strip_suffix(':')?;
        KEYWORDS.iter().find(|(_, name)| name.eq_ignore_ascii_case(word)).map(|&(keyword, _)| keyword)
    }

    /// Those between the two sides of a typed axiom need no colon, but then their case counts: "type" is a name.
    pub(crate) fn of_typed(token: &str) -> Option<Keyword> {
        use Keyword::*;
        let is_infix = |keyword| {
            matches!(keyword, SubClassOf | EquivalentTo | DisjointWith | SubPropertyOf | InverseOf | Domain | Range)
                || matches!(keyword, Characteristics | Types | Type | Facts | SameAs | DifferentFrom)
        };
        let bare = || KEYWORDS.iter().find(|(_, name)| *name == token).map(|&(keyword, _)| keyword);
        Keyword::of(token).or_else(bare).filter(|&keyword| is_infix(keyword))
    }
}
