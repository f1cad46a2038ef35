"""The entailed relations between classes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from . import _native
from ._running import StrPath, format_of, optional

if TYPE_CHECKING:
    from networkx import MultiDiGraph
    from pandas import DataFrame

SUBJECTS_AT_ONCE = 256
COLUMNS = ["subject", "relation", "object"]


class ClassRelations:
    """The rows (subject, relation, object), as the ontology was when they were asked for.

    Each part is a full IRI. Rows are worked out as they are read, and come sorted by subject.
    """

    def __init__(self, native: _native.ClassRelations, ontology: _native.Ontology, runner: _native.Runner) -> None:
        self._native, self._ontology, self._runner = native, ontology, runner

    def __iter__(self) -> Iterator[tuple[str, str, str]]:
        for start in range(0, self._native.subject_count(), SUBJECTS_AT_ONCE):
            yield from self._native.rows(start, start + SUBJECTS_AT_ONCE)

    def __repr__(self) -> str:
        return "<ClassRelations; iterate, or use write, to_pandas or to_networkx>"

    def write(self, path: StrPath, format: str | None = None, *, curies: bool = False) -> None:
        """Writes them as `relations` does: tsv, nt or ttl."""
        self._native.write(self._runner, path, format_of(path, format, "tsv"), curies)

    def serialize(self, format: str = "tsv", *, curies: bool = False) -> str:
        """The text that `write` would write."""
        return self._native.write(self._runner, None, format, curies)

    def to_pandas(self, *, curies: bool = False) -> DataFrame:
        """The columns subject, relation and object, and subject_label, relation_label and object_label."""
        frame = optional("pandas").DataFrame(iter(self), columns=COLUMNS)
        for column in COLUMNS:
            iris = frame[column].unique().tolist()
            frame[f"{column}_label"] = frame[column].map(dict(zip(iris, self._ontology.labels(iris), strict=True)))
            if curies:
                frame[column] = frame[column].map(dict(zip(iris, self._ontology.curies(iris), strict=True)))
        return frame

    def to_networkx(self) -> MultiDiGraph:
        """An edge from subject to object for each row, whose key is the relation. Each node has its `label`."""
        graph = optional("networkx").MultiDiGraph()
        graph.add_edges_from((subject, target, relation, {}) for subject, relation, target in self)
        iris = list(graph)
        for iri, label in zip(iris, self._ontology.labels(iris), strict=True):
            graph.nodes[iri]["label"] = label
        return graph
