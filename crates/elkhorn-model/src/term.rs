//! The id of a name, a literal or an expression, and what it stands for.

use crate::{Kind, Op, ns};

/// The id of a term. Ids depend on how threads met, so nothing that we write may be ordered by them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub u32);

impl Term {
    pub const THING: Term = Term(0);
    pub const NOTHING: Term = Term(1);
    pub const TOP_OBJECT_PROPERTY: Term = Term(2);
    pub const BOTTOM_OBJECT_PROPERTY: Term = Term(3);
    pub const TOP_DATA_PROPERTY: Term = Term(4);
    pub const BOTTOM_DATA_PROPERTY: Term = Term(5);
    pub const RDFS_LITERAL: Term = Term(6);
    pub const XSD_STRING: Term = Term(7);
    pub const LABEL: Term = Term(8);
    pub const PLAIN_LITERAL: Term = Term(9);
    pub const DEPRECATED: Term = Term(10);
    pub const REPLACED_BY: Term = Term(11);
    /// The first id that a new store gives out.
    pub const FIRST_FREE: Term = Term(BUILT_IN.len() as u32);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether this is the top or the bottom class or property.
    #[inline]
    pub fn is_built_in(self) -> bool {
        self <= Term::BOTTOM_DATA_PROPERTY
    }
}

/// In the order of the constants of [`Term`].
pub(crate) const BUILT_IN: [(Kind, &str, &str); 12] = [
    (Kind::Class, ns::OWL, "Thing"),
    (Kind::Class, ns::OWL, "Nothing"),
    (Kind::ObjectProperty, ns::OWL, "topObjectProperty"),
    (Kind::ObjectProperty, ns::OWL, "bottomObjectProperty"),
    (Kind::DataProperty, ns::OWL, "topDataProperty"),
    (Kind::DataProperty, ns::OWL, "bottomDataProperty"),
    (Kind::Datatype, ns::RDFS, "Literal"),
    (Kind::Datatype, ns::XSD, "string"),
    (Kind::AnnotationProperty, ns::RDFS, "label"),
    (Kind::Datatype, ns::RDF, "PlainLiteral"),
    (Kind::AnnotationProperty, ns::OWL, "deprecated"),
    (Kind::AnnotationProperty, ns::OBO, "IAO_0100001"),
];

/// A term, taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View<'t> {
    Name(Kind, &'t str),
    /// The text, and its datatype or language.
    Literal(&'t str, Term),
    Compound(Op, &'t [Term]),
}
