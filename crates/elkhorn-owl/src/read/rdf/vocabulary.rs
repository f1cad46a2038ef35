//! The built-in names of RDF, OWL and SWRL that the parsers and the mapping know.

use std::sync::Arc;

use elkhorn_model::{Kind, Term, Terms, ns};

macro_rules! words {
    ($($namespace:ident { $($word:ident $local:literal)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Word {
            $($($word,)*)*
            /// Any other node.
            Other,
        }

        const WORDS: &[Word] = &[$($(Word::$word,)*)*];
        const IRIS: &[[&str; 2]] = &[$($([ns::$namespace, $local],)*)*];
    };
}

words! {
    RDF {
        Rdf "RDF" Description "Description" About "about" Id "ID" NodeId "nodeID" Resource "resource"
        DatatypeAttribute "datatype" ParseType "parseType"
        Type "type" First "first" Rest "rest" Nil "nil" List "List" Property "Property" Statement "Statement"
        Value "value" XmlLiteral "XMLLiteral" PlainLiteral "PlainLiteral" LangString "langString"
    }
    RDFS {
        RdfsClass "Class" Datatype "Datatype" SubClassOf "subClassOf" SubPropertyOf "subPropertyOf" Domain "domain"
        Range "range" Label "label" Comment "comment" SeeAlso "seeAlso" IsDefinedBy "isDefinedBy"
    }
    OWL {
        Ontology "Ontology" Imports "imports" VersionIri "versionIRI" VersionInfo "versionInfo"
        PriorVersion "priorVersion" BackwardCompatibleWith "backwardCompatibleWith"
        IncompatibleWith "incompatibleWith" Deprecated "deprecated" DeprecatedClass "DeprecatedClass"
        DeprecatedProperty "DeprecatedProperty"

        Thing "Thing" Nothing "Nothing" Class "Class" ObjectProperty "ObjectProperty"
        DatatypeProperty "DatatypeProperty" AnnotationProperty "AnnotationProperty"
        OntologyProperty "OntologyProperty" NamedIndividual "NamedIndividual" DataRange "DataRange"

        Restriction "Restriction" OnProperty "onProperty" SomeValuesFrom "someValuesFrom"
        AllValuesFrom "allValuesFrom" HasValue "hasValue" HasSelf "hasSelf" MinCardinality "minCardinality"
        MaxCardinality "maxCardinality" Cardinality "cardinality" MinQualifiedCardinality "minQualifiedCardinality"
        MaxQualifiedCardinality "maxQualifiedCardinality" QualifiedCardinality "qualifiedCardinality"
        OnClass "onClass" OnDataRange "onDataRange" IntersectionOf "intersectionOf" UnionOf "unionOf"
        ComplementOf "complementOf" OneOf "oneOf" DatatypeComplementOf "datatypeComplementOf"
        OnDatatype "onDatatype" WithRestrictions "withRestrictions"

        EquivalentClass "equivalentClass" DisjointWith "disjointWith" DisjointUnionOf "disjointUnionOf"
        HasKey "hasKey" EquivalentProperty "equivalentProperty" PropertyDisjointWith "propertyDisjointWith"
        InverseOf "inverseOf" PropertyChainAxiom "propertyChainAxiom" SameAs "sameAs" DifferentFrom "differentFrom"
        FunctionalProperty "FunctionalProperty" InverseFunctionalProperty "InverseFunctionalProperty"
        TransitiveProperty "TransitiveProperty" SymmetricProperty "SymmetricProperty"
        AsymmetricProperty "AsymmetricProperty" ReflexiveProperty "ReflexiveProperty"
        IrreflexiveProperty "IrreflexiveProperty"

        Axiom "Axiom" Annotation "Annotation" AnnotatedSource "annotatedSource"
        AnnotatedProperty "annotatedProperty" AnnotatedTarget "annotatedTarget"
        AllDisjointClasses "AllDisjointClasses" AllDisjointProperties "AllDisjointProperties"
        AllDifferent "AllDifferent" Members "members" DistinctMembers "distinctMembers"
        NegativePropertyAssertion "NegativePropertyAssertion" SourceIndividual "sourceIndividual"
        AssertionProperty "assertionProperty" TargetIndividual "targetIndividual" TargetValue "targetValue"
    }
    SWRL {
        Imp "Imp" Body "body" Head "head" AtomList "AtomList" Variable "Variable" Builtin "Builtin"
        ClassAtom "ClassAtom" DataRangeAtom "DataRangeAtom" IndividualPropertyAtom "IndividualPropertyAtom"
        DatavaluedPropertyAtom "DatavaluedPropertyAtom" SameIndividualAtom "SameIndividualAtom"
        DifferentIndividualsAtom "DifferentIndividualsAtom" BuiltinAtom "BuiltinAtom"
        ClassPredicate "classPredicate" DataRangePredicate "dataRange" PropertyPredicate "propertyPredicate"
        BuiltinPredicate "builtin" Argument1 "argument1" Argument2 "argument2" Arguments "arguments"
    }
}

/// The id of the first word, after the names that every store starts with.
const FIRST: u32 = Term::FIRST_FREE.0;

impl Word {
    #[inline]
    pub fn of(node: Term) -> Word {
        WORDS.get(node.0.wrapping_sub(FIRST) as usize).copied().unwrap_or(Word::Other)
    }

    pub fn term(self) -> Term {
        Term(FIRST + self as u32)
    }

    pub fn is_annotation_property(self) -> bool {
        use Word::*;
        matches!(self, Label | Comment | SeeAlso | IsDefinedBy | Deprecated | VersionInfo | PriorVersion)
            || matches!(self, BackwardCompatibleWith | IncompatibleWith)
    }

    /// The kind of entity that this type declares.
    pub fn declared_kind(self) -> Option<Kind> {
        match self {
            Word::Class | Word::RdfsClass => Some(Kind::Class),
            Word::ObjectProperty => Some(Kind::ObjectProperty),
            Word::DatatypeProperty => Some(Kind::DataProperty),
            Word::AnnotationProperty | Word::OntologyProperty => Some(Kind::AnnotationProperty),
            Word::NamedIndividual => Some(Kind::NamedIndividual),
            Word::Datatype | Word::DataRange => Some(Kind::Datatype),
            _ => None,
        }
    }
}

/// The IRIs and labels of all graphs of one load. They have a store of their own, which is freed after the mapping,
/// and in which each [`Word`] has a fixed id.
#[derive(Clone)]
pub(crate) struct Nodes(Arc<Terms>);

impl Default for Nodes {
    fn default() -> Nodes {
        let terms = Terms::default();
        for (word, iri) in WORDS.iter().zip(IRIS) {
            assert_eq!(terms.name(Kind::Iri, &iri.concat()), word.term(), "a new store gives ids in order");
        }
        Nodes(Arc::new(terms))
    }
}

impl std::ops::Deref for Nodes {
    type Target = Terms;

    fn deref(&self) -> &Terms {
        &self.0
    }
}

impl Nodes {
    /// A leading NUL is kept for names of our own.
    pub(super) fn iri(&self, iri: &str) -> Term {
        self.name(Kind::Iri, iri.trim_start_matches('\0'))
    }

    /// Whether this is a name of the ontology's own, as opposed to one that RDF, OWL or SWRL reserves.
    #[inline]
    pub(super) fn is_own(&self, iri: Term) -> bool {
        let is_reserved = |text: &str| [ns::OWL, ns::RDF, ns::RDFS, ns::SWRL].iter().any(|ns| text.starts_with(ns));
        Word::of(iri) == Word::Other && !is_reserved(self.text(iri))
    }
}
