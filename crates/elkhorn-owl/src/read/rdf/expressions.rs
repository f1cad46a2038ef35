//! Class expressions, data ranges and properties, from the nodes that describe them.

use elkhorn_model::{Kind, Op, Sort, Term};
use smallvec::SmallVec;

use super::graph::Node;
use super::mapper::Mapper;
use super::vocabulary::Word;

/// The constructor of a restriction with this predicate: for an object property, and for a data property.
fn restriction_ops(predicate: Word) -> Option<[Op; 2]> {
    use Word::*;
    Some(match predicate {
        SomeValuesFrom => [Op::ObjectSomeValuesFrom, Op::DataSomeValuesFrom],
        AllValuesFrom => [Op::ObjectAllValuesFrom, Op::DataAllValuesFrom],
        HasValue => [Op::ObjectHasValue, Op::DataHasValue],
        HasSelf => [Op::ObjectHasSelf; 2],
        MinCardinality | MinQualifiedCardinality => [Op::ObjectMinCardinality, Op::DataMinCardinality],
        MaxCardinality | MaxQualifiedCardinality => [Op::ObjectMaxCardinality, Op::DataMaxCardinality],
        Cardinality | QualifiedCardinality => [Op::ObjectExactCardinality, Op::DataExactCardinality],
        _ => return None,
    })
}

impl Mapper<'_> {
    pub fn individual(&mut self, node: Node) -> Option<Term> {
        if node.is_blank() { Some(self.value(node)) } else { self.named(node, Kind::NamedIndividual) }
    }

    pub fn literal(&mut self, node: Node) -> Option<Term> {
        node.is_literal().then(|| self.value(node))
    }

    pub fn role(&mut self, node: Node) -> Option<Term> {
        match node {
            Node::Iri(iri) if self.types.of_property(iri) == Kind::DataProperty => None,
            Node::Iri(_) => self.named(node, Kind::ObjectProperty),
            _ => {
                let inverse = self.take(node, Word::InverseOf)?;
                Some(self.terms.inverse(self.named(inverse, Kind::ObjectProperty)?))
            }
        }
    }

    pub fn data_property(&mut self, node: Node) -> Option<Term> {
        self.types.can_be(node.iri()?, Kind::DataProperty).then(|| self.named(node, Kind::DataProperty))?
    }

    pub fn class(&mut self, node: Node) -> Option<Term> {
        if self.types.is_data_range(self.graph, node) && !self.types.is_also_class(node) {
            None
        } else if node.is_blank() {
            self.nested(node, Sort::Class, Self::described_class)
        } else {
            self.named(node, Kind::Class)
        }
    }

    pub fn data_range(&mut self, node: Node) -> Option<Term> {
        if !node.is_blank() {
            self.named(node, Kind::Datatype)
        } else if self.graph.has(node, |triple| triple.type_word() == Word::Class) {
            None
        } else {
            self.nested(node, Sort::DataRange, Self::described_data_range)
        }
    }

    /// Takes the triples of a node whose predicates `accepts`, and gives their distinct predicates and objects.
    #[inline]
    fn take_all(&mut self, node: Node, accepts: impl Fn(Word) -> bool) -> SmallVec<[(Word, Node); 2]> {
        /// Nothing well-formed has this many, and the search for repeats is quadratic.
        const MOST: usize = 100;
        let (graph, mut found) = (self.graph, SmallVec::<[(Word, Node); 2]>::new());
        graph.about(node, |triple| {
            if accepts(triple.word()) && found.len() <= MOST {
                self.taken.push(triple.place);
                if !found.iter().any(|&(word, object)| word == triple.word() && graph.is_same(object, triple.object)) {
                    found.push((triple.word(), triple.object));
                }
            }
        });
        if found.len() > MOST { SmallVec::new() } else { found }
    }

    fn set(&self, op: Op, members: &[Term], empty: Option<Term>) -> Option<Term> {
        match *members {
            [] => empty,
            [only] if !matches!(op, Op::ObjectOneOf | Op::DataOneOf) => Some(only),
            _ => Some(self.terms.compound(op, members)),
        }
    }

    fn described_class(&mut self, node: Node) -> Option<Term> {
        use Word::*;
        match *self.take_all(node, |word| matches!(word, OnProperty | IntersectionOf | UnionOf | ComplementOf | OneOf))
        {
            [(OnProperty, property)] => self.restriction(node, property),
            [(predicate, operand)] => self.boolean_class(predicate, operand),
            _ => None,
        }
    }

    pub fn boolean_class(&mut self, predicate: Word, operand: Node) -> Option<Term> {
        let (op, members, empty) = match predicate {
            Word::IntersectionOf => (Op::ObjectIntersectionOf, self.list(operand, Self::class)?, Term::THING),
            Word::UnionOf => (Op::ObjectUnionOf, self.list(operand, Self::class)?, Term::NOTHING),
            Word::OneOf => (Op::ObjectOneOf, self.list(operand, Self::individual)?, Term::NOTHING),
            _ => return Some(self.terms.compound(Op::ObjectComplementOf, &[self.class(operand)?])),
        };
        self.set(op, &members, Some(empty))
    }

    /// OWL 1 files give one node several constraints, such as a lower and an upper bound. All of them hold.
    pub fn restriction(&mut self, node: Node, property: Node) -> Option<Term> {
        let is_data = match property {
            Node::Iri(iri) if self.types.of_property(iri) == Kind::DataProperty => true,
            _ => self.types.kind_by_filler(self.graph, node) == Some(Kind::DataProperty),
        };
        let property = if is_data { self.named(property, Kind::DataProperty) } else { self.role(property) }?;
        let mut conjuncts = SmallVec::<[Term; 2]>::new();
        for (predicate, operand) in self.take_all(node, |word| restriction_ops(word).is_some()) {
            let op = restriction_ops(predicate)?[usize::from(is_data)];
            conjuncts.push(self.constraint(node, (op, predicate), property, operand)?);
        }
        self.set(Op::ObjectIntersectionOf, &conjuncts, None)
    }

    fn constraint(&mut self, node: Node, (op, predicate): (Op, Word), property: Term, operand: Node) -> Option<Term> {
        let (terms, signature) = (self.terms, op.signature());
        let filler = |mapper: &mut Self, node| match signature.operand(signature.fixed.len()).or(signature.operand(1)) {
            Some(Sort::Class) => mapper.class(node),
            Some(Sort::DataRange) => mapper.data_range(node),
            Some(Sort::Individual) => mapper.individual(node),
            _ => mapper.literal(node),
        };
        if op == Op::ObjectHasSelf {
            let holds = matches!(self.graph.text(operand).trim(), "true" | "1");
            return (holds && terms.kind(property) != Some(Kind::DataProperty))
                .then(|| terms.compound(op, &[property]));
        }
        if signature.fixed[0] != Sort::Number {
            return Some(terms.compound(op, &[property, filler(self, operand)?]));
        }
        let number = terms.number(self.graph.text(operand).trim().parse().ok()?);
        let is_unqualified = matches!(predicate, Word::MinCardinality | Word::MaxCardinality | Word::Cardinality);
        match *self.take_all(node, |word| matches!(word, Word::OnClass | Word::OnDataRange)) {
            [] if is_unqualified => Some(terms.compound(op, &[number, property])),
            [(_, qualifier)] => Some(terms.compound(op, &[number, property, filler(self, qualifier)?])),
            _ => None,
        }
    }

    pub fn described_data_range(&mut self, node: Node) -> Option<Term> {
        use Word::*;
        let is_constructor =
            |word| matches!(word, IntersectionOf | UnionOf | OneOf | DatatypeComplementOf | OnDatatype);
        let (op, members) = match *self.take_all(node, is_constructor) {
            [(IntersectionOf, list)] => (Op::DataIntersectionOf, self.list(list, Self::data_range)?),
            [(UnionOf, list)] => (Op::DataUnionOf, self.list(list, Self::data_range)?),
            [(OneOf, list)] => (Op::DataOneOf, self.list(list, Self::literal)?),
            [(OnDatatype, datatype)] => {
                let (datatype, facets) = (self.named(datatype, Kind::Datatype)?, self.take(node, WithRestrictions)?);
                (Op::DatatypeRestriction, [vec![datatype], self.list(facets, Self::facet)?].concat())
            }
            [(_, operand)] => return Some(self.terms.compound(Op::DataComplementOf, &[self.data_range(operand)?])),
            _ => return None,
        };
        self.set(op, &members, None)
    }

    fn facet(&mut self, node: Node) -> Option<Term> {
        let mut facets = Vec::new();
        self.graph.about(node, |triple| facets.extend((triple.word() != Word::Type).then_some(triple)));
        let first = *facets.first()?;
        if !facets
            .iter()
            .all(|other| other.predicate == first.predicate && self.graph.is_same(other.object, first.object))
        {
            return None;
        }
        self.taken.extend(facets.iter().map(|triple| triple.place));
        let operands = [self.value(Node::Iri(first.predicate)), self.literal(first.object)?];
        Some(self.terms.compound(Op::FacetRestriction, &operands))
    }
}
