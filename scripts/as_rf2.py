#!/usr/bin/env python3
"""Pack the output of snomed_shaped.py as an RF2 release, to time that reader and `snomed`."""

import argparse
import random
import re
import uuid
import zipfile
from pathlib import Path

ROW = "20260101\t1\t900000000000207008"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ontology", type=Path)
    parser.add_argument("zip", type=Path)
    options = parser.parse_args()
    ids = random.Random(1)
    axioms = ["id\teffectiveTime\tactive\tmoduleId\trefsetId\treferencedComponentId\towlExpression"]
    names = ["id\teffectiveTime\tactive\tmoduleId\tconceptId\tlanguageCode\ttypeId\tterm\tcaseSignificanceId"]
    concepts = ["id\teffectiveTime\tactive\tmoduleId\tdefinitionStatusId"]
    for line in options.ontology.read_text().splitlines():
        if declared := re.fullmatch(r"Declaration\(\w+\(:(\d+)\)\)", line):
            concepts.append(f"{declared[1]}\t{ROW}\t900000000000074008")
        elif label := re.fullmatch(r'AnnotationAssertion\(rdfs:label :(\d+) "(.*)"@en\)', line):
            names.append(f"{len(names)}\t{ROW}\t{label[1]}\ten\t900000000000003001\t{label[2]}\t900000000000448009")
        elif not line.startswith(("Prefix", "Ontology", "Declaration")) and (subject := re.search(r":(\d+)", line)):
            axioms.append(f"{uuid.UUID(int=ids.getrandbits(128), version=4)}\t{ROW}\t733073007\t{subject[1]}\t{line}")
    with zipfile.ZipFile(options.zip, "w", zipfile.ZIP_DEFLATED) as release:
        files = {
            "sRefset_OWLExpressionSnapshot": axioms,
            "Description_Snapshot-en": names,
            "Concept_Snapshot": concepts,
        }
        columns = "sourceId\tdestinationId\trelationshipGroup\ttypeId\tcharacteristicTypeId\tmodifierId"
        files["Relationship_Snapshot"] = [f"id\teffectiveTime\tactive\tmoduleId\t{columns}"]
        for name, rows in files.items():
            release.writestr(f"Synthetic/Snapshot/Terminology/sct2_{name}_INT_20260101.txt", "\r\n".join([*rows, ""]))


if __name__ == "__main__":
    main()
