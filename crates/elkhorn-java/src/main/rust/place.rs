//! The neighbours of an entity or an expression as the OWL API sees them: the bottom node lies below all leaves.

use std::collections::HashSet;

use elkhorn_reasoner::{Node, Taxonomy};

pub enum Place<'t> {
    At(Node<'t>),
    /// Equivalent to no node. `above` is closed upwards, and `below` downwards but for the bottom node.
    Between {
        above: Vec<Node<'t>>,
        below: Vec<Node<'t>>,
    },
}

/// Each node once. A name that is new to the ontology has none.
pub fn nodes_of<'t>(taxonomy: &'t Taxonomy, iris: &[impl AsRef<str>]) -> Vec<Node<'t>> {
    distinct(iris.iter().filter_map(|iri| taxonomy.node(iri.as_ref())))
}

pub fn distinct<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Vec<Node<'t>> {
    let mut seen = HashSet::new();
    nodes.filter(|node| seen.insert(node.iri())).collect()
}

/// Those that no other of them leads to.
fn outermost<'t, I: Iterator<Item = Node<'t>>>(mut nodes: Vec<Node<'t>>, next: fn(Node<'t>) -> I) -> Vec<Node<'t>> {
    let inner: HashSet<&str> = nodes.iter().copied().flat_map(next).map(Node::iri).collect();
    nodes.retain(|node| !inner.contains(node.iri()));
    nodes
}

impl<'t> Place<'t> {
    pub fn of_name(taxonomy: &'t Taxonomy, iri: &str) -> Place<'t> {
        taxonomy.node(iri).map_or_else(|| Place::Between { above: vec![taxonomy.top()], below: Vec::new() }, Place::At)
    }

    /// `relation` is the name of a `Relation` in Java.
    pub fn related(self, taxonomy: &'t Taxonomy, relation: &str) -> Vec<Node<'t>> {
        let bottom = taxonomy.bottom();
        let satisfiable = || taxonomy.nodes().filter(move |&node| node != bottom);
        let or_bottom = |nodes: Vec<Node<'t>>| if nodes.is_empty() { vec![bottom] } else { nodes };
        match (self, relation) {
            (Place::At(node), "EQUIVALENTS") => vec![node],
            (Place::At(node), "ANCESTORS") if node == bottom => satisfiable().collect(),
            (Place::At(node), "PARENTS") if node == bottom => {
                satisfiable().filter(|node| node.children().next().is_none()).collect()
            }
            (Place::At(node), _) if node == bottom => Vec::new(),
            (Place::At(node), "ANCESTORS") => node.ancestors().collect(),
            (Place::At(node), "PARENTS") => node.parents().collect(),
            (Place::At(node), "CHILDREN") => or_bottom(node.children().collect()),
            (Place::At(node), "DESCENDANTS") => node.descendants().chain([bottom]).collect(),
            (Place::Between { .. }, "EQUIVALENTS") => Vec::new(),
            (Place::Between { above, .. }, "ANCESTORS") => above,
            (Place::Between { above, .. }, "PARENTS") => outermost(above, Node::parents),
            (Place::Between { below, .. }, "CHILDREN") => or_bottom(outermost(below, Node::children)),
            (Place::Between { below, .. }, "DESCENDANTS") => below.into_iter().chain([bottom]).collect(),
            _ => panic!("there is no relation {relation}"),
        }
    }
}
