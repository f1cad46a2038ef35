"""What all calls share: how they run, show progress, warn and name their files."""

import os
import sys
import warnings
from collections.abc import Iterable
from html import escape
from importlib import import_module
from pathlib import Path
from types import FrameType, ModuleType

from . import _native
from ._errors import Error, IncompleteError, IncompleteWarning
from ._records import Report

StrPath = str | os.PathLike[str]

MOST_CLASSES_IN_A_NOTEBOOK = 20_000


class Bar:
    """A progress bar on standard error. Called with no argument, it clears its line."""

    WIDTH = 30

    def __init__(self) -> None:
        self.shown = 0

    def __call__(self, done: int | None = None, total: int = 0) -> None:
        if done is None:
            line = ""
        elif total == 0:
            line = "elkhorn: working"
        else:
            line = f"elkhorn: [{'#' * (self.WIDTH * done // total):<{self.WIDTH}}] {done:,}/{total:,}"
        sys.stderr.write(f"\r{line:<{self.shown}}" + ("" if line else "\r"))
        sys.stderr.flush()
        self.shown = len(line)


def make_runner(
    threads: int | None,
    progress: bool,
    timeout: float | None,
    logic: str | None = None,
    max_contexts: int | None = None,
) -> _native.Runner:
    if threads is not None and threads < 1:
        raise Error("threads must be at least 1")
    return _native.Runner(threads or 0, logic, max_contexts, timeout, Bar() if progress else None)


def warn(warning: Warning) -> None:
    """Warns at the first line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def review(native: _native.Report | None, strict: bool, warned: set[str] | None = None) -> None:
    """Raises or warns if a result leaves something open, but not of the same thing twice."""
    message = native and native.warning()
    if not native or not message:
        return
    if strict:
        raise IncompleteError(message, Report._of(native))
    if warned is None or message not in warned:
        warn(IncompleteWarning(message, Report._of(native)))
    if warned is not None:
        warned.add(message)


def format_of(path: StrPath, format: str | None, default: str) -> str:
    suffix = Path(path).suffix[1:]
    return format or (suffix if suffix not in ("", "txt") else default)


def strings(values: str | Iterable[str]) -> list[str]:
    """One string is one value, not its letters."""
    return [values] if isinstance(values, str) else list(values)


def optional(module: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {module}, which the extra of that name installs") from error


def framed(page: str) -> str:
    """A whole page inside a notebook, which it can neither restyle nor reach."""
    style = "width: 100%; height: 32em; border: 0"
    return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{escape(page)}"></iframe>'
