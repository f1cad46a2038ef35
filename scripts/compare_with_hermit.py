#!/usr/bin/env python3
"""Compare Elkhorn with HermiT on random ontologies: subsumptions, types, equal individuals and relations.

With --rewrite, HermiT's subsumptions on the output of `elkhorn normalize` are compared with its own on the input.
Where the two differ, Konclude is asked as well, if it is installed. Exits with 1 if a difference stays unexplained.
"""

import argparse
import json
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import peers
from random_ontology import LOGICS, NAMESPACE, ontology
from results import Result

BATCH = 500
DIFFERS = "differs"
CLASSIFY, REALIZE = ["classify"], ["realize", "--relations"]

# Konclude does not know these datatypes, so the specification decides.
PLAIN_LITERAL = 'it takes every rdf:PlainLiteral for an xsd:string, which "a"@en is not'
LEADING_SPACE = 'it takes " a" for an XML name'
HERMIT_FAULTS = {
    "el-784": PLAIN_LITERAL,
    "el-833": PLAIN_LITERAL,
    "el-1633": PLAIN_LITERAL,
    "el-865": LEADING_SPACE,
    "el-1641": LEADING_SPACE,
}


def ask_hermit(task: str, files: list[Path]) -> None:
    """Answers are kept beside the inputs, so a second run asks only for what is new."""
    todo = [file for file in files if not file.with_suffix(".hermit").exists()]
    for start in range(0, len(todo), BATCH):
        pairs = [path for file in todo[start : start + BATCH] for path in (file, file.with_suffix(".hermit"))]
        subprocess.run(peers.owl_api("hermit", task, *pairs), check=True)


def write_if_changed(path: Path, text: str) -> Path:
    if not path.exists() or path.read_text() != text:
        path.write_text(text)
        path.with_suffix(".hermit").unlink(missing_ok=True)
    return path


def is_individual(name: str) -> bool:
    return name.strip("{}").removeprefix(NAMESPACE) in "abc"


def konclude_agrees(file: Path, ours: Result, disputed: list[tuple[str, ...]]) -> bool:
    """Konclude decides each disputed fact as a question of consistency."""
    if not shutil.which("Konclude"):
        return False
    for fact in disputed:
        if len(fact) == 3:
            denial, we_hold = "NegativeObjectPropertyAssertion(<{}> <{}> <{}>)".format(*fact), fact in ours.relations
        elif is_individual(fact[1]):
            denial, we_hold = "DifferentIndividuals(<{}> <{}>)".format(*fact), fact in ours.relations
        else:
            sub, witness = (
                (fact[0], "urn:witness")
                if fact[0][0] != "{"
                else ("http://www.w3.org/2002/07/owl#Thing", fact[0][1:-1])
            )
            denial = f"ClassAssertion(ObjectIntersectionOf(<{sub}> ObjectComplementOf(<{fact[1]}>)) <{witness}>)"
            we_hold = not {fact[1], "http://www.w3.org/2002/07/owl#Nothing"}.isdisjoint(ours.ancestors(fact[0]))
        question = file.with_suffix(".question.ofn")
        standard = {
            "owl": "2002/07/owl",
            "xsd": "2001/XMLSchema",
            "rdf": "1999/02/22-rdf-syntax-ns",
            "rdfs": "2000/01/rdf-schema",
        }
        prefixes = "".join(f"Prefix({name}:=<http://www.w3.org/{path}#>)\n" for name, path in standard.items())
        question.write_text(prefixes + file.read_text().removesuffix(")\n") + denial + "\n)\n")
        try:
            log = subprocess.run(
                ["Konclude", "consistency", "-w", "2", "-i", question], capture_output=True, text=True, timeout=10
            ).stdout
        except subprocess.TimeoutExpired:
            return False
        if ("is inconsistent" if we_hold or ours.inconsistent else "is consistent") not in log:
            return False
    return True


def judge(file: Path, binary: Path, logic: str, task: list[str]) -> str:
    if not file.with_suffix(".hermit").exists():
        return "HermiT gave no answer"
    answer, report_file = file.with_suffix(".ours"), file.with_suffix(".json")
    command: list[str | Path] = [binary, *task, file, "--logic", logic, "-o", answer, "--report", report_file]
    if subprocess.run(command, capture_output=True).returncode > 1:
        return f"{DIFFERS}: the run failed"
    ours, theirs, report = Result(answer), Result(file.with_suffix(".hermit")), json.loads(report_file.read_text())
    extra, missing, complete = ours.lacking_in(theirs), theirs.lacking_in(ours), report["complete"]
    if task == CLASSIFY:
        # Each class that is not in doubt counts as proven.
        missing = [fact for fact in missing if len(fact) == 2 and not is_individual(fact[0])]
        complete = complete or any(fact[0] not in report["in_doubt"] for fact in missing)
    if not extra and not missing:
        return "the same, inconsistent" if ours.inconsistent else "the same" if complete else "the same, but unproven"
    if file.stem in HERMIT_FAULTS:
        return f"a known fault of HermiT: {HERMIT_FAULTS[file.stem]}"
    if not extra and not complete:
        return "less, and reported as incomplete"
    return (
        "Konclude sides with us"
        if konclude_agrees(file, ours, extra + missing)
        else f"{DIFFERS}: {extra[:2]=} {missing[:2]=}"
    )


def judge_rewriting(file: Path) -> str:
    answers = [file.with_suffix(".hermit"), file.with_suffix(".rewritten.hermit")]
    if not all(answer.exists() for answer in answers):
        return "HermiT gave no answer"
    before, after = map(Result, answers)
    before.relations.clear()
    after.relations.clear()
    changed = before.lacking_in(after, NAMESPACE) + after.lacking_in(before, NAMESPACE)
    return f"{DIFFERS}: {changed[:2]}" if changed else "the same"


def tell(task: str, verdicts: dict[Path, str]) -> bool:
    """Returns whether any differs."""
    for file, verdict in verdicts.items():
        if not verdict.startswith(("the same", "less")):
            print(f"{file}: {verdict}")
    tally = Counter(verdict.split(":")[0] for verdict in verdicts.values())
    print(f"{task}:", "; ".join(f"{verdict}: {count}" for verdict, count in tally.most_common()))
    return DIFFERS in tally


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logic", choices=LOGICS)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--rewrite", choices=["normal-form", "eli"])
    parser.add_argument(
        "--folder", type=Path, default=Path("target/hermit"), help="where the cases and answers are kept"
    )
    parser.add_argument("--bin", type=Path, default=peers.ELKHORN)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    logic = "horn" if options.logic in ("elhif", "cyclic") else options.logic
    texts = {f"{options.logic}-{seed}.ofn": ontology(options.logic, seed) for seed in range(options.count)}
    files = [write_if_changed(options.folder / name, text) for name, text in texts.items()]
    ask_hermit("everything", files)
    if options.rewrite:
        command = [options.bin, "normalize", "--quiet", "--logic", logic, "--to", options.rewrite]
        rewritten = {
            file.with_suffix(".rewritten.ofn"): subprocess.check_output([*command, file], text=True) for file in files
        }
        ask_hermit("realize", [write_if_changed(path, text) for path, text in rewritten.items()])
        return tell("normalize", {file: judge_rewriting(file) for file in files})
    tasks = [CLASSIFY, REALIZE] if logic == "dl" else [REALIZE]
    differences = [tell(task[0], {file: judge(file, options.bin, logic, task) for file in files}) for task in tasks]
    return any(differences)


if __name__ == "__main__":
    sys.exit(main())
