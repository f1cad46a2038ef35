//! The nodes at which each kind of axiom may fail.

use elkhorn_model::{Axiom, Kind, Op, Role, Term};
use foldhash::HashSet;

use super::graph::{Neighbour, sorted};
use super::truth::{Counted, Truth};

/// All pairs of places. One member that is given twice, alone, is a pair; otherwise the members are a set.
fn pairs(members: &[Term]) -> impl Iterator<Item = (Term, Term)> {
    let is_alone = members.iter().all(|member| *member == members[0]);
    let all = (0..members.len()).flat_map(move |at| members[..at].iter().map(move |&earlier| (earlier, members[at])));
    all.filter(move |(one, other)| is_alone || one != other)
}

impl Truth<'_> {
    fn those(&self, mut nodes: Vec<u32>, fails: impl Fn(u32) -> bool) -> Vec<u32> {
        nodes.retain(|&node| fails(node));
        nodes
    }

    fn not_included(&self, sub: Term, sup: Term) -> Vec<u32> {
        self.those(self.possibly(sub, true), |node| !self.is(node, sup, true))
    }

    fn not_equivalent(&self, members: &[Term]) -> Vec<u32> {
        let both_ways =
            |&member: &Term| [self.not_included(members[0], member), self.not_included(member, members[0])].concat();
        members[1..].iter().flat_map(both_ways).collect()
    }

    fn not_disjoint(&self, members: &[Term]) -> Vec<u32> {
        let mut distinct = members.to_vec();
        distinct.dedup();
        if let [one, other] | [one @ other] = *distinct
            && members.len() > 1
        {
            return self.those(self.possibly(one, true), |node| !self.is(node, other, false));
        }
        let mut nodes: Vec<u32> = distinct.iter().flat_map(|&member| self.possibly(member, true)).collect();
        nodes.sort_unstable();
        nodes.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect()
    }

    /// Each node that may have the role to something.
    pub fn subjects(&self, role: Role) -> Vec<u32> {
        self.starts(role, &self.all_nodes())
    }

    fn with_both(&self, one: Role, other: Role) -> Vec<u32> {
        let graph = &self.graph;
        if !graph.roles.is_simple(one) || !graph.roles.is_simple(other) {
            let meets = |node| {
                let ends = self.starts(one.inverse(), &[node]);
                self.starts(other.inverse(), &[node]).iter().any(|end| ends.binary_search(end).is_ok())
            };
            return self.those(self.subjects(one), meets);
        }
        // An edge is judged at its source, but for an individual that is both the parent and the end of an edge.
        let fails = |node: u32, one, other| {
            graph.neighbours[node as usize].iter().any(|neighbour| {
                let is_same =
                    |parent: &&Neighbour| graph.is_individual[parent.node as usize] && parent.node == neighbour.node;
                let has = |role| {
                    graph.has(neighbour, role)
                        || graph.parents[node as usize].iter().filter(is_same).any(|parent| graph.has(parent, role))
                };
                has(one) && has(other)
            })
        };
        let directions = [(one, other), (one.inverse(), other.inverse())];
        directions
            .into_iter()
            .flat_map(|(one, other)| self.those(graph.with_edge(one), |node| fails(node, one, other)))
            .collect()
    }

    fn with_value(&self, property: Term, fails: impl Fn(u32, u32) -> bool) -> Vec<u32> {
        self.those(self.all_nodes(), |node| self.values(node, property).any(|value| fails(node, value)))
    }

    pub fn with_any_value(&self, property: Term) -> Vec<u32> {
        self.with_value(property, |_, _| true)
    }

    fn lacking_value(&self, sub: Term, sup: Term) -> Vec<u32> {
        self.with_value(sub, |node, value| {
            sup != Term::TOP_DATA_PROPERTY && !self.values(node, sup).any(|own| own == value)
        })
    }

    fn named(&self) -> Vec<u32> {
        let named = self
            .model
            .individuals
            .iter()
            .filter(|(individual, _)| self.terms.kind(*individual) == Some(Kind::NamedIndividual));
        sorted(named.map(|&(_, node)| node).collect())
    }

    /// The named instances that may share a value of each property with another.
    fn sharing_key(&self, class: Term, properties: &[Term]) -> Vec<u32> {
        let named = self.named();
        let instances = self.those(named.clone(), |node| !self.is(node, class, false));
        let values_of = |node: u32, property: Term| -> Vec<u32> {
            match self.terms.kind(property) {
                Some(Kind::DataProperty) => self.values(node, property).collect(),
                _ => self.those(self.starts(self.graph.roles.get(property).inverse(), &[node]), |end| {
                    named.binary_search(&end).is_ok()
                }),
            }
        };
        let mut groups = vec![instances];
        for &property in properties {
            let split = |group: &Vec<u32>| {
                let mut pairs: Vec<(u32, u32)> = group
                    .iter()
                    .flat_map(|&node| values_of(node, property).into_iter().map(move |value| (value, node)))
                    .collect();
                pairs.sort_unstable();
                pairs
                    .chunk_by(|a, b| a.0 == b.0)
                    .map(|same| same.iter().map(|&(_, node)| node).collect())
                    .collect::<Vec<Vec<u32>>>()
            };
            groups = groups
                .iter()
                .flat_map(split)
                .filter(|group| group.len() > 1)
                .collect::<HashSet<_>>()
                .into_iter()
                .collect();
        }
        groups.into_iter().filter(|group| group.len() > 1).flatten().collect()
    }

    /// A rule binds only individuals, so it holds if one of its atoms is true of none.
    fn is_idle(&self, body: Term) -> bool {
        let individuals = sorted(self.model.individuals.iter().map(|&(_, node)| node).collect());
        let is_never_true = |&atom: &Term| match self.terms.view(atom) {
            elkhorn_model::View::Compound(Op::ClassAtom, &[class, _]) => {
                individuals.iter().all(|&node| self.is(node, class, false))
            }
            elkhorn_model::View::Compound(Op::ObjectPropertyAtom, &[role, ..]) => self
                .starts(self.graph.roles.get(role), &individuals)
                .iter()
                .all(|&node| !self.graph.is_individual[node as usize]),
            elkhorn_model::View::Compound(Op::DataPropertyAtom, &[property, ..]) => {
                individuals.iter().all(|&node| self.values(node, property).next().is_none())
            }
            _ => false,
        };
        self.terms.operands_of(body, Op::Body).is_some_and(|atoms| atoms.iter().any(is_never_true))
    }

    /// The nodes with a copy at which the axiom may not hold. It may list one twice.
    pub fn failures(&self, axiom: &Axiom) -> Vec<u32> {
        let (graph, operands) = (&self.graph, axiom.operands());
        let role = |at: usize| graph.roles.get(operands[at]);
        let unless = |holds: bool| if holds { Vec::new() } else { self.all_nodes() };
        let node_of = |at: usize| graph.individuals[&operands[at]];
        match (axiom.op, operands) {
            (op, _) if !op.is_logical_axiom() => Vec::new(),
            (Op::SubClassOf, &[sub, sup]) | (Op::ClassAssertion, &[sup, sub]) => self.not_included(sub, sup),
            (Op::EquivalentClasses | Op::SameIndividual, _) => self.not_equivalent(operands),
            (Op::DisjointClasses | Op::DifferentIndividuals, _) => self.not_disjoint(operands),
            (Op::DisjointUnion, &[class, ref members @ ..]) => {
                let uncovered = self.those(self.possibly(class, true), |node| {
                    !members.iter().any(|&member| self.is(node, member, true))
                });
                let outside = members.iter().flat_map(|&member| self.not_included(member, class));
                outside.chain(uncovered).chain(self.not_disjoint(members)).collect()
            }

            // A property relates what these force it to.
            (Op::SubObjectPropertyOf | Op::EquivalentObjectProperties | Op::InverseObjectProperties, _)
            | (Op::SymmetricObjectProperty | Op::TransitiveObjectProperty, _) => Vec::new(),
            (Op::DisjointObjectProperties, _) => pairs(operands)
                .flat_map(|(one, other)| self.with_both(graph.roles.get(one), graph.roles.get(other)))
                .collect(),
            (Op::AsymmetricObjectProperty, _) => self.with_both(role(0), role(0).inverse()),
            (Op::ObjectPropertyDomain, &[_, class]) => {
                self.those(self.subjects(role(0)), |node| !self.is(node, class, true))
            }
            (Op::ObjectPropertyRange, &[_, class]) => {
                self.those(self.subjects(role(0).inverse()), |node| !self.is(node, class, true))
            }
            (Op::FunctionalObjectProperty | Op::InverseFunctionalObjectProperty, _) => {
                let role = if axiom.op == Op::FunctionalObjectProperty { role(0) } else { role(0).inverse() };
                self.those(self.subjects(role), |node| {
                    !self.has_at_most(node, 1, Counted { role, filler: Term::THING, truth: true })
                })
            }
            (Op::ReflexiveObjectProperty, _) => {
                self.those(self.all_nodes(), |node| !self.has_loop(node, role(0), true))
            }
            (Op::IrreflexiveObjectProperty, _) => {
                self.those(self.subjects(role(0)), |node| !self.has_loop(node, role(0), false))
            }

            (Op::SubDataPropertyOf, &[sub, sup]) => self.lacking_value(sub, sup),
            (Op::EquivalentDataProperties, _) => pairs(operands)
                .flat_map(|(one, other)| [self.lacking_value(one, other), self.lacking_value(other, one)].concat())
                .collect(),
            (Op::DisjointDataProperties, _) => {
                let shared =
                    |(one, other)| self.with_value(one, |node, value| self.values(node, other).any(|own| own == value));
                pairs(operands).flat_map(shared).collect()
            }
            (Op::DataPropertyDomain, &[property, class]) => {
                self.with_value(property, |node, _| !self.is(node, class, true))
            }
            (Op::DataPropertyRange, &[property, range]) => {
                self.with_value(property, |_, value| self.is_in(value, range) != Some(true))
            }
            (Op::FunctionalDataProperty, &[property]) => {
                self.with_value(property, |node, _| self.values(node, property).count() > 1)
            }
            (Op::DatatypeDefinition, &[datatype, range]) => unless(self.are_same_space(datatype, range)),

            (Op::HasKey, &[class, ref properties @ ..]) => self.sharing_key(class, properties),
            (Op::ObjectPropertyAssertion, _) => unless(
                graph.neighbours[node_of(1) as usize]
                    .iter()
                    .any(|own| own.node == node_of(2) && graph.has(own, role(0))),
            ),
            (Op::NegativeObjectPropertyAssertion, _) => {
                unless(!self.starts(role(0), &[node_of(2)]).contains(&node_of(1)))
            }
            (Op::DataPropertyAssertion, &[property, _, literal]) => {
                unless(self.values(node_of(1), property).any(|value| self.is_in(value, literal) == Some(true)))
            }
            (Op::NegativeDataPropertyAssertion, &[property, _, literal]) => {
                unless(self.values(node_of(1), property).all(|value| self.is_in(value, literal) == Some(false)))
            }
            (Op::DLSafeRule, &[body, _]) => unless(self.is_idle(body)),
            _ => self.all_nodes(),
        }
    }
}
