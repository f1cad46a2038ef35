#!/usr/bin/env python3
"""Add random individuals to an ontology in functional syntax whose entities are declared, to time `realize`.

Each gets one class assertion and one property assertion, to another individual of its record of a hundred.
"""

import argparse
import random
import re
from pathlib import Path

RECORD = 100


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ontology", type=Path)
    parser.add_argument("--count", type=int, default=1_000_000)
    options = parser.parse_args()
    text, pick = options.ontology.read_text(), random.Random(1)
    classes, roles = (re.findall(rf"Declaration\({kind}\((.*)\)\)", text) for kind in ("Class", "ObjectProperty"))
    print(text.rstrip().removesuffix(")"))
    for number in range(options.count):
        other = min(options.count - 1, number - number % RECORD + pick.randrange(RECORD))
        print(f"ClassAssertion({pick.choice(classes)} <urn:case:{number}>)")
        print(f"ObjectPropertyAssertion({pick.choice(roles)} <urn:case:{number}> <urn:case:{other}>)")
    print(")")


if __name__ == "__main__":
    main()
