"""Exceptions and warnings."""

from ._records import Report


class Error(Exception):
    """Why there is no result."""


class InputError(Error):
    """A file, an axiom, a class expression or a name could not be read.

    `input` is the file or the argument. `line` and `column` count from 1, if the fault has one place.
    """

    def __init__(
        self, message: str, input: str = "", line: int | None = None, column: int | None = None, cause: str = ""
    ) -> None:
        super().__init__(message)
        self.input, self.line, self.column, self.cause = input, line, column, cause


class OutputError(Error):
    """A result could not be written. The old file is whole."""


class InconsistentError(Error):
    """The ontology has no model, so the task has no answer."""


class RejectedError(Error):
    """A release step found the ontology unfit to release."""


class LimitError(Error):
    """`timeout` or `max_contexts` was exceeded."""


class IncompleteError(Error):
    """A result is not proven complete, and `strict` was set. `report` says what is open."""

    def __init__(self, message: str, report: Report | None = None) -> None:
        super().__init__(message)
        self.report = report


class IncompleteWarning(UserWarning):
    """What is inferred holds, but more may. `report` says what is open."""

    def __init__(self, message: str, report: Report | None = None) -> None:
        super().__init__(message)
        self.report = report


class InputWarning(UserWarning):
    """Something about how a file was read, such as a guessed encoding."""
