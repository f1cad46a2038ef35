//! Why a task gave no answer.

use elkhorn_engine::Stopped;
use elkhorn_owl::ReadError;

/// The result of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a task gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file, an axiom or a class expression could not be read.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The Horn logic needed more contexts than [`Options::max_contexts`](crate::Options::max_contexts).
    #[error(
        "inverse and functional properties called for more than {0} contexts; raise the limit, or choose another logic"
    )]
    TooManyContexts(usize),
    /// The task has no answer on an inconsistent ontology.
    #[error("the ontology is inconsistent")]
    Inconsistent,
    /// The task cannot be done on this ontology, for the reason given.
    #[error("{0}")]
    Unsupported(String),
    /// A result could not be written.
    #[error(transparent)]
    Output(#[from] std::io::Error),
    /// A [`Canceller`](crate::Canceller) stopped the task. The reasoner can be used again.
    #[error("the task was cancelled")]
    Cancelled,
    /// The deadline has passed. The reasoner can be used again with a later one.
    #[error("no result before the deadline")]
    TimedOut,
    /// The ontology is not fit to release, for the reason given.
    #[error("{0}")]
    Rejected(String),
}

impl Error {
    #[doc(hidden)]
    pub fn input(source: impl std::fmt::Display, cause: impl std::fmt::Display) -> Error {
        ReadError::new(source, cause).into()
    }
}

impl From<Stopped> for Error {
    fn from(stopped: Stopped) -> Error {
        match stopped {
            Stopped::TooManyContexts(limit) => Error::TooManyContexts(limit),
            Stopped::Cancelled => Error::Cancelled,
            Stopped::TimedOut => Error::TimedOut,
        }
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Error {
        Error::Input(InputError(error))
    }
}

/// Input that could not be read. It displays as `file:line:column: cause`, and then the line.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct InputError(ReadError);

impl InputError {
    /// The file or the argument.
    pub fn input(&self) -> &str {
        &self.0.source
    }

    /// The line and the column, counted from 1, if the fault has one place.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().map(|place| (place.line, place.column))
    }

    /// Whether the input seems to be in a syntax that Elkhorn does not read, such as JSON-LD, as opposed to being faulty.
    pub fn is_other_syntax(&self) -> bool {
        self.0.is_foreign
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}
