//! Taxonomies and realizations, which later edits do not change.

use std::path::PathBuf;

use elkhorn_reasoner::{
    self as elkhorn, Error, Individual, Node, RealizationSnapshot, Reasoner, Result, TaxonomySnapshot,
};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::files::deliver;
use crate::job::{Runner, quickly};
use crate::records::sorted;

fn members<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Vec<String> {
    sorted(nodes.flat_map(Node::members))
}

fn absent(name: &str) -> Error {
    Error::Unsupported(format!("{name} is not in this result"))
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Taxonomy(TaxonomySnapshot);

impl Taxonomy {
    pub fn new(reasoner: &mut Reasoner, kind: &str) -> Result<Taxonomy> {
        let taxonomy = match kind {
            "object properties" => reasoner.classify_object_properties()?,
            "data properties" => reasoner.classify_data_properties()?,
            _ => reasoner.classify()?,
        };
        if taxonomy.is_consistent() { Ok(Taxonomy(taxonomy.snapshot())) } else { Err(Error::Inconsistent) }
    }

    fn get(&self) -> elkhorn::Taxonomy<'_> {
        self.0.view()
    }
}

#[pymethods]
impl Taxonomy {
    fn count(&self) -> usize {
        self.get().entity_count()
    }

    fn has(&self, iri: &str) -> bool {
        self.get().node(iri).is_some()
    }

    fn ends(&self) -> (String, String) {
        (self.get().top().iri().into(), self.get().bottom().iri().into())
    }

    fn entities(&self, py: Python) -> PyResult<Vec<String>> {
        quickly(py, || Ok(members(self.get().nodes())))
    }

    fn changed_since(&self, py: Python, earlier: &Taxonomy) -> PyResult<Vec<String>> {
        quickly(py, || Ok(sorted(self.get().changed_since(&earlier.get()))))
    }

    fn related(&self, py: Python, name: &str, relation: &str) -> PyResult<Vec<String>> {
        quickly(py, || {
            let taxonomy = self.get();
            let iri = taxonomy.resolve(name)?;
            let node = taxonomy.node(iri).ok_or_else(|| absent(name))?;
            Ok(match relation {
                "parents" => members(node.parents()),
                "children" => members(node.children()),
                "ancestors" => members(node.ancestors()),
                "descendants" => members(node.descendants()),
                _ => sorted(node.members().filter(|&member| member != iri)),
            })
        })
    }

    fn edges<'py>(&self, py: Python<'py>, of_all_members: bool) -> PyResult<Bound<'py, PyList>> {
        let taxonomy = self.get();
        let edges = || {
            let mut pairs = Vec::new();
            for (child, parent) in taxonomy.edges() {
                if of_all_members {
                    pairs.extend(child.members().flat_map(|child| parent.members().map(move |parent| (child, parent))));
                } else {
                    pairs.push((child.iri(), parent.iri()));
                }
            }
            Ok(pairs)
        };
        PyList::new(py, quickly(py, edges)?)
    }

    fn write(&self, runner: &Bound<Runner>, path: Option<PathBuf>, format: String) -> PyResult<String> {
        let snapshot = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| snapshot.view().write(out, format))
    }
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Realization(RealizationSnapshot);

impl Realization {
    pub fn new(reasoner: &mut Reasoner) -> Result<Realization> {
        let realization = reasoner.realize()?;
        if realization.taxonomy().is_consistent() {
            Ok(Realization(realization.snapshot()))
        } else {
            Err(Error::Inconsistent)
        }
    }
}

fn individual<'r>(realization: &'r elkhorn::Realization, name: &str) -> Result<Individual<'r>> {
    match realization.individual(name) {
        Some(individual) => Ok(individual),
        None => realization.individual(realization.resolve(name)?).ok_or_else(|| absent(name)),
    }
}

#[pymethods]
impl Realization {
    fn count(&self) -> usize {
        self.0.view().individuals().count()
    }

    fn has(&self, iri: &str) -> bool {
        self.0.view().individual(iri).is_some()
    }

    fn individuals(&self, py: Python) -> PyResult<Vec<String>> {
        quickly(py, || Ok(sorted(self.0.view().individuals().map(Individual::iri))))
    }

    fn types(&self, py: Python, name: &str, direct: bool) -> PyResult<Vec<String>> {
        quickly(py, || {
            let realization = self.0.view();
            let individual = individual(&realization, name)?;
            Ok(if direct { members(individual.direct_types()) } else { members(individual.types()) })
        })
    }

    fn same_as(&self, py: Python, name: &str) -> PyResult<Vec<String>> {
        quickly(py, || Ok(sorted(individual(&self.0.view(), name)?.same_as().map(Individual::iri))))
    }

    fn write(&self, runner: &Bound<Runner>, path: Option<PathBuf>, format: String) -> PyResult<String> {
        let snapshot = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| snapshot.view().write(out, format))
    }
}
