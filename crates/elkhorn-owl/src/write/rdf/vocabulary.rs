//! The words that RDF has for OWL's constructs.

use elkhorn_model::{Kind, Op};

pub fn entity_type(kind: Option<Kind>) -> &'static str {
    match kind {
        Some(Kind::Class) => "owl:Class",
        Some(Kind::ObjectProperty) => "owl:ObjectProperty",
        Some(Kind::DataProperty) => "owl:DatatypeProperty",
        Some(Kind::NamedIndividual) => "owl:NamedIndividual",
        Some(Kind::AnnotationProperty) => "owl:AnnotationProperty",
        _ => "rdfs:Datatype",
    }
}

/// For an axiom that is a triple from each operand to the next.
pub fn predicate(op: Op) -> Option<&'static str> {
    use Op::*;
    Some(match op {
        SubClassOf => "rdfs:subClassOf",
        EquivalentClasses | DatatypeDefinition => "owl:equivalentClass",
        DisjointClasses => "owl:disjointWith",
        SubObjectPropertyOf | SubDataPropertyOf | SubAnnotationPropertyOf => "rdfs:subPropertyOf",
        EquivalentObjectProperties | EquivalentDataProperties => "owl:equivalentProperty",
        DisjointObjectProperties | DisjointDataProperties => "owl:propertyDisjointWith",
        InverseObjectProperties => "owl:inverseOf",
        ObjectPropertyDomain | DataPropertyDomain | AnnotationPropertyDomain => "rdfs:domain",
        ObjectPropertyRange | DataPropertyRange | AnnotationPropertyRange => "rdfs:range",
        SameIndividual => "owl:sameAs",
        DifferentIndividuals => "owl:differentFrom",
        _ => return None,
    })
}

/// The type and the predicate of the node that holds a list of disjoint members, unless they are a pair.
pub fn all_disjoint(op: Op, count: usize) -> Option<(&'static str, &'static str)> {
    match op {
        _ if count == 2 => None,
        Op::DisjointClasses => Some(("owl:AllDisjointClasses", "owl:members")),
        Op::DisjointObjectProperties | Op::DisjointDataProperties => Some(("owl:AllDisjointProperties", "owl:members")),
        Op::DifferentIndividuals => Some(("owl:AllDifferent", "owl:distinctMembers")),
        _ => None,
    }
}

pub fn characteristic(op: Op) -> &'static str {
    match op {
        Op::FunctionalObjectProperty | Op::FunctionalDataProperty => "owl:FunctionalProperty",
        Op::InverseFunctionalObjectProperty => "owl:InverseFunctionalProperty",
        Op::ReflexiveObjectProperty => "owl:ReflexiveProperty",
        Op::IrreflexiveObjectProperty => "owl:IrreflexiveProperty",
        Op::SymmetricObjectProperty => "owl:SymmetricProperty",
        Op::AsymmetricObjectProperty => "owl:AsymmetricProperty",
        Op::TransitiveObjectProperty => "owl:TransitiveProperty",
        _ => unreachable!("{op:?} is no axiom, or has a mapping of its own"),
    }
}

/// The type of an expression's node, and the predicate for each operand. A number comes after its property.
pub fn expression(op: Op, qualified: bool) -> (&'static str, &'static [&'static str]) {
    use Op::*;
    const ON: &str = "owl:onProperty";
    const FIRST: &str = "swrl:argument1";
    const SECOND: &str = "swrl:argument2";
    let restriction = |predicates: &'static [&'static str]| ("owl:Restriction", predicates);
    match op {
        ObjectIntersectionOf => ("owl:Class", &["owl:intersectionOf"]),
        ObjectUnionOf => ("owl:Class", &["owl:unionOf"]),
        ObjectOneOf => ("owl:Class", &["owl:oneOf"]),
        ObjectComplementOf => ("owl:Class", &["owl:complementOf"]),
        DataIntersectionOf => ("rdfs:Datatype", &["owl:intersectionOf"]),
        DataUnionOf => ("rdfs:Datatype", &["owl:unionOf"]),
        DataOneOf => ("rdfs:Datatype", &["owl:oneOf"]),
        DataComplementOf => ("rdfs:Datatype", &["owl:datatypeComplementOf"]),
        DatatypeRestriction => ("rdfs:Datatype", &["owl:onDatatype", "owl:withRestrictions"]),
        ObjectSomeValuesFrom | DataSomeValuesFrom => restriction(&[ON, "owl:someValuesFrom"]),
        ObjectAllValuesFrom | DataAllValuesFrom => restriction(&[ON, "owl:allValuesFrom"]),
        ObjectHasValue | DataHasValue => restriction(&[ON, "owl:hasValue"]),
        ObjectMinCardinality | DataMinCardinality if !qualified => restriction(&[ON, "owl:minCardinality"]),
        ObjectMaxCardinality | DataMaxCardinality if !qualified => restriction(&[ON, "owl:maxCardinality"]),
        ObjectExactCardinality | DataExactCardinality if !qualified => restriction(&[ON, "owl:cardinality"]),
        ObjectMinCardinality => restriction(&[ON, "owl:minQualifiedCardinality", "owl:onClass"]),
        ObjectMaxCardinality => restriction(&[ON, "owl:maxQualifiedCardinality", "owl:onClass"]),
        ObjectExactCardinality => restriction(&[ON, "owl:qualifiedCardinality", "owl:onClass"]),
        DataMinCardinality => restriction(&[ON, "owl:minQualifiedCardinality", "owl:onDataRange"]),
        DataMaxCardinality => restriction(&[ON, "owl:maxQualifiedCardinality", "owl:onDataRange"]),
        DataExactCardinality => restriction(&[ON, "owl:qualifiedCardinality", "owl:onDataRange"]),
        ClassAtom => ("swrl:ClassAtom", &["swrl:classPredicate", FIRST]),
        DataRangeAtom => ("swrl:DataRangeAtom", &["swrl:dataRange", FIRST]),
        ObjectPropertyAtom => ("swrl:IndividualPropertyAtom", &["swrl:propertyPredicate", FIRST, SECOND]),
        DataPropertyAtom => ("swrl:DatavaluedPropertyAtom", &["swrl:propertyPredicate", FIRST, SECOND]),
        BuiltInAtom => ("swrl:BuiltinAtom", &["swrl:builtin", "swrl:arguments"]),
        SameIndividualAtom => ("swrl:SameIndividualAtom", &[FIRST, SECOND]),
        DifferentIndividualsAtom => ("swrl:DifferentIndividualsAtom", &[FIRST, SECOND]),
        _ => unreachable!("{op:?} is no expression, or has a mapping of its own"),
    }
}
