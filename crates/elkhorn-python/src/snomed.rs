//! SNOMED CT releases.

use std::path::PathBuf;
use std::sync::Arc;

use elkhorn_reasoner::Input;
use elkhorn_reasoner::snomed::{self, Concept, Relationship, Rows, Value};
use pyo3::prelude::*;

use crate::files::write_to;
use crate::job::{Runner, quickly};
use crate::records::Report;

/// An id and its term.
type Named = (u64, Option<String>);

fn named(concepts: &[Concept]) -> Vec<Named> {
    concepts.iter().map(|concept| (concept.id.0, concept.term.clone())).collect()
}

#[derive(IntoPyObject)]
enum Destination {
    Concept(u64),
    Concrete(String),
}

#[derive(IntoPyObject)]
struct Row {
    id: Option<u64>,
    active: bool,
    source: u64,
    attribute: u64,
    value: Destination,
    group: u32,
}

impl From<&Relationship> for Row {
    fn from(row: &Relationship) -> Row {
        let value = match &row.value {
            Value::Concept(id) => Destination::Concept(id.0),
            Value::Concrete(text) => Destination::Concrete(text.to_string()),
        };
        let (id, source, attribute) = (row.id.map(|id| id.0), row.source.0, row.attribute.0);
        Row { id, active: row.active, source, attribute, value, group: row.group }
    }
}

#[derive(IntoPyObject)]
struct Placement {
    satisfiable: bool,
    parents: Vec<Named>,
    equivalents: Vec<Named>,
    normal_form: String,
    report: Report,
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Release(Arc<snomed::Release>);

#[pymethods]
impl Release {
    #[new]
    fn new(runner: &Bound<Runner>, snapshots: Vec<PathBuf>, delta: Option<PathBuf>) -> PyResult<Release> {
        let (snapshots, delta): (Vec<Input>, _) =
            (snapshots.into_iter().map(Input::File).collect(), delta.map(Input::File));
        runner
            .get()
            .run(runner.py(), move |_| Ok(Release(Arc::new(snomed::Release::open(&snapshots, delta.as_ref())?))))
    }

    fn classify(&self, runner: &Bound<Runner>) -> PyResult<Classification> {
        let (release, options) = (self.0.clone(), runner.get().options.clone());
        runner.get().run(runner.py(), move |canceller| {
            Ok(Classification(Arc::new(release.classify(&options.canceller(canceller))?)))
        })
    }

    fn place(&self, runner: &Bound<Runner>, expression: String) -> PyResult<Placement> {
        let (release, options) = (self.0.clone(), runner.get().options.clone());
        runner.get().run(runner.py(), move |canceller| {
            let placed = release.place(&expression, &options.canceller(canceller))?;
            Ok(Placement {
                satisfiable: placed.satisfiable,
                parents: named(&placed.parents),
                equivalents: named(&placed.equivalents),
                report: Report(placed.report.clone()),
                normal_form: placed.normal_form,
            })
        })
    }
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Classification(Arc<snomed::Classification>);

#[pymethods]
impl Classification {
    fn counts(&self) -> (usize, usize) {
        (self.0.concept_count(), self.0.changes().count())
    }

    fn rows(&self, py: Python, kept: bool) -> PyResult<Vec<Row>> {
        quickly(py, || {
            Ok(if kept { self.0.kept().map(Row::from).collect() } else { self.0.changes().map(Row::from).collect() })
        })
    }

    fn equivalents(&self) -> Vec<Vec<Named>> {
        self.0.equivalents().iter().map(|set| named(set)).collect()
    }

    fn unsatisfiable(&self) -> Vec<Named> {
        named(self.0.unsatisfiable())
    }

    fn warnings(&self) -> Vec<&str> {
        self.0.warnings().collect()
    }

    fn report(&self) -> Report {
        Report(self.0.report().clone())
    }

    fn write(&self, runner: &Bound<Runner>, path: PathBuf, as_zip: bool, snapshot: bool) -> PyResult<()> {
        let (classification, rows) = (self.0.clone(), if snapshot { Rows::Snapshot } else { Rows::Delta });
        runner.get().run(runner.py(), move |canceller| {
            if as_zip {
                write_to(&path, canceller, |out| classification.write_zip(out, rows))
            } else {
                classification.write_folder(&path, rows)
            }
        })
    }
}
