//! Axioms from triples.

use elkhorn_model::{Axiom, Kind, Op, Sort, Term, View};
use foldhash::{HashMap, HashSet};

use super::expressions::Mapper;
use super::graph::{Graph, Triple};
use super::types::{Types, declared_kind, is_annotation_vocabulary};
use crate::Unread;
use crate::error::Parsed;
use crate::read::{Annotations, Content, Reading};
use crate::write::Functional;

/// Types of nodes that only hold a structure together, and say nothing of their own.
const STRUCTURAL: [&str; 9] = [
    "owl:Ontology",
    "owl:Restriction",
    "owl:Annotation",
    "rdf:List",
    "rdf:Property",
    "swrl:AtomList",
    "swrl:Variable",
    "swrl:Builtin",
    "owl:DeprecatedProperty",
];

/// The `owl:Annotation` nodes, by the triple that each annotates.
type Nested = HashMap<Triple, Term>;

pub(crate) fn map(graph: &Graph, types: &Types, reading: &Reading, content: &mut Content) -> Parsed<()> {
    let mut mapper = Mapper::new(graph, types, reading);
    let typed = || (0..).zip(&graph.triples).filter(|(_, triple)| graph.word(triple.predicate) == "rdf:type");
    let nested = typed().filter(|(_, triple)| graph.word(triple.object) == "owl:Annotation");
    let nested: Nested =
        nested.filter_map(|(_, triple)| Some((mapper.reified(triple.subject)?, triple.subject))).collect();

    if let Some(ontology) = graph.ontology {
        content.header.annotations = mapper.annotations(ontology, &nested, false);
    }
    // An annotated axiom also stands in the graph as a plain triple.
    let mut annotated = HashSet::default();
    for (at, triple) in typed() {
        if let Some(axiom) = mapper.axiom_of_node(triple.subject, graph.word(triple.object)) {
            mapper.used[at] = true;
            let annotations = mapper.annotations(triple.subject, &nested, true);
            annotated.extend((!annotations.is_empty()).then(|| axiom.clone()));
            mapper.keep(axiom.annotated(reading.terms, &annotations), content);
        }
    }
    // Assertions come last, because a facet looks like one until its data range has been read.
    let with_own_predicate = |own| {
        graph.triples.iter().enumerate().filter(move |(_, triple)| graph.word(triple.predicate).is_empty() == own)
    };
    for (at, &triple) in with_own_predicate(false).chain(with_own_predicate(true)) {
        if !mapper.used[at]
            && let Some(axiom) = mapper.axiom_of_triple(triple)
        {
            mapper.used[at] = true;
            axiom.filter(|axiom| !annotated.contains(axiom)).into_iter().for_each(|axiom| mapper.keep(axiom, content));
        }
    }
    // An expression that no axiom uses says nothing, so nothing is lost.
    for (at, triple) in graph.triples.iter().enumerate() {
        if !mapper.used[at] && mapper.is_blank(triple.subject) && mapper.class(triple.subject).is_none() {
            mapper.data_range(triple.subject);
        }
    }
    if let Some(fault) = mapper.fault {
        return Err(fault);
    }

    let writer = Functional::new(reading.terms, &content.header.prefixes);
    for (triple, _) in graph.triples.iter().zip(&mapper.used).filter(|&(_, &used)| !used) {
        let text = [triple.subject, triple.predicate, triple.object].map(|term| writer.term_text(term)).join(" ");
        content.unread.push(Unread { kind: "RDF triple", reason: "it is not part of a well-formed OWL axiom", text });
    }
    Ok(())
}

impl Mapper<'_> {
    fn keep(&self, axiom: Axiom, content: &mut Content) {
        if !axiom.op.is_annotation_axiom() || self.reading.annotations.keeps(axiom.op, axiom.operands()[0]) {
            content.axioms.push(axiom);
        }
    }

    fn reified(&mut self, node: Term) -> Option<Triple> {
        Some(Triple {
            subject: self.take(node, "owl:annotatedSource")?,
            predicate: self.take(node, "owl:annotatedProperty")?,
            object: self.take(node, "owl:annotatedTarget")?,
        })
    }

    /// The annotations of a node. On an axiom's node, any property that is not built in is one.
    fn annotations(&mut self, node: Term, nested: &Nested, of_axiom: bool) -> Vec<Term> {
        let (graph, mut annotations) = (self.graph, Vec::new());
        for (at, triple) in graph.about(node) {
            let word = graph.word(triple.predicate);
            let is_annotation = of_axiom || self.types.can_be(triple.predicate, Kind::AnnotationProperty);
            if self.used[at] || !(is_annotation_vocabulary(word) || (word.is_empty() && is_annotation)) {
                continue;
            }
            self.used[at] = true;
            let mut operands = vec![self.terms.as_kind(triple.predicate, Kind::AnnotationProperty), triple.object];
            let annotation = match nested.get(&triple) {
                Some(&inner) => self.nested(inner, Sort::Annotation, |mapper, inner| {
                    operands.extend(mapper.annotations(inner, nested, true));
                    Some(mapper.terms.compound(Op::Annotation, &operands))
                }),
                None => Some(self.terms.compound(Op::Annotation, &operands)),
            };
            annotations.extend(annotation.filter(|_| self.reading.annotations == Annotations::All));
        }
        annotations
    }

    /// The axioms that have a node of their own.
    fn axiom_of_node(&mut self, node: Term, kind: &str) -> Option<Axiom> {
        let (op, members) = match kind {
            "owl:Axiom" => return self.reified(node).and_then(|triple| self.axiom_of_triple(triple)?),
            "swrl:Imp" => return self.rule(node),
            "owl:NegativePropertyAssertion" => return self.negative_assertion(node),
            "owl:AllDisjointClasses" => {
                let list = self.take(node, "owl:members")?;
                (Op::DisjointClasses, self.list(list, Self::class)?)
            }
            "owl:AllDifferent" => {
                let list = self.take(node, "owl:members").or_else(|| self.take(node, "owl:distinctMembers"))?;
                (Op::DifferentIndividuals, self.list(list, Self::individual)?)
            }
            "owl:AllDisjointProperties" => {
                let list = self.take(node, "owl:members")?;
                let data = self.list(list, Self::data_property).map(|members| (Op::DisjointDataProperties, members));
                data.or_else(|| Some((Op::DisjointObjectProperties, self.list(list, Self::role)?)))?
            }
            _ => return None,
        };
        (!members.is_empty()).then(|| Axiom::new(op, &members))
    }

    fn negative_assertion(&mut self, node: Term) -> Option<Axiom> {
        let (source, property) = (self.take(node, "owl:sourceIndividual")?, self.take(node, "owl:assertionProperty")?);
        let source = self.individual(source)?;
        if let Some(value) = self.take(node, "owl:targetValue") {
            let operands = [self.named(property, Kind::DataProperty)?, source, self.literal(value)?];
            return Some(Axiom::new(Op::NegativeDataPropertyAssertion, &operands));
        }
        let target = self.take(node, "owl:targetIndividual")?;
        Some(Axiom::new(Op::NegativeObjectPropertyAssertion, &[self.role(property)?, source, self.individual(target)?]))
    }

    /// `None` if the triple is not read by itself, and `Some(None)` if it is but makes no axiom.
    fn axiom_of_triple(&mut self, triple @ Triple { subject, predicate, object }: Triple) -> Option<Option<Axiom>> {
        let axiom = |op, operands: &[Term]| Some(Some(Axiom::new(op, operands)));
        let named = !self.is_blank(subject);
        let is_datatype = |mapper: &Self| mapper.types.is_data_range(mapper.terms, mapper.graph, subject);
        match self.graph.word(predicate) {
            "rdf:type" => self.axiom_of_type(subject, object),
            "owl:imports" => Some(None),
            "owl:versionIRI" => (Some(subject) == self.graph.ontology).then_some(None),
            "rdfs:subClassOf" => axiom(Op::SubClassOf, &[self.class(subject)?, self.class(object)?]),
            "owl:equivalentClass" if is_datatype(self) => {
                axiom(Op::DatatypeDefinition, &[self.named(subject, Kind::Datatype)?, self.data_range(object)?])
            }
            "owl:equivalentClass" => axiom(Op::EquivalentClasses, &[self.class(subject)?, self.class(object)?]),
            "owl:disjointWith" => axiom(Op::DisjointClasses, &[self.class(subject)?, self.class(object)?]),
            "owl:disjointUnionOf" => {
                let members = self.list(object, Self::class).filter(|members| !members.is_empty())?;
                axiom(Op::DisjointUnion, &[vec![self.named(subject, Kind::Class)?], members].concat())
            }
            // OWL 1 defines a named class or datatype by describing it directly.
            "owl:intersectionOf" | "owl:unionOf" | "owl:oneOf" | "owl:onDatatype" if named && is_datatype(self) => {
                axiom(Op::DatatypeDefinition, &[self.data_range(subject)?, self.described_data_range(subject)?])
            }
            word @ ("owl:intersectionOf" | "owl:unionOf" | "owl:oneOf" | "owl:complementOf") if named => {
                axiom(Op::EquivalentClasses, &[self.class(subject)?, self.boolean_class(word, object)?])
            }
            "owl:onProperty" if named => {
                axiom(Op::EquivalentClasses, &[self.class(subject)?, self.restriction(subject, object)?])
            }
            "owl:hasKey" => {
                let properties =
                    self.list(object, |mapper, node| mapper.data_property(node).or_else(|| mapper.role(node)))?;
                axiom(Op::HasKey, &[vec![self.class(subject)?], properties].concat())
            }
            "owl:propertyChainAxiom" => match *self.list(object, Self::role)? {
                [] => None,
                [only] => axiom(Op::SubObjectPropertyOf, &[only, self.role(subject)?]),
                ref word => axiom(
                    Op::SubObjectPropertyOf,
                    &[self.terms.compound(Op::ObjectPropertyChain, word), self.role(subject)?],
                ),
            },
            // On a blank node this makes an expression, unless there is a second one.
            "owl:inverseOf" if !named => self.role(subject).map(|_| None),
            "owl:inverseOf" => axiom(Op::InverseObjectProperties, &[self.role(subject)?, self.role(object)?]),
            "owl:sameAs" => axiom(Op::SameIndividual, &[self.individual(subject)?, self.individual(object)?]),
            "owl:differentFrom" => {
                axiom(Op::DifferentIndividuals, &[self.individual(subject)?, self.individual(object)?])
            }
            word @ ("rdfs:subPropertyOf"
            | "owl:equivalentProperty"
            | "owl:propertyDisjointWith"
            | "rdfs:domain"
            | "rdfs:range") => self.property_axiom(word, subject, object).map(Some),
            word if word.is_empty() || word == "rdf:value" || is_annotation_vocabulary(word) => {
                self.assertion(triple).map(Some)
            }
            _ => None,
        }
    }

    fn axiom_of_type(&mut self, subject: Term, object: Term) -> Option<Option<Axiom>> {
        let word = self.graph.word(object);
        if let Some(kind) = declared_kind(word) {
            return Some(self.named(subject, kind).map(|entity| Axiom::new(Op::Declaration, &[entity])));
        }
        let op = match word {
            "owl:FunctionalProperty" if self.types.of_property(subject) == Kind::DataProperty => {
                return Some(Some(Axiom::new(Op::FunctionalDataProperty, &[self.data_property(subject)?])));
            }
            "owl:FunctionalProperty" => Op::FunctionalObjectProperty,
            "owl:InverseFunctionalProperty" => Op::InverseFunctionalObjectProperty,
            "owl:TransitiveProperty" => Op::TransitiveObjectProperty,
            "owl:SymmetricProperty" => Op::SymmetricObjectProperty,
            "owl:AsymmetricProperty" => Op::AsymmetricObjectProperty,
            "owl:ReflexiveProperty" => Op::ReflexiveObjectProperty,
            "owl:IrreflexiveProperty" => Op::IrreflexiveObjectProperty,
            "owl:DeprecatedClass" => {
                return Some(Some(Axiom::new(Op::Declaration, &[self.named(subject, Kind::Class)?])));
            }
            "" | "owl:Thing" | "owl:Nothing" => {
                return Some(Some(Axiom::new(Op::ClassAssertion, &[self.class(object)?, self.individual(subject)?])));
            }
            _ => {
                return (STRUCTURAL.contains(&word) || (word.starts_with("swrl:") && word.ends_with("Atom")))
                    .then_some(None);
            }
        };
        Some(Some(Axiom::new(op, &[self.role(subject)?])))
    }

    fn property_axiom(&mut self, word: &str, subject: Term, object: Term) -> Option<Axiom> {
        let kind = if self.is_blank(subject) { Kind::ObjectProperty } else { self.types.of_property(subject) };
        let property = |mapper: &mut Self, node| match kind {
            Kind::ObjectProperty => {
                mapper.role(node).filter(|_| mapper.is_blank(node) || mapper.types.can_be(node, kind))
            }
            Kind::DataProperty => mapper.data_property(node),
            _ => mapper.named(node, kind),
        };
        let (op, second) = match (kind, word) {
            (Kind::ObjectProperty, "rdfs:subPropertyOf") => (Op::SubObjectPropertyOf, property(self, object)),
            (Kind::ObjectProperty, "owl:equivalentProperty") => {
                (Op::EquivalentObjectProperties, property(self, object))
            }
            (Kind::ObjectProperty, "rdfs:domain") => (Op::ObjectPropertyDomain, self.class(object)),
            (Kind::ObjectProperty, "rdfs:range") => (Op::ObjectPropertyRange, self.class(object)),
            (Kind::ObjectProperty, _) => (Op::DisjointObjectProperties, property(self, object)),
            (Kind::DataProperty, "rdfs:subPropertyOf") => (Op::SubDataPropertyOf, property(self, object)),
            (Kind::DataProperty, "owl:equivalentProperty") => (Op::EquivalentDataProperties, property(self, object)),
            (Kind::DataProperty, "rdfs:domain") => (Op::DataPropertyDomain, self.class(object)),
            (Kind::DataProperty, "rdfs:range") => (Op::DataPropertyRange, self.data_range(object)),
            (Kind::DataProperty, _) => (Op::DisjointDataProperties, property(self, object)),
            (_, "rdfs:subPropertyOf") => (Op::SubAnnotationPropertyOf, property(self, object)),
            (_, "rdfs:domain") => (Op::AnnotationPropertyDomain, self.named(object, Kind::Iri)),
            (_, "rdfs:range") => (Op::AnnotationPropertyRange, self.named(object, Kind::Iri)),
            _ => return None,
        };
        Some(Axiom::new(op, &[property(self, subject)?, second?]))
    }

    fn assertion(&mut self, Triple { subject, predicate, object }: Triple) -> Option<Axiom> {
        let (op, kind, value) = match self.terms.view(object) {
            View::Literal(..) => (Op::DataPropertyAssertion, Kind::DataProperty, object),
            _ if self.types.can_be(predicate, Kind::ObjectProperty) => {
                (Op::ObjectPropertyAssertion, Kind::ObjectProperty, self.individual(object)?)
            }
            _ => (Op::ObjectPropertyAssertion, Kind::ObjectProperty, object),
        };
        if self.types.can_be(predicate, kind) {
            return Some(Axiom::new(op, &[self.named(predicate, kind)?, self.individual(subject)?, value]));
        }
        let property = self
            .named(predicate, Kind::AnnotationProperty)
            .filter(|_| self.types.can_be(predicate, Kind::AnnotationProperty))?;
        Some(Axiom::new(Op::AnnotationAssertion, &[property, subject, object]))
    }
}
