//! horned-owl's components as our axioms.

use std::cell::Cell;
use std::collections::BTreeSet;

use elkhorn_model::{Axiom, Kind, Op, Term, Terms};
use horned_owl::model::{
    AnnotatedComponent, Annotation, AnnotationSubject, AnnotationValue, AnonymousIndividual, Atom, ClassExpression,
    Component, DArgument, DataProperty, DataRange, ForIRI, IArgument, IRI, Individual, Literal,
    ObjectPropertyExpression, PropertyExpression, SubObjectPropertyExpression, Variable,
};

use crate::vocabulary::{MOST_LEVELS, anonymous};
use crate::{Document, Header, ReadError, Unread};

const SOURCE: &str = "the components";

/// horned-owl's types can hold what OWL does not allow. The first such fault is kept, and ends up as the error.
pub struct ToTerms<'t> {
    terms: &'t Terms,
    /// The number of the document, which keeps its anonymous individuals apart.
    scope: usize,
    depth: Cell<usize>,
    fault: Cell<Option<String>>,
}

impl<'t> ToTerms<'t> {
    pub fn new(terms: &'t Terms) -> ToTerms<'t> {
        ToTerms::in_scope(terms, 0)
    }

    pub(crate) fn in_scope(terms: &'t Terms, scope: usize) -> ToTerms<'t> {
        ToTerms { terms, scope, depth: Cell::new(0), fault: Cell::new(None) }
    }

    pub fn document<A: ForIRI>(
        &self,
        components: impl Iterator<Item = AnnotatedComponent<A>>,
    ) -> Result<(Document, Vec<Axiom>), ReadError> {
        let (mut header, mut axioms) = (Header::default(), Vec::new());
        for component in components {
            axioms.extend(self.component(&component, &mut header)?);
        }
        let unread = |iri: &String| Unread { kind: "Import", reason: "it was not loaded", text: format!("<{iri}>") };
        let unread = header.imports.iter().map(unread).collect();
        Ok((Document { name: SOURCE.into(), header, axioms: 0..axioms.len(), unread, ..Document::empty() }, axioms))
    }

    pub fn lone_axiom<A: ForIRI>(&self, component: &AnnotatedComponent<A>) -> Result<Axiom, ReadError> {
        let axiom = self.component(component, &mut Header::default())?;
        axiom.ok_or_else(|| ReadError::new(SOURCE, "expected an axiom, found a part of an ontology's header"))
    }

    pub fn class<A: ForIRI>(&self, class: &ClassExpression<A>) -> Result<Term, ReadError> {
        self.checked(self.expression(class))
    }

    fn checked<T>(&self, result: T) -> Result<T, ReadError> {
        self.fault.take().map_or(Ok(result), |cause| Err(ReadError::new(SOURCE, cause)))
    }

    fn refuse(&self, cause: String) -> Term {
        self.fault.set(self.fault.take().or(Some(cause)));
        Term::THING
    }

    fn check_count(&self, op: Op, operands: &[Term]) {
        if operands.len() < op.signature().least_operands() {
            self.refuse(format!("{} has too few operands", op.name()));
        }
    }

    fn compound(&self, op: Op, operands: &[Term]) -> Term {
        self.check_count(op, operands);
        self.terms.compound(op, operands)
    }

    fn nested(&self, convert: impl FnOnce() -> Term) -> Term {
        if self.depth.get() > MOST_LEVELS {
            return self.refuse(format!("nested more than {MOST_LEVELS} levels deep, which is the limit"));
        }
        self.depth.set(self.depth.get() + 1);
        let term = convert();
        self.depth.set(self.depth.get() - 1);
        term
    }

    fn name<A: ForIRI>(&self, kind: Kind, iri: &IRI<A>) -> Term {
        if iri.contains(char::is_control) {
            return self.refuse(format!("the IRI {:?} has a control character", &**iri));
        }
        self.terms.name(kind, iri)
    }

    fn anonymous<A: ForIRI>(&self, id: &AnonymousIndividual<A>) -> Term {
        anonymous(self.terms, id.strip_prefix("_:").unwrap_or(id), self.scope)
    }

    fn individual<A: ForIRI>(&self, individual: &Individual<A>) -> Term {
        match individual {
            Individual::Anonymous(id) => self.anonymous(id),
            Individual::Named(named) => self.name(Kind::NamedIndividual, &named.0),
        }
    }

    fn literal<A: ForIRI>(&self, literal: &Literal<A>) -> Term {
        match literal {
            Literal::Simple { literal } => self.terms.string(literal),
            Literal::Language { literal, lang } => self.terms.tagged(literal, lang),
            Literal::Datatype { literal, datatype_iri } => {
                self.terms.literal(literal, self.name(Kind::Datatype, datatype_iri))
            }
        }
    }

    fn role<A: ForIRI>(&self, role: &ObjectPropertyExpression<A>) -> Term {
        match role {
            ObjectPropertyExpression::ObjectProperty(property) => self.name(Kind::ObjectProperty, &property.0),
            ObjectPropertyExpression::InverseObjectProperty(property) => {
                self.terms.inverse(self.name(Kind::ObjectProperty, &property.0))
            }
        }
    }

    fn data<A: ForIRI>(&self, property: &DataProperty<A>) -> Term {
        self.name(Kind::DataProperty, &property.0)
    }

    fn key<A: ForIRI>(&self, property: &PropertyExpression<A>) -> Term {
        match property {
            PropertyExpression::ObjectPropertyExpression(role) => self.role(role),
            PropertyExpression::DataProperty(property) => self.data(property),
            PropertyExpression::AnnotationProperty(_) => self.refuse("a key has an annotation property".into()),
        }
    }

    fn each<T>(&self, items: &[T], convert: impl Fn(&Self, &T) -> Term) -> Vec<Term> {
        items.iter().map(|item| convert(self, item)).collect()
    }

    fn range<A: ForIRI>(&self, range: &DataRange<A>) -> Term {
        self.nested(|| match range {
            DataRange::Datatype(datatype) => self.name(Kind::Datatype, &datatype.0),
            DataRange::DataIntersectionOf(all) => self.compound(Op::DataIntersectionOf, &self.each(all, Self::range)),
            DataRange::DataUnionOf(all) => self.compound(Op::DataUnionOf, &self.each(all, Self::range)),
            DataRange::DataComplementOf(inner) => self.compound(Op::DataComplementOf, &[self.range(inner)]),
            DataRange::DataOneOf(all) => self.compound(Op::DataOneOf, &self.each(all, Self::literal)),
            DataRange::DatatypeRestriction(datatype, facets) => {
                let mut operands = vec![self.name(Kind::Datatype, &datatype.0)];
                for facet in facets {
                    let name = self.terms.name(Kind::Iri, facet.f.as_ref());
                    operands.push(self.compound(Op::FacetRestriction, &[name, self.literal(&facet.l)]));
                }
                self.compound(Op::DatatypeRestriction, &operands)
            }
        })
    }

    fn expression<A: ForIRI>(&self, class: &ClassExpression<A>) -> Term {
        use ClassExpression::*;
        let (inner, number) = (|class| self.expression(class), |&n: &u32| self.terms.number(n.into()));
        let counted = |n, role, filler| vec![number(n), self.role(role), inner(filler)];
        let counted_data = |n, property, range| vec![number(n), self.data(property), self.range(range)];
        self.nested(|| {
            let (op, operands) = match class {
                Class(class) => return self.name(Kind::Class, &class.0),
                ObjectIntersectionOf(all) => (Op::ObjectIntersectionOf, self.each(all, Self::expression)),
                ObjectUnionOf(all) => (Op::ObjectUnionOf, self.each(all, Self::expression)),
                ObjectComplementOf(class) => (Op::ObjectComplementOf, vec![inner(class)]),
                ObjectOneOf(all) => (Op::ObjectOneOf, self.each(all, Self::individual)),
                ObjectSomeValuesFrom { ope, bce } => (Op::ObjectSomeValuesFrom, vec![self.role(ope), inner(bce)]),
                ObjectAllValuesFrom { ope, bce } => (Op::ObjectAllValuesFrom, vec![self.role(ope), inner(bce)]),
                ObjectHasValue { ope, i } => (Op::ObjectHasValue, vec![self.role(ope), self.individual(i)]),
                ObjectHasSelf(ope) => (Op::ObjectHasSelf, vec![self.role(ope)]),
                ObjectMinCardinality { n, ope, bce } => (Op::ObjectMinCardinality, counted(n, ope, bce)),
                ObjectMaxCardinality { n, ope, bce } => (Op::ObjectMaxCardinality, counted(n, ope, bce)),
                ObjectExactCardinality { n, ope, bce } => (Op::ObjectExactCardinality, counted(n, ope, bce)),
                DataSomeValuesFrom { dp, dr } => (Op::DataSomeValuesFrom, vec![self.data(dp), self.range(dr)]),
                DataAllValuesFrom { dp, dr } => (Op::DataAllValuesFrom, vec![self.data(dp), self.range(dr)]),
                DataHasValue { dp, l } => (Op::DataHasValue, vec![self.data(dp), self.literal(l)]),
                DataMinCardinality { n, dp, dr } => (Op::DataMinCardinality, counted_data(n, dp, dr)),
                DataMaxCardinality { n, dp, dr } => (Op::DataMaxCardinality, counted_data(n, dp, dr)),
                DataExactCardinality { n, dp, dr } => (Op::DataExactCardinality, counted_data(n, dp, dr)),
            };
            self.compound(op, &operands)
        })
    }

    fn variable<A: ForIRI>(&self, variable: &Variable<A>) -> Term {
        self.compound(Op::Variable, &[self.name(Kind::Iri, &variable.0)])
    }

    fn atom<A: ForIRI>(&self, atom: &Atom<A>) -> Term {
        let object = |argument: &IArgument<A>| match argument {
            IArgument::Individual(individual) => self.individual(individual),
            IArgument::Variable(variable) => self.variable(variable),
        };
        let value = |argument: &DArgument<A>| match argument {
            DArgument::Literal(literal) => self.literal(literal),
            DArgument::Variable(variable) => self.variable(variable),
        };
        let (op, operands) = match atom {
            Atom::BuiltInAtom { pred, args } => {
                (Op::BuiltInAtom, [self.name(Kind::Iri, pred)].into_iter().chain(args.iter().map(value)).collect())
            }
            Atom::ClassAtom { pred, arg } => (Op::ClassAtom, vec![self.expression(pred), object(arg)]),
            Atom::DataPropertyAtom { args: (DArgument::Literal(_), _), .. } => {
                return self.refuse("the subject of a data property atom is a literal".into());
            }
            Atom::DataPropertyAtom { pred, args: (a, b) } => {
                (Op::DataPropertyAtom, vec![self.data(pred), value(a), value(b)])
            }
            Atom::DataRangeAtom { pred, arg } => (Op::DataRangeAtom, vec![self.range(pred), value(arg)]),
            Atom::DifferentIndividualsAtom(a, b) => (Op::DifferentIndividualsAtom, vec![object(a), object(b)]),
            Atom::ObjectPropertyAtom { pred, args: (a, b) } => {
                (Op::ObjectPropertyAtom, vec![self.role(pred), object(a), object(b)])
            }
            Atom::SameIndividualAtom(a, b) => (Op::SameIndividualAtom, vec![object(a), object(b)]),
        };
        self.compound(op, &operands)
    }

    fn property_and_value<A: ForIRI>(&self, annotation: &Annotation<A>) -> [Term; 2] {
        let value = match &annotation.av {
            AnnotationValue::Literal(literal) => self.literal(literal),
            AnnotationValue::IRI(iri) => self.name(Kind::Iri, iri),
            AnnotationValue::AnonymousIndividual(id) => self.anonymous(id),
        };
        [self.name(Kind::AnnotationProperty, &annotation.ap.0), value]
    }

    fn annotations<A: ForIRI>(&self, annotations: &BTreeSet<Annotation<A>>) -> Vec<Term> {
        annotations.iter().map(|annotation| self.annotation(annotation, Vec::new())).collect()
    }

    fn annotation<A: ForIRI>(&self, annotation: &Annotation<A>, more: Vec<Term>) -> Term {
        self.nested(|| {
            let own = self.property_and_value(annotation).to_vec();
            self.compound(Op::Annotation, &[own, self.annotations(&annotation.ann), more].concat())
        })
    }

    /// `None` for a component that went into the header.
    pub(crate) fn component<A: ForIRI>(
        &self,
        component: &AnnotatedComponent<A>,
        header: &mut Header,
    ) -> Result<Option<Axiom>, ReadError> {
        let mut annotations = self.annotations(&component.ann);
        match &component.component {
            Component::OntologyID(id) => {
                [header.iri, header.version] = [&id.iri, &id.viri].map(|iri| iri.as_ref().map(String::from))
            }
            Component::Import(import) => header.imports.push(import.0.to_string()),
            Component::OntologyAnnotation(own) => header.annotations.push(self.annotation(&own.0, annotations.clone())),
            Component::AnnotationAssertion(assertion) => annotations.extend(self.annotations(&assertion.ann.ann)),
            _ => {}
        }
        let axiom = self.axiom(&component.component).map(|(op, operands)| {
            self.check_count(op, &operands);
            Axiom::new(op, &operands).annotated(self.terms, &annotations)
        });
        self.checked(axiom)
    }

    fn axiom<A: ForIRI>(&self, component: &Component<A>) -> Option<(Op, Vec<Term>)> {
        use Component::*;
        let (class, role) = (|class| self.expression(class), |role| self.role(role));
        let (classes, roles) = (|all| self.each(all, Self::expression), |all| self.each(all, Self::role));
        let (data, individual) = (|property| self.data(property), |individual| self.individual(individual));
        let (note, iri) = (|iri| self.name(Kind::AnnotationProperty, iri), |iri| self.name(Kind::Iri, iri));
        let declare = |kind, iri| (Op::Declaration, vec![self.name(kind, iri)]);
        Some(match component {
            OntologyID(_) | DocIRI(_) | Import(_) | OntologyAnnotation(_) => return None,
            DeclareClass(a) => declare(Kind::Class, &a.0.0),
            DeclareObjectProperty(a) => declare(Kind::ObjectProperty, &a.0.0),
            DeclareAnnotationProperty(a) => declare(Kind::AnnotationProperty, &a.0.0),
            DeclareDataProperty(a) => declare(Kind::DataProperty, &a.0.0),
            DeclareNamedIndividual(a) => declare(Kind::NamedIndividual, &a.0.0),
            DeclareDatatype(a) => declare(Kind::Datatype, &a.0.0),
            SubClassOf(a) => (Op::SubClassOf, vec![class(&a.sub), class(&a.sup)]),
            EquivalentClasses(a) => (Op::EquivalentClasses, classes(&a.0)),
            DisjointClasses(a) => (Op::DisjointClasses, classes(&a.0)),
            DisjointUnion(a) => (Op::DisjointUnion, [vec![self.name(Kind::Class, &a.0.0)], classes(&a.1)].concat()),
            SubObjectPropertyOf(a) => {
                let sub = match &a.sub {
                    SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                        self.compound(Op::ObjectPropertyChain, &roles(chain))
                    }
                    SubObjectPropertyExpression::ObjectPropertyExpression(sub) => role(sub),
                };
                (Op::SubObjectPropertyOf, vec![sub, role(&a.sup)])
            }
            EquivalentObjectProperties(a) => (Op::EquivalentObjectProperties, roles(&a.0)),
            DisjointObjectProperties(a) => (Op::DisjointObjectProperties, roles(&a.0)),
            InverseObjectProperties(a) => {
                (Op::InverseObjectProperties, [&a.0, &a.1].map(|p| self.name(Kind::ObjectProperty, &p.0)).into())
            }
            ObjectPropertyDomain(a) => (Op::ObjectPropertyDomain, vec![role(&a.ope), class(&a.ce)]),
            ObjectPropertyRange(a) => (Op::ObjectPropertyRange, vec![role(&a.ope), class(&a.ce)]),
            FunctionalObjectProperty(a) => (Op::FunctionalObjectProperty, vec![role(&a.0)]),
            InverseFunctionalObjectProperty(a) => (Op::InverseFunctionalObjectProperty, vec![role(&a.0)]),
            ReflexiveObjectProperty(a) => (Op::ReflexiveObjectProperty, vec![role(&a.0)]),
            IrreflexiveObjectProperty(a) => (Op::IrreflexiveObjectProperty, vec![role(&a.0)]),
            SymmetricObjectProperty(a) => (Op::SymmetricObjectProperty, vec![role(&a.0)]),
            AsymmetricObjectProperty(a) => (Op::AsymmetricObjectProperty, vec![role(&a.0)]),
            TransitiveObjectProperty(a) => (Op::TransitiveObjectProperty, vec![role(&a.0)]),
            SubDataPropertyOf(a) => (Op::SubDataPropertyOf, vec![data(&a.sub), data(&a.sup)]),
            EquivalentDataProperties(a) => (Op::EquivalentDataProperties, self.each(&a.0, Self::data)),
            DisjointDataProperties(a) => (Op::DisjointDataProperties, self.each(&a.0, Self::data)),
            DataPropertyDomain(a) => (Op::DataPropertyDomain, vec![data(&a.dp), class(&a.ce)]),
            DataPropertyRange(a) => (Op::DataPropertyRange, vec![data(&a.dp), self.range(&a.dr)]),
            FunctionalDataProperty(a) => (Op::FunctionalDataProperty, vec![data(&a.0)]),
            DatatypeDefinition(a) => {
                (Op::DatatypeDefinition, vec![self.name(Kind::Datatype, &a.kind.0), self.range(&a.range)])
            }
            HasKey(a) => (Op::HasKey, [vec![class(&a.ce)], self.each(&a.vpe, Self::key)].concat()),
            SameIndividual(a) => (Op::SameIndividual, self.each(&a.0, Self::individual)),
            DifferentIndividuals(a) => (Op::DifferentIndividuals, self.each(&a.0, Self::individual)),
            ClassAssertion(a) => (Op::ClassAssertion, vec![class(&a.ce), individual(&a.i)]),
            ObjectPropertyAssertion(a) => {
                (Op::ObjectPropertyAssertion, vec![role(&a.ope), individual(&a.from), individual(&a.to)])
            }
            NegativeObjectPropertyAssertion(a) => {
                (Op::NegativeObjectPropertyAssertion, vec![role(&a.ope), individual(&a.from), individual(&a.to)])
            }
            DataPropertyAssertion(a) => {
                (Op::DataPropertyAssertion, vec![data(&a.dp), individual(&a.from), self.literal(&a.to)])
            }
            NegativeDataPropertyAssertion(a) => {
                (Op::NegativeDataPropertyAssertion, vec![data(&a.dp), individual(&a.from), self.literal(&a.to)])
            }
            AnnotationAssertion(a) => {
                let subject = match &a.subject {
                    AnnotationSubject::IRI(subject) => iri(subject),
                    AnnotationSubject::AnonymousIndividual(id) => self.anonymous(id),
                };
                let [property, value] = self.property_and_value(&a.ann);
                (Op::AnnotationAssertion, vec![property, subject, value])
            }
            SubAnnotationPropertyOf(a) => (Op::SubAnnotationPropertyOf, vec![note(&a.sub.0), note(&a.sup.0)]),
            AnnotationPropertyDomain(a) => (Op::AnnotationPropertyDomain, vec![note(&a.ap.0), iri(&a.iri)]),
            AnnotationPropertyRange(a) => (Op::AnnotationPropertyRange, vec![note(&a.ap.0), iri(&a.iri)]),
            Rule(rule) => {
                let atoms = |op, atoms| self.compound(op, &self.each(atoms, Self::atom));
                (Op::DLSafeRule, vec![atoms(Op::Body, &rule.body), atoms(Op::Head, &rule.head)])
            }
        })
    }
}
