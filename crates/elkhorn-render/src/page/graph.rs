//! A hierarchy in columns, which a browser reads much faster than one object a class.

use std::io::{self, Write};

use elkhorn_kb::{Ontology, Position, Realization, Taxonomy};
use elkhorn_model::{Kind, Op, Term};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use serde_json::to_writer;

/// The `GraphData` of `assets/types.d.ts`. The classes come first, and then the individuals.
pub struct Graph<'o> {
    ontology: &'o Ontology,
    entities: Vec<Term>,
    class_count: usize,
    /// For each entity, the one that stands for its set.
    nodes: Vec<u32>,
    parent_counts: Vec<u32>,
    /// Twice the parent's number, plus one if the edge is stated.
    parents: Vec<u32>,
    root: u32,
    bottom: u32,
}

/// The pairs of an entity and a class that one axiom puts it under, as a whole or as a conjunct.
fn stated(ontology: &Ontology) -> HashSet<(Term, Term)> {
    let (terms, mut pairs) = (ontology.terms(), HashSet::default());
    let mut add = |sub: Term, sup: Term| {
        let conjuncts = terms.operands_of(sup, Op::ObjectIntersectionOf).unwrap_or(std::slice::from_ref(&sup));
        if terms.kind(sub).is_some() {
            pairs.extend(conjuncts.iter().filter(|&&class| terms.kind(class).is_some()).map(|&class| (sub, class)));
        }
    };
    for axiom in &ontology.owl().axioms {
        match (axiom.op, axiom.operands()) {
            (Op::SubClassOf, &[sub, sup]) | (Op::ClassAssertion, &[sup, sub]) => add(sub, sup),
            (Op::EquivalentClasses, classes) => {
                for &sup in classes.iter().filter(|&&class| terms.kind(class).is_none()) {
                    classes.iter().for_each(|&sub| add(sub, sup));
                }
            }
            _ => {}
        }
    }
    pairs
}

impl<'o> Graph<'o> {
    /// The nodes that `shows` accepts, which `root` is the highest of, and the unsatisfiable classes.
    pub fn new(
        taxonomy: &Taxonomy<'o>,
        realization: Option<&Realization>,
        root: Position,
        shows: impl Fn(Position) -> bool,
    ) -> Graph<'o> {
        let (hierarchy, order, stated) = (&*taxonomy.hierarchy, &taxonomy.hierarchy.order, stated(taxonomy.ontology));
        let is_kept = |node| shows(node) || node == order.bottom;
        let classes: Vec<Position> = hierarchy.positions().filter(|&class| is_kept(order.node(class))).collect();
        let mut numbers = vec![0; hierarchy.entities.len()];
        classes.iter().zip(0..).for_each(|(class, number)| numbers[class.index()] = number);
        let mut graph = Graph {
            ontology: taxonomy.ontology,
            entities: Vec::new(),
            class_count: classes.len(),
            nodes: Vec::new(),
            parent_counts: Vec::new(),
            parents: Vec::new(),
            root: numbers[root.index()],
            bottom: numbers[order.bottom.index()],
        };
        let edges = |subs: &[Term], parents: &[Position]| -> Vec<u32> {
            let is_stated = |parent| {
                let is_told = |sup| subs.iter().any(|&sub| stated.contains(&(sub, sup)));
                parent == order.top || hierarchy.members([parent]).any(is_told)
            };
            let shown = parents.iter().filter(|&&parent| shows(parent));
            shown.map(|&parent| numbers[parent.index()] * 2 + u32::from(is_stated(parent))).collect()
        };
        for class in classes {
            let node = order.node(class);
            let members: Vec<Term> = if node == class { hierarchy.members([node]).collect() } else { Vec::new() };
            graph.push(hierarchy.entity(class), numbers[node.index()], edges(&members, order.parents(class)));
        }
        let Some(realization) = realization else { return graph };
        let mut firsts = HashMap::default();
        for (at, &individual) in realization.types.individuals.iter().enumerate() {
            let types = edges(&[individual], &realization.types.direct[at]);
            if !types.is_empty() {
                let node = *firsts.entry(realization.types.firsts[at]).or_insert(graph.entities.len() as u32);
                graph.push(individual, node, types);
            }
        }
        graph
    }

    fn push(&mut self, entity: Term, node: u32, parents: Vec<u32>) {
        self.entities.push(entity);
        self.nodes.push(node);
        self.parent_counts.push(parents.len() as u32);
        self.parents.extend(parents);
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (terms, mut known) = (self.ontology.terms(), HashMap::default());
        let (mut namespaces, mut namespace_of, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for iri in self.entities.iter().map(|&entity| terms.text(entity)) {
            let (namespace, name) = iri.split_at(iri.rfind(['#', '/']).map_or(0, |at| at + 1));
            namespace_of.push(*known.entry(namespace).or_insert_with(|| {
                namespaces.push(namespace);
                namespaces.len() as u32 - 1
            }));
            names.push(name);
        }
        let labels = self.ontology.labels();
        let label =
            |&entity: &Term| labels.get(&terms.as_kind(entity, Kind::Iri)).map_or("", |&label| terms.text(label));
        let labels: Vec<&str> = self.entities.par_iter().map(label).collect();

        let Graph { root, bottom, class_count, .. } = self;
        write!(out, r#"{{"root":{root},"bottom":{bottom},"classCount":{class_count}"#)?;
        for (key, texts) in [("namespaces", &namespaces), ("names", &names), ("labels", &labels)] {
            write!(out, ",\n\"{key}\":")?;
            to_writer(&mut *out, texts)?;
        }
        let Graph { nodes, parent_counts, parents, .. } = self;
        for (key, numbers) in
            [("namespaceOf", &namespace_of), ("nodes", nodes), ("parentCounts", parent_counts), ("parents", parents)]
        {
            write!(out, ",\n\"{key}\":")?;
            to_writer(&mut *out, numbers)?;
        }
        write!(out, "}}")
    }
}
