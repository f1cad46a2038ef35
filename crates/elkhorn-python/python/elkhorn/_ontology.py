"""An ontology in memory, its edits, and the release steps that need no reasoning."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from threading import Lock

from . import _native
from ._errors import Error, InputError, InputWarning
from ._records import Record
from ._running import StrPath, format_of, strings, warn


class Ontology:
    """One or more documents with their imports, from `load` or `parse`.

    `len` is the number of logical axioms, and `in` asks for a name. `add` and `remove` change it; the steps give a new
    ontology, and take ROBOT's options as keywords.
    """

    def __init__(self, state: _native.Ontology, runner: _native.Runner, is_whole: bool) -> None:
        self._state, self._runner, self._is_whole = state, runner, is_whole
        self._editing = Lock()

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

    def add(self, *axioms: str) -> int:
        """Adds axioms in functional or Manchester syntax, or none after an error, and says how many were new."""
        with self._editing:
            self._state, count = self._state.add(self._runner, list(axioms))
        return count

    def remove(self, *axioms: str) -> int:
        """Removes axioms, whatever annotations they have, and says how many went."""
        with self._editing:
            self._state, count = self._state.remove(self._runner, list(axioms))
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
        return Ontology(merged, self._runner, all(one._is_whole for one in (self, *others)))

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
            warn(warning, InputWarning)
        return Ontology(state, self._runner, self._is_whole)

    def _write(self, path: StrPath | None, format: str, check: bool, clean_obo: str) -> str:
        if not self._is_whole:
            raise Error('writing this ontology would lose its annotations; load it with annotations="all"')
        text, losses = self._state.write(self._runner, path, format, check, clean_obo)
        for loss in losses:
            warn(loss, InputWarning)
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
