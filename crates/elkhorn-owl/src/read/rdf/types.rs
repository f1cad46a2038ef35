//! Which IRIs are properties of which kind, and which are datatypes. Triples alone do not say.

use elkhorn_model::{Kind, Term, Terms};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::graph::{Graph, Node, Triple};
use super::vocabulary::{Nodes, Word};
use crate::read::MOST_LEVELS;
use crate::vocabulary::is_built_in_datatype;

/// By the node of the IRI. Declarations in any document count; failing those, how a property is used.
pub(crate) struct Types {
    declared: HashSet<(Term, Kind)>,
    /// The first kind that a property has, or must have.
    properties: HashMap<Term, Kind>,
    /// The declared classes among the IRIs that stand where a datatype would.
    classes: HashSet<Term>,
}

/// What a triple tells about a property that is not declared.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Hint {
    Is(Kind, Term),
    /// It has a logical axiom, so it is no annotation property.
    IsLogical(Term),
    SameKind(Term, Term),
    HasLiteral(Term),
}

/// Of a union or an intersection.
fn first_operand(graph: &Graph, node: Node) -> Option<Node> {
    graph.first_member(graph.only(node, Word::UnionOf).or_else(|| graph.only(node, Word::IntersectionOf))?)
}

impl Types {
    /// `entities` are the properties and datatypes of `terms` that other documents have.
    pub fn new(nodes: &Nodes, graphs: &[&Graph], terms: &Terms, entities: &HashSet<Term>) -> Types {
        let of_entity = |&entity: &Term| Some((nodes.iri(terms.text(entity)), terms.kind(entity)?));
        let mut declared: HashSet<(Term, Kind)> = entities.iter().filter_map(of_entity).collect();
        let (mut like_datatypes, mut classes) = (HashSet::default(), HashSet::default());
        for graph in graphs {
            let is_telling = |triple: &Triple| match triple.type_word().declared_kind() {
                Some(Kind::Class) => triple.subject.iri().is_some_and(|iri| is_built_in_datatype(nodes.text(iri))),
                Some(Kind::NamedIndividual) | None => false,
                Some(_) => true,
            };
            for triple in graph.filter(is_telling) {
                match (triple.subject.iri(), triple.type_word().declared_kind()) {
                    (Some(iri), Some(Kind::Class)) => _ = classes.insert(iri),
                    (Some(iri), Some(kind)) => _ = declared.insert((iri, kind)),
                    (None, Some(Kind::Datatype)) => {
                        like_datatypes.extend(first_operand(graph, triple.subject).and_then(Node::iri))
                    }
                    _ => {}
                }
            }
        }
        like_datatypes.extend(declared.iter().filter(|(_, kind)| *kind == Kind::Datatype).map(|&(iri, _)| iri));
        like_datatypes.retain(|&iri| !is_built_in_datatype(nodes.text(iri)));
        for graph in graphs.iter().filter(|_| !like_datatypes.is_empty()) {
            let is_class = |triple: &Triple| {
                triple.type_word() == Word::Class
                    && triple.subject.iri().is_some_and(|iri| like_datatypes.contains(&iri))
            };
            classes.extend(graph.filter(is_class).iter().filter_map(|triple| triple.subject.iri()));
        }
        let mut types = Types { declared, properties: HashMap::default(), classes };
        for kind in [Kind::AnnotationProperty, Kind::DataProperty, Kind::ObjectProperty] {
            types.properties.extend(types.declared.iter().copied().filter(|declared| declared.1 == kind));
        }
        let hints_of_part = |graph: &Graph, part| {
            let mut hints = HashSet::default();
            graph.for_each_triple(part, |triple| types.add_hints(graph, triple, &mut hints));
            hints
        };
        let of_graph = |&graph| Graph::par_parts(graph).flat_map_iter(move |part| hints_of_part(graph, part));
        let mut hints: Vec<Hint> = graphs.par_iter().flat_map(of_graph).collect();
        hints.sort_unstable();
        hints.dedup();
        types.follow(&hints);
        types
    }

    #[inline]
    fn add_hints(&self, graph: &Graph, triple: Triple, hints: &mut HashSet<Hint>) {
        use Word::*;
        let Triple { subject, object, .. } = triple;
        let unknown = |node: Node| node.iri().filter(|iri| !self.properties.contains_key(iri));
        let role = |node| unknown(node).map(|iri| Hint::Is(Kind::ObjectProperty, iri));
        let logical = |node| unknown(node).map(Hint::IsLogical);
        let members = |list| graph.list(list, &mut |_| {}).into_iter().flatten();
        match (triple.word(), object.word()) {
            (OnProperty, _) => hints.extend(unknown(object).map(|iri| match self.kind_by_filler(graph, subject) {
                Some(kind) => Hint::Is(kind, iri),
                None => Hint::IsLogical(iri),
            })),
            (InverseOf, _) => hints.extend([subject, object].into_iter().filter_map(role)),
            (PropertyChainAxiom, _) => hints.extend(members(object).chain([subject]).filter_map(role)),
            (HasKey, _) => hints.extend(members(object).filter_map(logical)),
            (Members, _) if graph.has(subject, |other| other.type_word() == AllDisjointProperties) => {
                let members: Vec<Node> = members(object).collect();
                members.windows(2).for_each(|pair| self.relate(pair[0], pair[1], hints));
            }
            (Type, TransitiveProperty | SymmetricProperty | AsymmetricProperty)
            | (Type, ReflexiveProperty | IrreflexiveProperty) => hints.extend(role(subject)),
            (Range, _) if self.is_data_range(graph, object) => {
                hints.extend(unknown(subject).map(|iri| Hint::Is(Kind::DataProperty, iri)))
            }
            (Range | Domain, _) | (Type, FunctionalProperty | InverseFunctionalProperty) => {
                hints.extend(logical(subject))
            }
            (SubPropertyOf | EquivalentProperty | PropertyDisjointWith, _) => self.relate(subject, object, hints),
            (Other, _) if object.is_literal() => {
                hints.extend(unknown(Node::Iri(triple.predicate)).map(Hint::HasLiteral))
            }
            _ => {}
        }
    }

    fn relate(&self, a: Node, b: Node, hints: &mut HashSet<Hint>) {
        hints.extend([a, b].into_iter().filter_map(Node::iri).map(Hint::IsLogical));
        if let (Node::Iri(a), Node::Iri(b)) = (a, b) {
            hints.extend([Hint::SameKind(a, b), Hint::SameKind(b, a)]);
        }
    }

    /// `hints` are sorted, so where they disagree the outcome does not depend on the order of the triples.
    fn follow(&mut self, hints: &[Hint]) {
        let (mut related, mut logical, mut with_literals) = (Vec::new(), Vec::new(), HashSet::default());
        for hint in hints {
            match *hint {
                Hint::Is(kind, property) => self.infer(property, kind),
                Hint::IsLogical(property) => logical.push(property),
                Hint::SameKind(a, b) => related.push((a, b)),
                Hint::HasLiteral(property) => _ = with_literals.insert(property),
            }
        }
        for &property in logical.iter().filter(|&&property| Word::of(property).is_annotation_property()) {
            self.infer(property, Kind::AnnotationProperty);
        }
        self.spread(&related);
        for &property in logical.iter().filter(|property| with_literals.contains(property)) {
            self.infer(property, Kind::DataProperty);
        }
        self.spread(&related);
        logical.into_iter().for_each(|property| self.infer(property, Kind::ObjectProperty));
    }

    fn infer(&mut self, property: Term, kind: Kind) {
        let kind = if Word::of(property).is_annotation_property() { Kind::AnnotationProperty } else { kind };
        self.properties.entry(property).or_insert(kind);
    }

    /// Properties that an axiom relates are of one kind.
    fn spread(&mut self, related: &[(Term, Term)]) {
        let mut neighbours = HashMap::<Term, Vec<Term>>::default();
        for &(a, b) in related.iter().filter(|(_, b)| !self.properties.contains_key(b)) {
            neighbours.entry(a).or_default().push(b);
        }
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

    /// The kind of property that the filler of a restriction calls for.
    pub(super) fn kind_by_filler(&self, graph: &Graph, restriction: Node) -> Option<Kind> {
        let mut kind = None;
        graph.about(restriction, |triple| {
            let is_data = match triple.word() {
                Word::SomeValuesFrom | Word::AllValuesFrom => self.is_data_range(graph, triple.object),
                Word::HasValue => triple.object.is_literal(),
                Word::OnDataRange => true,
                Word::OnClass | Word::HasSelf => false,
                _ => return,
            };
            kind = kind.max(Some(if is_data { Kind::DataProperty } else { Kind::ObjectProperty }));
        });
        kind
    }

    /// A blank node without a type is what its first member is. So is a union of classes that is typed as a datatype.
    /// An IRI that is both a class and a datatype of the ontology's own is a class, where it can be either.
    pub(super) fn is_data_range(&self, graph: &Graph, mut node: Node) -> bool {
        for _ in 0..MOST_LEVELS {
            let (mut is_data, mut is_class, mut list) = (false, false, None);
            match node {
                Node::Iri(iri) if self.classes.contains(&iri) => return is_built_in_datatype(graph.nodes.text(iri)),
                Node::Iri(iri) => return self.is_datatype(graph, iri),
                Node::Literal(_) => return true,
                Node::Labelled(_) | Node::Nested(_) => graph.about(node, |triple| match triple.word() {
                    Word::OnDatatype | Word::DatatypeComplementOf => is_data = true,
                    Word::IntersectionOf | Word::UnionOf | Word::OneOf => list = Some(triple.object),
                    _ => {
                        is_data |= triple.type_word().declared_kind() == Some(Kind::Datatype);
                        is_class |= triple.type_word() == Word::Class;
                    }
                }),
            }
            let is_mere_class = |iri| self.classes.contains(&iri) && !self.is_datatype(graph, iri);
            if is_data && first_operand(graph, node).and_then(Node::iri).is_some_and(is_mere_class) {
                return false;
            }
            match list.filter(|_| !is_data && !is_class).and_then(|list| graph.first_member(list)) {
                Some(member) => node = member,
                None => return is_data,
            }
        }
        false
    }

    #[inline]
    pub(super) fn is_datatype(&self, graph: &Graph, iri: Term) -> bool {
        self.is_declared(iri, Kind::Datatype) || is_built_in_datatype(graph.nodes.text(iri))
    }

    /// Whether the IRI is declared as a class, though it is used or declared as a datatype too.
    #[inline]
    pub(super) fn is_also_class(&self, node: Node) -> bool {
        !self.classes.is_empty() && node.iri().is_some_and(|iri| self.classes.contains(&iri))
    }

    /// A property that nothing tells about is an annotation property.
    #[inline]
    pub(super) fn of_property(&self, property: Term) -> Kind {
        self.properties.get(&property).copied().unwrap_or(Kind::AnnotationProperty)
    }

    #[inline]
    pub(super) fn is_declared(&self, iri: Term, kind: Kind) -> bool {
        self.declared.contains(&(iri, kind))
    }

    pub(super) fn can_be(&self, property: Term, kind: Kind) -> bool {
        self.of_property(property) == kind || self.is_declared(property, kind)
    }

    /// What a triple with this predicate is: an assertion of this kind of property. `None` if it is malformed.
    #[inline]
    pub(super) fn of_assertion(&self, property: Term, has_literal: bool) -> Option<Kind> {
        let (kind, fitting) =
            (self.of_property(property), if has_literal { Kind::DataProperty } else { Kind::ObjectProperty });
        // As in the OWL API, a literal is an annotation if it can be one, and so is a value of the wrong kind.
        if kind == Kind::AnnotationProperty || (has_literal && self.is_declared(property, Kind::AnnotationProperty)) {
            Some(Kind::AnnotationProperty)
        } else if self.can_be(property, fitting) {
            Some(fitting)
        } else {
            self.is_declared(property, kind).then_some(Kind::AnnotationProperty)
        }
    }

    /// About the properties that are declared both for data and for annotations, which OWL 2 forbids.
    pub fn warnings(&self, nodes: &Nodes) -> Vec<String> {
        let is_punned = |&&(iri, kind): &&(Term, Kind)| {
            kind == Kind::DataProperty && self.is_declared(iri, Kind::AnnotationProperty)
        };
        let warning = |&(iri, _): &(Term, Kind)| {
            format!(
                "<{}> is both a data and an annotation property; in RDF its values are read as annotations",
                nodes.text(iri)
            )
        };
        let mut warnings: Vec<String> = self.declared.iter().filter(is_punned).map(warning).collect();
        warnings.sort_unstable();
        warnings
    }
}
