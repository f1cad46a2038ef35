"""Results that are plain data. They can be compared and pickled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from typing import Any

from . import _native

Record = dict[str, Any]


@dataclass(frozen=True)
class Step:
    """One axiom of an explanation: `axiom` in functional syntax, and `text` in Manchester syntax with labels.

    `depth` is how far to indent it. In a diff, `edited` says that only one version has it.
    """

    axiom: str
    text: str
    file: str
    depth: int
    edited: bool


@dataclass(frozen=True)
class Explanation:
    """A minimal set of axioms from which `conclusion` follows, in an order for reading."""

    conclusion: str
    steps: tuple[Step, ...]

    @classmethod
    def _of(cls, record: Record) -> Explanation:
        return cls(record["conclusion"], tuple(Step(**step) for step in record["steps"]))

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __bool__(self) -> bool:
        """True, even for a tautology, which has no steps."""
        return True

    def __repr__(self) -> str:
        return f"<Explanation of {self.conclusion}, axioms: {len(self)}>"

    def __str__(self) -> str:
        return "\n".join([self.conclusion, *("  " * (step.depth + 1) + step.text for step in self)])

    def _repr_html_(self) -> str:
        items = "".join(f'<li style="margin-left: {step.depth}em">{escape(step.text)}</li>' for step in self)
        # The classes keep a notebook from taking dollar signs for mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore"><b>{escape(self.conclusion)}</b><ul>{items}</ul></div>'


class Explanations(list[Explanation]):
    """A list of explanations. It is empty if no proof was found."""

    def __str__(self) -> str:
        return "\n\n".join(map(str, self))

    def _repr_html_(self) -> str:
        return "".join(explanation._repr_html_() for explanation in self) or "<p>No proof was found.</p>"


@dataclass(frozen=True)
class Unused:
    """An axiom, or something else in the input, that was used in part or not at all."""

    kind: str
    reason: str
    axiom: str
    text: str
    file: str


@dataclass(frozen=True)
class Report:
    """What a result leaves open. If it is `complete`, all that follows was inferred.

    `in_doubt` has the classes of which more may follow. `unused` has what could not be read, and what the logics el and
    horn cannot use. `seconds` has the time of each phase so far, in the report of a reasoner.
    """

    complete: bool
    unused: tuple[Unused, ...]
    seconds: dict[str, float]
    in_doubt: tuple[str, ...]
    individuals_in_doubt: tuple[str, ...]
    properties_in_doubt: tuple[str, ...]
    reason_for_doubt: str | None

    @classmethod
    def _of(cls, native: _native.Report) -> Report:
        record = native.record()
        lists = {key: tuple(iris) for key, iris in record.items() if key.endswith("in_doubt")}
        unused = tuple(Unused(**unused) for unused in record["unused"])
        return cls(**{**record, **lists, "unused": unused, "seconds": dict(record["seconds"])})

    def __repr__(self) -> str:
        in_doubt = len(self.in_doubt) + len(self.individuals_in_doubt) + len(self.properties_in_doubt)
        return f"<Report, unused axioms: {len(self.unused)}, in doubt: {in_doubt}>"


@dataclass(frozen=True)
class Check:
    """What is wrong with an ontology. It is true if it is proven that nothing is. None stands for not known."""

    consistent: bool | None
    unsatisfiable_classes: list[str]
    unsatisfiable_properties: list[str]
    coherent: bool | None

    def __bool__(self) -> bool:
        return bool(self.coherent)


@dataclass(frozen=True)
class Annotation:
    """An annotation of an entity. If `value` is a literal's text, `literal_tag` is its datatype or language."""

    property: str
    value: str
    literal_tag: str | None


@dataclass(frozen=True)
class Relation:
    """An entailed property assertion. If `object` is a literal's text, `literal_tag` is its datatype or language."""

    subject: str
    property: str
    object: str
    literal_tag: str | None


@dataclass(frozen=True)
class Change:
    """One difference: `kind` is gained, lost, added, removed, unsatisfiable or satisfiable.

    With an `object`, `relation` is subClassOf, subPropertyOf, or the IRI of the property that relates the two.
    """

    kind: str
    subject: str
    object: str | None
    subject_label: str | None
    object_label: str | None
    root_cause: bool
    explanation: Explanation | None
    relation: str | None = None

    @classmethod
    def _of(cls, record: Record) -> Change:
        explanation = record["explanation"]
        return cls(**{**record, "explanation": explanation and Explanation._of(explanation)})


@dataclass(frozen=True)
class Group:
    """Changes of one kind that the same edited axioms cause. `edits` is empty where no cause was sought."""

    kind: str
    edits: tuple[Step, ...]
    changes: tuple[Change, ...]

    @classmethod
    def _of(cls, record: Record) -> Group:
        edits = tuple(Step(**step) for step in record["edits"])
        return cls(record["kind"], edits, tuple(map(Change._of, record["changes"])))
