//! The results of classification and realization, as a stream of statements, and those as OWL.

use std::io::{self, Write};

use elkhorn_model::{Axiom, Kind, Op, Term};
use elkhorn_owl::write::{Functional, write_batches};
use elkhorn_owl::{Header, Prefixes};

use crate::options::in_pool;
use crate::taxonomy::Hierarchy;
use crate::{Format, Ontology, Realization, Result, Taxonomy};

/// What to write.
pub(crate) struct Inferences<'a> {
    pub ontology: &'a Ontology,
    /// The classes come first.
    pub taxonomies: Vec<Taxonomy<'a>>,
    pub realization: Option<&'a Realization<'a>>,
    pub assertions: &'a [Axiom],
    /// Whether to give indirect results too.
    pub all: bool,
    /// The top of the one branch of classes to give, and which nodes are in it.
    pub branch: Option<(u32, Vec<bool>)>,
}

/// Takes an axiom whose operands are in the order to write them.
pub(super) type Emit<'e> = &'e mut dyn FnMut(Op, &[Term]);

/// A number of items, and the statements about each.
type Section<'s> = (usize, Box<dyn Fn(u32, Emit) + Sync + 's>);

impl<'a> Inferences<'a> {
    pub fn of(taxonomy: Taxonomy<'a>) -> Inferences<'a> {
        Inferences {
            ontology: taxonomy.ontology,
            taxonomies: vec![taxonomy],
            realization: None,
            assertions: &[],
            all: false,
            branch: None,
        }
    }

    /// Keeps only this class and those below it.
    pub fn restrict_to(&mut self, position: u32) {
        let hierarchy = &self.taxonomies[0].hierarchy;
        let (root, mut inside) = (hierarchy.order.node(position), vec![false; hierarchy.entities.len()]);
        hierarchy.order.descendants(root).into_iter().chain([root]).for_each(|node| inside[node as usize] = true);
        self.branch = Some((root, inside));
    }

    pub(super) fn is_consistent(&self) -> bool {
        self.taxonomies[0].is_consistent()
    }

    pub(super) fn shows(&self, hierarchy: &Hierarchy, node: u32) -> bool {
        self.branch.as_ref().filter(|_| hierarchy.kind == Kind::Class).is_none_or(|(_, inside)| inside[node as usize])
    }

    /// Without the top node.
    pub(super) fn above(&self, hierarchy: &Hierarchy, node: u32, mut visit: impl FnMut(u32)) {
        let order = &hierarchy.order;
        let nodes = if self.all { &order.ancestors(node) } else { order.parents(node) };
        nodes
            .iter()
            .filter(|&&above| above != order.top && self.shows(hierarchy, above))
            .for_each(|&above| visit(above));
    }

    /// `None` for an individual outside the branch. Without the top node.
    pub(super) fn types(&self, realization: &Realization, individual: usize) -> Option<Vec<u32>> {
        let hierarchy = &realization.taxonomy.hierarchy;
        let mut types =
            if self.all { realization.all_types(individual) } else { realization.direct_types[individual].clone() };
        types.retain(|&node| self.shows(hierarchy, node));
        let shown = !types.is_empty();
        types.retain(|&node| node != hierarchy.order.top);
        shown.then_some(types)
    }

    fn hierarchy_sections<'s>(&'s self, hierarchy: &'s Hierarchy) -> [Section<'s>; 3] {
        let (order, count, entity) =
            (&hierarchy.order, hierarchy.entities.len(), |at: u32| hierarchy.entities[at as usize]);
        let (equivalent, sub) = match hierarchy.kind {
            Kind::ObjectProperty => (Op::EquivalentObjectProperties, Op::SubObjectPropertyOf),
            Kind::DataProperty => (Op::EquivalentDataProperties, Op::SubDataPropertyOf),
            _ => (Op::EquivalentClasses, Op::SubClassOf),
        };
        let declarations = move |at, emit: Emit| {
            if at != order.top && at != order.bottom && self.shows(hierarchy, order.node(at)) {
                emit(Op::Declaration, &[entity(at)]);
            }
        };
        let sets = move |at, emit: Emit| {
            let (node, members) = (order.node(at), order.members(order.node(at)));
            if members.len() > 1 && members[0] == at && self.shows(hierarchy, node) {
                emit(equivalent, &hierarchy.members([node]).collect::<Vec<_>>());
            }
        };
        let edges = move |at, emit: Emit| {
            if order.node(at) == at {
                self.above(hierarchy, at, |above| emit(sub, &[entity(at), entity(above)]));
            }
        };
        [(count, Box::new(declarations)), (count, Box::new(sets)), (count, Box::new(edges))]
    }

    fn individual_sections<'s>(&'s self, realization: &'s Realization) -> [Section<'s>; 3] {
        let (individuals, classes) = (&realization.individuals, &realization.taxonomy.hierarchy.entities);
        let shown = move |at: u32| self.branch.is_none() || self.types(realization, at as usize).is_some();
        let declarations = move |at, emit: Emit| {
            if shown(at) {
                emit(Op::Declaration, &[individuals[at as usize]]);
            }
        };
        let sets = move |at, emit: Emit| {
            let equal = realization.equal.get(at);
            if equal.len() > 1 && shown(at) {
                emit(Op::SameIndividual, &equal.iter().map(|&other| individuals[other as usize]).collect::<Vec<_>>());
            }
        };
        let types = move |at: u32, emit: Emit| {
            for node in self.types(realization, at as usize).unwrap_or_default() {
                emit(Op::ClassAssertion, &[classes[node as usize], individuals[at as usize]]);
            }
        };
        let count = individuals.len();
        [(count, Box::new(declarations)), (count, Box::new(sets)), (count, Box::new(types))]
    }

    /// All declarations, then the hierarchies, then the individuals.
    fn sections(&self) -> Vec<Section<'_>> {
        if !self.is_consistent() {
            return vec![(1, Box::new(|_, emit: Emit| emit(Op::SubClassOf, &[Term::THING, Term::NOTHING])))];
        }
        let hierarchies = self.taxonomies.iter().map(|taxonomy| self.hierarchy_sections(&taxonomy.hierarchy));
        let (mut sections, mut rest) = (Vec::new(), Vec::new());
        for [declarations, sets, edges] in
            hierarchies.chain(self.realization.map(|realization| self.individual_sections(realization)))
        {
            sections.push(declarations);
            rest.extend([sets, edges]);
        }
        let assertion =
            |at: u32, emit: Emit| emit(self.assertions[at as usize].op, self.assertions[at as usize].operands());
        sections.extend(rest);
        sections.push((self.assertions.len(), Box::new(assertion)));
        sections
    }

    /// Writes each statement as `line` renders it.
    pub(super) fn write_lines(
        &self,
        out: &mut dyn Write,
        line: impl Fn(Op, &[Term], &mut String) + Sync,
    ) -> io::Result<()> {
        const BATCH: usize = 2048;
        let sections = self.sections();
        let batches: Vec<(&Section, usize)> = sections
            .iter()
            .flat_map(|section| (0..section.0).step_by(BATCH).map(move |first| (section, first)))
            .collect();
        write_batches(out, batches.len(), |batch, text| {
            let ((count, statements), first) = batches[batch];
            // Names lie anywhere in memory, so they are listed and drawn in before they are rendered.
            let (mut shapes, mut names) = (Vec::new(), Vec::new());
            for at in first..(first + BATCH).min(*count) {
                statements(at as u32, &mut |op, operands| {
                    shapes.push((op, names.len()..names.len() + operands.len()));
                    names.extend_from_slice(operands);
                });
            }
            self.ontology.terms().prefetch(&names);
            shapes.into_iter().for_each(|(op, operands)| line(op, &names[operands], text));
            Ok(())
        })
    }

    pub fn write(&self, out: &mut (dyn Write + Send), format: Format) -> Result<()> {
        in_pool(self.ontology.threads, || match format {
            Format::Functional => {
                let prefixes = Prefixes::none();
                let writer = Functional::new(self.ontology.terms(), &prefixes);
                writeln!(out, "Prefix(owl:=<{}>)\nOntology(", elkhorn_model::ns::OWL)?;
                if self.is_consistent() {
                    self.write_lines(out, |op, operands, text| writer.line(op, operands, text))?;
                } else {
                    writeln!(out, "SubClassOf(owl:Thing owl:Nothing)")?;
                }
                Ok(writeln!(out, ")")?)
            }
            Format::Tsv => Ok(self.write_tsv(out)?),
            Format::Json => Ok(self.write_json(out)?),
            Format::Tree => Ok(self.write_tree(out)?),
            Format::Dot => Ok(self.write_dot(out)?),
            _ => {
                let mut axioms = Vec::new();
                for (count, statements) in self.sections() {
                    (0..count as u32)
                        .for_each(|at| statements(at, &mut |op, operands| axioms.push(Axiom::new(op, operands))));
                }
                self.ontology.write_axioms(out, format, &Header::default(), &axioms)
            }
        })
    }
}
