"""From files, text and other packages' objects to an ontology."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import IO, TYPE_CHECKING, Literal, TypedDict, TypeGuard

from . import _native
from ._annotated import Annotated
from ._errors import Error, InputWarning
from ._ontology import Ontology
from ._running import StrPath, make_runner, warn

if TYPE_CHECKING:
    from typing import TypeAlias

    from pyhornedowl import PyIndexedOntology
    from rdflib import Graph
    from typing_extensions import Unpack

    Source: TypeAlias = StrPath | IO[str] | IO[bytes] | Graph | PyIndexedOntology


class Loading(TypedDict, total=False):
    """The keywords of `load` and `parse`."""

    input_format: str | None
    catalog: StrPath | None
    ignore_missing_imports: bool
    base: str | None
    reader: Literal["auto", "horned"]
    annotations: Literal["none", "labels", "all"]
    language: str | None
    threads: int | None
    timeout: float | None
    progress: bool


DEFAULTS: Loading = {
    "input_format": None,
    "catalog": None,
    "ignore_missing_imports": False,
    "base": None,
    "reader": "auto",
    "annotations": "labels",
    "language": None,
    "threads": None,
    "timeout": None,
    "progress": False,
}


def load(source: Source | Iterable[Source], /, *more: Source, **keywords: Unpack[Loading]) -> Ontology:
    """Loads paths or open files of any syntax, SNOMED CT releases, rdflib graphs or py-horned-owl ontologies, or a
    list of them, as one ontology.

    The keywords are the command's options: `input_format`, `catalog`, `ignore_missing_imports`, `base`, `reader`,
    `language`, `threads` and `timeout`; and `progress`. Of the annotations, only labels are kept, and the sources are
    read again when a synonym or the like is asked for. To write the ontology back, give `annotations="all"`.
    """
    sources: list[object] = [*(source if is_list(source) else [source]), *more]
    if not sources:
        raise Error("there is nothing to load")
    paths = [os.fspath(one) for one in sources if isinstance(one, str | os.PathLike)]
    return read(paths, [document_of(one) for one in sources if not isinstance(one, str | os.PathLike)], keywords)


def is_list(source: object) -> TypeGuard[Iterable[object]]:
    """Files and graphs can be iterated too."""
    return isinstance(source, list | tuple | set | frozenset | Iterator) and not hasattr(source, "read")


def parse(text: str | bytes, /, **keywords: Unpack[Loading]) -> Ontology:
    """Reads a document of any syntax, with all its annotations. The keywords are those of `load`."""
    keywords.setdefault("annotations", "all")
    return read([], [("the text", text.encode(errors="surrogatepass") if isinstance(text, str) else text)], keywords)


def read(paths: list[str], texts: list[tuple[str, bytes]], keywords: Loading) -> Ontology:
    if unknown := sorted(keywords.keys() - DEFAULTS.keys()):
        raise TypeError(f"unexpected keyword {unknown[0]!r}; the keywords are {', '.join(DEFAULTS)}")
    options: Loading = {**DEFAULTS, **keywords}
    runner = make_runner(options["threads"], options["progress"], options["timeout"])
    state = _native.Ontology(runner, paths, texts, dict(options))
    for warning in state.warnings():
        warn(InputWarning(warning))
    if options["annotations"] == "all":
        return Ontology(state, runner, None)
    # The working directory may change.
    paths = [os.path.abspath(path) for path in paths]
    whole = {**options, "annotations": "all", "catalog": options["catalog"] and os.path.abspath(options["catalog"])}
    stamps = [stamp(path) for path in paths]

    @cache
    def read_whole() -> _native.Ontology:
        if None in stamps or stamps != [stamp(path) for path in paths]:
            raise Error('the annotations were not loaded, and the files have changed; load with annotations="all"')
        return _native.Ontology(runner, paths, texts, whole)

    return Ontology(state, runner, Annotated(read_whole, runner))


def stamp(path: str) -> tuple[int, int] | None:
    """None for what cannot be read twice."""
    if not (Path(path).is_file() or Path(path).is_dir()):
        return None
    status = os.stat(path)
    return status.st_mtime_ns, status.st_size


def document_of(source: object) -> tuple[str, bytes]:
    if callable(read_all := getattr(source, "read", None)):
        content = read_all()
        name = str(getattr(source, "name", "the open file"))
        return name, content.encode(errors="surrogatepass") if isinstance(content, str) else content
    # Whoever has such an object has imported its package.
    if (rdflib := sys.modules.get("rdflib")) and isinstance(source, rdflib.Graph):
        prefixes = "".join(f"@prefix {name}: <{namespace}> .\n" for name, namespace in source.namespaces())
        graph = source
        if isinstance(source, rdflib.ConjunctiveGraph):
            # Some versions would write only a dataset's default graph.
            graph = rdflib.Graph()
            for subject, predicate, value, _ in source.quads((None, None, None, None)):
                graph.add((subject, predicate, value))
        return "the rdflib graph", (prefixes + graph.serialize(format="nt")).encode()
    if (horned := sys.modules.get("pyhornedowl")) and isinstance(source, horned.PyIndexedOntology):
        # Its OWL/XML has prefixed names where full IRIs belong.
        return "the py-horned-owl ontology", source.save_to_string("ofn").encode()
    raise TypeError(
        f"expected a path, an open file, an rdflib graph or a py-horned-owl ontology, not {type(source).__name__}"
    )
