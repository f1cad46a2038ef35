"""From a SNOMED CT release to its inferred relationships."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from . import _native
from ._errors import InputWarning
from ._records import Report
from ._running import StrPath, make_runner, review, warn

__all__ = ["Classification", "Concept", "Placement", "Relationship", "Release"]


class Concept(NamedTuple):
    """An id, and its term if the release has descriptions."""

    id: int
    term: str | None


class Relationship(NamedTuple):
    """An inferred row. A new one has no id. `value` is a concept, or a concrete value as RF2 spells it."""

    id: int | None
    active: bool
    source: int
    attribute: int
    value: int | str
    group: int


@dataclass(frozen=True)
class Placement:
    """Where an expression belongs, and its necessary normal form."""

    satisfiable: bool
    parents: list[Concept]
    equivalents: list[Concept]
    normal_form: str


class Classification:
    """The inferred rows of a release, against those that it had."""

    def __init__(self, native: _native.Classification, runner: _native.Runner) -> None:
        self._native, self._runner = native, runner

    def __repr__(self) -> str:
        concepts, changes = self._native.counts()
        return f"<Classification, concepts: {concepts:,}, changed rows: {changes:,}>"

    def changes(self) -> Iterator[Relationship]:
        """The rows that are new, regrouped or retired."""
        return (Relationship(**row) for row in self._native.rows(False))

    def kept(self) -> Iterator[Relationship]:
        """The active rows that stay as they are."""
        return (Relationship(**row) for row in self._native.rows(True))

    @property
    def equivalents(self) -> list[list[Concept]]:
        """The sets of equivalent concepts, which are errors in authoring."""
        return [list(map(Concept._make, concepts)) for concepts in self._native.equivalents()]

    @property
    def unsatisfiable(self) -> list[Concept]:
        """With any of these, nothing can be written."""
        return list(map(Concept._make, self._native.unsatisfiable()))

    def report(self) -> Report:
        """What was not used, and the times."""
        return Report._of(self._native.report())

    def write(self, path: StrPath, *, snapshot: bool = False) -> None:
        """Writes the delta, or all inferred rows, to a `.zip` or else a folder."""
        self._native.write(self._runner, path, Path(path).suffix.lower() == ".zip", snapshot)


class Release:
    """An edition with its extensions, each a zip or a folder. A row of `delta` wins whatever its date."""

    def __init__(
        self,
        edition: StrPath,
        *extensions: StrPath,
        delta: StrPath | None = None,
        threads: int | None = None,
        strict: bool = False,
        timeout: float | None = None,
        progress: bool = False,
    ) -> None:
        self._paths, self._strict = [edition, *extensions], strict
        self._runner = make_runner(threads, progress, timeout)
        self._native = _native.Release(self._runner, self._paths, delta)

    def __repr__(self) -> str:
        return f"<Release of {', '.join(map(str, self._paths))}>"

    def classify(self) -> Classification:
        """Computes the necessary normal form of every concept."""
        native = self._native.classify(self._runner)
        for warning in native.warnings():
            warn(InputWarning(warning))
        review(native.report(), self._strict)
        return Classification(native, self._runner)

    def place(self, expression: str) -> Placement:
        """Places a postcoordinated expression, in the compositional grammar, without adding it."""
        placed = self._native.place(self._runner, expression)
        review(placed["report"], self._strict)
        parents, equivalents = (list(map(Concept._make, placed[key])) for key in ("parents", "equivalents"))
        return Placement(placed["satisfiable"], parents, equivalents, placed["normal_form"])
