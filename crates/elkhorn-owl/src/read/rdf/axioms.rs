//! Axioms from triples, and from the nodes that stand for one.

use elkhorn_model::{Axiom, Kind, Op, Sort, Term, ns};

use super::graph::{Node, Triple};
use super::mapper::Mapper;
use super::vocabulary::Word;
use crate::read::Annotations;

/// What a well-formed triple or node comes to.
pub(super) enum Meaning {
    Axiom(Axiom),
    /// It only holds a structure together, or is an annotation that is not kept.
    Nothing,
}

fn axiom(op: Op, operands: &[Term]) -> Option<Meaning> {
    Some(Meaning::Axiom(Axiom::new(op, operands)))
}

/// Whether a node of this type is an axiom.
pub(super) fn is_axiom_type(word: Word) -> bool {
    use Word::*;
    matches!(word, Axiom | Imp | NegativePropertyAssertion | AllDisjointClasses | AllDifferent | AllDisjointProperties)
}

impl Mapper<'_> {
    /// The triple that an `owl:Axiom` or `owl:Annotation` node is about.
    pub fn reified(&mut self, node: Node) -> Option<(Node, Term, Node)> {
        let (source, property) = (self.take(node, Word::AnnotatedSource)?, self.take(node, Word::AnnotatedProperty)?);
        Some((source, property.iri()?, self.take(node, Word::AnnotatedTarget)?))
    }

    /// Takes the annotations of a node. On an axiom's node, any property that is not built in is one.
    pub fn annotations(&mut self, node: Node, of_axiom: bool) -> Vec<Term> {
        let (graph, mapping, mut annotations) = (self.graph, self.mapping, Vec::new());
        let is_kept = mapping.reading.annotations == Annotations::All;
        graph.about(node, |triple @ Triple { predicate, object, .. }| {
            let is_annotation = triple.word().is_annotation_property()
                || (graph.nodes.is_own(predicate)
                    && (of_axiom || self.types.can_be(predicate, Kind::AnnotationProperty)));
            if !is_annotation {
                return;
            }
            self.taken.push(triple.place);
            if !is_kept && mapping.annotation_nodes.is_empty() {
                return;
            }
            let property = self.terms.name(Kind::AnnotationProperty, graph.nodes.text(predicate));
            let mut operands = vec![property, self.value(object)];
            let annotation = match mapping.annotation_nodes.get(&(node, predicate, operands[1])) {
                Some(&inner) => self.nested(inner, Sort::Annotation, |mapper, inner| {
                    operands.extend(mapper.annotations(inner, true));
                    Some(mapper.terms.compound(Op::Annotation, &operands))
                }),
                None => Some(self.terms.compound(Op::Annotation, &operands)),
            };
            annotations.extend(annotation.filter(|_| is_kept));
        });
        annotations
    }

    /// The axioms that have a node of their own, without their annotations.
    pub fn axiom_of_node(&mut self, node: Node, kind: Word) -> Option<Meaning> {
        let (op, members) = match kind {
            Word::Axiom => {
                let (subject, predicate, object) = self.reified(node)?;
                let triple = Triple { subject, predicate, object, place: Default::default() };
                return if self.is_assertion(&triple) { self.assertion(triple) } else { self.axiom_of_triple(triple) };
            }
            Word::Imp => return self.rule(node).map(Meaning::Axiom),
            Word::NegativePropertyAssertion => return self.negative_assertion(node),
            Word::AllDisjointClasses => {
                let list = self.take(node, Word::Members)?;
                (Op::DisjointClasses, self.list(list, Self::class)?)
            }
            Word::AllDifferent => {
                let list = self.take(node, Word::Members).or_else(|| self.take(node, Word::DistinctMembers))?;
                (Op::DifferentIndividuals, self.list(list, Self::individual)?)
            }
            Word::AllDisjointProperties => {
                let list = self.take(node, Word::Members)?;
                let data = self.list(list, Self::data_property).map(|members| (Op::DisjointDataProperties, members));
                data.or_else(|| Some((Op::DisjointObjectProperties, self.list(list, Self::role)?)))?
            }
            _ => return None,
        };
        // Fewer than two members make no pair, and no syntax could write the axiom.
        if members.len() < 2 { Some(Meaning::Nothing) } else { axiom(op, &members) }
    }

    fn negative_assertion(&mut self, node: Node) -> Option<Meaning> {
        let (source, property) = (self.take(node, Word::SourceIndividual)?, self.take(node, Word::AssertionProperty)?);
        let source = self.individual(source)?;
        if let Some(value) = self.take(node, Word::TargetValue) {
            let operands = [self.named(property, Kind::DataProperty)?, source, self.literal(value)?];
            return axiom(Op::NegativeDataPropertyAssertion, &operands);
        }
        let target = self.take(node, Word::TargetIndividual)?;
        axiom(Op::NegativeObjectPropertyAssertion, &[self.role(property)?, source, self.individual(target)?])
    }

    /// `None` for an assertion, and for a triple that is malformed or only part of something larger.
    #[inline]
    pub fn axiom_of_triple(&mut self, triple @ Triple { subject, object, .. }: Triple) -> Option<Meaning> {
        use Word::*;
        let is_named = !subject.is_blank();
        let is_datatype = |mapper: &Self, node| mapper.types.is_data_range(mapper.graph, node);
        match triple.word() {
            Type => self.axiom_of_type(subject, object),
            Imports => (!object.is_blank()).then_some(Meaning::Nothing),
            VersionIri => {
                let is_in_header = Some(subject) == self.graph.ontology && object.iri().is_some();
                (is_in_header && self.graph.only(subject, VersionIri).is_some()).then_some(Meaning::Nothing)
            }
            SubClassOf => axiom(Op::SubClassOf, &[self.class(subject)?, self.class(object)?]),
            EquivalentClass if is_datatype(self, if self.types.is_also_class(subject) { object } else { subject }) => {
                axiom(Op::DatatypeDefinition, &[self.named(subject, Kind::Datatype)?, self.data_range(object)?])
            }
            EquivalentClass => axiom(Op::EquivalentClasses, &[self.class(subject)?, self.class(object)?]),
            DisjointWith => axiom(Op::DisjointClasses, &[self.class(subject)?, self.class(object)?]),
            DisjointUnionOf => {
                let members = self.list(object, Self::class).filter(|members| !members.is_empty())?;
                axiom(Op::DisjointUnion, &[vec![self.named(subject, Kind::Class)?], members].concat())
            }
            // OWL 1 defines a named class or datatype by describing it directly.
            IntersectionOf | UnionOf | OneOf | OnDatatype | DatatypeComplementOf
                if is_named && is_datatype(self, subject) =>
            {
                axiom(Op::DatatypeDefinition, &[self.data_range(subject)?, self.described_data_range(subject)?])
            }
            word @ (IntersectionOf | UnionOf | OneOf | ComplementOf) if is_named => {
                axiom(Op::EquivalentClasses, &[self.class(subject)?, self.boolean_class(word, object)?])
            }
            OnProperty if is_named => {
                self.take(subject, OnProperty)?;
                axiom(Op::EquivalentClasses, &[self.class(subject)?, self.restriction(subject, object)?])
            }
            HasKey => {
                let properties =
                    self.list(object, |mapper, node| mapper.data_property(node).or_else(|| mapper.role(node)))?;
                axiom(Op::HasKey, &[vec![self.class(subject)?], properties].concat())
            }
            PropertyChainAxiom => {
                let sub = match *self.list(object, Self::role)? {
                    [] => return None,
                    [only] => only,
                    ref chain => self.terms.compound(Op::ObjectPropertyChain, chain),
                };
                axiom(Op::SubObjectPropertyOf, &[sub, self.role(subject)?])
            }
            // On a blank node this makes an expression, unless there is a second one.
            InverseOf if !is_named => self.role(subject).map(|_| Meaning::Nothing),
            InverseOf => axiom(Op::InverseObjectProperties, &[self.role(subject)?, self.role(object)?]),
            SameAs => axiom(Op::SameIndividual, &[self.individual(subject)?, self.individual(object)?]),
            DifferentFrom => axiom(Op::DifferentIndividuals, &[self.individual(subject)?, self.individual(object)?]),
            word @ (SubPropertyOf | EquivalentProperty | PropertyDisjointWith | Domain | Range) => {
                self.property_axiom(word, subject, object)
            }
            _ => None,
        }
    }

    #[inline]
    fn axiom_of_type(&mut self, subject: Node, object: Node) -> Option<Meaning> {
        use Word::*;
        if let Some(kind) = object.word().declared_kind() {
            return if subject.is_blank() {
                Some(Meaning::Nothing)
            } else {
                axiom(Op::Declaration, &[self.named(subject, kind)?])
            };
        }
        let op = match object.word() {
            Ontology
            | Restriction
            | Annotation
            | List
            | Property
            | AtomList
            | Variable
            | Builtin
            | ClassAtom
            | DataRangeAtom
            | IndividualPropertyAtom
            | DatavaluedPropertyAtom
            | SameIndividualAtom
            | DifferentIndividualsAtom
            | BuiltinAtom => return Some(Meaning::Nothing),
            FunctionalProperty
                if subject.iri().is_some_and(|iri| self.types.of_property(iri) == Kind::DataProperty) =>
            {
                return axiom(Op::FunctionalDataProperty, &[self.data_property(subject)?]);
            }
            FunctionalProperty => Op::FunctionalObjectProperty,
            InverseFunctionalProperty => Op::InverseFunctionalObjectProperty,
            TransitiveProperty => Op::TransitiveObjectProperty,
            SymmetricProperty => Op::SymmetricObjectProperty,
            AsymmetricProperty => Op::AsymmetricObjectProperty,
            ReflexiveProperty => Op::ReflexiveObjectProperty,
            IrreflexiveProperty => Op::IrreflexiveObjectProperty,
            DeprecatedClass | DeprecatedProperty => {
                let property = self.named(Node::Iri(Deprecated.term()), Kind::AnnotationProperty)?;
                let yes = self.terms.literal("true", self.terms.name(Kind::Datatype, &[ns::XSD, "boolean"].concat()));
                return axiom(Op::AnnotationAssertion, &[property, self.value(subject), yes]);
            }
            word if matches!(word, Thing | Nothing) || object.iri().is_none_or(|iri| self.graph.nodes.is_own(iri)) => {
                return axiom(Op::ClassAssertion, &[self.class(object)?, self.individual(subject)?]);
            }
            _ => return None,
        };
        axiom(op, &[self.role(subject)?])
    }

    fn property_axiom(&mut self, word: Word, subject: Node, object: Node) -> Option<Meaning> {
        use Word::*;
        let kind = subject.iri().map_or(Kind::ObjectProperty, |iri| self.types.of_property(iri));
        let property = |mapper: &mut Self, node: Node| match kind {
            Kind::ObjectProperty => {
                mapper.role(node).filter(|_| node.iri().is_none_or(|iri| mapper.types.can_be(iri, kind)))
            }
            Kind::DataProperty => mapper.data_property(node),
            _ => mapper.named(node, kind),
        };
        let (op, second) = match (kind, word) {
            (Kind::ObjectProperty, SubPropertyOf) => (Op::SubObjectPropertyOf, property(self, object)),
            (Kind::ObjectProperty, EquivalentProperty) => (Op::EquivalentObjectProperties, property(self, object)),
            (Kind::ObjectProperty, Domain) => (Op::ObjectPropertyDomain, self.class(object)),
            (Kind::ObjectProperty, Range) => (Op::ObjectPropertyRange, self.class(object)),
            (Kind::ObjectProperty, _) => (Op::DisjointObjectProperties, property(self, object)),
            (Kind::DataProperty, SubPropertyOf) => (Op::SubDataPropertyOf, property(self, object)),
            (Kind::DataProperty, EquivalentProperty) => (Op::EquivalentDataProperties, property(self, object)),
            (Kind::DataProperty, Domain) => (Op::DataPropertyDomain, self.class(object)),
            (Kind::DataProperty, Range) => (Op::DataPropertyRange, self.data_range(object)),
            (Kind::DataProperty, _) => (Op::DisjointDataProperties, property(self, object)),
            (_, SubPropertyOf) => (Op::SubAnnotationPropertyOf, property(self, object)),
            (_, Domain) => (Op::AnnotationPropertyDomain, self.named(object, Kind::Iri)),
            (_, Range) => (Op::AnnotationPropertyRange, self.named(object, Kind::Iri)),
            _ => return None,
        };
        axiom(op, &[property(self, subject)?, second?])
    }

    #[inline]
    pub fn is_assertion(&self, triple: &Triple) -> bool {
        match triple.word() {
            Word::Other => self.graph.nodes.is_own(triple.predicate) || self.is_invented_annotation(triple),
            word => word == Word::Value || word.is_annotation_property(),
        }
    }

    /// Files make up names such as `rdfs:note`. With a text on a name that cannot be a misspelt axiom.
    fn is_invented_annotation(&self, triple: &Triple) -> bool {
        self.types.is_declared(triple.predicate, Kind::AnnotationProperty)
            || (triple.object.is_literal()
                && !triple.subject.is_blank()
                && self.graph.nodes.text(triple.predicate).starts_with(ns::RDFS))
    }

    #[inline]
    pub fn assertion(&mut self, triple @ Triple { subject, predicate, object, .. }: Triple) -> Option<Meaning> {
        let kind = self.types.of_assertion(predicate, object.is_literal()).filter(|_| !subject.is_literal())?;
        let is_kept = match self.mapping.reading.annotations {
            Annotations::All => true,
            Annotations::Labels => triple.word() == Word::Label,
            Annotations::Status => {
                matches!(triple.word(), Word::Label | Word::Deprecated)
                    || self.graph.nodes.text(predicate) == self.mapping.reading.terms.text(Term::REPLACED_BY)
            }
            Annotations::None => false,
        };
        if kind == Kind::AnnotationProperty && !is_kept {
            return Some(Meaning::Nothing);
        }
        let property = self.named(Node::Iri(predicate), kind)?;
        match kind {
            Kind::ObjectProperty => {
                axiom(Op::ObjectPropertyAssertion, &[property, self.individual(subject)?, self.individual(object)?])
            }
            Kind::DataProperty => {
                axiom(Op::DataPropertyAssertion, &[property, self.individual(subject)?, self.value(object)])
            }
            _ => axiom(Op::AnnotationAssertion, &[property, self.value(subject), self.value(object)]),
        }
    }
}
