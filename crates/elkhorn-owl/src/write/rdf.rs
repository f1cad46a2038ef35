//! OWL's mapping from axioms to RDF, as trees of nodes that Turtle and RDF/XML both can nest.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View};

use super::{Functional, Group, written_operands};
use crate::{Header, Prefixes};

#[derive(Clone, PartialEq)]
pub enum Node<'t> {
    /// A built-in name with its prefix, such as `owl:Class`.
    Word(&'static str),
    Iri(&'t str),
    /// An anonymous individual, or a node that is described elsewhere.
    Id(String),
    Literal(&'t str, Term),
    Blank(Properties<'t>),
    List(Vec<Node<'t>>),
}

pub type Properties<'t> = Vec<(Node<'t>, Node<'t>)>;

/// `None` is a blank subject that nothing refers to.
pub type Description<'t> = (Option<Node<'t>>, Properties<'t>);

use Node::Word;

const MOST_NESTED_CELLS: usize = 100;

fn is_a<'t>(class: &'static str) -> (Node<'t>, Node<'t>) {
    (Word("rdf:type"), Word(class))
}

pub struct Describer<'t> {
    terms: &'t Terms,
    /// The axiom being described, its hash once that is needed, and the ids made so far.
    axiom: Option<Axiom>,
    hash: Option<u64>,
    ids: usize,
    pub descriptions: Vec<Description<'t>>,
}

impl<'t> Describer<'t> {
    fn new(terms: &'t Terms) -> Describer<'t> {
        Describer { terms, axiom: None, hash: None, ids: 0, descriptions: Vec::new() }
    }

    pub fn header(terms: &'t Terms, header: &'t Header) -> Vec<Description<'t>> {
        let mut describer = Describer::new(terms);
        let subject = header.iri.as_deref().map_or(Node::Id("_ontology".into()), Node::Iri);
        let mut properties = vec![is_a("owl:Ontology")];
        properties.extend(header.version.iter().map(|version| (Word("owl:versionIRI"), Node::Iri(version))));
        properties.extend(header.imports.iter().map(|import| (Word("owl:imports"), Node::Iri(import))));
        describer.annotated_node(Some(subject), properties, &header.annotations);
        describer.descriptions
    }

    /// One description of the group's subject, and any others after it.
    pub fn group(terms: &'t Terms, group: &Group) -> Vec<Description<'t>> {
        let mut describer = Describer::new(terms);
        group.iter().for_each(|(_, axiom)| describer.axiom(axiom));
        describer.descriptions
    }

    fn describe(&mut self, subject: Node<'t>, predicate: Node<'t>, object: Node<'t>) {
        match (subject, self.descriptions.first_mut()) {
            (Node::Blank(mut properties), _) => {
                properties.push((predicate, object));
                self.descriptions.push((None, properties));
            }
            (subject, Some((Some(first), properties))) if *first == subject => properties.push((predicate, object)),
            (subject, _) => self.descriptions.push((Some(subject), vec![(predicate, object)])),
        }
    }

    /// A blank node gets its id from its axiom, so that an edit elsewhere does not change it.
    fn fresh_id(&mut self) -> Node<'t> {
        let hash = self.hash.get_or_insert_with(|| {
            let text = self.axiom.iter().map(|axiom| Functional::new(self.terms, &Prefixes::none()).axiom_text(axiom));
            // FNV-1a, because the ids must not change with the compiler's hasher.
            let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            text.flat_map(String::into_bytes).fold(0xcbf2_9ce4_8422_2325, step)
        });
        self.ids += 1;
        Node::Id(format!("_{hash:016x}-{}", self.ids))
    }

    /// RDF/XML has to nest a list of literals cell by cell, so a long one is described flat.
    fn list(&mut self, members: Vec<Node<'t>>) -> Node<'t> {
        if members.len() <= MOST_NESTED_CELLS || !members.iter().any(|member| matches!(member, Node::Literal(..))) {
            return Node::List(members);
        }
        members.into_iter().rev().fold(Word("rdf:nil"), |rest, member| {
            self.shared(Node::Blank(vec![(Word("rdf:first"), member), (Word("rdf:rest"), rest)]))
        })
    }

    /// A node that can be mentioned twice.
    fn shared(&mut self, node: Node<'t>) -> Node<'t> {
        let properties = match node {
            Node::Blank(properties) => properties,
            Node::List(mut members) if !members.is_empty() => {
                vec![(Word("rdf:first"), members.remove(0)), (Word("rdf:rest"), Node::List(members))]
            }
            named => return named,
        };
        let id = self.fresh_id();
        self.descriptions.push((Some(id.clone()), properties));
        id
    }

    fn reify(&mut self, class: &'static str, [source, property, target]: [Node<'t>; 3], annotations: &[Term]) {
        let parts =
            [("owl:annotatedSource", source), ("owl:annotatedProperty", property), ("owl:annotatedTarget", target)];
        let properties = [is_a(class)].into_iter().chain(parts.map(|(predicate, part)| (Word(predicate), part)));
        self.annotated_node(None, properties.collect(), annotations);
    }

    fn annotated_node(&mut self, mut subject: Option<Node<'t>>, mut properties: Properties<'t>, annotations: &[Term]) {
        let mut nested = Vec::new();
        for annotation in self.terms.in_order(Op::Annotations, annotations) {
            if let Some(&[property, value, ref inner @ ..]) = self.terms.operands_of(annotation, Op::Annotation) {
                let (property, value) = (self.node(property), self.node(value));
                if !inner.is_empty() {
                    nested.push((
                        [subject.get_or_insert_with(|| self.fresh_id()).clone(), property.clone(), value.clone()],
                        inner,
                    ));
                }
                properties.push((property, value));
            }
        }
        self.descriptions.push((subject, properties));
        nested.into_iter().for_each(|(triple, inner)| self.reify("owl:Annotation", triple, inner));
    }

    fn triple(&mut self, subject: Node<'t>, predicate: Node<'t>, object: Node<'t>, annotations: &[Term]) {
        if annotations.is_empty() {
            return self.describe(subject, predicate, object);
        }
        let (subject, object) = (self.shared(subject), self.shared(object));
        self.describe(subject.clone(), predicate.clone(), object.clone());
        self.reify("owl:Axiom", [subject, predicate, object], annotations);
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let (terms, op) = (self.terms, axiom.op);
        let annotations = axiom.annotations(terms);
        (self.axiom, self.hash, self.ids) = (Some(axiom.clone()), None, 0);
        let operands = written_operands(terms, op, axiom.operands());
        let mut nodes: Vec<Node> = operands.iter().map(|&operand| self.node(operand)).collect();
        let is_chain = terms.operands_of(operands[0], Op::ObjectPropertyChain).is_some();
        let predicate = match op {
            Op::Declaration => {
                let class = [
                    "owl:Class",
                    "owl:ObjectProperty",
                    "owl:DatatypeProperty",
                    "owl:NamedIndividual",
                    "owl:AnnotationProperty",
                ];
                nodes.push(Word(
                    terms.kind(operands[0]).and_then(|kind| class.get(kind as usize)).unwrap_or(&"rdfs:Datatype"),
                ));
                "rdf:type"
            }
            Op::AnnotationAssertion | Op::ObjectPropertyAssertion | Op::DataPropertyAssertion => {
                let inverse = terms.operands_of(operands[0], Op::ObjectInverseOf);
                let [property, subject, object] = inverse
                    .map_or([operands[0], operands[1], operands[2]], |named| [named[0], operands[2], operands[1]]);
                let [subject, property, object] = [subject, property, object].map(|term| self.node(term));
                return self.triple(subject, property, object, annotations);
            }
            Op::NegativeObjectPropertyAssertion | Op::NegativeDataPropertyAssertion => {
                let target =
                    if op == Op::NegativeDataPropertyAssertion { "owl:targetValue" } else { "owl:targetIndividual" };
                let parts = ["owl:assertionProperty", "owl:sourceIndividual", target].map(Word).into_iter().zip(nodes);
                return self.annotated_node(
                    None,
                    [is_a("owl:NegativePropertyAssertion")].into_iter().chain(parts).collect(),
                    annotations,
                );
            }
            Op::DLSafeRule => {
                let parts = ["swrl:body", "swrl:head"].map(Word).into_iter().zip(nodes);
                return self.annotated_node(None, [is_a("swrl:Imp")].into_iter().chain(parts).collect(), annotations);
            }
            Op::DisjointClasses
            | Op::DisjointObjectProperties
            | Op::DisjointDataProperties
            | Op::DifferentIndividuals => {
                let (pair, class, members) = match op {
                    Op::DisjointClasses => ("owl:disjointWith", "owl:AllDisjointClasses", "owl:members"),
                    Op::DifferentIndividuals => ("owl:differentFrom", "owl:AllDifferent", "owl:distinctMembers"),
                    _ => ("owl:propertyDisjointWith", "owl:AllDisjointProperties", "owl:members"),
                };
                if nodes.len() != 2 {
                    return self.annotated_node(
                        None,
                        vec![is_a(class), (Word(members), Node::List(nodes))],
                        annotations,
                    );
                }
                pair
            }
            Op::DisjointUnion | Op::HasKey => {
                let members = Node::List(nodes.split_off(1));
                nodes.push(members);
                if op == Op::HasKey { "owl:hasKey" } else { "owl:disjointUnionOf" }
            }
            Op::SubObjectPropertyOf | Op::ClassAssertion if is_chain || op == Op::ClassAssertion => {
                nodes.reverse();
                if is_chain { "owl:propertyChainAxiom" } else { "rdf:type" }
            }
            Op::InverseObjectProperties if operands.iter().all(|&role| terms.kind(role).is_none()) => {
                return self.axiom(
                    &Axiom::new(op, &[terms.inverse(operands[0]), terms.inverse(operands[1])])
                        .annotated(terms, annotations),
                );
            }
            Op::SubClassOf => "rdfs:subClassOf",
            Op::EquivalentClasses | Op::DatatypeDefinition => "owl:equivalentClass",
            Op::SubObjectPropertyOf | Op::SubDataPropertyOf | Op::SubAnnotationPropertyOf => "rdfs:subPropertyOf",
            Op::EquivalentObjectProperties | Op::EquivalentDataProperties => "owl:equivalentProperty",
            Op::InverseObjectProperties => "owl:inverseOf",
            Op::ObjectPropertyDomain | Op::DataPropertyDomain | Op::AnnotationPropertyDomain => "rdfs:domain",
            Op::ObjectPropertyRange | Op::DataPropertyRange | Op::AnnotationPropertyRange => "rdfs:range",
            Op::SameIndividual => "owl:sameAs",
            _ => {
                nodes.push(Word(characteristic(op)));
                "rdf:type"
            }
        };
        // RDF has no n-ary equivalence, so each member is paired with the next.
        nodes.windows(2).for_each(|pair| self.triple(pair[0].clone(), Word(predicate), pair[1].clone(), annotations));
    }

    fn node(&mut self, term: Term) -> Node<'t> {
        let terms = self.terms;
        let (op, operands) = match terms.view(term) {
            View::Name(Kind::Anonymous, id) => return Node::Id(super::node_id(terms, id).into_owned()),
            View::Name(Kind::Number, digits) => return Node::Literal(digits, self.datatype("nonNegativeInteger")),
            View::Name(_, iri) => return Node::Iri(iri),
            View::Literal(text, tag) => return Node::Literal(text, tag),
            View::Compound(op, operands) => (op, operands),
        };
        let mut nodes: Vec<Node> =
            written_operands(terms, op, operands).iter().map(|&operand| self.node(operand)).collect();
        let mut list_from = |first: usize| {
            let members = self.list(nodes.split_off(first));
            nodes.push(members);
        };
        if let Op::ObjectIntersectionOf
        | Op::ObjectUnionOf
        | Op::ObjectOneOf
        | Op::DataIntersectionOf
        | Op::DataUnionOf
        | Op::DataOneOf = op
        {
            list_from(0);
        } else if let Op::DatatypeRestriction | Op::BuiltInAtom = op {
            list_from(1);
        }
        let (class, predicates): (&str, &[&str]) = match op {
            Op::ObjectPropertyChain | Op::Body | Op::Head => return Node::List(nodes),
            Op::ObjectInverseOf => return Node::Blank(vec![(Word("owl:inverseOf"), nodes.remove(0))]),
            Op::FacetRestriction => return Node::Blank(vec![(nodes.remove(0), nodes.remove(0))]),
            Op::Variable => {
                self.describe(nodes[0].clone(), Word("rdf:type"), Word("swrl:Variable"));
                return nodes.remove(0);
            }
            Op::ObjectHasSelf => {
                nodes.push(Node::Literal("true", self.datatype("boolean")));
                ("owl:Restriction", &["owl:onProperty", "owl:hasSelf"])
            }
            _ => vocabulary(op, operands.len() == 3),
        };
        Node::Blank([is_a(class)].into_iter().chain(predicates.iter().copied().map(Word).zip(nodes)).collect())
    }

    fn datatype(&self, local: &str) -> Term {
        self.terms.name(Kind::Datatype, &[elkhorn_model::ns::XSD, local].concat())
    }
}

fn characteristic(op: Op) -> &'static str {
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

/// The type of an expression's node, and the predicate for each operand.
fn vocabulary(op: Op, qualified: bool) -> (&'static str, &'static [&'static str]) {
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
        ObjectMinCardinality | DataMinCardinality if !qualified => restriction(&["owl:minCardinality", ON]),
        ObjectMaxCardinality | DataMaxCardinality if !qualified => restriction(&["owl:maxCardinality", ON]),
        ObjectExactCardinality | DataExactCardinality if !qualified => restriction(&["owl:cardinality", ON]),
        ObjectMinCardinality => restriction(&["owl:minQualifiedCardinality", ON, "owl:onClass"]),
        ObjectMaxCardinality => restriction(&["owl:maxQualifiedCardinality", ON, "owl:onClass"]),
        ObjectExactCardinality => restriction(&["owl:qualifiedCardinality", ON, "owl:onClass"]),
        DataMinCardinality => restriction(&["owl:minQualifiedCardinality", ON, "owl:onDataRange"]),
        DataMaxCardinality => restriction(&["owl:maxQualifiedCardinality", ON, "owl:onDataRange"]),
        DataExactCardinality => restriction(&["owl:qualifiedCardinality", ON, "owl:onDataRange"]),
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

/// The prefixes of the header, with the one that [`Node::Word`] needs beyond the standard ones.
pub fn prefixes(header: &Header) -> Prefixes {
    let mut prefixes = header.prefixes.clone();
    prefixes.insert("swrl", elkhorn_model::ns::SWRL);
    prefixes
}
