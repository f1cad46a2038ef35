"""The annotations that `load` left out, read when they are first asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from . import _native
from ._errors import Error


@dataclass(frozen=True)
class Annotated:
    """One state of an ontology with all its annotations: the sources read again, and the edits of annotations since."""

    read: Callable[[], _native.Ontology]
    runner: _native.Runner
    edits: tuple[tuple[bool, tuple[str, ...]], ...] = ()

    def edited(self, is_added: bool, axioms: tuple[str, ...]) -> Annotated:
        annotations = tuple(axiom for axiom in axioms if "AnnotationAssertion" in axiom)
        return replace(self, edits=(*self.edits, (is_added, annotations))) if annotations else self

    @cached_property
    def state(self) -> _native.Ontology:
        state = self.read()
        for is_added, axioms in self.edits:
            state, _ = (state.add if is_added else state.remove)(self.runner, list(axioms))
        return state


@dataclass(frozen=True)
class State:
    """An ontology as it was at one time."""

    native: _native.Ontology
    annotated: Annotated | None

    @property
    def whole(self) -> _native.Ontology:
        """The same with all annotations."""
        return self.annotated.state if self.annotated else self.native

    def merged_into(self, name: str) -> str | None:
        """The term behind an id that has no label of its own, if that is another."""
        iri = self.native.find(name)
        if iri and self.native.labels([iri])[0]:
            return None
        try:
            term = self.whole.current(iri or name)
        except Error:
            # The sources cannot be read again, and the caller has an answer without them.
            return None
        return term if term != iri else None
