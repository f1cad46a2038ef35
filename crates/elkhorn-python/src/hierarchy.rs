//! Taxonomies and realizations, each kept with the reasoner that it borrows from.

use std::path::PathBuf;
use std::sync::Arc;

use elkhorn_reasoner::{self as elkhorn, Canceller, Error, Individual, Node, OwnedReasoner, Result};
use elkhorn_reasoner::{Realization as BorrowedRealization, Taxonomy as BorrowedTaxonomy};
use pyo3::prelude::*;
use pyo3::types::PyList;
use self_cell::self_cell;

use crate::files::deliver;
use crate::job::{Runner, quickly};
use crate::reasoner::ask;
use crate::records::sorted;

self_cell! {
    struct TaxonomyCell {
        owner: Arc<OwnedReasoner>,
        #[covariant]
        dependent: BorrowedTaxonomy,
    }
}

self_cell! {
    struct RealizationCell {
        owner: Arc<OwnedReasoner>,
        #[covariant]
        dependent: BorrowedRealization,
    }
}

fn members<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Vec<String> {
    sorted(nodes.flat_map(Node::members))
}

fn absent(name: &str) -> Error {
    Error::Unsupported(format!("{name} is not in this result"))
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Taxonomy(Arc<TaxonomyCell>);

impl Taxonomy {
    pub fn new(owned: Arc<OwnedReasoner>, canceller: &Canceller, kind: &str) -> Result<Taxonomy> {
        let cell = TaxonomyCell::try_new(owned, |owned| {
            ask(owned, canceller, |reasoner| match kind {
                "object properties" => reasoner.classify_object_properties(),
                "data properties" => reasoner.classify_data_properties(),
                _ => reasoner.classify(),
            })
        })?;
        if cell.borrow_dependent().is_consistent() { Ok(Taxonomy(Arc::new(cell))) } else { Err(Error::Inconsistent) }
    }

    fn get(&self) -> &elkhorn::Taxonomy<'_> {
        self.0.borrow_dependent()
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

    fn ends(&self) -> (&str, &str) {
        (self.get().top().iri(), self.get().bottom().iri())
    }

    fn entities(&self, py: Python) -> PyResult<Vec<String>> {
        quickly(py, || Ok(members(self.get().nodes())))
    }

    fn related(&self, py: Python, name: &str, relation: &str) -> PyResult<Vec<String>> {
        quickly(py, || {
            let iri = self.get().resolve(name)?;
            let node = self.get().node(iri).ok_or_else(|| absent(name))?;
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
        let edges = || {
            let mut pairs = Vec::new();
            for (child, parent) in self.get().edges() {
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
        let cell = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| cell.borrow_dependent().write(out, format))
    }
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Realization(Arc<RealizationCell>);

impl Realization {
    pub fn new(owned: Arc<OwnedReasoner>, canceller: &Canceller) -> Result<Realization> {
        let cell = RealizationCell::try_new(owned, |owned| ask(owned, canceller, |reasoner| reasoner.realize()))?;
        let is_consistent = cell.borrow_dependent().taxonomy().is_consistent();
        if is_consistent { Ok(Realization(Arc::new(cell))) } else { Err(Error::Inconsistent) }
    }

    fn individual(&self, name: &str) -> Result<Individual<'_>> {
        let realization = self.0.borrow_dependent();
        match realization.individual(name) {
            Some(individual) => Ok(individual),
            None => realization.individual(realization.resolve(name)?).ok_or_else(|| absent(name)),
        }
    }
}

#[pymethods]
impl Realization {
    fn count(&self) -> usize {
        self.0.borrow_dependent().individuals().count()
    }

    fn has(&self, iri: &str) -> bool {
        self.0.borrow_dependent().individual(iri).is_some()
    }

    fn individuals(&self, py: Python) -> PyResult<Vec<String>> {
        quickly(py, || Ok(sorted(self.0.borrow_dependent().individuals().map(Individual::iri))))
    }

    fn types(&self, py: Python, name: &str, direct: bool) -> PyResult<Vec<String>> {
        quickly(py, || {
            let individual = self.individual(name)?;
            Ok(if direct { members(individual.direct_types()) } else { members(individual.types()) })
        })
    }

    fn same_as(&self, py: Python, name: &str) -> PyResult<Vec<String>> {
        quickly(py, || Ok(sorted(self.individual(name)?.same_as().map(Individual::iri))))
    }

    fn write(&self, runner: &Bound<Runner>, path: Option<PathBuf>, format: String) -> PyResult<String> {
        let cell = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| cell.borrow_dependent().write(out, format))
    }
}
