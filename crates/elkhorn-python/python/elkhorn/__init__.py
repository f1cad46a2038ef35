"""A fast OWL reasoner, complete for OWL 2 EL and for GALEN's logic.

    ontology = elkhorn.load("go.obo")
    taxonomy = elkhorn.Reasoner(ontology).classify()
    taxonomy.parents("GO:0005634")

A name is a full IRI, a prefixed name, an OBO id, a local name or a label. Results hold full IRIs.
"""

import os

from . import _native, snomed
from ._diff import Diff, diff
from ._errors import (
    Error,
    IncompleteError,
    IncompleteWarning,
    InconsistentError,
    InputError,
    InputWarning,
    LimitError,
    OutputError,
    RejectedError,
)
from ._hierarchy import Realization, Taxonomy
from ._loading import load, parse
from ._ontology import Ontology
from ._reasoner import Reasoner
from ._records import Annotation, Change, Check, Explanation, Explanations, Group, Relation, Report, Step, Unused
from ._relations import ClassRelations

__version__: str = _native.VERSION

__all__ = [
    "Annotation",
    "Change",
    "Check",
    "ClassRelations",
    "Diff",
    "Error",
    "Explanation",
    "Explanations",
    "Group",
    "IncompleteError",
    "IncompleteWarning",
    "InconsistentError",
    "InputError",
    "InputWarning",
    "LimitError",
    "Ontology",
    "OutputError",
    "Realization",
    "Reasoner",
    "RejectedError",
    "Relation",
    "Report",
    "Step",
    "Taxonomy",
    "Unused",
    "diff",
    "load",
    "parse",
    "snomed",
]

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_native.after_fork)
