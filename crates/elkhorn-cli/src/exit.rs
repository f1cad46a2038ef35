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
    #[error("{0}{advice}", advice = advice(.0))]
    Task(#[from] Error),
    #[error("{0}")]
    Usage(String),
    #[error("cannot write {0}: {1}{advice}", advice = advice(.1))]
    Write(String, std::io::Error),
    #[error("the result may be incomplete")]
    Strict,
    #[error("{0}")]
    Loss(String),
}

/// The library knows nothing of our flags. These are the phrases of its errors that a flag can help with.
const ADVICE: [(&str, &str); 5] = [
    ("raise the limit, or choose another logic", " (--max-contexts, --logic)"),
    ("cannot tell the format of a file", "\nName the format with --input-format."),
    ("cannot find the import", "\n--catalog names another catalog, and --ignore-missing-imports goes without it."),
    ("OBO allows one", "; convert has --clean-obo strict and --check false"),
    ("equivalent classes that are not allowed", "\n--equivalent-classes-allowed says which are."),
];

pub fn advice(error: &impl std::fmt::Display) -> &'static str {
    let text = error.to_string();
    let first_line = text.lines().next().unwrap_or_default();
    ADVICE.iter().find(|(phrase, _)| first_line.contains(phrase)).map_or("", |(_, advice)| advice)
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::Usage(message.into())
    }
}

pub type Outcome = Result<Exit, Failure>;
