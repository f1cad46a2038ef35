//! The constructors of OWL 2 and of SWRL rules, with the operands that each takes.

use crate::Kind;

/// What may stand at a place in an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Axiom,
    Class,
    Role,
    /// A role or a chain of roles.
    SubRole,
    DataProperty,
    /// A role or a data property, in a key.
    Property,
    Individual,
    DataRange,
    Literal,
    Number,
    Facet,
    Entity,
    Annotation,
    AnnotationProperty,
    Iri,
    /// An IRI or an anonymous individual.
    Subject,
    /// A subject or a literal.
    Value,
    Atoms,
    Atom,
    /// An individual or a variable.
    IndividualArgument,
    /// A literal or a variable.
    DataArgument,
    Variable,
}

/// The sort that a constructor makes, and those of its operands.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub result: Sort,
    pub fixed: &'static [Sort],
    /// The sort of any further operands, with their least and greatest number.
    pub rest: Option<(Sort, usize, usize)>,
    /// Whether the order of the further operands has no meaning.
    pub unordered: bool,
}

impl Signature {
    #[inline]
    pub fn operand(&self, position: usize) -> Option<Sort> {
        match self.fixed.get(position) {
            Some(&sort) => Some(sort),
            None => self.rest.filter(|&(_, _, most)| position - self.fixed.len() < most).map(|(sort, ..)| sort),
        }
    }

    #[inline]
    pub fn least_operands(&self) -> usize {
        self.fixed.len() + self.rest.map_or(0, |(_, least, _)| least)
    }
}

macro_rules! ops {
    ($($result:ident { $($op:ident($($fixed:ident)* $(; $shape:ident $rest:ident)?))* })*) => {
        /// Named as in functional syntax.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Op { $($($op,)*)* }

        impl Op {
            pub fn name(self) -> &'static str {
                match self { $($(Op::$op => stringify!($op),)*)* }
            }

            pub fn from_name(name: &str) -> Option<Op> {
                match name { $($(stringify!($op) => Some(Op::$op),)*)* _ => None }
            }

            #[inline]
            pub fn signature(self) -> &'static Signature {
                static ALL: &[Signature] = &[$($(Signature {
                    result: Sort::$result,
                    fixed: &[$(Sort::$fixed),*],
                    rest: ops!(@rest $($shape $rest)?),
                    unordered: ops!(@unordered $($shape)?),
                },)*)*];
                &ALL[self as usize]
            }
        }
    };
    (@rest) => { None };
    (@rest optional $sort:ident) => { Some((Sort::$sort, 0, 1)) };
    (@rest set $sort:ident) => { Some((Sort::$sort, 1, usize::MAX)) };
    (@rest list $sort:ident) => { Some((Sort::$sort, 1, usize::MAX)) };
    (@rest any_set $sort:ident) => { Some((Sort::$sort, 0, usize::MAX)) };
    (@rest any_list $sort:ident) => { Some((Sort::$sort, 0, usize::MAX)) };
    (@unordered set) => { true };
    (@unordered any_set) => { true };
    (@unordered $($other:ident)?) => { false };
}

ops! {
    Axiom {
        Declaration(Entity)
        AnnotationAssertion(AnnotationProperty Subject Value)
        SubAnnotationPropertyOf(AnnotationProperty AnnotationProperty)
        AnnotationPropertyDomain(AnnotationProperty Iri)
        AnnotationPropertyRange(AnnotationProperty Iri)
        EquivalentClasses(; set Class)
        SubClassOf(Class Class)
        DisjointClasses(; set Class)
        DisjointUnion(Class; set Class)
        EquivalentObjectProperties(; set Role)
        SubObjectPropertyOf(SubRole Role)
        DisjointObjectProperties(; set Role)
        InverseObjectProperties(Role Role)
        ObjectPropertyDomain(Role Class)
        ObjectPropertyRange(Role Class)
        FunctionalObjectProperty(Role)
        InverseFunctionalObjectProperty(Role)
        ReflexiveObjectProperty(Role)
        IrreflexiveObjectProperty(Role)
        SymmetricObjectProperty(Role)
        AsymmetricObjectProperty(Role)
        TransitiveObjectProperty(Role)
        EquivalentDataProperties(; set DataProperty)
        SubDataPropertyOf(DataProperty DataProperty)
        DisjointDataProperties(; set DataProperty)
        DataPropertyDomain(DataProperty Class)
        DataPropertyRange(DataProperty DataRange)
        FunctionalDataProperty(DataProperty)
        DatatypeDefinition(DataRange DataRange)
        HasKey(Class; any_set Property)
        SameIndividual(; set Individual)
        DifferentIndividuals(; set Individual)
        ClassAssertion(Class Individual)
        ObjectPropertyAssertion(Role Individual Individual)
        NegativeObjectPropertyAssertion(Role Individual Individual)
        DataPropertyAssertion(DataProperty Individual Literal)
        NegativeDataPropertyAssertion(DataProperty Individual Literal)
        DLSafeRule(Atoms Atoms)
    }
    Class {
        ObjectIntersectionOf(; set Class)
        ObjectUnionOf(; set Class)
        ObjectComplementOf(Class)
        ObjectOneOf(; set Individual)
        ObjectSomeValuesFrom(Role Class)
        ObjectAllValuesFrom(Role Class)
        ObjectHasValue(Role Individual)
        ObjectHasSelf(Role)
        ObjectMinCardinality(Number Role; optional Class)
        ObjectMaxCardinality(Number Role; optional Class)
        ObjectExactCardinality(Number Role; optional Class)
        DataSomeValuesFrom(DataProperty DataRange)
        DataAllValuesFrom(DataProperty DataRange)
        DataHasValue(DataProperty Literal)
        DataMinCardinality(Number DataProperty; optional DataRange)
        DataMaxCardinality(Number DataProperty; optional DataRange)
        DataExactCardinality(Number DataProperty; optional DataRange)
    }
    Role { ObjectInverseOf(Role) }
    SubRole { ObjectPropertyChain(; list Role) }
    DataRange {
        DataIntersectionOf(; set DataRange)
        DataUnionOf(; set DataRange)
        DataComplementOf(DataRange)
        DataOneOf(; set Literal)
        DatatypeRestriction(DataRange; set Facet)
    }
    Facet { FacetRestriction(Iri Literal) }
    Annotation {
        Annotation(AnnotationProperty Value; any_set Annotation)
        // All annotations of one axiom. No syntax spells it.
        Annotations(; set Annotation)
    }
    Atoms {
        Body(; any_list Atom)
        Head(; any_list Atom)
    }
    Atom {
        ClassAtom(Class IndividualArgument)
        DataRangeAtom(DataRange DataArgument)
        ObjectPropertyAtom(Role IndividualArgument IndividualArgument)
        DataPropertyAtom(DataProperty IndividualArgument DataArgument)
        BuiltInAtom(Iri; any_list DataArgument)
        SameIndividualAtom(IndividualArgument IndividualArgument)
        DifferentIndividualsAtom(IndividualArgument IndividualArgument)
    }
    Variable { Variable(Iri) }
}

impl Op {
    /// Whether this is an axiom about annotations, which has no logical meaning.
    pub fn is_annotation_axiom(self) -> bool {
        (Op::AnnotationAssertion..=Op::AnnotationPropertyRange).contains(&self)
    }

    pub fn is_logical_axiom(self) -> bool {
        (Op::EquivalentClasses..=Op::DLSafeRule).contains(&self)
    }

    /// Whether it says that an individual has a class or a property, or lacks one.
    pub fn is_assertion(self) -> bool {
        (Op::ClassAssertion..=Op::NegativeDataPropertyAssertion).contains(&self)
    }

    pub fn is_data_restriction(self) -> bool {
        (Op::DataSomeValuesFrom..=Op::DataExactCardinality).contains(&self)
    }

    /// The operands whose order has no meaning.
    #[inline]
    pub fn unordered<T>(self, operands: &mut [T]) -> &mut [T] {
        match self.signature() {
            signature if signature.unordered => &mut operands[signature.fixed.len()..],
            _ if self == Op::InverseObjectProperties => operands,
            _ => &mut [],
        }
    }
}

impl Sort {
    /// Whether a constructor that makes `result` may stand here.
    pub fn admits(self, result: Sort) -> bool {
        self == result
            || matches!(
                (self, result),
                (Sort::SubRole | Sort::Property, Sort::Role)
                    | (Sort::IndividualArgument | Sort::DataArgument, Sort::Variable)
            )
    }

    /// What a bare IRI names here.
    #[inline]
    pub fn kind_of_name(self) -> Option<Kind> {
        match self {
            Sort::Class => Some(Kind::Class),
            Sort::Role | Sort::SubRole => Some(Kind::ObjectProperty),
            Sort::DataProperty => Some(Kind::DataProperty),
            Sort::Individual | Sort::IndividualArgument => Some(Kind::NamedIndividual),
            Sort::DataRange => Some(Kind::Datatype),
            Sort::AnnotationProperty => Some(Kind::AnnotationProperty),
            Sort::Iri | Sort::Subject | Sort::Value => Some(Kind::Iri),
            _ => None,
        }
    }

    /// Whether an entity of this kind may stand here.
    pub fn admits_entity(self, kind: Kind) -> bool {
        match self {
            Sort::Entity => true,
            Sort::Property => matches!(kind, Kind::ObjectProperty | Kind::DataProperty),
            _ => self.kind_of_name() == Some(kind),
        }
    }

    /// For error messages.
    pub fn description(self) -> &'static str {
        match self {
            Sort::Axiom => "an axiom",
            Sort::Class => "a class expression",
            Sort::Role | Sort::SubRole => "an object property",
            Sort::DataProperty => "a data property",
            Sort::Property => "a property",
            Sort::Individual => "an individual",
            Sort::DataRange => "a data range",
            Sort::Literal => "a literal",
            Sort::Number => "a whole number",
            Sort::Facet => "a facet",
            Sort::Entity => "an entity, such as Class(...)",
            Sort::Annotation => "an annotation",
            Sort::AnnotationProperty => "an annotation property",
            Sort::Iri | Sort::Subject => "an IRI",
            Sort::Value => "an IRI or a literal",
            Sort::Atoms => "Body(...) or Head(...)",
            Sort::Atom => "an atom",
            Sort::IndividualArgument => "an individual or a variable",
            Sort::DataArgument => "a literal or a variable",
            Sort::Variable => "a variable",
        }
    }
}
