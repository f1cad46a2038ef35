//! OWL's mapping from axioms to triples. Blank nodes are made in the OWL API's order, since their numbers show in the file.

use elkhorn_model::{Axiom, Kind, Op, Term, Terms, View, ns};
use foldhash::{HashMap, HashSet};

use super::anonymous::Anonymous;
use super::graph::Node::{self, Word};
use super::graph::{Graph, NIL, TYPE};
use super::vocabulary;
use crate::Header;
use crate::order::{Operands, Order};
use crate::spelling::written_operands;

/// What the OWL API's layout needs beyond the axioms.
pub struct AsOwlApi<'m, 't> {
    pub order: &'t Order<'t>,
    /// See [`Header::relaxed`].
    pub relaxed: &'t HashSet<[Term; 2]>,
    pub anonymous: &'m mut Anonymous<'t>,
}

pub struct Mapper<'m, 't> {
    terms: &'t Terms,
    /// Without it, operands are in our own order, and an anonymous individual is a name.
    layout: Option<AsOwlApi<'m, 't>>,
    graph: Graph<'t>,
    next_number: u32,
    /// The last node of each expression, and of each that was an axiom's object, that axiom's subject and predicate.
    expressions: HashMap<Term, Node>,
    objects: HashMap<Term, ([Node; 2], Node)>,
    individuals: HashMap<Term, Node>,
    /// The axioms about the anonymous individuals that the last axiom met.
    pulled: Vec<&'t Axiom>,
}

impl<'m, 't> Mapper<'m, 't> {
    pub fn new(terms: &'t Terms, layout: Option<AsOwlApi<'m, 't>>, first_number: u32) -> Mapper<'m, 't> {
        let (expressions, objects, individuals, pulled) = Default::default();
        Mapper {
            terms,
            layout,
            graph: Graph::new(terms),
            next_number: first_number,
            expressions,
            objects,
            individuals,
            pulled,
        }
    }

    /// The graph, and the number of the next blank node.
    pub fn finish(mut self) -> (Graph<'t>, u32) {
        for &node in self.individuals.values() {
            let individual = self.graph.subject_mut(node);
            individual.needs_id |= individual.references > 1;
        }
        (self.graph, self.next_number)
    }

    fn in_order(&self, op: Op, operands: &[Term]) -> Operands {
        written_operands(self.terms, self.layout.as_ref().map(|layout| layout.order), op, operands)
    }

    fn blank(&mut self) -> Node {
        self.next_number += 1;
        self.graph.blank(self.next_number - 1)
    }

    fn iri(&self, iri: &str) -> Node {
        Node::Term(self.terms.name(Kind::Iri, iri))
    }

    fn typed(&self, text: &str, datatype: &str) -> Node {
        Node::Term(self.terms.literal(text, self.terms.name(Kind::Datatype, &[ns::XSD, datatype].concat())))
    }

    /// The ontology's own node is the first subject.
    pub fn header(&mut self, header: &Header) {
        let ontology = match &header.iri {
            Some(iri) => self.iri(iri),
            None => self.blank(),
        };
        self.graph.add(ontology, TYPE, Word("owl:Ontology"));
        let mut imports: Vec<&String> = header.imports.iter().collect();
        imports.sort_unstable_by_key(|iri| crate::xml_names::split_iri(iri));
        let version = header.version.iter().map(|iri| ("owl:versionIRI", iri));
        for (predicate, iri) in version.chain(imports.into_iter().map(|iri| ("owl:imports", iri))) {
            self.graph.add(ontology, Word(predicate), self.iri(iri));
        }
        self.annotate(ontology, &header.annotations);
        self.map_pulled();
    }

    pub fn axiom(&mut self, axiom: &Axiom) {
        self.map(axiom);
        self.map_pulled();
    }

    /// With the axioms about it, unless it was met before.
    pub fn individual(&mut self, individual: Term) {
        self.node(individual);
        self.map_pulled();
    }

    /// Depth first, but without recursion, as a chain of individuals can be long.
    fn map_pulled(&mut self) {
        let mut waiting = Vec::new();
        loop {
            waiting.extend(self.pulled.drain(..).rev());
            let Some(axiom) = waiting.pop() else { return };
            self.map(axiom);
        }
    }

    fn map(&mut self, axiom: &Axiom) {
        use Op::*;
        let (terms, op, annotations) = (self.terms, axiom.op, axiom.annotations(self.terms));
        let operands = self.in_order(op, axiom.operands());
        if let Some((class, predicate)) = vocabulary::all_disjoint(op, operands.len()) {
            return self.all_disjoint(class, predicate, &operands, annotations);
        }
        let triple = match (op, &operands[..]) {
            (Declaration, &[entity]) => [Node::Term(entity), TYPE, Word(vocabulary::entity_type(terms.kind(entity)))],
            (AnnotationAssertion | ObjectPropertyAssertion | DataPropertyAssertion, &[property, subject, object]) => {
                let inverse = terms.operands_of(property, ObjectInverseOf);
                inverse
                    .map_or([subject, property, object], |named| [object, named[0], subject])
                    .map(|term| self.node(term))
            }
            (ClassAssertion, &[class, individual]) => [self.node(individual), TYPE, self.node(class)],
            (NegativeObjectPropertyAssertion | NegativeDataPropertyAssertion, &[property, subject, object]) => {
                let target =
                    if op == NegativeDataPropertyAssertion { "owl:targetValue" } else { "owl:targetIndividual" };
                let parts = [("owl:sourceIndividual", subject), ("owl:assertionProperty", property), (target, object)];
                let node = self.described("owl:NegativePropertyAssertion", parts);
                return self.annotate(node, annotations);
            }
            (DLSafeRule, &[body, head]) => {
                let rule = self.blank();
                self.annotate(rule, annotations);
                return self.describe(rule, "swrl:Imp", [("swrl:body", body), ("swrl:head", head)]);
            }
            (DisjointUnion | HasKey, &[class, ref members @ ..]) => {
                let predicate = if op == HasKey { "owl:hasKey" } else { "owl:disjointUnionOf" };
                [self.node(class), Word(predicate), self.list(members)]
            }
            (SubObjectPropertyOf, &[chain, role]) if terms.operands_of(chain, ObjectPropertyChain).is_some() => {
                [self.node(role), Word("owl:propertyChainAxiom"), self.node(chain)]
            }
            // A blank subject with this predicate would be read as an expression.
            (InverseObjectProperties, &[one, other]) if terms.kind(one).is_none() => {
                return self
                    .map(&Axiom::new(op, &[terms.inverse(one), terms.inverse(other)]).annotated(terms, annotations));
            }
            _ => match vocabulary::predicate(op) {
                Some(predicate) => return self.pairs(Word(predicate), &operands, annotations),
                None => [self.node(operands[0]), TYPE, Word(vocabulary::characteristic(op))],
            },
        };
        self.triple(triple, annotations);
    }

    fn all_disjoint(&mut self, class: &'static str, predicate: &'static str, members: &[Term], annotations: &[Term]) {
        let (node, is_annotated_first) = (self.blank(), class == "owl:AllDisjointProperties");
        self.annotate(node, if is_annotated_first { annotations } else { &[] });
        let list = self.list(members);
        self.graph.add(node, TYPE, Word(class));
        self.graph.add(node, Word(predicate), list);
        self.annotate(node, if is_annotated_first { &[] } else { annotations });
    }

    /// RDF has no n-ary equivalence, so each member is paired with the next.
    fn pairs(&mut self, predicate: Node, operands: &[Term], annotations: &[Term]) {
        let mut subject = self.node(operands[0]);
        for &operand in &operands[1..] {
            let object = self.object([subject, predicate], operand);
            self.triple([subject, predicate, object], annotations);
            subject = object;
        }
    }

    /// Axioms that differ only in their annotations share their object.
    fn object(&mut self, start: [Node; 2], object: Term) -> Node {
        if self.terms.kind(object).is_some() {
            return self.node(object);
        }
        let is_relaxed = match (start, &self.layout) {
            ([Node::Term(class), Word("rdfs:subClassOf")], Some(layout)) => layout.relaxed.contains(&[class, object]),
            _ => false,
        };
        let same_axiom = self.objects.get(&object).filter(|earlier| earlier.0 == start).map(|earlier| earlier.1);
        let in_definition = self.expressions.get(&object).copied().filter(|_| is_relaxed);
        let node = same_axiom.or(in_definition).unwrap_or_else(|| self.node(object));
        self.objects.insert(object, (start, node));
        node
    }

    fn triple(&mut self, triple: [Node; 3], annotations: &[Term]) {
        self.graph.add_once(triple[0], triple[1], triple[2]);
        if !annotations.is_empty() {
            self.reify("owl:Axiom", triple, annotations);
        }
    }

    fn reify(&mut self, class: &'static str, [source, property, target]: [Node; 3], annotations: &[Term]) {
        let node = self.blank();
        self.graph.add(node, TYPE, Word(class));
        self.graph.add(node, Word("owl:annotatedSource"), source);
        self.graph.add(node, Word("owl:annotatedProperty"), property);
        self.graph.add(node, Word("owl:annotatedTarget"), target);
        if let Node::Blank(_) = target {
            self.graph.subject_mut(target).needs_id = true;
        }
        self.annotate(node, annotations);
    }

    fn annotate(&mut self, subject: Node, annotations: &[Term]) {
        let mut last = None;
        for annotation in self.in_order(Op::Annotations, annotations) {
            if let Some(&[property, value, ref nested @ ..]) = self.terms.operands_of(annotation, Op::Annotation) {
                let triple = [subject, Node::Term(property), self.node(value)];
                if last.replace(triple) != Some(triple) {
                    self.graph.add(subject, triple[1], triple[2]);
                }
                if !nested.is_empty() {
                    self.graph.subject_mut(subject).needs_id = true;
                    self.reify("owl:Annotation", triple, nested);
                }
            }
        }
    }

    fn list(&mut self, members: &[Term]) -> Node {
        self.cells("rdf:List", members)
    }

    fn cells(&mut self, class: &'static str, members: &[Term]) -> Node {
        members.iter().rev().fold(NIL, |rest, &member| {
            let cell = self.described(class, [("rdf:first", member)]);
            self.graph.add(cell, Word("rdf:rest"), rest);
            self.graph.subject_mut(cell).is_list = class == "rdf:List" || self.layout.is_none();
            cell
        })
    }

    fn describe(&mut self, node: Node, class: &'static str, parts: impl IntoIterator<Item = (&'static str, Term)>) {
        self.graph.add(node, TYPE, Word(class));
        for (predicate, part) in parts {
            let part = self.node(part);
            self.graph.add(node, Word(predicate), part);
        }
    }

    fn described(&mut self, class: &'static str, parts: impl IntoIterator<Item = (&'static str, Term)>) -> Node {
        let node = self.blank();
        self.describe(node, class, parts);
        node
    }

    fn node(&mut self, term: Term) -> Node {
        match self.terms.view(term) {
            View::Name(Kind::Anonymous, _) => self.anonymous(term),
            View::Name(Kind::Number, digits) => self.typed(digits, "nonNegativeInteger"),
            View::Name(..) | View::Literal(..) => Node::Term(term),
            View::Compound(Op::ObjectPropertyChain, roles) => self.list(roles),
            View::Compound(Op::Body | Op::Head, atoms) => self.cells("swrl:AtomList", atoms),
            View::Compound(Op::Variable, iri) => {
                self.graph.add_once(Node::Term(iri[0]), TYPE, Word("swrl:Variable"));
                Node::Term(iri[0])
            }
            View::Compound(op, operands) => {
                let node = self.blank();
                self.expression(node, op, self.in_order(op, operands));
                self.expressions.insert(term, node);
                node
            }
        }
    }

    fn expression(&mut self, node: Node, op: Op, mut operands: Operands) {
        use Op::*;
        let first_member = match op {
            ObjectInverseOf => return self.graph.add(node, Word("owl:inverseOf"), Node::Term(operands[0])),
            FacetRestriction => return self.graph.add(node, Node::Term(operands[0]), Node::Term(operands[1])),
            ObjectHasSelf => {
                self.describe(node, "owl:Restriction", [("owl:onProperty", operands[0])]);
                return self.graph.add(node, Word("owl:hasSelf"), self.typed("true", "boolean"));
            }
            ObjectIntersectionOf | ObjectUnionOf | ObjectOneOf | DataIntersectionOf | DataUnionOf | DataOneOf => {
                Some(0)
            }
            DatatypeRestriction | BuiltInAtom => Some(1),
            _ => None,
        };
        let (class, predicates) = vocabulary::expression(op, operands.len() == 3);
        if self.terms.kind(operands[0]) == Some(Kind::Number) {
            operands.swap(0, 1);
        }
        let (parts, members) = operands.split_at(first_member.unwrap_or(operands.len()));
        self.describe(node, class, predicates.iter().copied().zip(parts.iter().copied()));
        if let Some(at) = first_member {
            let list = self.list(members);
            self.graph.add(node, Word(predicates[at]), list);
        }
    }

    fn anonymous(&mut self, individual: Term) -> Node {
        let Some(AsOwlApi { anonymous, .. }) = &mut self.layout else { return Node::Term(individual) };
        *self.individuals.entry(individual).or_insert_with(|| {
            let number = *anonymous.numbers.entry(individual).or_insert(self.next_number);
            self.next_number += u32::from(number == self.next_number);
            self.pulled.extend(anonymous.unwritten.remove(&individual).unwrap_or_default());
            let node = self.graph.blank(number);
            self.graph.subject_mut(node).needs_id = anonymous.needs_id(individual);
            node
        })
    }
}
