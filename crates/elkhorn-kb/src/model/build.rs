//! Reads the canonical model off a saturation.

use elkhorn_engine::{Concept, Edge, Entailments, Graph, Purpose};
use elkhorn_model::{Axiom, Kind, Op, Role, Term, Terms, View};
use elkhorn_owl::normalize::normalize;
use foldhash::{HashMap, HashSet};

use super::{Facts, Model};
use crate::classify::{Spellings, data_values, relation};
use crate::error::{Error, Result};
use crate::iri_order::by_iri;
use crate::knowledge::Asker;
use crate::ontology::Ontology;
use crate::options::Options;
use crate::pool::in_pool;
use crate::rewrite::fresh_namespace;
use crate::task::Task;

impl Asker<'_> {
    pub fn model(&self) -> Result<Model> {
        canonical_model(self.ontology, &self.options)
    }
}

fn canonical_model(ontology: &Ontology, options: &Options) -> Result<Model> {
    let (terms, axioms) = ontology.canonical_copy();
    // On one thread, the elements come in the same order each time.
    in_pool(1, || {
        let task = Task::of_form(normalize(&terms, &[&axioms], &[], options.logic), Purpose::Model, &options.control)?;
        let mut entailments = task.saturate(&task.form.classes, options)?;
        if !entailments.is_consistent() {
            return Err(Error::Inconsistent);
        }
        let mut classes = by_iri(&terms, &task.form.classes);
        classes.retain(|&class| !entailments.is_unsatisfiable(class));
        let (conditional, witnessed): (Vec<Term>, Vec<Term>) =
            classes.iter().partition(|&&class| entailments.is_conditional(class));
        let individuals =
            [by_iri(&terms, &task.form.named_individuals), by_iri(&terms, &task.form.anonymous_individuals)].concat();
        let graph = entailments.graph(&[&individuals[..], &witnessed].concat())?;

        let mut notes = Vec::new();
        if let Some(&first) = conditional.first() {
            let (count, first) = (conditional.len(), terms.text(first));
            notes.push(format!(
                "classes without a witness, because an instance would change the others: {count}, such as <{first}>"
            ));
        }
        if task.index().counts_successors() {
            notes.push(
                "functional properties may allow no finite model; here one element stands for all its copies".into(),
            );
        }
        let builder =
            Builder { ontology, terms: &terms, axioms: &axioms, task: &task, entailments: &entailments, graph: &graph };
        Ok(Model { ontology: ontology.clone(), elements: builder.elements(&individuals, &classes, &witnessed), notes })
    })
}

struct Builder<'a> {
    ontology: &'a Ontology,
    /// The store that the engine ran on.
    terms: &'a Terms,
    axioms: &'a [Axiom],
    task: &'a Task,
    entailments: &'a Entailments,
    graph: &'a Graph,
}

fn mentions_self(terms: &Terms, operands: &[Term]) -> bool {
    let inside = |&term: &Term| match terms.view(term) {
        View::Compound(op, inner) => op == Op::ObjectHasSelf || mentions_self(terms, inner),
        View::Name(..) | View::Literal(..) => false,
    };
    operands.iter().any(inside)
}

impl Builder<'_> {
    /// The root behind each element of the model, the element for each of the graph's, and the edges.
    fn structure(&self) -> (Vec<Concept>, Vec<u32>, Vec<Edge>) {
        let graph = self.graph;
        let mut merged: Vec<u32> = (0..graph.elements.len() as u32).collect();
        graph
            .nominals
            .iter()
            .for_each(|&(element, nominal)| merged[element as usize] = merged[element as usize].min(nominal));
        let (mut roots, mut numbers) = (Vec::new(), Vec::new());
        for (at, &into) in merged.iter().enumerate() {
            numbers.push(if into as usize == at { roots.len() as u32 } else { numbers[into as usize] });
            roots.extend((into as usize == at).then_some(graph.elements[at]));
        }
        let renumbered =
            |edge: Edge| Edge { source: numbers[edge.source as usize], target: numbers[edge.target as usize], ..edge };
        let mut edges: Vec<Edge> = graph.edges.iter().copied().map(renumbered).collect();
        let mut loops: Vec<(u32, Role)> =
            graph.loops.iter().map(|&(element, role)| (numbers[element as usize], role)).collect();

        // A ⊑ ∃r.A does not make an element its own successor. Where Self could tell, it gets a twin to point at.
        if self
            .axioms
            .iter()
            .any(|axiom| axiom.op == Op::IrreflexiveObjectProperty || mentions_self(self.terms, axiom.operands()))
        {
            let mut twins = HashMap::default();
            for edge in edges.iter().filter(|edge| edge.source == edge.target) {
                let root = roots[edge.source as usize];
                if !self.entailments.is_individual(root) {
                    twins.entry(edge.source).or_insert_with(|| {
                        roots.push(root);
                        roots.len() as u32 - 1
                    });
                }
            }
            for at in 0..edges.len() {
                let Some(&twin) = twins.get(&edges[at].source) else { continue };
                edges.push(Edge { source: twin, ..edges[at] });
                if edges[at].source == edges[at].target {
                    edges[at].target = twin;
                }
            }
            loops.extend(loops.clone().into_iter().filter_map(|(element, role)| Some((*twins.get(&element)?, role))));
        }
        edges.extend(loops.into_iter().map(|(element, role)| Edge { source: element, role, target: element }));
        if self.task.index().top_implies_edges() {
            let count = roots.len() as u32;
            edges.extend(
                (0..count).flat_map(|source| (0..count).map(move |target| Edge { source, role: Role::TOP, target })),
            );
        }
        let edges = self.entailments.close_edges(roots.len(), &edges);
        (roots, numbers, edges)
    }

    fn elements(&self, individuals: &[Term], classes: &[Term], witnessed: &[Term]) -> Vec<Facts> {
        let (store, entailments) = (self.ontology.terms(), self.entailments);
        let copy = |term| store.copy_from(self.terms, term);
        let (roots, numbers, edges) = self.structure();
        let element_of: HashMap<Concept, u32> = self.graph.elements.iter().copied().zip(numbers).collect();
        let element_of = |root| element_of[&entailments.index().id(root)] as usize;

        let mut elements = vec![Facts::default(); roots.len()];
        let named =
            individuals.iter().filter(|&&individual| self.terms.kind(individual) == Some(Kind::NamedIndividual));
        named.for_each(|&individual| elements[element_of(individual)].names.push(copy(individual)));
        for &class in witnessed {
            elements[element_of(class)].witness_of.get_or_insert(copy(class));
        }
        let (namespace, mut taken) = (fresh_namespace(self.ontology), HashSet::default());
        for (number, element) in elements.iter_mut().enumerate().filter(|(_, element)| element.names.is_empty()) {
            let local = element.witness_of.and_then(|class| store.text(class).rsplit(['/', '#', ':']).next());
            let name = local
                .filter(|&local| taken.insert(local))
                .map_or(format!("{namespace}w{number}"), |local| format!("{namespace}w_{local}"));
            element.names.push(store.name(Kind::NamedIndividual, &name));
        }

        let mut by_representative = HashMap::<Concept, Vec<usize>>::default();
        let proper = classes.iter().enumerate().filter(|(_, class)| **class != Term::THING);
        proper.for_each(|(at, &class)| by_representative.entry(entailments.index().id(class)).or_default().push(at));
        let classes: Vec<Term> = classes.iter().map(|&class| copy(class)).collect();
        let spellings = Spellings::new(self.terms, self.axioms);
        for (element, &root) in elements.iter_mut().zip(&roots) {
            let mut positions: Vec<usize> = entailments
                .subsumers(root)
                .iter()
                .filter_map(|fact| by_representative.get(fact))
                .flatten()
                .copied()
                .collect();
            positions.sort_unstable();
            element.classes = positions.into_iter().map(|at| classes[at]).collect();
            let assertion = |(property, value)| {
                Axiom::new(Op::DataPropertyAssertion, &[copy(property), element.names[0], copy(value)])
            };
            let names: Vec<Term> = element.names.iter().map(|&name| self.terms.copy_from(store, name)).collect();
            element.assertions =
                data_values(entailments, &spellings, root, &names).into_iter().map(assertion).collect();
        }
        let properties: Vec<Term> = self.task.form.object_properties.iter().map(|&property| copy(property)).collect();
        for edge in edges.into_iter().filter(|edge| edge.role != Role::TOP && edge.role.property() < properties.len()) {
            let [source, target] = [edge.source, edge.target].map(|element| elements[element as usize].names[0]);
            elements[edge.source as usize]
                .assertions
                .push(Axiom::new(Op::ObjectPropertyAssertion, &[properties[edge.role.property()], source, target]));
        }
        for element in &mut elements {
            element.assertions.sort_unstable_by_key(|assertion| relation(store, assertion));
            element.assertions.dedup();
        }
        elements
    }
}
