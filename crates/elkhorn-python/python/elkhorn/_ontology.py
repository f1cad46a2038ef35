"""An ontology in memory, its edits, and the release steps that need no reasoning."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from threading import Lock
from typing import Literal

from . import _native
from ._annotated import Annotated, State
from ._errors import Error, InputError, InputWarning
from ._records import Annotation, Record
from ._running import StrPath, format_of, strings, warn


class Ontology:
    """One or more documents with their imports, from `load` or `parse`.

    `len` is the number of logical axioms, and `in` asks for a name. `add` and `remove` change it; the steps give a new
    ontology, and take ROBOT's options as keywords.
    """

    def __init__(self, state: _native.Ontology, runner: _native.Runner, annotated: Annotated | None) -> None:
        self._now, self._runner = State(state, annotated), runner
        self._editing = Lock()

    @property
    def _state(self) -> _native.Ontology:
        return self._now.native

    def __len__(self) -> int:
        return self._state.axiom_count()

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._state.find(name) is not None

    def __repr__(self) -> str:
        return f"<Ontology, logical axioms: {len(self):,}>"

    def iri(self, name: str) -> str:
        """The full IRI of a class, property or individual."""
        iri = self._state.find(name)
        if iri is None:
            cause = f"the ontology has no entity {name!r}"
            raise InputError(cause, "the name", cause=cause)
        return iri

    def label(self, name: str) -> str | None:
        """The label of an entity, if it has one."""
        return self._state.labels([name])[0] or self._state.labels([self.iri(name)])[0]

    def classes(self, *, obsolete: bool = True) -> list[str]:
        """The classes, without `owl:Thing` and `owl:Nothing`; on request, without the obsolete ones."""
        iris = self._state.classes()
        if obsolete:
            return iris
        return [iri for iri, is_gone in zip(iris, self._now.whole.are_obsolete(iris), strict=True) if not is_gone]

    def curie(self, name: str) -> str:
        """The OBO id, or else a name with one of the ontology's prefixes, or else the full IRI."""
        return self._state.curies([name if "://" in name and not name.startswith("<") else self.iri(name)])[0]

    def annotations(self, name: str) -> list[Annotation]:
        """All annotations of an entity."""
        return [Annotation(*row) for row in self._now.whole.annotations(self.iri(name))]

    def synonyms(self, name: str, scope: Literal["exact", "narrow", "broad", "related"] | None = None) -> list[str]:
        """The other names of an entity, of one scope or all."""
        if scope not in (None, "exact", "narrow", "broad", "related"):
            raise Error(f"{scope!r} is no scope; the scopes are exact, narrow, broad and related")
        return sorted({text for text, own in self._now.whole.synonyms(self.iri(name)) if scope in (None, own)})

    def definition(self, name: str) -> str | None:
        """The definition in words, if it has one."""
        return self._now.whole.definition(self.iri(name))

    def is_obsolete(self, name: str) -> bool:
        """Whether it is deprecated, as the obsolete terms and the merged ids of an OBO file are."""
        return self._now.whole.are_obsolete([self.iri(name)])[0]

    def replacements(self, name: str) -> list[str]:
        """The terms that replace an obsolete one, or the term that an id was merged into."""
        return self._now.whole.replacements(self.iri(name))

    def current(self, name: str) -> str | None:
        """The term that stands for a name today. It is None for an obsolete term without exactly one successor."""
        whole = self._now.whole
        iri = self._state.find(name)
        if iri and not whole.find(iri):
            return iri
        return whole.current(iri or name) or whole.current(self.iri(name))

    def add(self, *axioms: str) -> int:
        """Adds axioms in functional or Manchester syntax, or none after an error, and says how many were new."""
        return self._edit(True, axioms)

    def remove(self, *axioms: str) -> int:
        """Removes axioms, whatever annotations they have, and says how many went."""
        return self._edit(False, axioms)

    def _edit(self, is_added: bool, axioms: tuple[str, ...]) -> int:
        with self._editing:
            native, annotated = self._now.native, self._now.annotated
            native, count = (native.add if is_added else native.remove)(self._runner, list(axioms))
            self._now = State(native, annotated and annotated.edited(is_added, axioms))
        return count

    def write(self, path: StrPath, format: str | None = None, *, check: bool = True, clean_obo: str = "") -> None:
        """Writes the inputs as ofn, owx, owl, ttl, obo or json; by default, by the extension."""
        self._write(path, format_of(path, format, "ofn"), check, clean_obo)

    def serialize(self, format: str = "ofn", *, check: bool = True, clean_obo: str = "") -> str:
        """The text that `write` would write."""
        return self._write(None, format, check, clean_obo)

    def merge(self, *others: Ontology) -> Ontology:
        """One ontology with the axioms of this one, the others, and all their imports."""
        merged = self._state.merge(self._runner, [other._state for other in others])
        parts = [one._now for one in (self, *others)]

        def read_whole() -> _native.Ontology:
            return parts[0].whole.merge(self._runner, [part.whole for part in parts[1:]])

        is_whole = not any(part.annotated for part in parts)
        return Ontology(merged, self._runner, None if is_whole else Annotated(read_whole, self._runner))

    def relax(
        self, *, include_subclass_of: bool = False, exclude_named_classes: bool = True, enforce_obo_format: bool = False
    ) -> Ontology:
        """Spells definitions out as subclass axioms."""
        step = {
            "include_subclass_of": include_subclass_of,
            "exclude_named_classes": exclude_named_classes,
            "enforce_obo_format": enforce_obo_format,
        }
        return self._derived(self._state.relax(self._runner, step))

    def annotate(
        self,
        annotations: Mapping[str, str] | None = None,
        *,
        links: Mapping[str, str] | None = None,
        ontology_iri: str | None = None,
        version_iri: str | None = None,
    ) -> Ontology:
        """Sets the ontology's IRIs, and annotates it with texts and with links, each by its property."""
        step = {
            "annotations": list((annotations or {}).items()),
            "links": list((links or {}).items()),
            "ontology_iri": ontology_iri,
            "version_iri": version_iri,
        }
        return self._derived(self._state.annotate(self._runner, step))

    def remove_selected(
        self,
        terms: Iterable[str] | None = None,
        *,
        select: Iterable[str] = (),
        axioms: Iterable[str] = (),
        base_iris: Iterable[str] = (),
        trim: bool = True,
        signature: bool = False,
        preserve_structure: bool = True,
    ) -> Ontology:
        """ROBOT's `remove`: the ontology without the axioms that match."""
        step = selection(
            terms, select, axioms, base_iris, trim=trim, signature=signature, preserve_structure=preserve_structure
        )
        return self._derived(self._state.remove_selected(self._runner, step))

    def filter(
        self,
        terms: Iterable[str] | None = None,
        *,
        select: Iterable[str] = (),
        axioms: Iterable[str] = (),
        base_iris: Iterable[str] = (),
        trim: bool = True,
        signature: bool = False,
        preserve_structure: bool = True,
    ) -> Ontology:
        """ROBOT's `filter`: only the axioms that match."""
        step = selection(
            terms, select, axioms, base_iris, trim=trim, signature=signature, preserve_structure=preserve_structure
        )
        return self._derived(self._state.filter(self._runner, step))

    def merge_axiom_annotations(self) -> Ontology:
        """Joins axioms that differ only in their annotations."""
        return self._derived(self._state.merge_axiom_annotations(self._runner))

    def declare_subsets(
        self, *, subsets: bool = True, synonym_types: bool = True, base_iris: Iterable[str] = ()
    ) -> Ontology:
        """The ODK's `odk:normalize`: declares the subsets and synonym types in use."""
        step = {"subsets": subsets, "synonym_types": synonym_types, "base_iris": strings(base_iris)}
        return self._derived(self._state.declare_subsets(self._runner, step))

    def _derived(self, state: _native.Ontology) -> Ontology:
        for warning in state.warnings():
            warn(InputWarning(warning))
        return Ontology(state, self._runner, self._now.annotated)

    def _write(self, path: StrPath | None, format: str, check: bool, clean_obo: str) -> str:
        if self._now.annotated:
            raise Error('writing this ontology would lose its annotations; load it with annotations="all"')
        text, losses = self._state.write(self._runner, path, format, check, clean_obo)
        for loss in losses:
            warn(InputWarning(loss))
        return text


def selection(
    terms: Iterable[str] | None, select: Iterable[str], axioms: Iterable[str], base_iris: Iterable[str], **flags: bool
) -> Record:
    return {
        "terms": None if terms is None else strings(terms),
        "select": strings(select),
        "axioms": " ".join(strings(axioms)).split(),
        "base_iris": strings(base_iris),
        **flags,
    }
