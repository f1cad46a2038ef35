//! Results as dictionaries, whose keys are the fields of the classes in `elkhorn._records`.

use elkhorn_reasoner as elkhorn;
use pyo3::prelude::*;

#[derive(IntoPyObject)]
pub struct Step {
    axiom: String,
    text: String,
    file: String,
    depth: usize,
    edited: bool,
}

impl From<elkhorn::Step> for Step {
    fn from(step: elkhorn::Step) -> Step {
        Step { file: step.file, axiom: step.axiom, text: step.text, depth: step.depth, edited: step.is_edited }
    }
}

#[derive(IntoPyObject)]
pub struct Explanation {
    conclusion: String,
    steps: Vec<Step>,
}

impl From<&elkhorn::Explanation> for Explanation {
    fn from(explanation: &elkhorn::Explanation) -> Explanation {
        Explanation { conclusion: explanation.conclusion(), steps: explanation.steps().map(Step::from).collect() }
    }
}

#[derive(IntoPyObject)]
pub struct Unused {
    kind: String,
    reason: String,
    axiom: String,
    text: String,
    file: String,
}

#[derive(IntoPyObject)]
pub struct ReportRecord<'r> {
    complete: bool,
    unused: Vec<Unused>,
    seconds: Vec<(&'r str, f64)>,
    in_doubt: &'r [String],
    individuals_in_doubt: &'r [String],
    properties_in_doubt: &'r [String],
    reason_for_doubt: Option<&'r str>,
}

/// Most callers need only its warning, so its lists cross on demand.
#[pyclass(frozen, module = "elkhorn._native")]
#[derive(Clone)]
pub struct Report(pub elkhorn::Report);

#[pymethods]
impl Report {
    fn warning(&self) -> Option<String> {
        self.0.warning()
    }

    fn record(&self) -> ReportRecord<'_> {
        let unused = |unused: &elkhorn::Unused| {
            let elkhorn::Unused { kind, reason, text, file, readable, .. } = unused.clone();
            Unused { kind, reason, axiom: text, text: readable, file }
        };
        ReportRecord {
            complete: self.0.is_complete(),
            unused: self.0.unused().iter().map(unused).collect(),
            seconds: self.0.phases().map(|(phase, time)| (phase, time.as_secs_f64())).collect(),
            in_doubt: self.0.in_doubt(),
            individuals_in_doubt: self.0.individuals_in_doubt(),
            properties_in_doubt: self.0.properties_in_doubt(),
            reason_for_doubt: self.0.reason_for_doubt(),
        }
    }
}

pub fn sorted(iris: impl IntoIterator<Item: Into<String>>) -> Vec<String> {
    let mut iris: Vec<String> = iris.into_iter().map(Into::into).collect();
    iris.sort_unstable();
    iris
}
