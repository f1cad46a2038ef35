"""Hierarchies, and the individuals in them."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING

from . import _native
from ._annotated import State
from ._records import Report
from ._running import MOST_CLASSES_IN_A_NOTEBOOK, StrPath, format_of, framed, optional

if TYPE_CHECKING:
    from networkx import DiGraph
    from pandas import DataFrame


class Taxonomy:
    """The hierarchy of the classes or properties, as the ontology was when it was asked for.

    It is a collection of their IRIs, without the two built-in ones. Each list is sorted, and holds all members of a
    set of equivalents. `owl:Thing` is above all; unsatisfiable classes have no parents, and are nobody's children.
    """

    def __init__(self, native: _native.Taxonomy, state: State, runner: _native.Runner) -> None:
        self._native, self._state, self._ontology, self._runner = native, state, state.native, runner

    def __len__(self) -> int:
        return self._native.count()

    def report(self) -> Report:
        """What this result leaves open."""
        return Report._of(self._native.report())

    def __iter__(self) -> Iterator[str]:
        ends = self._native.ends()
        return (iri for iri in self._native.entities() if iri not in ends)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and (self._native.has(name) or self._native.has(self._ontology.find(name) or ""))

    def __repr__(self) -> str:
        return f"<Taxonomy, entities: {len(self):,}, unsatisfiable: {len(self.unsatisfiable):,}>"

    def _repr_html_(self) -> str:
        if len(self) <= MOST_CLASSES_IN_A_NOTEBOOK:
            return framed(self.serialize("html"))
        roots = self.roots[:100]
        names = (label or iri for iri, label in zip(roots, self._ontology.labels(roots), strict=True))
        items = "".join(f"<li>{escape(name)}</li>" for name in names)
        return f"<p>{len(self):,} entities; <code>write('page.html')</code> shows all. Roots:</p><ul>{items}</ul>"

    @property
    def roots(self) -> list[str]:
        """What is directly below `owl:Thing`, or the top property."""
        return self.children(self._native.ends()[0])

    @property
    def current_roots(self) -> list[str]:
        """The roots without obsolete terms and merged ids."""
        roots = self.roots
        return [iri for iri, is_gone in zip(roots, self._state.whole.are_obsolete(roots), strict=True) if not is_gone]

    def _related(self, name: str, relation: str) -> list[str]:
        """An id that was merged into another stands for that. It has no place of its own, but below the top."""
        iri = name if self._native.has(name) else self._ontology.find(name)
        has_place = iri and self._native.has(iri) and self._native.related(iri, "parents") != [self._native.ends()[0]]
        return self._native.related(name if has_place else self._state.merged_into(name) or name, relation)

    @property
    def unsatisfiable(self) -> list[str]:
        """What can have no instance."""
        return self.equivalents(self._native.ends()[1])

    def parents(self, name: str) -> list[str]:
        """What is directly above."""
        return self._related(name, "parents")

    def children(self, name: str) -> list[str]:
        """What is directly below."""
        return self._related(name, "children")

    def ancestors(self, name: str) -> list[str]:
        """All that is strictly above."""
        return self._related(name, "ancestors")

    def descendants(self, name: str) -> list[str]:
        """All that is strictly below."""
        return self._related(name, "descendants")

    def equivalents(self, name: str) -> list[str]:
        """The others that are equivalent."""
        return self._related(name, "equivalents")

    def changed_since(self, earlier: Taxonomy) -> list[str]:
        """Those that came, went, or have other equivalents or direct parents than in an earlier hierarchy."""
        return self._native.changed_since(earlier._native)

    def edges(self) -> Iterator[tuple[str, str]]:
        """The direct (child, parent) pairs as `classify` writes them: between first members, and not to `owl:Thing`."""
        return iter(self._native.edges(False))

    def write(self, path: StrPath, format: str | None = None) -> None:
        """Writes it as `classify` does: ofn, owx, owl, ttl, obo, tsv, json, tree, dot or html."""
        self._native.write(self._runner, path, format_of(path, format, "ofn"))

    def serialize(self, format: str = "ofn") -> str:
        """The text that `write` would write."""
        return self._native.write(self._runner, None, format)

    def to_pandas(self) -> DataFrame:
        """The edges, with the columns child, parent, child_label and parent_label. Equivalents each get theirs."""
        frame = optional("pandas").DataFrame(self._native.edges(True), columns=["child", "parent"])
        for column in ("child", "parent"):
            frame[f"{column}_label"] = self._ontology.labels(frame[column].tolist())
        return frame

    def to_networkx(self) -> DiGraph:
        """The edges from child to parent. Each satisfiable entity is a node, with its `label` and `equivalents`."""
        graph = optional("networkx").DiGraph()
        unsatisfiable = set(self.unsatisfiable)
        iris = [iri for iri in self if iri not in unsatisfiable]
        for iri, label in zip(iris, self._ontology.labels(iris), strict=True):
            graph.add_node(iri, label=label, equivalents=self.equivalents(iri))
        graph.add_edges_from(self._native.edges(True))
        return graph


class Realization:
    """The types of the named individuals, and which of them are equal. It is a collection of their IRIs."""

    def __init__(self, native: _native.Realization, ontology: _native.Ontology, runner: _native.Runner) -> None:
        self._native, self._ontology, self._runner = native, ontology, runner

    def __len__(self) -> int:
        return self._native.count()

    def report(self) -> Report:
        """What this result leaves open."""
        return Report._of(self._native.report())

    def __iter__(self) -> Iterator[str]:
        return iter(self._native.individuals())

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and (self._native.has(name) or self._native.has(self._ontology.find(name) or ""))

    def __repr__(self) -> str:
        return f"<Realization, individuals: {len(self):,}>"

    def types(self, name: str, direct: bool = False) -> list[str]:
        """All classes of an individual, or only the most specific."""
        return self._native.types(name, direct)

    def same_as(self, name: str) -> list[str]:
        """The other individuals that it is equal to."""
        return self._native.same_as(name)

    def write(self, path: StrPath, format: str | None = None) -> None:
        """Writes it as `realize` does."""
        self._native.write(self._runner, path, format_of(path, format, "ofn"))

    def serialize(self, format: str = "ofn") -> str:
        """The text that `write` would write."""
        return self._native.write(self._runner, None, format)
