//! Which IRIs are properties of which kind, and which are datatypes. Triples alone do not say.

use elkhorn_model::{Axiom, Kind, Term, Terms, View, ns};
use foldhash::{HashMap, HashSet};

use super::graph::{Graph, Triple};

const ANNOTATION_VOCABULARY: [&str; 9] = [
    "rdfs:label",
    "rdfs:comment",
    "rdfs:seeAlso",
    "rdfs:isDefinedBy",
    "owl:deprecated",
    "owl:versionInfo",
    "owl:priorVersion",
    "owl:backwardCompatibleWith",
    "owl:incompatibleWith",
];

pub(super) fn is_annotation_vocabulary(word: &str) -> bool {
    ANNOTATION_VOCABULARY.contains(&word)
}

/// By the term of the IRI. Declarations in any document count; failing those, how a property is used.
pub(crate) struct Types {
    declared: HashSet<(Term, Kind)>,
    /// The first kind that a property has, or must have.
    properties: HashMap<Term, Kind>,
}

impl Types {
    pub fn new<'a>(terms: &Terms, graphs: &[&Graph], axioms: impl Iterator<Item = &'a Axiom>) -> Types {
        let mut entities = HashSet::from_iter([Term::TOP_OBJECT_PROPERTY, Term::BOTTOM_OBJECT_PROPERTY]);
        entities.extend([Term::TOP_DATA_PROPERTY, Term::BOTTOM_DATA_PROPERTY]);
        axioms.for_each(|axiom| {
            axiom.for_each_name(terms, |name, kind| entities.extend((kind != Kind::Class).then_some(name)))
        });
        let kinds = entities
            .into_iter()
            .filter_map(|name| Some((name, terms.kind(name).filter(|kind| kind.keyword().is_some())?)));
        let mut declared: HashSet<(Term, Kind)> =
            kinds.map(|(name, kind)| (terms.as_kind(name, Kind::Iri), kind)).collect();
        let triples = || graphs.iter().flat_map(|&graph| graph.triples.iter().map(move |&triple| (graph, triple)));
        for (graph, Triple { subject, predicate, object }) in triples() {
            match graph.word(predicate) {
                "rdf:type" => declared.extend(
                    declared_kind(graph.word(object)).filter(|&k| k != Kind::Class).map(|kind| (subject, kind)),
                ),
                word if is_annotation_vocabulary(word) => _ = declared.insert((predicate, Kind::AnnotationProperty)),
                _ => {}
            }
        }
        let mut types = Types { declared, properties: HashMap::default() };
        for kind in [Kind::AnnotationProperty, Kind::DataProperty, Kind::ObjectProperty] {
            types.properties.extend(types.declared.iter().copied().filter(|declared| declared.1 == kind));
        }

        let (mut related, mut with_schema, mut with_literals) = (Vec::new(), Vec::new(), HashSet::default());
        for (graph, Triple { subject, predicate, object }) in triples() {
            match (graph.word(predicate), graph.word(object)) {
                ("owl:onProperty", _) => {
                    let fillers =
                        graph.about(subject).filter_map(|(_, triple)| types.kind_by_filler(terms, graph, triple));
                    match fillers.min() {
                        Some(kind) => types.infer(object, kind),
                        None => with_schema.push(object),
                    }
                }
                ("owl:inverseOf", _) => {
                    [subject, object].into_iter().for_each(|role| types.infer(role, Kind::ObjectProperty))
                }
                ("owl:propertyChainAxiom", _) => {
                    let members = graph.list(terms, object).into_iter().flatten().map(|cell| cell.member);
                    members.chain([subject]).for_each(|role| types.infer(role, Kind::ObjectProperty));
                }
                ("owl:hasKey", _) => {
                    with_schema.extend(graph.list(terms, object).into_iter().flatten().map(|cell| cell.member))
                }
                ("rdf:type", "owl:TransitiveProperty" | "owl:SymmetricProperty" | "owl:ReflexiveProperty") => {
                    types.infer(subject, Kind::ObjectProperty);
                }
                ("rdfs:range", _) if types.is_data_range(terms, graph, object) => {
                    types.infer(subject, Kind::DataProperty)
                }
                ("rdfs:range" | "rdfs:domain", _)
                | ("rdf:type", "owl:FunctionalProperty" | "owl:InverseFunctionalProperty") => {
                    with_schema.push(subject);
                }
                ("rdfs:subPropertyOf" | "owl:equivalentProperty" | "owl:propertyDisjointWith", _) => {
                    related.extend([(subject, object), (object, subject)]);
                    with_schema.extend([subject, object]);
                    let built_in = terms
                        .text(object)
                        .strip_prefix(ns::RDFS)
                        .is_some_and(|local| is_annotation_vocabulary(&format!("rdfs:{local}")));
                    types.properties.extend(built_in.then_some((object, Kind::AnnotationProperty)));
                }
                ("", _) if matches!(terms.view(object), View::Literal(..)) => _ = with_literals.insert(predicate),
                _ => {}
            }
        }
        types.spread(&related);
        with_schema
            .iter()
            .filter(|property| with_literals.contains(property))
            .for_each(|&p| types.infer(p, Kind::DataProperty));
        types.spread(&related);
        with_schema.into_iter().for_each(|property| types.infer(property, Kind::ObjectProperty));
        types
    }

    fn infer(&mut self, property: Term, kind: Kind) {
        self.properties.entry(property).or_insert(kind);
    }

    /// Properties that an axiom relates are of one kind.
    fn spread(&mut self, related: &[(Term, Term)]) {
        let mut neighbours = HashMap::<Term, Vec<Term>>::default();
        related
            .iter()
            .filter(|(_, b)| !self.properties.contains_key(b))
            .for_each(|&(a, b)| neighbours.entry(a).or_default().push(b));
        for kind in [Kind::ObjectProperty, Kind::DataProperty, Kind::AnnotationProperty] {
            let mut todo: Vec<Term> =
                neighbours.keys().copied().filter(|a| self.properties.get(a) == Some(&kind)).collect();
            while let Some(property) = todo.pop() {
                for other in neighbours.remove(&property).unwrap_or_default() {
                    todo.extend((*self.properties.entry(other).or_insert(kind) == kind).then_some(other));
                }
            }
        }
    }

    /// The kind of property that this triple of a restriction calls for.
    pub(super) fn kind_by_filler(&self, terms: &Terms, graph: &Graph, triple: Triple) -> Option<Kind> {
        let is_data = match graph.word(triple.predicate) {
            "owl:someValuesFrom" | "owl:allValuesFrom" => self.is_data_range(terms, graph, triple.object),
            "owl:hasValue" => matches!(terms.view(triple.object), View::Literal(..)),
            "owl:onDataRange" => true,
            "owl:onClass" | "owl:hasSelf" => false,
            _ => return None,
        };
        Some(if is_data { Kind::DataProperty } else { Kind::ObjectProperty })
    }

    pub(super) fn is_data_range(&self, terms: &Terms, graph: &Graph, node: Term) -> bool {
        let iri = terms.text(node);
        let built_in = [(ns::RDFS, "Literal"), (ns::OWL, "real"), (ns::OWL, "rational")]
            .into_iter()
            .chain(["PlainLiteral", "XMLLiteral", "langString", "HTML"].map(|local| (ns::RDF, local)));
        match terms.kind(node) {
            _ if self.declared.contains(&(node, Kind::Datatype)) => true,
            Some(Kind::Iri) => {
                iri.starts_with(ns::XSD) || { built_in }
                    .any(|(namespace, local)| iri.strip_prefix(namespace) == Some(local))
            }
            _ => graph.about(node).any(|(_, triple)| {
                matches!(graph.word(triple.predicate), "owl:onDatatype" | "owl:datatypeComplementOf")
            }),
        }
    }

    /// A property that nothing tells about is an annotation property.
    pub(super) fn of_property(&self, property: Term) -> Kind {
        self.properties.get(&property).copied().unwrap_or(Kind::AnnotationProperty)
    }

    pub(super) fn can_be(&self, property: Term, kind: Kind) -> bool {
        self.of_property(property) == kind || self.declared.contains(&(property, kind))
    }
}

/// The kind of entity that a type declares.
pub(super) fn declared_kind(word: &str) -> Option<Kind> {
    match word {
        "owl:Class" | "rdfs:Class" => Some(Kind::Class),
        "owl:ObjectProperty" => Some(Kind::ObjectProperty),
        "owl:DatatypeProperty" => Some(Kind::DataProperty),
        "owl:AnnotationProperty" | "owl:OntologyProperty" => Some(Kind::AnnotationProperty),
        "owl:NamedIndividual" => Some(Kind::NamedIndividual),
        "rdfs:Datatype" | "owl:DataRange" => Some(Kind::Datatype),
        _ => None,
    }
}
