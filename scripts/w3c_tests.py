#!/usr/bin/env python3
"""Run the W3C's approved OWL 2 DL tests of consistency and entailment with --logic dl.

The tests are in all.rdf, which HermiT's repository holds under owl_wg_tests. Exits with 1 if an answer is wrong.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import peers

RDF, TEST = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}", "{http://www.w3.org/2007/OWL/testOntology#}"
WRONG = "wrong"


def values(case: ElementTree.Element, tag: str) -> set[str]:
    return {element.attrib[RDF + "resource"].split("#")[-1] for element in case.findall(tag)}


def save(case: ElementTree.Element, part: str, folder: Path) -> Path:
    path = folder / f"{part}.owl"
    path.write_text(case.findtext(f"{TEST}fs{part}Ontology") or case.findtext(f"{TEST}rdfXml{part}Ontology") or "")
    return path


def save_imports(case: ElementTree.Element, described: dict[str, ElementTree.Element], folder: Path) -> None:
    entries = []
    for number, name in enumerate(case.findall(TEST + "importedOntology")):
        imported = described[name.attrib[RDF + "resource"]]
        iri = imported.findall(TEST + "importedOntologyIRI")[0].attrib[RDF + "resource"]
        (folder / f"{number}.owl").write_text(imported.findtext(TEST + "rdfXmlInputOntology") or "")
        entries.append(f'<uri name={quoteattr(iri)} uri="{number}.owl"/>')
    catalog = f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{"".join(entries)}</catalog>'
    (folder / "catalog-v001.xml").write_text(catalog)


def questions(case: ElementTree.Element, folder: Path) -> Iterator[tuple[str, list[str | Path], bool]]:
    """Each with its kind, its command, and the right answer."""
    kinds, premise = values(case, RDF + "type"), save(case, "Premise", folder)
    for kind in sorted(kinds & {"ConsistencyTest", "InconsistencyTest"}):
        yield kind, ["classify", premise, "-o", folder / "result.ofn"], kind == "ConsistencyTest"
    for kind, part in [("PositiveEntailmentTest", "Conclusion"), ("NegativeEntailmentTest", "NonConclusion")]:
        if kind in kinds:
            yield kind, ["entails", premise, "--axioms", save(case, part, folder)], part == "Conclusion"


def judge(binary: Path, command: list[str | Path], expected: bool, folder: Path) -> str:
    report_file = folder / "report.json"
    options: list[str | Path] = ["--logic", "dl", "--base", "http://example.org/", "--report", report_file]
    run = subprocess.run([binary, *command, *options], capture_output=True, text=True)
    if run.returncode == 2:
        return f"refused: {run.stderr.strip()[:200]}"
    report = json.loads(report_file.read_text())
    if command[0] == "classify":
        # One class with a checked model shows that there is a model.
        has_model = not report["unused"] and "http://www.w3.org/2002/07/owl#Thing" not in report["in_doubt"]
        answer = False if run.returncode == 1 else True if has_model else None
    else:
        answer = {0: True, 1: False}.get(run.returncode)
    return "open" if answer is None else "right" if answer == expected else WRONG


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", type=Path, help="all.rdf")
    parser.add_argument("--folder", type=Path, default=Path("target/w3c"))
    parser.add_argument("--bin", type=Path, default=peers.ELKHORN)
    options = parser.parse_args()
    root = ElementTree.parse(options.tests).getroot()
    described = {element.attrib.get(RDF + "about", ""): element for element in root.iter()}
    tally: Counter[tuple[str, str]] = Counter()
    for case in root.iter(TEST + "TestCase"):
        if not {"Approved", "DL", "DIRECT"} <= {
            value for tag in ("status", "species", "semantics") for value in values(case, TEST + tag)
        }:
            continue
        folder = options.folder / case.attrib[RDF + "about"].split("/")[-1]
        folder.mkdir(parents=True, exist_ok=True)
        save_imports(case, described, folder)
        for kind, command, expected in questions(case, folder):
            verdict = judge(options.bin, command, expected, folder)
            tally[kind, verdict.split(":")[0]] += 1
            if verdict != "right":
                print(f"{folder.name}, {kind}: {verdict}", flush=True)
    for (kind, verdict), count in sorted(tally.items()):
        print(f"{kind}: {count} {verdict}")
    return any(verdict == WRONG for _, verdict in tally)


if __name__ == "__main__":
    sys.exit(main())
