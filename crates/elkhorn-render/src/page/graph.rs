//! A hierarchy in columns, which a browser reads much faster than one object a class.

use elkhorn_kb::{Ontology, Position, Realization, Result, Scratch, Taxonomy};
use elkhorn_model::{Kind, Term};
use foldhash::HashMap;
use rayon::prelude::*;
use serde::Serialize;

use super::descriptions::{Relations, descriptions};
use super::stated::Stated;

/// The `GraphData` of `assets/types.d.ts`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Columns<'g> {
    #[serde(flatten)]
    numbers: &'g Graph<'g>,
    namespaces: Vec<&'g str>,
    namespace_of: Vec<u32>,
    names: Vec<&'g str>,
    labels: Vec<&'g str>,
    properties: Vec<[&'g str; 2]>,
    descriptions: serde_json::Map<String, serde_json::Value>,
}

/// The classes come first, and then the individuals.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Graph<'o> {
    #[serde(skip)]
    ontology: &'o Ontology,
    #[serde(skip)]
    entities: Vec<Term>,
    class_count: usize,
    /// For each entity, the one that stands for its set.
    nodes: Vec<u32>,
    parent_counts: Vec<u32>,
    /// Twice the parent's number, plus one if the edge is stated.
    parents: Vec<u32>,
    root: u32,
    bottom: u32,
    /// Where an edge's mark cannot tell, as an end has several members: each entity, and one that it is stated to be under.
    stated_pairs: Vec<u32>,
    #[serde(skip)]
    stated: Stated,
    /// By position, the number of each class that is shown.
    #[serde(skip)]
    numbers: Vec<Option<u32>>,
    #[serde(skip)]
    properties: Vec<Term>,
    relation_counts: Vec<u32>,
    /// The number of each property, and its object as in `parents`.
    relations: Vec<u32>,
}

impl<'o> Graph<'o> {
    /// The nodes that `shows` accepts, which `root` is the highest of, and the unsatisfiable classes.
    pub fn new(
        taxonomy: &'o Taxonomy,
        realization: Option<&Realization>,
        root: Position,
        shows: impl Fn(Position) -> bool,
    ) -> Graph<'o> {
        let (hierarchy, order, stated) =
            (&*taxonomy.hierarchy, &taxonomy.hierarchy.order, Stated::new(&taxonomy.ontology));
        let is_kept = |node| shows(node) || node == order.bottom;
        let classes: Vec<Position> = hierarchy.positions().filter(|&class| is_kept(order.node(class))).collect();
        let mut shown = vec![None; hierarchy.entities.len()];
        classes.iter().zip(0..).for_each(|(class, number)| shown[class.index()] = Some(number));
        let numbers: Vec<u32> = shown.iter().map(|number| number.unwrap_or(0)).collect();
        let mut graph = Graph {
            ontology: &taxonomy.ontology,
            entities: Vec::new(),
            class_count: classes.len(),
            nodes: Vec::new(),
            parent_counts: Vec::new(),
            parents: Vec::new(),
            root: numbers[root.index()],
            bottom: numbers[order.bottom.index()],
            stated_pairs: Vec::new(),
            stated: Stated::default(),
            numbers: shown,
            properties: Vec::new(),
            relation_counts: Vec::new(),
            relations: Vec::new(),
        };
        let edges = |subs: &[Term], parents: &[Position]| -> Vec<u32> {
            let is_stated = |parent| {
                let is_told = |sup| subs.iter().any(|&sub| stated.pairs.contains(&(sub, sup)));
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
        let mut firsts = HashMap::default();
        if let Some(realized) = realization.map(|realization| &realization.types) {
            for (at, &individual) in realized.individuals.iter().enumerate() {
                let types = edges(&[individual], &realized.direct[at]);
                if !types.is_empty() {
                    let node = *firsts.entry(realized.firsts[at]).or_insert(graph.entities.len() as u32);
                    graph.push(individual, node, types);
                }
            }
        }
        graph.stated = stated;
        graph.list_stated_pairs();
        graph
    }

    fn list_stated_pairs(&mut self) {
        let mut is_shared = vec![false; self.entities.len()];
        for (entity, &node) in self.nodes.iter().enumerate().filter(|&(entity, &node)| entity != node as usize) {
            is_shared[entity] = true;
            is_shared[node as usize] = true;
        }
        if !is_shared.contains(&true) {
            return;
        }
        let numbers: HashMap<Term, u32> = self.entities.iter().copied().zip(0..).collect();
        let known =
            self.stated.pairs.par_iter().filter_map(|(sub, sup)| Some([*numbers.get(sub)?, *numbers.get(sup)?]));
        let mut pairs: Vec<[u32; 2]> =
            known.filter(|pair| pair.iter().any(|&entity| is_shared[entity as usize])).collect();
        pairs.sort_unstable();
        self.stated_pairs = pairs.into_flattened();
    }

    /// Adds the stated relations of each class, and the direct ones that do not just repeat another.
    pub fn with_relations(mut self, taxonomy: &Taxonomy) -> Result<Graph<'o>> {
        let Some(relations) = Relations::new(taxonomy)? else { return Ok(self) };
        let (hierarchy, order) = (&*taxonomy.hierarchy, &taxonomy.hierarchy.order);
        let direct = |scratch: &mut Scratch, at: usize| match Position::at(at) {
            node if order.node(node) == node && node != order.bottom => relations.direct(node, scratch),
            _ => Vec::new(),
        };
        let all: Vec<_> = (0..hierarchy.entities.len()).into_par_iter().map_init(Scratch::default, direct).collect();
        self.properties = relations.related.properties.clone();
        let places: HashMap<Term, u32> = self.properties.iter().copied().zip(0..).collect();
        let numbers: HashMap<Term, u32> = self.entities[..self.class_count].iter().copied().zip(0..).collect();
        let mut stated = HashMap::<Term, Vec<[u32; 2]>>::default();
        for (class, property, filler) in &self.stated.relations {
            let row = places.get(property).zip(numbers.get(filler).filter(|_| !filler.is_built_in()));
            stated.entry(*class).or_default().extend(row.map(|(&place, &object)| [place, object * 2 + 1]));
        }
        let rows_of = |(at, _): (usize, &Option<u32>)| {
            let mut rows = stated.get(&hierarchy.entities[at]).cloned().unwrap_or_default();
            for (place, node) in relations.plain(&all[order.node(Position::at(at)).index()], &all) {
                let members = order.members(node).iter().filter(|&&member| member != order.top);
                rows.extend(members.filter_map(|member| Some([place as u32, self.numbers[member.index()]? * 2])));
            }
            // Of two that differ only in the mark, the stated one comes first and stays.
            rows.sort_unstable_by_key(|&[place, object]| (place, object ^ 1));
            rows.dedup_by_key(|&mut [place, object]| (place, object / 2));
            rows
        };
        let lists: Vec<Vec<[u32; 2]>> =
            self.numbers.par_iter().enumerate().filter(|(_, number)| number.is_some()).map(rows_of).collect();
        self.relation_counts = lists.iter().map(|rows| rows.len() as u32).collect();
        self.relations = lists.concat().into_flattened();
        Ok(self)
    }

    fn push(&mut self, entity: Term, node: u32, parents: Vec<u32>) {
        self.entities.push(entity);
        self.nodes.push(node);
        self.parent_counts.push(parents.len() as u32);
        self.parents.extend(parents);
    }

    pub fn columns(&self) -> Columns<'_> {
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

        let property = |&property: &Term| [terms.text(property), self.ontology.short_name(property)];
        let properties = self.properties.iter().map(property).collect();
        let descriptions = descriptions(self.ontology, &self.entities);
        Columns { numbers: self, namespaces, namespace_of, names, labels, properties, descriptions }
    }
}
