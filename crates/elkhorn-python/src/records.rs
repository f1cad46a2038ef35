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

impl From<elkhorn::Step<'_>> for Step {
    fn from(step: elkhorn::Step) -> Step {
        Step { file: step.file.into(), axiom: step.axiom, text: step.text, depth: step.depth, edited: step.is_edited }
    }
}

#[derive(IntoPyObject)]
pub struct Explanation {
    conclusion: String,
    steps: Vec<Step>,
}

impl From<&elkhorn::Explanation<'_>> for Explanation {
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
    horn_would_use: bool,
}

#[derive(IntoPyObject)]
pub struct Report {
    unused: Vec<Unused>,
    seconds: Vec<(String, f64)>,
    in_doubt: Vec<String>,
    reason_for_doubt: Option<String>,
}

impl From<&elkhorn::Report> for Report {
    fn from(report: &elkhorn::Report) -> Report {
        let unused = |unused: &elkhorn::Unused| {
            let elkhorn::Unused { kind, reason, text, file, horn_would_use, readable, .. } = unused.clone();
            Unused { kind, reason, axiom: text, text: readable, file, horn_would_use }
        };
        let seconds = report.phases().map(|(phase, time)| (phase.into(), time.as_secs_f64())).collect();
        let (in_doubt, reason_for_doubt) = (report.in_doubt().to_vec(), report.reason_for_doubt().map(String::from));
        Report { unused: report.unused().iter().map(unused).collect(), seconds, in_doubt, reason_for_doubt }
    }
}

pub fn sorted<'t>(iris: impl IntoIterator<Item = &'t str>) -> Vec<String> {
    let mut iris: Vec<String> = iris.into_iter().map(String::from).collect();
    iris.sort_unstable();
    iris
}
