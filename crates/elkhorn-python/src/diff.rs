//! A comparison.

use std::path::PathBuf;
use std::sync::Arc;

use elkhorn_reasoner::{self as elkhorn, Comparison, Version, in_pool};
use pyo3::prelude::*;

use crate::files::deliver;
use crate::job::{Runner, quickly};
use crate::reasoner::{Reasoner, stoppable};
use crate::records::{Explanation, Report, Step};

#[derive(IntoPyObject)]
struct Change<'d> {
    kind: &'static str,
    subject: &'d str,
    object: Option<&'d str>,
    relation: Option<&'d str>,
    subject_label: Option<&'d str>,
    object_label: Option<&'d str>,
    root_cause: bool,
    explanation: Option<Explanation>,
}

#[derive(IntoPyObject)]
struct Group<'d> {
    kind: &'static str,
    edits: Vec<Step>,
    changes: Vec<Change<'d>>,
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Diff(Arc<elkhorn::Reported<elkhorn::Diff>>);

#[pymethods]
impl Diff {
    #[new]
    fn new(
        py: Python,
        old: &Reasoner,
        new: &Reasoner,
        only: Vec<String>,
        explain: bool,
        most: usize,
        relations: bool,
    ) -> PyResult<Diff> {
        let mut comparison = Comparison::default();
        comparison.only = only;
        comparison.explain = explain;
        comparison.most = most;
        comparison.relations = relations;
        let versions = [old.reasoner.clone(), new.reasoner.clone()];
        new.runner.get().run(py, move |candiffer| {
            let [old, new] = versions.map(|reasoner| stoppable(reasoner, candiffer));
            Ok(Diff(Arc::new(old.diff(&new, &comparison)?)))
        })
    }

    fn report(&self) -> Report {
        Report(self.0.report().clone())
    }

    fn groups(&self, py: Python) -> PyResult<Vec<Group<'_>>> {
        let diff = &self.0;
        // Rendering an axiom recurses, and the caller's stack may be small.
        quickly(py, || in_pool(1, || Ok(diff.groups().iter().map(|group| record(diff, group)).collect())))
    }

    fn new_equivalences(&self) -> Vec<Vec<String>> {
        self.0.new_equivalences().to_vec()
    }

    fn made_obsolete(&self) -> Vec<String> {
        self.0.made_obsolete().to_vec()
    }

    fn headline(&self) -> String {
        self.0.headline()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes()
    }

    fn class_count(&self) -> usize {
        self.0.taxonomy(Version::New).entity_count()
    }

    fn write(&self, runner: &Bound<Runner>, path: Option<PathBuf>, format: String) -> PyResult<String> {
        let diff = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| diff.write(out, format))
    }
}

fn record<'d>(diff: &'d elkhorn::Diff, group: &'d elkhorn::Group) -> Group<'d> {
    let change = |change: &'d elkhorn::Change| Change {
        kind: change.kind.name(),
        subject: &change.subject,
        object: change.object.as_deref(),
        relation: change.relation(),
        subject_label: diff.label(&change.subject),
        object_label: change.object.as_ref().and_then(|object| diff.label(object)),
        root_cause: change.is_root_cause,
        explanation: change.explanation.as_ref().map(Explanation::from),
    };
    let edits = group.edits.iter().cloned().map(Step::from).collect();
    Group { kind: group.kind.name(), edits, changes: group.changes.iter().map(change).collect() }
}
