//! How a run ends.

use elkhorn_reasoner::{Answer, Error};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Yes = 0,
    No = 1,
    Failed = 2,
    NotKnown = 3,
}

impl From<Answer> for Exit {
    fn from(answer: Answer) -> Exit {
        match answer {
            Answer::Yes => Exit::Yes,
            Answer::No => Exit::No,
            Answer::Unknown => Exit::NotKnown,
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Task(#[from] Error),
    #[error("{0}")]
    Usage(String),
    #[error("cannot write {0}: {1}")]
    Write(String, std::io::Error),
    #[error("some axioms were not used in full")]
    Strict,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::Usage(message.into())
    }
}

pub type Outcome = Result<Exit, Failure>;
