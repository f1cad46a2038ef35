#!/usr/bin/env python3
"""Times edits of one ontology in the Python package, and in ELK through the OWL API, in the same run.

Each drawn class axiom is removed and then added back, with a classification after each step. FILE is in functional
syntax, with one axiom a line.
"""

import argparse
import json
import random
import re
import statistics
import subprocess
import tempfile
import time
import warnings
from pathlib import Path

import elkhorn


def draw(text: str, count: int, seed: int) -> list[str]:
    """With full IRIs, since ELK gets each axiom without the file's prefixes."""
    prefixes = dict(re.findall(r"^Prefix\((\S*):=<(.*)>\)", text, re.MULTILINE))

    def spell_out(word: re.Match[str]) -> str:
        prefix, colon, local = word[0].partition(":")
        return f"<{prefixes[prefix]}{local}>" if colon and prefix in prefixes else word[0]

    axioms = [line for line in text.splitlines() if line.startswith(("SubClassOf(", "EquivalentClasses("))]
    return [re.sub(r'"[^"]*"|[^\s()^]+', spell_out, axiom) for axiom in random.Random(seed).sample(axioms, count)]


def time_ours(file: Path, axioms: list[str]) -> tuple[float, list[float]]:
    """The milliseconds of the first classification, and of each edit."""
    ontology = elkhorn.load(file)
    reasoner = elkhorn.Reasoner(ontology)
    moments = [time.perf_counter()]
    reasoner.classify()
    moments.append(time.perf_counter())
    for axiom in axioms:
        for change in (ontology.remove, ontology.add):
            change(axiom)
            reasoner.classify()
            moments.append(time.perf_counter())
    first, *edits = [1000 * (end - start) for start, end in zip(moments, moments[1:], strict=False)]
    return first, edits


def time_elk(peer: Path, file: Path, axioms: list[str]) -> float:
    with tempfile.NamedTemporaryFile("w", suffix=".txt") as edits:
        edits.write("\n".join(axioms) + "\n")
        edits.flush()
        output = subprocess.run([peer, "elk-edits", file, edits.name], check=True, capture_output=True, text=True)
    return float(json.loads(output.stdout.splitlines()[-1])["median_ms"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--peer", type=Path, help="the acceptance suite's tools/peer, which runs ELK")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    axioms = draw(options.file.read_text(), options.count, options.seed)
    first, edits = time_ours(options.file, axioms)
    median = statistics.median(edits)
    print(f"Elkhorn: first classification {first:.0f} ms, first edit {edits[0]:.0f} ms, median edit {median:.2f} ms")
    if options.peer:
        theirs = time_elk(options.peer, options.file, axioms)
        print(f"ELK: median edit {theirs:.1f} ms, which is {theirs / median:.0f} times ours")


if __name__ == "__main__":
    main()
