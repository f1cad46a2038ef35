"""What an edit did to the inferences."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING

from . import _native
from ._loading import load
from ._ontology import Ontology
from ._reasoner import Logic, Reasoner
from ._records import Change, Group
from ._running import MOST_CLASSES_IN_A_NOTEBOOK, StrPath, format_of, framed, review, strings

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._loading import Loading, Source


class Diff:
    """What two versions entail differently. It is a collection of `Change`s, and false if there is none."""

    def __init__(self, native: _native.Diff, runner: _native.Runner) -> None:
        self._native, self._runner = native, runner

    @cached_property
    def groups(self) -> list[Group]:
        """The changes by their causes: unsatisfiable classes first, and then the largest group first."""
        return [Group._of(record) for record in self._native.groups()]

    @property
    def notes(self) -> list[str]:
        """What else a reader must know: an inconsistent version, what is open, and what was left out."""
        return self._native.notes()

    @property
    def new_equivalences(self) -> list[list[str]]:
        """The sets of equivalent classes that were not one before."""
        return self._native.new_equivalences()

    @property
    def made_obsolete(self) -> list[str]:
        """The shared classes that only the new version marks as obsolete."""
        return self._native.made_obsolete()

    def __iter__(self) -> Iterator[Change]:
        return (change for group in self.groups for change in group.changes)

    def __len__(self) -> int:
        return sum(len(group.changes) for group in self.groups)

    def __repr__(self) -> str:
        return f"<Diff. {self._native.headline()}>"

    def __str__(self) -> str:
        return self.serialize()

    def _repr_html_(self) -> str:
        if self._native.class_count() <= MOST_CLASSES_IN_A_NOTEBOOK:
            return framed(self.serialize("html"))
        lines = self.serialize().splitlines()
        shown = "\n".join([*lines[:500], "…"] if len(lines) > 500 else lines)
        return f"<pre>{escape(shown)}</pre>"

    def write(self, path: StrPath, format: str | None = None) -> None:
        """Writes it as `diff` does: text, md, tsv, json or html."""
        self._native.write(self._runner, path, format_of(path, format, "text"))

    def serialize(self, format: str = "text") -> str:
        """The text that `write` would write."""
        return self._native.write(self._runner, None, format)


def diff(
    old: Ontology | Source,
    new: Ontology | Source,
    *,
    explain: bool = False,
    relations: bool = False,
    only: Iterable[str] = (),
    max: int = 100,
    logic: Logic | None = None,
    strict: bool = False,
    **keywords: Unpack[Loading],
) -> Diff:
    """Compares what two versions entail. Each is an ontology, or is loaded with the further keywords.

    `explain` justifies up to `max` changes. `only` keeps those whose subject has one of these prefixes.
    `relations` compares part-of and the other relations too, and the hierarchies of the properties.
    """
    threads, timeout, progress = keywords.get("threads"), keywords.get("timeout"), keywords.get("progress", False)
    ontologies = [version if isinstance(version, Ontology) else load(version, **keywords) for version in (old, new)]
    reasoners = [Reasoner(one, logic, threads=threads, timeout=timeout, progress=progress) for one in ontologies]
    before, after = (reasoner._session().native for reasoner in reasoners)
    native = _native.Diff(before, after, strings(only), explain, max, relations)
    review(native.report(), strict)
    return Diff(native, reasoners[1]._runner)
