//! A comparison, kept with the reasoners that it borrows from.

use std::path::PathBuf;
use std::sync::Arc;

use elkhorn_reasoner::{self as elkhorn, Comparison, Diff as BorrowedDiff, OwnedReasoner, Version, in_pool};
use pyo3::prelude::*;
use self_cell::self_cell;

use crate::files::deliver;
use crate::job::{Runner, quickly};
use crate::reasoner::{Reasoner, ask};
use crate::records::{Explanation, Step};

self_cell! {
    struct DiffCell {
        owner: [Arc<OwnedReasoner>; 2],
        #[covariant]
        dependent: BorrowedDiff,
    }
}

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
pub struct Diff(Arc<DiffCell>);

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
        (comparison.only, comparison.explain, comparison.most) = (only, explain, most);
        comparison.relations = relations;
        let versions = [old.owned.clone(), new.owned.clone()];
        new.runner.get().run(py, move |canceller| {
            let cell = DiffCell::try_new(versions, |[old, new]| {
                ask(old, canceller, |old| ask(new, canceller, |new| old.diff(new, &comparison)))
            })?;
            Ok(Diff(Arc::new(cell)))
        })
    }

    fn groups(&self, py: Python) -> PyResult<Vec<Group<'_>>> {
        let diff = self.0.borrow_dependent();
        // Rendering an axiom recurses, and the caller's stack may be small.
        quickly(py, || in_pool(1, || Ok(diff.groups().iter().map(|group| record(diff, group)).collect())))
    }

    fn new_equivalences(&self) -> Vec<Vec<&str>> {
        self.0.borrow_dependent().new_equivalences().to_vec()
    }

    fn made_obsolete(&self) -> Vec<&str> {
        self.0.borrow_dependent().made_obsolete().to_vec()
    }

    fn headline(&self) -> String {
        self.0.borrow_dependent().headline()
    }

    fn notes(&self) -> Vec<String> {
        self.0.borrow_dependent().notes()
    }

    fn class_count(&self) -> usize {
        self.0.borrow_dependent().taxonomy(Version::New).entity_count()
    }

    fn write(&self, runner: &Bound<Runner>, path: Option<PathBuf>, format: String) -> PyResult<String> {
        let cell = self.0.clone();
        deliver(runner.py(), runner.get(), path, format, move |out, format| cell.borrow_dependent().write(out, format))
    }
}

fn record<'d>(diff: &BorrowedDiff<'d>, group: &elkhorn::Group<'d>) -> Group<'d> {
    let change = |change: &elkhorn::Change<'d>| Change {
        kind: change.kind.name(),
        subject: change.subject,
        object: change.object,
        relation: change.relation,
        subject_label: diff.label(change.subject),
        object_label: change.object.and_then(|object| diff.label(object)),
        root_cause: change.is_root_cause,
        explanation: change.explanation.as_ref().map(Explanation::from),
    };
    let edits = group.edits.iter().cloned().map(Step::from).collect();
    Group { kind: group.kind.name(), edits, changes: group.changes.iter().map(change).collect() }
}
