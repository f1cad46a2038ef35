//! The canonical model, without the edges that others serve for, and with the classes of each element.

use std::sync::Arc;

use elkhorn_model::{Role, Table, Term};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::bits::Bits;
use crate::completion::Completion;
use crate::concept::Concept;
use crate::control::{Control, Stopped};
use crate::graph::Graph;
use crate::index::{Index, Pendant, Roles, flag};
use crate::saturation::{Saturation, needed_successors};
use crate::taxonomy::{Position, Taxonomy};

/// Its tables are by element.
pub struct RelationModel {
    pub(super) index: Arc<Index>,
    pub(super) element_count: usize,
    /// The element of each subject.
    pub(super) starts: Vec<u32>,
    /// The node of each subject that is a class. The element of a pendant lacks it.
    pub(super) nodes: Vec<Option<Position>>,
    pub(super) edges: Table<(Role, u32)>,
    /// By role, the sources and targets of the edges that leave a subject.
    pub(super) edges_of_subjects: Table<(u32, u32)>,
    /// The successors that several roles lead to, each with its source.
    pub(super) merged: Vec<(u32, Roles, u32)>,
    pub(super) loops: Vec<(u32, Role)>,
    /// The most specific ones.
    pub(super) classes: Table<Position>,
    /// The unions that it is under without being under a member, as places in `disjuncts`.
    pub(super) unions: Table<u32>,
    /// The satisfiable members of each union.
    pub(super) disjuncts: Vec<Vec<u32>>,
}

impl RelationModel {
    /// `subjects` are classes and individuals of a consistent ontology. `None` if what holds of an element depends on which
    /// others exist, so that no one model serves all subjects.
    pub fn new(
        completion: &Completion,
        order: &Taxonomy,
        subjects: &[Term],
        control: &Control,
    ) -> Result<Option<RelationModel>, Stopped> {
        let index = completion.index();
        if index.makes_demands {
            return Ok(None);
        }
        // A pendant has the edges of its parent, and none leads to it.
        let mut anchors = HashMap::<Concept, Concept>::default();
        for &Pendant { class, parent } in completion.pendants() {
            anchors.insert(class, *anchors.get(&parent).unwrap_or(&parent));
        }
        let ids = subjects.par_iter().map(|&subject| index.id(subject));
        let starts: Vec<Concept> = ids.map(|id| *anchors.get(&id).unwrap_or(&id)).collect();
        let unions: Vec<u32> = (0..index.first_link() as u32).filter(|&id| index.disjuncts.has(id)).collect();
        let members = unions.iter().flat_map(|&union| index.disjuncts.get(union));

        let mut layer = Saturation::above(&completion.saturation, control.clone());
        let roots: Vec<Concept> = starts.iter().chain(members).copied().collect();
        let graph = Graph::along(&mut layer, &roots, needed_successors)?;
        let element = |id: &Concept| graph.position(*id).expect("each root is an element");
        let element_count = graph.elements.len();

        let parts: Vec<(usize, &[Concept])> = (0..).step_by(1024).zip(graph.elements.chunks(1024)).collect();
        let classes = Table::group(element_count, &parts, |&(first, part), out| {
            let lists = order.most_specific_of_each(part.iter().map(|&id| layer.list(id)));
            for (element, classes) in (first as u32..).zip(lists) {
                classes.into_iter().for_each(|class| out.add(element, class));
            }
        });
        let under = Table::group(element_count, if unions.is_empty() { &[] } else { &parts }, |&(first, part), out| {
            for (element, &id) in (first as u32..).zip(part) {
                let facts = layer.list(id);
                let is_open = |union: &&Concept| {
                    index.has(**union, flag::UNION)
                        && !index.disjuncts.get(union.0).iter().any(|member| facts.contains(member))
                };
                for fact in facts.iter().filter(is_open) {
                    out.add(element, unions.partition_point(|&union| union < fact.0) as u32);
                }
            }
        });
        let satisfiable_members = |&union: &u32| {
            index.disjuncts.get(union).iter().filter(|&&member| !layer.is_unsatisfiable(member)).map(element).collect()
        };
        let edges = Table::group(element_count, &graph.edges.chunks(1 << 14).collect::<Vec<_>>(), |edges, out| {
            edges.iter().for_each(|edge| out.add(edge.source, (edge.role, edge.target)));
        });
        let starts: Vec<u32> = starts.par_iter().map(element).collect();
        let mut is_subject = Bits::new(element_count);
        is_subject.extend(starts.iter().copied());
        let of_subjects = graph.edges.iter().filter(|edge| is_subject.contains(edge.source));
        let edges_of_subjects =
            Table::from_pairs(index.roles.count(), of_subjects.map(|edge| (edge.role.0, (edge.source, edge.target))));
        Ok(Some(RelationModel {
            index: index.clone(),
            element_count,
            starts,
            edges_of_subjects,
            nodes: subjects.par_iter().map(|&subject| order.node_of(index.id(subject))).collect(),
            disjuncts: unions.iter().map(satisfiable_members).collect(),
            unions: under,
            edges,
            classes,
            merged: graph.merged,
            loops: graph.loops,
        }))
    }
}
