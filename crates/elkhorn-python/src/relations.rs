//! The relations between classes, which later edits do not change.

use std::path::PathBuf;

use elkhorn_reasoner::{self as elkhorn, Error, Format};
use pyo3::prelude::*;

use crate::files::deliver;
use crate::job::{Runner, quickly};

#[pyclass(frozen, module = "elkhorn._native")]
pub struct ClassRelations(pub elkhorn::Reported<elkhorn::ClassRelations>);

#[pymethods]
impl ClassRelations {
    fn subject_count(&self) -> usize {
        self.0.subject_count()
    }

    fn rows(&self, py: Python, start: usize, end: usize) -> PyResult<Vec<(&str, &str, &str)>> {
        quickly(py, || Ok(self.0.rows_of(start..end).map(|row| (row.subject, row.property, row.object)).collect()))
    }

    fn write(&self, runner: &Bound<Runner>, path: Option<PathBuf>, format: String, curies: bool) -> PyResult<String> {
        let relations = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| match (curies, format) {
            (false, _) => relations.write(out, format).map(drop),
            (true, Format::Tsv) => relations.write_with_curies(out).map(drop),
            (true, _) => Err(Error::Unsupported("curies is for TSV".into())),
        })
    }
}
