//! Taxonomies and realizations, which later edits do not change.

use std::path::PathBuf;

use elkhorn_reasoner::{self as elkhorn, Error, Individual, Node, Reported, Result};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::files::deliver;
use crate::job::{Runner, quickly};
use crate::records::{Report, sorted};

fn members<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Vec<String> {
    sorted(nodes.flat_map(Node::members))
}

fn absent(name: &str) -> Error {
    Error::Unsupported(format!("{name} is not in this result"))
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Taxonomy(pub Reported<elkhorn::Taxonomy>);

#[pymethods]
impl Taxonomy {
    fn report(&self) -> Report {
        Report(self.0.report().clone())
    }

    fn count(&self) -> usize {
        self.0.entity_count()
    }

    fn has(&self, iri: &str) -> bool {
        self.0.node(iri).is_some()
    }

    fn ends(&self) -> (String, String) {
        (self.0.top().iri().into(), self.0.bottom().iri().into())
    }

    fn entities(&self, py: Python) -> PyResult<Vec<String>> {
        quickly(py, || Ok(members(self.0.nodes())))
    }

    fn changed_since(&self, py: Python, earlier: &Taxonomy) -> PyResult<Vec<String>> {
        quickly(py, || Ok(sorted(self.0.changed_since(&earlier.0))))
    }

    fn related(&self, py: Python, name: &str, relation: &str) -> PyResult<Vec<String>> {
        quickly(py, || {
            let taxonomy = &self.0;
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
        let taxonomy = &self.0;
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
        let result = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| result.write(out, format))
    }
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Realization(pub Reported<elkhorn::Realization>);

fn individual<'r>(realization: &'r elkhorn::Realization, name: &str) -> Result<Individual<'r>> {
    match realization.individual(name) {
        Some(individual) => Ok(individual),
        None => realization.individual(realization.resolve(name)?).ok_or_else(|| absent(name)),
    }
}

#[pymethods]
impl Realization {
    fn report(&self) -> Report {
        Report(self.0.report().clone())
    }

    fn count(&self) -> usize {
        self.0.individuals().count()
    }

    fn has(&self, iri: &str) -> bool {
        self.0.individual(iri).is_some()
    }

    fn individuals(&self, py: Python) -> PyResult<Vec<String>> {
        quickly(py, || Ok(sorted(self.0.individuals().map(Individual::iri))))
    }

    fn types(&self, py: Python, name: &str, direct: bool) -> PyResult<Vec<String>> {
        quickly(py, || {
            let realization = &self.0;
            let individual = individual(realization, name)?;
            Ok(if direct { members(individual.direct_types()) } else { members(individual.types()) })
        })
    }

    fn same_as(&self, py: Python, name: &str) -> PyResult<Vec<String>> {
        quickly(py, || Ok(sorted(individual(&self.0, name)?.same_as().map(Individual::iri))))
    }

    fn write(&self, runner: &Bound<Runner>, path: Option<PathBuf>, format: String) -> PyResult<String> {
        let result = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| result.write(out, format))
    }
}
