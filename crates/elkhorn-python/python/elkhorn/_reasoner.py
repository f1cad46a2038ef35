"""The questions about an ontology, and the release steps that reason."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from . import _native
from ._annotated import State
from ._hierarchy import Realization, Taxonomy
from ._ontology import Ontology
from ._records import Check, Explanation, Explanations, Relation, Report
from ._relations import ClassRelations
from ._running import make_runner, review, strings

T = TypeVar("T")
Logic = Literal["el", "horn", "dl"]
Walk = Callable[[_native.Reasoner, str, list[str]], tuple[list[str], _native.Report | None]]


@dataclass
class Session:
    """The work done on one state of the ontology."""

    state: State
    native: _native.Reasoner
    warned: set[str] = field(default_factory=set)


class Reasoner:
    """Answers questions about an ontology. It does no work until asked, and after an edit redoes only a part.

    Unless a `logic` is named, it is dl, and el for `reduce` and `normalize`. A result that is not proven complete
    raises an `IncompleteWarning`, or `IncompleteError` if `strict` is set. `timeout` holds for each call, and
    `progress` shows a bar on standard error. Axioms and class expressions are in Manchester or functional syntax.
    """

    def __init__(
        self,
        ontology: Ontology,
        logic: Logic | None = None,
        *,
        threads: int | None = None,
        strict: bool = False,
        timeout: float | None = None,
        max_contexts: int | None = None,
        progress: bool = False,
    ) -> None:
        if not isinstance(ontology, Ontology):
            raise TypeError(f"expected an Ontology from load or parse, not {type(ontology).__name__}")
        self._ontology, self._logic, self._strict = ontology, logic, strict
        self._runner = make_runner(threads, progress, timeout, logic, max_contexts)
        self._last = Session(ontology._now, _native.Reasoner(self._runner, ontology._state))

    def __repr__(self) -> str:
        return f"<Reasoner for the logic {self._logic or 'dl'}, of {self._ontology!r}>"

    @property
    def ontology(self) -> Ontology:
        """The ontology that it reasons about."""
        return self._ontology

    def _session(self) -> Session:
        state = self._ontology._now
        if self._last.state is not state:
            self._last = Session(state, self._last.native.for_edited(state.native))
        return self._last

    def _ask(self, question: Callable[[Session], tuple[T, _native.Report | None]]) -> T:
        session = self._session()
        answer, report = question(session)
        review(report, self._strict, session.warned)
        return answer

    def report(self) -> Report:
        """What the class hierarchy leaves open, and the times of the work so far."""
        return Report._of(self._session().native.report())

    def _taxonomy(self, kind: str) -> Taxonomy:
        state = self._session().state
        return Taxonomy(self._ask(lambda session: session.native.classify(kind)), state, self._runner)

    def classify(self) -> Taxonomy:
        """The class hierarchy. An inconsistent ontology raises `InconsistentError`."""
        return self._taxonomy("classes")

    def classify_object_properties(self) -> Taxonomy:
        """The hierarchy of the object properties."""
        return self._taxonomy("object properties")

    def classify_data_properties(self) -> Taxonomy:
        """The hierarchy of the data properties."""
        return self._taxonomy("data properties")

    def realize(self) -> Realization:
        """The types of the named individuals."""
        ontology = self._session().state.native
        return Realization(self._ask(lambda session: session.native.realize()), ontology, self._runner)

    def relations(self) -> list[Relation]:
        """All property assertions that hold for named individuals."""
        return [Relation(**record) for record in self._ask(lambda session: session.native.relations())]

    def class_relations(
        self,
        properties: Iterable[str] | None = None,
        *,
        subclasses: bool = False,
        individuals: bool = False,
        direct: bool = False,
    ) -> ClassRelations:
        """The rows (C, r, D) where each C has some r that is a D, for these object properties or all.

        `subclasses` adds `rdfs:subClassOf`, and `individuals` the rows of individuals. `direct` keeps the most specific
        objects.
        """
        names = None if properties is None else strings(properties)
        ontology = self._session().state.native
        native = self._ask(lambda session: session.native.class_relations(names, subclasses, individuals, direct))
        return ClassRelations(native, ontology, self._runner)

    def ancestors(self, name: str, via: Iterable[str] = ()) -> list[str]:
        """The classes that steps along is_a and these properties lead to. A merged id stands for its term."""
        return self._walk(_native.Reasoner.ancestors, name, strings(via))

    def descendants(self, name: str, via: Iterable[str] = ()) -> list[str]:
        """The satisfiable classes that have this one among their `ancestors`."""
        return self._walk(_native.Reasoner.descendants, name, strings(via))

    def _walk(self, walk: Walk, name: str, via: list[str]) -> list[str]:
        found = self._ask(lambda session: walk(session.native, name, via))
        # A merged id stands alone, so others need no look at the annotations.
        term = None if found else self._session().state.merged_into(name)
        return self._ask(lambda session: walk(session.native, term, via)) if term else found

    def is_consistent(self) -> bool | None:
        """Whether the ontology has a model. It is None if that is not known."""
        return self._ask(lambda session: session.native.is_consistent())

    def check(self) -> Check:
        """Whether the ontology is consistent, and its unsatisfiable classes and properties."""
        return Check(**self._ask(lambda session: session.native.check()))

    def _query(self, expression: str, wanted: str, direct: bool) -> list[str]:
        # A bare label may have spaces, which an expression allows only in quotes.
        iri = self._ontology._state.find(expression) if " " in expression and not expression.startswith("<") else None
        return self._ask(lambda session: session.native.query(f"<{iri}>" if iri else expression, wanted, direct))

    def subclasses(self, expression: str, direct: bool = False) -> list[str]:
        """The classes strictly below a class expression, or only the nearest."""
        return self._query(expression, "subclasses", direct)

    def superclasses(self, expression: str, direct: bool = False) -> list[str]:
        """The classes strictly above a class expression, or only the nearest."""
        return self._query(expression, "superclasses", direct)

    def equivalents(self, expression: str) -> list[str]:
        """The classes that are equivalent to a class expression."""
        return self._query(expression, "equivalents", False)

    def instances(self, expression: str, direct: bool = False) -> list[str]:
        """The individuals in a class expression, or only those in no class below it."""
        return self._query(expression, "instances", direct)

    def entails(self, axiom: str) -> bool | None:
        """Whether an axiom follows. It is None if that is not known."""
        return self._ask(lambda session: session.native.entails(axiom))

    def explain(self, axiom: str, max: int = 1) -> Explanations:
        """Up to `max` justifications of an axiom, the shortest first."""
        return Explanations(map(Explanation._of, self._ask(lambda session: session.native.explain(axiom, max))))

    def explain_inconsistency(self, max: int = 1) -> Explanations:
        """Up to `max` reasons why the ontology has no model."""
        return self.explain("SubClassOf(owl:Thing owl:Nothing)", max)

    def explain_unsatisfiable(self, max: int = 1, *, roots_only: bool = True) -> Explanations:
        """Up to `max` justifications for each root cause among the unsatisfiable classes, or for all of them."""
        records = self._ask(lambda session: session.native.explain_unsatisfiable(roots_only, max))
        return Explanations(map(Explanation._of, records))

    def normalize(self, to: Literal["normal-form", "eli"] = "normal-form") -> Ontology:
        """The logical axioms in a normal form."""
        return Ontology(self._ask(lambda session: session.native.normalize(to)), self._runner, None)

    def reason(
        self,
        *,
        axiom_generators: Iterable[str] = ("SubClass",),
        equivalent_classes_allowed: Literal["all", "none", "asserted-only"] = "all",
        include_indirect: bool = False,
        remove_redundant_subclass_axioms: bool = True,
        exclude_tautologies: bool = False,
        exclude_owl_thing: bool = False,
        exclude_duplicate_axioms: bool = False,
        exclude_external_entities: bool = False,
        annotate_inferred_axioms: bool = False,
        keep: Literal["all", "annotations", "nothing"] = "all",
    ) -> Ontology:
        """ROBOT's `reason`: the ontology with the inferred axioms. `keep` is what stays besides them."""
        step = {
            "axiom_generators": " ".join(strings(axiom_generators)).split(),
            "equivalent_classes_allowed": equivalent_classes_allowed,
            "include_indirect": include_indirect,
            "remove_redundant_subclass_axioms": remove_redundant_subclass_axioms,
            "exclude_tautologies": exclude_tautologies,
            "exclude_owl_thing": exclude_owl_thing,
            "exclude_duplicate_axioms": exclude_duplicate_axioms,
            "exclude_external_entities": exclude_external_entities,
            "annotate_inferred_axioms": annotate_inferred_axioms,
            "keep": keep,
        }
        return self._ontology._derived(self._ask(lambda session: session.native.reason(step)))

    def reduce(
        self,
        *,
        preserve_annotated_axioms: bool = False,
        named_classes_only: bool = False,
        include_subproperties: bool = False,
    ) -> Ontology:
        """ROBOT's `reduce`: the ontology without the subclass axioms that others imply."""
        step = {
            "preserve_annotated_axioms": preserve_annotated_axioms,
            "named_classes_only": named_classes_only,
            "include_subproperties": include_subproperties,
        }
        return self._ontology._derived(self._ask(lambda session: session.native.reduce(step)))

    def materialize(self, properties: Iterable[str] = ()) -> Ontology:
        """ROBOT's `materialize`: the ontology with the direct existential superclasses, for these properties or all."""
        iris = [self._ontology.iri(name) for name in strings(properties)]
        return self._ontology._derived(self._ask(lambda session: session.native.materialize(iris)))
