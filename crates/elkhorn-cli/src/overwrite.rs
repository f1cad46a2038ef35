//! Keeps a run from writing over its own inputs and results.

use std::path::{Path, PathBuf};

use elkhorn_reasoner::replaced_file;

use crate::exit::Failure;

/// The files of a run so far, with their links followed.
#[derive(Default)]
pub struct Guard {
    read: Vec<PathBuf>,
    report: Option<PathBuf>,
    results: Vec<PathBuf>,
}

fn refusal(path: &Path, what: &str) -> Failure {
    Failure::Usage(format!("{} is {what} too, and would be replaced; name another file", path.display()))
}

impl Guard {
    pub fn new(report: Option<&Path>) -> Guard {
        Guard { report: report.and_then(replaced_file), ..Guard::default() }
    }

    pub fn note_input(&mut self, path: &Path) -> Result<(), Failure> {
        let Ok(file) = path.canonicalize() else { return Ok(()) };
        if self.report.as_ref() == Some(&file) {
            return Err(refusal(path, "the report"));
        }
        self.read.push(file);
        Ok(())
    }

    pub fn is_input(&self, path: &Path) -> bool {
        replaced_file(path).is_some_and(|file| self.read.contains(&file))
    }

    /// An edited ontology, such as that of one of ROBOT's steps, may replace the one that it was made from.
    pub fn note_output(&mut self, path: &Path, is_edit: bool) -> Result<(), Failure> {
        let Some(file) = replaced_file(path) else { return Ok(()) };
        if self.report.as_ref() == Some(&file) {
            return Err(refusal(path, "the report"));
        }
        if !is_edit && self.read.contains(&file) {
            return Err(refusal(path, "an input"));
        }
        if !is_edit && self.results.contains(&file) {
            return Err(refusal(path, "another result"));
        }
        self.results.push(file);
        Ok(())
    }
}
