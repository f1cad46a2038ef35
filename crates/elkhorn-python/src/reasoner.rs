//! The questions about one state of an ontology.

use elkhorn_reasoner::release::Materialize;
use elkhorn_reasoner::{
    self as elkhorn, Answer, Canceller, Error, Explanations, Matches, Relating, Reported, Selection, Subject,
};
use pyo3::prelude::*;

use crate::errors::choose;
use crate::hierarchy::{Realization, Taxonomy};
use crate::job::Runner;
use crate::ontology::Ontology;
use crate::records::{Explanation, Report, sorted};
use crate::relations::ClassRelations;
use crate::steps;

#[derive(IntoPyObject)]
struct Check {
    consistent: Option<bool>,
    coherent: Option<bool>,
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

/// A value, and the report of its result unless that is complete.
type Answered<T> = PyResult<(T, Option<Report>)>;

#[pyclass(frozen, module = "elkhorn._native")]
pub struct Reasoner {
    pub reasoner: elkhorn::Reasoner,
    pub runner: Py<Runner>,
}

/// A clone whose call can be cancelled without any other.
pub fn stoppable(mut reasoner: elkhorn::Reasoner, canceller: &Canceller) -> elkhorn::Reasoner {
    reasoner.set_canceller(canceller);
    reasoner
}

/// For a value that keeps its report.
fn whole<T: Clone>(result: Reported<T>) -> Reported<Reported<T>> {
    result.clone().map(|_| result)
}

impl Reasoner {
    fn run<T: Send + 'static>(
        &self,
        py: Python,
        question: impl FnOnce(&elkhorn::Reasoner) -> elkhorn::Result<Reported<T>> + Send + 'static,
    ) -> Answered<T> {
        let reasoner = self.reasoner.clone();
        let result = self.runner.get().ask(py, move |canceller| question(&stoppable(reasoner, canceller)))?;
        let open = (!result.is_complete()).then(|| Report(result.report().clone()));
        Ok((result.into_value(), open))
    }
}

#[pymethods]
impl Reasoner {
    #[new]
    fn new(runner: Py<Runner>, ontology: &Ontology) -> Reasoner {
        Reasoner { reasoner: elkhorn::Reasoner::with_options(&ontology.0, runner.get().options.clone()), runner }
    }

    fn for_edited(&self, py: Python, ontology: &Ontology) -> Reasoner {
        let mut reasoner = self.reasoner.clone();
        *reasoner.edit() = elkhorn::Ontology::clone(&ontology.0);
        Reasoner { reasoner, runner: self.runner.clone_ref(py) }
    }

    fn report(&self, py: Python) -> PyResult<Report> {
        let reasoner = self.reasoner.clone();
        self.runner.get().ask(py, move |canceller| {
            // A report cannot be stopped, so the work goes first.
            let reasoner = stoppable(reasoner, canceller);
            reasoner.is_consistent()?;
            Ok(Report(reasoner.report()))
        })
    }

    fn classify(&self, py: Python, kind: String) -> Answered<Taxonomy> {
        self.run(py, move |reasoner| {
            let taxonomy = match kind.as_str() {
                "object properties" => reasoner.classify_object_properties()?,
                "data properties" => reasoner.classify_data_properties()?,
                _ => reasoner.classify()?,
            };
            if taxonomy.is_consistent() { Ok(whole(taxonomy).map(Taxonomy)) } else { Err(Error::Inconsistent) }
        })
    }

    fn realize(&self, py: Python) -> Answered<Realization> {
        self.run(py, |reasoner| {
            let realization = reasoner.realize()?;
            if realization.taxonomy().is_consistent() {
                Ok(whole(realization).map(Realization))
            } else {
                Err(Error::Inconsistent)
            }
        })
    }

    fn is_consistent(&self, py: Python) -> Answered<Option<bool>> {
        self.run(py, |reasoner| Ok(reasoner.is_consistent()?.map(Answer::known)))
    }

    fn check(&self, py: Python) -> Answered<Check> {
        let record = |check: elkhorn::Check| Check {
            consistent: check.consistent.known(),
            coherent: check.coherent.known(),
            unsatisfiable_classes: sorted(check.unsatisfiable_classes),
            unsatisfiable_properties: sorted(check.unsatisfiable_properties),
        };
        self.run(py, move |reasoner| Ok(reasoner.check()?.map(record)))
    }

    fn relations(&self, py: Python) -> Answered<Vec<Relation>> {
        let record = |elkhorn::Relation { subject, property, object, literal_tag, .. }| Relation {
            subject,
            property,
            object,
            literal_tag,
        };
        self.run(py, move |reasoner| Ok(reasoner.relations()?.map(|all| all.into_iter().map(record).collect())))
    }

    fn class_relations(
        &self,
        py: Python,
        properties: Option<Vec<String>>,
        subclasses: bool,
        individuals: bool,
        direct: bool,
    ) -> Answered<ClassRelations> {
        let mut wanted = Relating::default();
        wanted.properties = properties;
        wanted.subclasses = subclasses;
        wanted.individuals = individuals;
        wanted.direct = direct;
        self.run(py, move |reasoner| Ok(whole(reasoner.class_relations(&wanted)?).map(ClassRelations)))
    }

    fn ancestors(&self, py: Python, name: String, via: Vec<String>) -> Answered<Vec<String>> {
        self.run(py, move |reasoner| reasoner.ancestors(&name, &via))
    }

    fn descendants(&self, py: Python, name: String, via: Vec<String>) -> Answered<Vec<String>> {
        self.run(py, move |reasoner| reasoner.descendants(&name, &via))
    }

    fn query(&self, py: Python, expression: String, wanted: String, direct: bool) -> Answered<Vec<String>> {
        let list = move |matches: Matches| {
            sorted(match (wanted.as_str(), direct) {
                ("subclasses", false) => matches.subclasses(),
                ("subclasses", true) => matches.direct_subclasses(),
                ("superclasses", false) => matches.superclasses(),
                ("superclasses", true) => matches.direct_superclasses(),
                ("instances", false) => matches.instances(),
                ("instances", true) => matches.direct_instances(),
                _ => matches.equivalents(),
            })
        };
        self.run(py, move |reasoner| Ok(reasoner.query(&expression)?.map(list)))
    }

    fn entails(&self, py: Python, axiom: String) -> Answered<Option<bool>> {
        self.run(py, move |reasoner| Ok(reasoner.entails(&axiom)?.map(Answer::known)))
    }

    fn explain(&self, py: Python, axiom: String, most: usize) -> Answered<Vec<Explanation>> {
        self.run(py, move |reasoner| Ok(reasoner.explain(&axiom, most)?.map(records)))
    }

    fn explain_unsatisfiable(&self, py: Python, roots_only: bool, most: usize) -> Answered<Vec<Explanation>> {
        let subject = Subject::Unsatisfiable(if roots_only { Selection::Roots } else { Selection::All });
        self.run(py, move |reasoner| Ok(reasoner.explain(subject, most)?.map(records)))
    }

    fn normalize(&self, py: Python, to: String) -> Answered<Ontology> {
        self.run(py, move |reasoner| Ok(reasoner.normalize(choose("normal form", &to)?)?.map(Into::into)))
    }

    fn reason(&self, py: Python, step: steps::Reason) -> Answered<Ontology> {
        self.run(py, |reasoner| Ok(reasoner.reason(&step.options()?)?.map(Into::into)))
    }

    fn reduce(&self, py: Python, step: steps::Reduce) -> Answered<Ontology> {
        self.run(py, |reasoner| Ok(reasoner.reduce(&step.options())?.map(Into::into)))
    }

    fn materialize(&self, py: Python, properties: Vec<String>) -> Answered<Ontology> {
        let mut step = Materialize::default();
        step.properties = properties;
        self.run(py, move |reasoner| Ok(reasoner.materialize(&step)?.map(Into::into)))
    }
}

fn records(explanations: Explanations) -> Vec<Explanation> {
    explanations.iter().map(Explanation::from).collect()
}
