//! The questions about one state of an ontology.

use std::sync::Arc;

use elkhorn_reasoner::release::Materialize;
use elkhorn_reasoner::{
    self as elkhorn, Answer, Canceller, Error, NormalForm, OwnedReasoner, Relating, Selection, Subject,
};
use pyo3::prelude::*;

use crate::errors::choose;
use crate::hierarchy::{Realization, Taxonomy};
use crate::job::Runner;
use crate::ontology::Ontology;
use crate::records::{Explanation, Report, sorted};
use crate::relations::ClassRelations;
use crate::steps;

const FORMS: &[(NormalForm, &[&str])] = &[(NormalForm::El, &["normal-form"]), (NormalForm::Eli, &["eli"])];

#[derive(IntoPyObject)]
struct Check {
    consistent: bool,
    unsatisfiable_classes: Vec<String>,
    unsatisfiable_properties: Vec<String>,
}

#[derive(IntoPyObject)]
struct Relation {
    subject: String,
    property: String,
    object: String,
    literal_tag: Option<String>,
}

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Reasoner {
    pub owned: Arc<OwnedReasoner>,
    pub runner: Py<Runner>,
}

/// Asks so that this one call can be cancelled, and no other.
pub fn ask<'o, T>(
    owned: &'o OwnedReasoner,
    canceller: &Canceller,
    question: impl FnOnce(&mut elkhorn::Reasoner<'o>) -> T,
) -> T {
    owned.ask(|reasoner| {
        reasoner.set_canceller(canceller);
        question(reasoner)
    })
}

impl Reasoner {
    fn run<T: Send + 'static>(
        &self,
        py: Python,
        question: impl FnOnce(&mut elkhorn::Reasoner) -> elkhorn::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let owned = self.owned.clone();
        self.runner.get().ask(py, move |canceller| ask(&owned, canceller, question))
    }
}

#[pymethods]
impl Reasoner {
    #[new]
    fn new(runner: Py<Runner>, ontology: &Ontology) -> Reasoner {
        let owned = OwnedReasoner::with_options(ontology.0.clone(), runner.get().options.clone());
        Reasoner { owned: Arc::new(owned), runner }
    }

    fn for_edited(&self, py: Python, ontology: &Ontology) -> Reasoner {
        Reasoner { owned: Arc::new(self.owned.for_edited(ontology.0.clone())), runner: self.runner.clone_ref(py) }
    }

    fn report(&self, py: Python) -> PyResult<Report> {
        self.run(py, |reasoner| Ok(reasoner.report().into()))
    }

    fn classify(&self, py: Python, kind: String) -> PyResult<Taxonomy> {
        self.run(py, move |reasoner| Taxonomy::new(reasoner, &kind))
    }

    fn realize(&self, py: Python) -> PyResult<Realization> {
        self.run(py, Realization::new)
    }

    fn is_consistent(&self, py: Python) -> PyResult<bool> {
        self.run(py, |reasoner| reasoner.is_consistent())
    }

    fn check(&self, py: Python) -> PyResult<Check> {
        self.run(py, |reasoner| {
            let check = reasoner.check()?;
            Ok(Check {
                consistent: check.consistent,
                unsatisfiable_classes: sorted(check.unsatisfiable_classes),
                unsatisfiable_properties: sorted(check.unsatisfiable_properties),
            })
        })
    }

    fn relations(&self, py: Python) -> PyResult<Vec<Relation>> {
        let record = |relation: elkhorn::Relation| Relation {
            subject: relation.subject.into(),
            property: relation.property.into(),
            object: relation.object.into(),
            literal_tag: relation.literal_tag.map(String::from),
        };
        self.run(py, move |reasoner| Ok(reasoner.relations()?.into_iter().map(record).collect()))
    }

    fn class_relations(
        &self,
        py: Python,
        properties: Option<Vec<String>>,
        subclasses: bool,
        individuals: bool,
        direct: bool,
    ) -> PyResult<ClassRelations> {
        let mut wanted = Relating::default();
        wanted.properties = properties;
        wanted.subclasses = subclasses;
        wanted.individuals = individuals;
        wanted.direct = direct;
        self.run(py, move |reasoner| Ok(ClassRelations(Arc::new(reasoner.class_relations(&wanted)?))))
    }

    fn ancestors(&self, py: Python, name: String, via: Vec<String>) -> PyResult<Vec<String>> {
        self.run(py, move |reasoner| Ok(sorted(reasoner.ancestors(&name, &via)?)))
    }

    fn descendants(&self, py: Python, name: String, via: Vec<String>) -> PyResult<Vec<String>> {
        self.run(py, move |reasoner| Ok(sorted(reasoner.descendants(&name, &via)?)))
    }

    fn query(&self, py: Python, expression: String, wanted: String, direct: bool) -> PyResult<Vec<String>> {
        self.run(py, move |reasoner| {
            let matches = reasoner.query(&expression)?;
            Ok(sorted(match (wanted.as_str(), direct) {
                ("subclasses", false) => matches.subclasses(),
                ("subclasses", true) => matches.direct_subclasses(),
                ("superclasses", false) => matches.superclasses(),
                ("superclasses", true) => matches.direct_superclasses(),
                ("instances", false) => matches.instances(),
                ("instances", true) => matches.direct_instances(),
                ("equivalents", _) => matches.equivalents(),
                _ => return Err(Error::Unsupported(format!("a query has no {wanted}"))),
            }))
        })
    }

    fn entails(&self, py: Python, axiom: String) -> PyResult<Option<bool>> {
        self.run(py, move |reasoner| {
            let answer = reasoner.entails(&axiom)?;
            Ok((answer != Answer::Unknown).then_some(answer == Answer::Yes))
        })
    }

    fn explain(&self, py: Python, axiom: String, most: usize) -> PyResult<Vec<Explanation>> {
        self.run(py, move |reasoner| Ok(reasoner.explain(&axiom, most)?.iter().map(Explanation::from).collect()))
    }

    fn explain_unsatisfiable(&self, py: Python, roots_only: bool, most: usize) -> PyResult<Vec<Explanation>> {
        let subject = Subject::Unsatisfiable(if roots_only { Selection::Roots } else { Selection::All });
        self.run(py, move |reasoner| {
            Ok(reasoner.explain_subject(&subject, most)?.iter().map(Explanation::from).collect())
        })
    }

    fn normalize(&self, py: Python, to: String) -> PyResult<Ontology> {
        self.run(py, move |reasoner| Ok(reasoner.normalize(choose("normal form", FORMS, &to)?)?.into()))
    }

    fn reason(&self, py: Python, step: steps::Reason) -> PyResult<Ontology> {
        self.run(py, |reasoner| Ok(reasoner.reason(&step.options()?)?.into()))
    }

    fn reduce(&self, py: Python, step: steps::Reduce) -> PyResult<Ontology> {
        self.run(py, |reasoner| Ok(reasoner.reduce(&step.options())?.into()))
    }

    fn materialize(&self, py: Python, properties: Vec<String>) -> PyResult<Ontology> {
        let mut step = Materialize::default();
        step.properties = properties;
        self.run(py, move |reasoner| Ok(reasoner.materialize(&step)?.into()))
    }
}
