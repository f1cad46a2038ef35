#!/usr/bin/env python3
"""Time awkward shapes of ontology at two sizes, and compare the growth of the time with that of the subsumptions."""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import peers
from measuring import best


def some(role: str, filler: str) -> str:
    return f"ObjectSomeValuesFrom(:{role} :{filler})"


def chain(n: int) -> Iterator[str]:
    return (f"SubClassOf(:C{i + 1} :C{i})" for i in range(n))


def siblings(n: int) -> Iterator[str]:
    return (f"SubClassOf(:C{i} :Parent)" for i in range(n))


def cycle(n: int) -> Iterator[str]:
    return (f"SubClassOf(:C{i} :C{(i + 1) % n})" for i in range(n))


def existential_cycle(n: int) -> Iterator[str]:
    yield f"SubClassOf(:C0 :Marked) SubClassOf({some('r', 'Marked')} :Marked)"
    yield from (f"SubClassOf(:C{i} {some('r', f'C{(i + 1) % n}')})" for i in range(n))


def shared_conjunct(n: int) -> Iterator[str]:
    for i in range(n):
        yield f"EquivalentClasses(:C{i} ObjectIntersectionOf(:Shared {some('r', f'F{i}')}))"
        yield f"SubClassOf(:D{i} :Shared) SubClassOf(:D{i} {some('r', f'F{i}')})"


def disjoint(n: int) -> Iterator[str]:
    yield f"DisjointClasses({' '.join(f':C{i}' for i in range(n))})"
    yield from (f"SubClassOf(:D{i} :C{i})" for i in range(n))


def transitive(n: int) -> Iterator[str]:
    yield "TransitiveObjectProperty(:r)"
    for i in range(n):
        yield f"SubClassOf(:C{i + 1} {some('r', f'C{i}')}) EquivalentClasses(:Part{i} {some('r', f'C{i}')})"


def key_cascade(n: int) -> Iterator[str]:
    yield "HasKey(owl:Thing (:r) ()) SameIndividual(:a0 :b0)"
    yield from (f"ObjectPropertyAssertion(:r :{side}{i + 1} :{side}{i})" for i in range(n // 2) for side in "ab")


class Shape(NamedTuple):
    name: str
    axioms: Callable[[int], Iterator[str]]
    size: int
    # The number of subsumptions grows as this power of the size, counting a set of equivalent classes as one class.
    power: int


SHAPES = [
    Shape("A chain of subclasses", chain, 100_000, 2),
    Shape("Siblings", siblings, 1_000_000, 1),
    Shape("One cycle of subclasses", cycle, 100_000, 1),
    Shape("One cycle of existentials", existential_cycle, 100_000, 1),
    Shape("Definitions that share a conjunct", shared_conjunct, 100_000, 1),
    Shape("Mutually disjoint classes", disjoint, 10_000, 1),
    Shape("A transitive chain", transitive, 5_000, 2),
    Shape("Individuals merged in a cascade of keys", key_cascade, 100_000, 1),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="multiplies every size")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--bin", type=Path, default=peers.ELKHORN)
    options = parser.parse_args()
    print("| Shape | Size | At a tenth | At that size | Time grows | Facts grow |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for shape in SHAPES:
            size = int(shape.size * options.scale)
            files = [Path(folder, "small.ofn"), Path(folder, "large.ofn")]
            for file, n in zip(files, (size // 10, size), strict=True):
                with file.open("w") as out:
                    out.write("Prefix(:=<http://example.org/>)\nOntology(\n")
                    out.writelines(axiom + "\n" for axiom in shape.axioms(n))
                    out.write(")\n")
            small, large = best(
                options.runs, *([options.bin, "classify", file, "-o", file.with_suffix(".out")] for file in files)
            )
            growth = f"{large.seconds / small.seconds:.1f}× | {10**shape.power}×"
            print(f"| {shape.name} | {size:,} | {small} | {large} | {growth} |", flush=True)


if __name__ == "__main__":
    main()
