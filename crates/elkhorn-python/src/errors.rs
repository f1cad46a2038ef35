//! From the library's errors to the exceptions of `elkhorn._errors`.

use std::str::FromStr;

use elkhorn_reasoner::Error;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use strum::VariantArray;

pub fn exception<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> PyErr {
    match py.import("elkhorn._errors").and_then(|errors| errors.getattr(class)?.call1(arguments)) {
        Ok(exception) => PyErr::from_value(exception),
        Err(error) => error,
    }
}

pub fn raise(py: Python, error: Error) -> PyErr {
    let class = match &error {
        Error::Input(input) => {
            let (line, column) = input.position().unzip();
            return exception(py, "InputError", (error.to_string(), input.input(), line, column, input.cause()));
        }
        Error::Inconsistent => {
            let message = "the ontology is inconsistent; explain_inconsistency() shows why";
            return exception(py, "InconsistentError", (message,));
        }
        Error::Rejected(_) => "RejectedError",
        Error::Output(_) => "OutputError",
        Error::TooManyContexts(_) | Error::TimedOut => "LimitError",
        _ => "Error",
    };
    exception(py, class, (error.to_string(),))
}

/// The value that goes by `name`.
pub fn choose<T: Copy + FromStr + VariantArray + Into<&'static str>>(what: &str, name: &str) -> Result<T, Error> {
    name.parse().map_err(|_| {
        let known: Vec<&str> = T::VARIANTS.iter().map(|&value| value.into()).collect();
        Error::Unsupported(format!("{name:?} is no {what}; choose among {}", known.join(", ")))
    })
}
