#!/usr/bin/env python3
"""Write each file in each output format, and read the result back with Elkhorn and with ROBOT.

Both must find the axioms that were written. `relax` is the step that writes, as a second `relax` adds nothing.
"""

import argparse
import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import peers

FORMATS = ["ofn", "owx", "owl", "ttl"]
# The OWL API renames anonymous individuals, reorders the atoms of rules, declares the built-in names that are used,
# and does not write that an entity is equivalent to itself.
NODE_ID = re.compile(r'nodeID="[^"]*"')
ATOMS = re.compile(r"(?<=<Body>).*(?=\n +</Body>)|(?<=<Head>).*(?=\n +</Head>)", re.DOTALL)
IMMATERIAL = re.compile(
    r'Prefix |Declaration>\s*<\w+ IRI="http://www\.w3\.org/(1999|2000|2001|2002)/'
    r"|(?:EquivalentClasses|SameIndividual)>(\s*<\w+ [^>]*>)\2\s*</"
)


def sort_atoms(atoms: re.Match[str]) -> str:
    return "".join(sorted(re.split(r"(?=\n {12}<\w)", atoms[0])))


class Trips:
    def __init__(self, binary: Path, file: Path, folder: Path) -> None:
        self.binary, self.file, self.folder = binary, file, folder
        catalog = file.with_name("catalog-v001.xml")
        self.catalog: list[str | Path] = ["--catalog", catalog] if catalog.exists() else []
        self.original = self.axioms(file)

    def write(self, source: Path, name: str) -> Path:
        result = self.folder / name
        subprocess.run([self.binary, "relax", "-q", "-i", source, *self.catalog, "-o", result], check=True)
        return result

    def axioms(self, file: Path) -> Counter[str]:
        """The top-level elements of OWL/XML, which spells every IRI in full."""
        text = self.write(file, "canonical.owx").read_text(encoding="utf-8").removesuffix("\n</Ontology>\n")
        elements = re.split(r"\n    <(?!/)", NODE_ID.sub("", text))
        return Counter(ATOMS.sub(sort_atoms, element) for element in elements if not IMMATERIAL.match(element))

    def differences(self, file: Path) -> list[str]:
        found = self.axioms(file)
        sides = {"lost": self.original - found, "gained": found - self.original}
        return [
            f"{side} {some.total()}, as <{' '.join(min(some).split())[:300]}" for side, some in sides.items() if some
        ]

    def faults(self, extension: str) -> list[str]:
        written, converted = self.write(self.file, f"written.{extension}"), self.folder / "converted.ofn"
        faults = [f"Elkhorn {difference}" for difference in self.differences(written)]
        command = peers.robot("convert", *self.catalog, "-i", written, "-o", converted)
        robot = subprocess.run(command, capture_output=True, text=True, check=False)
        faults += [f"ROBOT says {line}" for line in (robot.stdout + robot.stderr).splitlines()[:1]]
        if robot.returncode != 0:
            return [*faults, "ROBOT failed"]
        return faults + [f"ROBOT {difference}" for difference in self.differences(converted)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--bin", type=Path, default=peers.ELKHORN)
    options = parser.parse_args()
    failed = False
    for file in options.files:
        with tempfile.TemporaryDirectory() as folder:
            trips = Trips(options.bin, file, Path(folder))
            for extension in FORMATS:
                faults = trips.faults(extension)
                failed |= bool(faults)
                verdict = "".join(f"\n    {fault}" for fault in faults) or f" the same {trips.original.total()} items"
                print(f"{file.name}, {extension}:{verdict}", flush=True)
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
