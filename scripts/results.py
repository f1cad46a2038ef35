"""Compares what two reasoners inferred, whatever their order and their choice of representatives."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations
from pathlib import Path

OWL = "http://www.w3.org/2002/07/owl#"
THING, NOTHING = OWL + "Thing", OWL + "Nothing"
KEYWORDS = "SubClassOf|EquivalentClasses|ClassAssertion|SameIndividual|ObjectPropertyAssertion"


def statements(text: str) -> Iterator[tuple[str, list[str]]]:
    """From functional syntax with one axiom a line, or from Konclude's OWL/XML."""
    if text.startswith("<"):
        for keyword, body in re.findall(rf"<({KEYWORDS})>(.*?)</\1>", text, re.DOTALL):
            yield keyword, [name.replace("owl:", OWL) for name in re.findall('IRI="(.*?)"', body)]
    for keyword, body in re.findall(rf"^({KEYWORDS})\((.*)\)$", text, re.MULTILINE):
        yield keyword, [name.strip("<>") if name[0] == "<" else name.replace("owl:", OWL) for name in body.split()]


class Result:
    def __init__(self, path: Path) -> None:
        self.above: dict[str, set[str]] = defaultdict(set)
        self.relations: set[tuple[str, ...]] = set()
        for keyword, names in statements(path.read_text(encoding="utf-8")):
            if keyword == "SubClassOf":
                self.above[names[0]].add(names[1])
            elif keyword == "ClassAssertion":
                self.above["{" + names[1] + "}"].add(names[0])
            elif keyword == "EquivalentClasses":
                hub = NOTHING if NOTHING in names else names[0]
                for name in names:
                    self.above[name].add(hub)
                    self.above[hub].update([] if hub == NOTHING else [name])
            else:
                self.relations.update(permutations(names, 2) if keyword == "SameIndividual" else [tuple(names)])
        self.inconsistent = NOTHING in self.ancestors(THING)

    def ancestors(self, name: str) -> set[str]:
        found, todo = {name, THING}, [name, THING]
        while todo:
            new = self.above.get(todo.pop(), set()) - found
            found |= new
            todo += new
        return found

    def lacking_in(self, other: "Result", only_under: str = "") -> list[tuple[str, ...]]:
        """What this result has and the other does not entail. `only_under` limits it to the names of a namespace."""
        if self.inconsistent or other.inconsistent:
            return [] if other.inconsistent else [(THING, NOTHING)]
        lacking = sorted(self.relations - other.relations)
        for sub, supers in self.above.items():
            if only_under:
                supers = {name for name in self.ancestors(sub) if name.startswith((only_under, OWL))}
            if sub.lstrip("{").startswith((only_under, THING)) and not supers <= other.above.get(sub, set()):
                known = other.ancestors(sub)
                lacking += [] if NOTHING in known or sub == NOTHING else [(sub, sup) for sup in supers - known]
        return lacking
