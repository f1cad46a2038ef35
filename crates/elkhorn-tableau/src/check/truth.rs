//! Whether a class expression is true, or false, of every copy of a node. Where the graph does not tell, it is neither.

use std::sync::{Mutex, OnceLock};

use elkhorn_model::{DataRange, Kind, Op, Role, Slots, Table, Term, Terms, ValueSpace, View};
use foldhash::HashMap;

use super::graph::{Graph, Neighbour, sorted};
use super::paths::Paths;
use crate::model::{Model, Spaces};

pub struct Truth<'t> {
    pub terms: &'t Terms,
    pub model: &'t Model,
    pub graph: Graph<'t>,
    paths: Paths,
    spaces: Spaces<'t>,
    /// By class, the nodes that have it.
    members: Table<u32>,
    /// By restriction, the nodes that may have a neighbour which it counts.
    reaching: Slots<OnceLock<Vec<u32>>>,
    /// By node, restriction and truth. Without it, deep restrictions would take exponential time.
    remembered: Mutex<HashMap<(u32, Term, bool), bool>>,
}

/// The neighbours that a restriction counts: those along `role` of which `filler` has this truth.
#[derive(Clone, Copy)]
pub struct Counted {
    pub role: Role,
    pub filler: Term,
    pub truth: bool,
}

/// The least and the greatest number that a restriction allows.
type Bounds = (u64, Option<u64>);

impl<'t> Truth<'t> {
    pub fn new(terms: &'t Terms, model: &'t Model, graph: Graph<'t>, spaces: Spaces<'t>) -> Truth<'t> {
        let pairs =
            (0..).zip(&model.nodes).flat_map(|(node, own)| own.classes.iter().map(move |class| (class.0, node)));
        Truth {
            terms,
            model,
            paths: Paths::new(&graph.roles, |role| graph.has_edges(role)),
            graph,
            spaces,
            members: Table::from_pairs(terms.bound(), pairs),
            reaching: Slots::default(),
            remembered: Mutex::default(),
        }
    }

    /// At least the nodes with a copy that the role relates to a copy of one of `targets`. Both are sorted and distinct.
    pub fn starts(&self, role: Role, targets: &[u32]) -> Vec<u32> {
        if !self.graph.roles.is_simple(role) {
            return self.paths.reaching(&self.graph, role, targets);
        } else if targets.len() == self.graph.node_count() {
            return self.graph.with_edge(role);
        }
        let mut nodes = Vec::new();
        self.graph.for_each_before(role, targets, |node| nodes.push(node));
        sorted(nodes)
    }

    pub fn all_nodes(&self) -> Vec<u32> {
        (0..self.model.nodes.len() as u32).collect()
    }

    /// A restriction as bounds, a property, a filler and the truth of that.
    fn restriction(&self, op: Op, operands: &[Term]) -> Option<(Bounds, Term, Term, bool)> {
        let number = || self.terms.text(operands[0]).parse::<u64>().ok();
        let any = if op.is_data_restriction() { Term::RDFS_LITERAL } else { Term::THING };
        let counting = |bounds| (bounds, operands[1], operands.get(2).copied().unwrap_or(any), true);
        Some(match op {
            Op::ObjectSomeValuesFrom | Op::ObjectHasValue | Op::DataSomeValuesFrom | Op::DataHasValue => {
                ((1, None), operands[0], operands[1], true)
            }
            Op::ObjectAllValuesFrom | Op::DataAllValuesFrom => ((0, Some(0)), operands[0], operands[1], false),
            Op::ObjectMinCardinality | Op::DataMinCardinality => counting((number()?, None)),
            Op::ObjectMaxCardinality | Op::DataMaxCardinality => counting((0, Some(number()?))),
            Op::ObjectExactCardinality | Op::DataExactCardinality => counting((number()?, Some(number()?))),
            _ => return None,
        })
    }

    /// Whether a class expression or a nominal surely has this truth.
    pub fn is(&self, node: u32, class: Term, truth: bool) -> bool {
        let (op, operands) = match self.terms.view(class) {
            _ if class == Term::THING || class == Term::NOTHING => return (class == Term::THING) == truth,
            View::Name(Kind::Class, _) => {
                return self.model.nodes[node as usize].classes.binary_search(&class).is_ok() == truth;
            }
            View::Name(..) => return self.graph.individuals.get(&class).is_some_and(|&own| (own == node) == truth),
            View::Literal(..) => return false,
            View::Compound(op, operands) => (op, operands),
        };
        let is_so = |&operand: &Term| self.is(node, operand, truth);
        match (op, truth) {
            (Op::ObjectIntersectionOf, true) | (Op::ObjectUnionOf | Op::ObjectOneOf, false) => {
                operands.iter().all(is_so)
            }
            (Op::ObjectIntersectionOf, false) | (Op::ObjectUnionOf | Op::ObjectOneOf, true) => {
                operands.iter().any(is_so)
            }
            (Op::ObjectComplementOf, _) => self.is(node, operands[0], !truth),
            (Op::ObjectHasSelf, _) => self.has_loop(node, self.graph.roles.get(operands[0]), truth),
            _ if !self.nests(class, 4) => self.is_restricted(node, class, op, operands, truth),
            _ => {
                let remembered = || self.remembered.lock().expect("nothing panics with the lock");
                let known = remembered().get(&(node, class, truth)).copied();
                known.unwrap_or_else(|| {
                    let is_so = self.is_restricted(node, class, op, operands, truth);
                    remembered().insert((node, class, truth), is_so);
                    is_so
                })
            }
        }
    }

    /// Whether an expression has at least so many levels.
    fn nests(&self, term: Term, levels: usize) -> bool {
        match self.terms.view(term) {
            View::Compound(_, operands) => levels == 1 || operands.iter().any(|&inner| self.nests(inner, levels - 1)),
            View::Name(..) | View::Literal(..) => false,
        }
    }

    pub fn has_loop(&self, node: u32, role: Role, truth: bool) -> bool {
        let has_loop = self.graph.loops[node as usize].iter().any(|&own| self.graph.roles.is_below(own, role));
        if truth {
            has_loop
        } else {
            !has_loop && (self.graph.roles.is_simple(role) || self.starts(role, &[node]).binary_search(&node).is_err())
        }
    }

    fn is_restricted(&self, node: u32, class: Term, op: Op, operands: &[Term], truth: bool) -> bool {
        let Some(((least, most), property, filler, wanted)) = self.restriction(op, operands) else { return false };
        let counted = || Counted { role: self.graph.roles.get(property), filler, truth: wanted };
        let is_data = op.is_data_restriction();
        let has_at_least = |number| match is_data {
            true => {
                self.values(node, property).filter(|&value| self.is_in(value, filler) == Some(wanted)).count() as u64
                    >= number
            }
            false => self.has_at_least(node, number, counted()),
        };
        let has_at_most = |number| match (is_data, number) {
            (true, _) => {
                self.values(node, property).filter(|&value| self.is_in(value, filler) != Some(!wanted)).count() as u64
                    <= number
            }
            (false, 0) => self.reaching(class, counted()).binary_search(&node).is_err(),
            (false, _) => self.has_at_most(node, number, counted()),
        };
        if truth {
            has_at_least(least) && most.is_none_or(has_at_most)
        } else {
            least.checked_sub(1).is_some_and(has_at_most)
                || most.and_then(|most| most.checked_add(1)).is_some_and(has_at_least)
        }
    }

    fn has_at_least(&self, node: u32, least: u64, Counted { role, filler, truth }: Counted) -> bool {
        let (neighbours, parents) = (&self.graph.neighbours[node as usize], &self.graph.parents[node as usize]);
        let counts = |neighbour: &&Neighbour| self.graph.has(neighbour, role) && self.is(neighbour.node, filler, truth);
        let count = neighbours.iter().filter(counts).take(usize::try_from(least).unwrap_or(usize::MAX)).count() as u64;
        // An individual may be both the parent and the end of an edge.
        let is_another = |parent: &Neighbour| {
            least == 1
                || !self.graph.is_individual[parent.node as usize]
                || neighbours.iter().all(|other| other.node != parent.node)
        };
        let has_parent = !self.graph.is_individual[node as usize] && !parents.is_empty();
        count >= least
            || (count + 1 == least && has_parent && parents.iter().all(|parent| counts(&parent) && is_another(parent)))
    }

    pub fn has_at_most(&self, node: u32, most: u64, Counted { role, filler, truth }: Counted) -> bool {
        let may_count =
            |neighbour: &&Neighbour| self.graph.has(neighbour, role) && !self.is(neighbour.node, filler, !truth);
        let count = self.graph.neighbours[node as usize].iter().filter(may_count).count() as u64;
        let has_room = count < most && !self.graph.is_individual[node as usize];
        match self.graph.roles.is_simple(role) {
            true => {
                count <= most
                    && (has_room || !self.graph.parents[node as usize].iter().any(|parent| may_count(&parent)))
            }
            false => self.starts(role.inverse(), &[node]).is_empty(),
        }
    }

    fn reaching(&self, restriction: Term, Counted { role, filler, truth }: Counted) -> &[u32] {
        self.reaching.at(restriction.0).get_or_init(|| self.starts(role, &self.possibly(filler, truth)))
    }

    /// The nodes with a copy of which the expression may have this truth, sorted.
    pub fn possibly(&self, class: Term, truth: bool) -> Vec<u32> {
        let mut nodes = self.candidates(class, truth).map_or_else(|| self.all_nodes(), <[u32]>::to_vec);
        // The members of a class need no second look.
        if !(truth && self.terms.kind(class) == Some(Kind::Class) && !class.is_built_in()) {
            nodes.retain(|&node| !self.is(node, class, !truth));
        }
        nodes
    }

    /// At least those nodes, if there is a quick way to them.
    fn candidates(&self, class: Term, truth: bool) -> Option<&[u32]> {
        match (self.terms.view(class), truth) {
            _ if class == Term::THING || class == Term::NOTHING => ((class == Term::THING) != truth).then_some(&[]),
            (View::Name(Kind::Class, _), true) => Some(self.members.get(class.0)),
            (View::Name(..), true) => self.graph.individuals.get(&class).map(std::slice::from_ref),
            (View::Compound(Op::ObjectComplementOf, &[operand]), _) => self.candidates(operand, !truth),
            (View::Compound(Op::ObjectIntersectionOf, operands), true) => {
                operands.iter().filter_map(|&operand| self.candidates(operand, true)).min_by_key(|nodes| nodes.len())
            }
            (View::Compound(Op::ObjectUnionOf | Op::ObjectOneOf, operands), true) => {
                let parts: Vec<&[u32]> =
                    operands.iter().map(|&operand| self.candidates(operand, true)).collect::<Option<_>>()?;
                Some(self.reaching.at(class.0).get_or_init(|| sorted(parts.concat())))
            }
            (View::Compound(Op::ObjectSomeValuesFrom | Op::ObjectHasValue, &[role, filler]), true) => {
                Some(self.reaching(class, Counted { role: self.graph.roles.get(role), filler, truth }))
            }
            _ => None,
        }
    }

    pub fn values(&self, node: u32, property: Term) -> impl Iterator<Item = u32> {
        self.model.nodes[node as usize].values.iter().filter(move |own| own.0 == property).map(|own| own.1)
    }

    /// Whether a value is in a data range, or is that of a literal. `None` if we cannot tell.
    pub fn is_in(&self, value: u32, range: Term) -> Option<bool> {
        let answers =
            |operands: &[Term]| operands.iter().map(|&operand| self.is_in(value, operand)).collect::<Vec<_>>();
        let decided_by = |answers: Vec<Option<bool>>, answer: bool| {
            if answers.contains(&Some(answer)) { Some(answer) } else { (!answers.contains(&None)).then_some(!answer) }
        };
        match self.terms.view(range) {
            View::Compound(Op::DataIntersectionOf, operands) => decided_by(answers(operands), false),
            View::Compound(Op::DataUnionOf | Op::DataOneOf, operands) => decided_by(answers(operands), true),
            View::Compound(Op::DataComplementOf, &[operand]) => self.is_in(value, operand).map(|is_in| !is_in),
            _ => {
                let own = DataRange::from(ValueSpace::One(self.model.values[value as usize].clone()));
                Some(own.is_within(&(self.spaces)(range)?.into()))
            }
        }
    }

    pub fn are_same_space(&self, one: Term, other: Term) -> bool {
        (self.spaces)(one).is_some_and(|space| Some(space) == (self.spaces)(other))
    }
}
