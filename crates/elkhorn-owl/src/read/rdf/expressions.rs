//! Class expressions, data ranges and properties, from the nodes that describe them.

use elkhorn_model::{Kind, Op, Sort, Term, Terms, View};
use foldhash::HashMap;

use super::graph::Graph;
use super::types::Types;
use crate::error::Fault;
use crate::read::{MOST_LEVELS, Reading};

/// Shared blank nodes can make a small graph stand for a huge expression. This many nodes are allowed, and a hundred
/// for each triple.
const MOST_EXPANDED: usize = 10_000_000;

/// An expression, with its size and height written out.
#[derive(Clone, Copy)]
struct Known {
    term: Term,
    size: usize,
    height: usize,
}

/// Its methods give `None` for a node that is not what they look for.
pub(super) struct Mapper<'a> {
    pub graph: &'a Graph,
    pub types: &'a Types,
    pub terms: &'a Terms,
    pub reading: &'a Reading<'a>,
    /// For each triple, whether it is part of something that was read.
    pub used: Vec<bool>,
    /// By the node and what it is read as. `None` while it is being read, which stops cycles.
    known: HashMap<(Term, Sort), Option<Known>>,
    depth: usize,
    deepest: usize,
    expanded: usize,
    /// A limit that was exceeded.
    pub fault: Option<Fault>,
}

impl<'a> Mapper<'a> {
    pub fn new(graph: &'a Graph, types: &'a Types, reading: &'a Reading) -> Mapper<'a> {
        let (used, known) = (vec![false; graph.triples.len()], HashMap::default());
        Mapper {
            graph,
            types,
            terms: reading.terms,
            reading,
            used,
            known,
            depth: 0,
            deepest: 0,
            expanded: 0,
            fault: None,
        }
    }

    /// The object of the one such triple, which then counts as read.
    pub fn take(&mut self, subject: Term, predicate: &str) -> Option<Term> {
        let (at, object) = self.graph.only(subject, predicate)?;
        self.used[at] = true;
        Some(object)
    }

    pub fn is_blank(&self, node: Term) -> bool {
        self.terms.kind(node) == Some(Kind::Anonymous)
    }

    pub fn named(&self, node: Term, kind: Kind) -> Option<Term> {
        (self.terms.kind(node)? == Kind::Iri).then(|| self.terms.as_kind(node, kind))
    }

    pub fn individual(&mut self, node: Term) -> Option<Term> {
        if self.is_blank(node) { Some(node) } else { self.named(node, Kind::NamedIndividual) }
    }

    pub fn literal(&mut self, node: Term) -> Option<Term> {
        matches!(self.terms.view(node), View::Literal(..)).then_some(node)
    }

    pub fn role(&mut self, node: Term) -> Option<Term> {
        if !self.is_blank(node) {
            return self
                .named(node, Kind::ObjectProperty)
                .filter(|_| self.types.of_property(node) != Kind::DataProperty);
        }
        let inverse = self.take(node, "owl:inverseOf")?;
        Some(self.terms.inverse(self.named(inverse, Kind::ObjectProperty)?))
    }

    pub fn data_property(&mut self, node: Term) -> Option<Term> {
        self.named(node, Kind::DataProperty).filter(|_| self.types.can_be(node, Kind::DataProperty))
    }

    pub fn list(&mut self, node: Term, mut member: impl FnMut(&mut Self, Term) -> Option<Term>) -> Option<Vec<Term>> {
        let cells = self.graph.list(self.terms, node)?;
        self.expanded += cells.len();
        let members = cells.iter().map(|cell| member(self, cell.member)).collect::<Option<_>>()?;
        cells.iter().flat_map(|cell| cell.triples).for_each(|at| self.used[at] = true);
        Some(members)
    }

    pub fn class(&mut self, node: Term) -> Option<Term> {
        match self.is_blank(node) {
            _ if self.types.is_data_range(self.terms, self.graph, node) => None,
            true => self.nested(node, Sort::Class, Self::described_class),
            false => self.named(node, Kind::Class),
        }
    }

    pub fn data_range(&mut self, node: Term) -> Option<Term> {
        match self.is_blank(node) {
            true if self.types.is_data_range(self.terms, self.graph, node) => {
                self.nested(node, Sort::DataRange, Self::described_data_range)
            }
            _ => self.named(node, Kind::Datatype),
        }
    }

    /// Reads a blank node once, within the limits on nesting and size.
    pub fn nested(
        &mut self,
        node: Term,
        sort: Sort,
        read: impl FnOnce(&mut Self, Term) -> Option<Term>,
    ) -> Option<Term> {
        let known = match self.known.get(&(node, sort)) {
            _ if self.fault.is_some() => return None,
            Some(&known) => known.inspect(|known| self.expanded += known.size),
            None if self.depth >= MOST_LEVELS => Some(Known { term: node, size: 0, height: 1 }),
            None => {
                self.known.insert((node, sort), None);
                self.depth += 1;
                let (expanded, deepest) = (self.expanded, std::mem::replace(&mut self.deepest, self.depth));
                self.expanded += 1;
                let term = read(self, node);
                self.depth -= 1;
                let height = std::mem::replace(&mut self.deepest, deepest) - self.depth;
                let known = term.map(|term| Known { term, size: self.expanded - expanded, height });
                self.known.insert((node, sort), known);
                known
            }
        }?;
        self.deepest = self.deepest.max(self.depth + known.height);
        if self.deepest > MOST_LEVELS {
            self.fault = Some(Fault::too_deep(None));
        } else if self.expanded > MOST_EXPANDED + 100 * self.graph.triples.len() {
            self.fault = Some(Fault::anywhere("shared blank nodes expand to expressions over the size limit"));
        }
        Some(known.term).filter(|_| self.fault.is_none())
    }

    /// The one constructor among `predicates` that `node` has, and its operand.
    fn constructor(&mut self, node: Term, predicates: &[&'static str]) -> Option<(&'static str, Term)> {
        let graph = self.graph;
        let known = |word| predicates.iter().copied().find(|&predicate| predicate == word);
        let mut found = graph
            .about(node)
            .filter_map(|(at, triple)| Some((at, known(graph.word(triple.predicate))?, triple.object)));
        let (at, predicate, object) = found.next().filter(|_| found.next().is_none())?;
        self.used[at] = true;
        Some((predicate, object))
    }

    fn set(&self, op: Op, members: Vec<Term>, empty: Option<Term>) -> Option<Term> {
        match *members {
            [] => empty,
            [only] if !matches!(op, Op::ObjectOneOf | Op::DataOneOf) => Some(only),
            _ => Some(self.terms.compound(op, &members)),
        }
    }

    pub fn described_class(&mut self, node: Term) -> Option<Term> {
        match self.constructor(
            node,
            &["owl:onProperty", "owl:intersectionOf", "owl:unionOf", "owl:complementOf", "owl:oneOf"],
        )? {
            ("owl:onProperty", property) => self.restriction(node, property),
            (predicate, operand) => self.boolean_class(predicate, operand),
        }
    }

    pub fn boolean_class(&mut self, predicate: &str, operand: Term) -> Option<Term> {
        let (op, members, empty) = match predicate {
            "owl:intersectionOf" => (Op::ObjectIntersectionOf, self.list(operand, Self::class)?, Term::THING),
            "owl:unionOf" => (Op::ObjectUnionOf, self.list(operand, Self::class)?, Term::NOTHING),
            "owl:oneOf" => (Op::ObjectOneOf, self.list(operand, Self::individual)?, Term::NOTHING),
            _ => return Some(self.terms.compound(Op::ObjectComplementOf, &[self.class(operand)?])),
        };
        self.set(op, members, Some(empty))
    }

    pub fn restriction(&mut self, node: Term, property: Term) -> Option<Term> {
        const KINDS: [(&str, Op, Op); 10] = [
            ("owl:someValuesFrom", Op::ObjectSomeValuesFrom, Op::DataSomeValuesFrom),
            ("owl:allValuesFrom", Op::ObjectAllValuesFrom, Op::DataAllValuesFrom),
            ("owl:hasValue", Op::ObjectHasValue, Op::DataHasValue),
            ("owl:hasSelf", Op::ObjectHasSelf, Op::ObjectHasSelf),
            ("owl:minCardinality", Op::ObjectMinCardinality, Op::DataMinCardinality),
            ("owl:maxCardinality", Op::ObjectMaxCardinality, Op::DataMaxCardinality),
            ("owl:cardinality", Op::ObjectExactCardinality, Op::DataExactCardinality),
            ("owl:minQualifiedCardinality", Op::ObjectMinCardinality, Op::DataMinCardinality),
            ("owl:maxQualifiedCardinality", Op::ObjectMaxCardinality, Op::DataMaxCardinality),
            ("owl:qualifiedCardinality", Op::ObjectExactCardinality, Op::DataExactCardinality),
        ];
        let (predicate, operand) = self.constructor(node, &KINDS.map(|kind| kind.0))?;
        let &(_, object_op, data_op) = KINDS.iter().find(|kind| kind.0 == predicate)?;
        let by_filler =
            self.graph.about(node).find_map(|(_, triple)| self.types.kind_by_filler(self.terms, self.graph, triple));
        let is_data = match self.types.of_property(property) {
            Kind::DataProperty => object_op != Op::ObjectHasSelf,
            _ => by_filler == Some(Kind::DataProperty),
        };
        let property = if is_data { self.named(property, Kind::DataProperty) } else { self.role(property) }?;
        let filler = |mapper: &mut Self, node| if is_data { mapper.data_range(node) } else { mapper.class(node) };
        let operands = match object_op {
            Op::ObjectSomeValuesFrom | Op::ObjectAllValuesFrom => vec![property, filler(self, operand)?],
            Op::ObjectHasValue => {
                vec![property, if is_data { self.literal(operand) } else { self.individual(operand) }?]
            }
            Op::ObjectHasSelf => matches!(self.terms.text(operand), "true" | "1").then_some(vec![property])?,
            _ => {
                let mut operands = vec![self.terms.number(self.terms.text(operand).trim().parse().ok()?), property];
                match self.constructor(node, &["owl:onClass", "owl:onDataRange"]) {
                    Some((_, qualifier)) => operands.push(filler(self, qualifier)?),
                    None if predicate.contains("ualified") => return None,
                    None => {}
                }
                operands
            }
        };
        Some(self.terms.compound(if is_data { data_op } else { object_op }, &operands))
    }

    pub fn described_data_range(&mut self, node: Term) -> Option<Term> {
        let constructors =
            ["owl:intersectionOf", "owl:unionOf", "owl:oneOf", "owl:datatypeComplementOf", "owl:onDatatype"];
        let (op, members) = match self.constructor(node, &constructors)? {
            ("owl:intersectionOf", list) => (Op::DataIntersectionOf, self.list(list, Self::data_range)?),
            ("owl:unionOf", list) => (Op::DataUnionOf, self.list(list, Self::data_range)?),
            ("owl:oneOf", list) => (Op::DataOneOf, self.list(list, Self::literal)?),
            ("owl:onDatatype", datatype) => {
                let facets = self.take(node, "owl:withRestrictions")?;
                (
                    Op::DatatypeRestriction,
                    [vec![self.named(datatype, Kind::Datatype)?], self.list(facets, Self::facet)?].concat(),
                )
            }
            (_, operand) => return Some(self.terms.compound(Op::DataComplementOf, &[self.data_range(operand)?])),
        };
        self.set(op, members, None)
    }

    fn facet(&mut self, node: Term) -> Option<Term> {
        let graph = self.graph;
        let mut facets = graph.about(node).filter(|(_, triple)| graph.word(triple.predicate) != "rdf:type");
        let (at, triple) = facets.next().filter(|_| facets.next().is_none())?;
        self.used[at] = true;
        Some(self.terms.compound(Op::FacetRestriction, &[triple.predicate, self.literal(triple.object)?]))
    }
}
