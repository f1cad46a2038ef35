//! What a walk finds from each stop on its way. The walks of many subjects join, and need not go on from there.

use elkhorn_model::Table;
use foldhash::HashMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::findings::{Case, Collector, Findings};
use super::moves::Stop;
use super::steps::Steps;
use crate::bits::Bits;
use crate::taxonomy::{Position, Taxonomy};

/// The lists hold at most this many entries a stop, on average. Those of a transitive chain would take quadratic room.
const ROOM: usize = 64;

#[derive(Default)]
pub(super) struct Shortcuts {
    /// The stops of one cycle share a list.
    lists: HashMap<Stop, u32>,
    /// The most specific ones.
    classes: Table<Position>,
    cases: Table<Case>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    NotYet,
    List(u32),
    TooMany,
}

impl Shortcuts {
    /// For `first_stops`, and all that they lead to. Also gives the cases of all those stops.
    pub fn new(steps: &Steps, order: &Taxonomy, first_stops: Vec<Stop>) -> (Shortcuts, Vec<Case>) {
        let graph = graph_of_stops(steps, first_stops);
        let (mut shortcuts, mut list_count, mut room) = (Shortcuts::default(), 0, ROOM * graph.node_count());
        let mut outcomes = vec![Outcome::NotYet; graph.node_count()];
        let (mut later, mut collector, mut scratch) = (Vec::new(), Collector::default(), Bits::default());
        // Each component comes after those that it leads to.
        for component in kosaraju_scc(&graph) {
            later.clear();
            later.extend(component.iter().flat_map(|&node| graph.neighbors(node)).map(|node| outcomes[node.index()]));
            later.sort_unstable();
            later.dedup();
            let mut outcome = Outcome::TooMany;
            if !later.contains(&Outcome::TooMany) {
                component.iter().for_each(|&node| steps.collect_at(graph[node], &mut collector));
                for &next in &later {
                    if let Outcome::List(list) = next {
                        shortcuts.collect_list(list, &mut collector);
                    }
                }
                let Findings { classes, cases } = collector.take();
                let classes = order.most_specific_with(&classes, &mut scratch);
                if let Some(left) = room.checked_sub(classes.len() + cases.len()) {
                    room = left;
                    shortcuts.lists.extend(component.iter().map(|&node| (graph[node], list_count)));
                    shortcuts.classes.push(classes);
                    shortcuts.cases.push(cases);
                    outcome = Outcome::List(list_count);
                    list_count += 1;
                }
            }
            component.iter().for_each(|node| outcomes[node.index()] = outcome);
        }
        (shortcuts, graph.node_weights().flat_map(|&stop| steps.cases_at(stop)).collect())
    }

    #[inline]
    fn collect_list(&self, list: u32, collector: &mut Collector) {
        collector.add_classes(self.classes.get(list));
        collector.add_cases(self.cases.get(list));
    }

    /// Adds all that a walk finds from a stop. Says whether that is known.
    #[inline]
    pub fn collect(&self, stop: Stop, collector: &mut Collector) -> bool {
        self.lists.get(&stop).map(|&list| self.collect_list(list, collector)).is_some()
    }
}

fn graph_of_stops(steps: &Steps, first_stops: Vec<Stop>) -> DiGraph<Stop, ()> {
    let (mut graph, mut nodes) = (DiGraph::new(), HashMap::default());
    let mut node_of = |graph: &mut DiGraph<Stop, ()>, stop| *nodes.entry(stop).or_insert_with(|| graph.add_node(stop));
    for stop in first_stops {
        node_of(&mut graph, stop);
    }
    let mut done = 0;
    while done < graph.node_count() {
        let source = NodeIndex::new(done);
        steps.for_each_step(graph[source], |stop| {
            let target = node_of(&mut graph, stop);
            graph.add_edge(source, target, ());
        });
        done += 1;
    }
    graph
}
