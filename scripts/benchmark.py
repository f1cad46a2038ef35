#!/usr/bin/env python3
"""Time Elkhorn beside other reasoners, as whole processes, and print a Markdown table.

The best of three runs counts, unless RUNS says otherwise.
PEER is elk-cli, elk, konclude, konclude-horn (we use --logic horn), elk-realize, robot-obo or robot-owl
(a release line of the Gene Ontology, to that format).
A classification counts only if ours entails all of the peer's.
"""

import argparse
import math
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from xml.sax.saxutils import escape

import peers
from measuring import Cost, best
from results import Result

RELEASE = (
    "reason -r ELK --equivalent-classes-allowed asserted-only --exclude-tautologies structural relax reduce -r ELK "
    "remove --base-iri http://purl.obolibrary.org/obo/GO_ --axioms external --preserve-structure false --trim false "
    "annotate --ontology-iri http://purl.obolibrary.org/obo/go/go-base.owl convert"
).split()


def commands(binary: Path, peer: str, file: Path, ours: Path, theirs: Path) -> list[list[str | Path]]:
    if peer.startswith("robot-"):
        suffix = "." + peer.removeprefix("robot-")
        return [
            [binary, "robot", "merge", "-i", file, *RELEASE, "-o", ours.with_suffix(suffix)],
            peers.robot("merge", "-i", file, *RELEASE, "-o", theirs.with_suffix(suffix)),
        ]
    if peer == "elk-realize":
        return [[binary, "realize", file, "-o", ours], peers.owl_api("elk", "realize", file, theirs)]
    logic = "horn" if peer.endswith("-horn") else "el"
    return [
        [binary, "classify", file, "--logic", logic, "-o", ours],
        peers.classifier(peer.removesuffix("-horn"), file, theirs),
    ]


def lacking(theirs: Path, ours: Path) -> list[tuple[str, ...]]:
    return Result(theirs).lacking_in(Result(ours))


def run(binary: Path, peer: str, file: Path, runs: int) -> list[Cost]:
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = Path(folder, "ours.ofn"), Path(folder, "theirs")
        costs = best(runs, *commands(binary, peer, file, ours, theirs))
        # In a process of its own: our peak memory would count as that of every later child.
        with ProcessPoolExecutor(1) as pool:
            missing = [] if peer.startswith("robot-") else pool.submit(lacking, theirs, ours).result()
        if missing:
            raise SystemExit(f"{file}: we lack {len(missing)} of {peer}'s inferences, such as {missing[0]}")
    return costs


def chart(ratios: list[tuple[str, float]]) -> str:
    """Bars on a logarithmic scale."""
    left, decade, row = 370, 130, 26
    decades = max(1, math.ceil(math.log10(max(ratio for _, ratio in ratios))))
    width, height = left + decade * decades + 60, row * len(ratios) + 70
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"',
        ' font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{left}" y="20" font-weight="bold">Times faster than the peer, whole process</text>',
    ]
    for power in range(decades + 1):
        x = left + decade * power
        parts.append(f'<path d="M{x} 32V{height - 26}" stroke="#ccc"/>')
        parts.append(f'<text x="{x}" y="{height - 10}" text-anchor="middle">{10**power}×</text>')
    for position, (name, ratio) in enumerate(ratios):
        y, length = 40 + row * position, max(0.0, decade * math.log10(ratio))
        parts.append(f'<text x="{left - 8}" y="{y + 14}" text-anchor="end">{escape(name)}</text>')
        parts.append(f'<rect x="{left}" y="{y}" width="{length:.0f}" height="18" fill="#2f6f5e"/>')
        parts.append(f'<text x="{left + length + 6:.0f}" y="{y + 14}">{ratio:.0f}×</text>')
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", metavar="PEER:FILE[:RUNS]")
    parser.add_argument("--chart", type=Path, metavar="FILE.svg")
    parser.add_argument("--bin", type=Path, default=peers.ELKHORN)
    options = parser.parse_args()
    print("| File | Peer | Elkhorn | The peer | Times faster |\n|---|---|---|---|---|")
    ratios = []
    for peer, name, *runs in (case.split(":") for case in options.cases):
        ours, theirs = run(options.bin, peer, Path(name), int(runs[0]) if runs else 3)
        ratios.append((f"{Path(name).name}, {peer}", theirs.seconds / ours.seconds))
        print(f"| `{Path(name).name}` | {peer} | {ours} | {theirs} | {ratios[-1][1]:.1f} |", flush=True)
    if options.chart:
        options.chart.write_text(chart(ratios), encoding="utf-8")


if __name__ == "__main__":
    main()
