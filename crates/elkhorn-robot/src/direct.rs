//! The direct superclasses of classes, among the classes and all `∃r.D`.
//!
//! There are too many existentials to name each. The entailed relations rule most of them out, and then order the rest.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use elkhorn_kb::{Asker, Position, Related, Result, Scratch};
use elkhorn_model::{Axiom, Kind, Table, Term};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

/// A node, or an existential with a property by its place and that node.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Superclass {
    property: Option<u32>,
    node: Position,
}

/// The number of nodes at or below each superclass. Of two that are ordered, fewer means strictly lower.
struct Extents {
    of_nodes: Vec<AtomicU32>,
    of_existentials: Vec<OnceLock<Vec<AtomicU32>>>,
}

impl Extents {
    fn new(related: &Related) -> Extents {
        let (hierarchy, count) = (&related.hierarchy, related.properties.len());
        let zeros = || hierarchy.positions().map(|_| AtomicU32::new(0)).collect::<Vec<_>>();
        let extents = Extents { of_nodes: zeros(), of_existentials: (0..count).map(|_| OnceLock::new()).collect() };
        let nodes: Vec<Position> = hierarchy.nodes().filter(|&node| node != hierarchy.order.bottom).collect();
        nodes.into_par_iter().for_each_init(Scratch::default, |scratch, node| {
            for above in scratch.with_ancestors(&hierarchy.order, &[node]) {
                extents.of_nodes[above.index()].fetch_add(1, Relaxed);
            }
            for (property, counts) in extents.of_existentials.iter().enumerate() {
                for object in related.objects(node.index(), property, false, scratch) {
                    counts.get_or_init(zeros)[object.index()].fetch_add(1, Relaxed);
                }
            }
        });
        extents
    }

    fn of_node(&self, node: Position) -> u32 {
        self.of_nodes[node.index()].load(Relaxed)
    }

    fn of_existential(&self, property: usize, filler: Position) -> u32 {
        self.of_existentials[property].get().map_or(0, |counts| counts[filler.index()].load(Relaxed))
    }

    /// The superclasses of a node, less those that plainly have another strictly between.
    fn candidates(&self, related: &Related, node: Position, scratch: &mut Scratch) -> Vec<Superclass> {
        let order = &related.hierarchy.order;
        let mut found: Vec<Superclass> =
            order.parents(node).iter().map(|&node| Superclass { property: None, node }).collect();
        for property in 0..related.properties.len() {
            let fillers = related.objects(node.index(), property, false, scratch);
            if fillers.is_empty() {
                continue;
            }
            let (extent, mut indirect) = (|filler| self.of_existential(property, filler), Vec::new());
            for &parent in order.parents(node) {
                let inherited = related.objects(parent.index(), property, false, scratch);
                indirect.extend(inherited.into_iter().filter(|&filler| self.of_node(parent) < extent(filler)));
            }
            for &lower in fillers.iter().filter(|&&filler| self.of_node(node) < extent(filler)) {
                indirect.extend(order.parents(lower).iter().filter(|&&filler| extent(lower) < extent(filler)));
            }
            let indirect = scratch.with_ancestors(order, &indirect);
            let open = fillers.into_iter().filter(|filler| indirect.binary_search(filler).is_err());
            found.extend(open.map(|node| Superclass { property: Some(property as u32), node }));
        }
        found
    }
}

/// All that is above a class of `related`, and how much that is. More means strictly lower.
struct Above {
    classes: Vec<Position>,
    by_property: Vec<Vec<Position>>,
}

impl Above {
    /// The classes that only stand for existentials do not count.
    fn new(related: &Related, node: Position, is_original: &[bool], scratch: &mut Scratch) -> Above {
        let originals = |mut nodes: Vec<Position>| {
            nodes.retain(|node| is_original[node.index()]);
            nodes
        };
        let classes = originals(scratch.with_ancestors(&related.hierarchy.order, &[node]));
        let objects = |property| originals(related.objects(node.index(), property, false, scratch));
        Above { classes, by_property: (0..related.properties.len()).map(objects).collect() }
    }

    fn depth(&self) -> u32 {
        (self.classes.len() + self.by_property.iter().map(Vec::len).sum::<usize>()) as u32
    }

    fn contains(&self, property: Option<u32>, node: Position) -> bool {
        property.map_or(&self.classes, |at| &self.by_property[at as usize]).binary_search(&node).is_ok()
    }
}

/// For each of `classes`, which are satisfiable. A superclass comes with all that are equivalent to it.
pub fn direct_superclasses(asker: &Asker, classes: &[Term], properties: &[Term]) -> Result<Vec<Vec<Term>>> {
    let (terms, related) = (asker.terms(), asker.related(properties.to_vec())?);
    let (hierarchy, extents) = (&related.hierarchy, Extents::new(&related));
    let nodes: Vec<Position> = classes
        .par_iter()
        .map(|&class| hierarchy.node_of(terms, class).expect("it is a class of the ontology"))
        .collect();
    let candidates: Vec<Vec<Superclass>> = nodes
        .par_iter()
        .map_init(Scratch::default, |scratch, &node| extents.candidates(&related, node, scratch))
        .collect();
    asker.check()?;

    // A fresh class under an existential has just what follows from that.
    let distinct: Vec<Superclass> = candidates.iter().flatten().copied().collect::<HashSet<_>>().into_iter().collect();
    let expression =
        |sup: Superclass, class| sup.property.map_or(class, |at| terms.some(properties[at as usize], class));
    let (mut stand_ins, mut axioms) = (Vec::new(), Vec::new());
    for (number, &sup) in distinct.iter().enumerate() {
        let mut class = hierarchy.entity(sup.node);
        if sup.property.is_some() {
            let existential = expression(sup, class);
            class = terms.fresh(Kind::Class, number);
            axioms.push(Axiom::sub_class(class, existential));
        }
        stand_ins.push(class);
    }
    let extended = asker.ontology.with_more_axioms(axioms);
    let wider = asker.about(&extended).related(properties.to_vec())?;
    let wider_node = |class: Term| wider.hierarchy.node_of(terms, class).expect("the class was kept or added");
    let moved: Vec<Position> = hierarchy.entities.par_iter().map(|&class| wider_node(class)).collect();

    let mut is_original = vec![false; wider.hierarchy.entities.len()];
    moved.iter().for_each(|node| is_original[node.index()] = true);

    // For each candidate of each class, the depth of the deepest other one that is below it and strictly above the class.
    let deepest: Vec<Vec<AtomicU32>> =
        candidates.iter().map(|all| all.iter().map(|_| AtomicU32::new(0)).collect()).collect();
    let numbers: HashMap<Superclass, u32> = distinct.iter().copied().zip(0..).collect();
    let uses = candidates.iter().zip(0..).flat_map(|(all, class)| all.iter().map(move |sup| (sup, class)));
    let users: Table<u32> = Table::from_pairs(distinct.len(), uses.map(|(sup, class)| (numbers[sup], class)));
    let depth = |scratch: &mut Scratch, number: usize| {
        asker.check()?;
        let above = Above::new(&wider, wider_node(stand_ins[number]), &is_original, scratch);
        let (depth, mut equivalents) = (above.depth(), Vec::new());
        for class in users.get(number as u32).iter().map(|&class| class as usize) {
            if above.contains(None, moved[nodes[class].index()]) {
                equivalents.push(class);
                continue;
            }
            for (other, deepest) in candidates[class].iter().zip(&deepest[class]) {
                if above.contains(other.property, moved[other.node.index()]) {
                    deepest.fetch_max(depth, Relaxed);
                }
            }
        }
        Ok((depth, equivalents))
    };
    let depths: Vec<(u32, Vec<usize>)> =
        (0..distinct.len()).into_par_iter().map_init(Scratch::default, depth).collect::<Result<_>>()?;

    let direct = |class: usize| {
        let mut found = Vec::new();
        for (&sup, deepest) in candidates[class].iter().zip(&deepest[class]) {
            let (depth, equivalents) = &depths[numbers[&sup] as usize];
            if deepest.load(Relaxed) <= *depth && !equivalents.contains(&class) {
                let members = hierarchy.members([sup.node]).filter(|member| !member.is_built_in());
                found.extend(members.map(|member| expression(sup, member)));
            }
        }
        found
    };
    Ok((0..classes.len()).into_par_iter().map(direct).collect())
}
