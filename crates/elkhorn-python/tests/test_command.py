"""The package gives the bytes of the command."""

import lzma
from pathlib import Path

import pytest

import elkhorn

CORPUS = Path(__file__).parents[4] / "shared" / "corpus"


@pytest.mark.parametrize("format", ["ofn", "owl", "obo", "tsv", "json", "html"])
def test_classify_and_realize(heart, examples, command, tmp_path, format):
    reasoner = elkhorn.Reasoner(heart)
    for name, result in (("classify", reasoner.classify()), ("realize", reasoner.realize())):
        result.write(tmp_path / f"out.{format}")
        assert (tmp_path / f"out.{format}").read_text() == command(
            name, examples / "heart.ofn", "--format", format
        ).stdout


def test_the_release_steps(examples, command):
    ontology = elkhorn.load(examples / "plants.obo", annotations="all").merge()
    ontology = elkhorn.Reasoner(ontology).reason(equivalent_classes_allowed="asserted-only", exclude_tautologies=True)
    ontology = elkhorn.Reasoner(ontology.relax()).reduce()
    ontology = ontology.remove_selected(axioms="equivalent").annotate({"owl:versionInfo": "1"}, version_iri="urn:v")
    line = "reason -e asserted-only -t structural relax reduce remove --axioms equivalent annotate -a owl:versionInfo 1"
    run = command("merge", "-i", examples / "plants.obo", *line.split(), "-V", "urn:v", "--format", "ofn", "-o", "-")
    assert ontology.serialize() == run.stdout != ""


def test_annotations_are_not_lost_in_silence(examples):
    with pytest.raises(elkhorn.Error, match='annotations="all"'):
        elkhorn.load(examples / "plants.obo").relax().serialize()


def test_snomed(examples, command, tmp_path):
    release = examples / "tiny-release"
    classification = elkhorn.snomed.Release(release).classify()
    classification.write(tmp_path / "ours.zip")
    assert command("snomed", release, "-o", tmp_path / "theirs.zip").returncode == 0
    assert (tmp_path / "ours.zip").read_bytes() == (tmp_path / "theirs.zip").read_bytes()
    again = elkhorn.snomed.Release(release, delta=tmp_path / "ours.zip").classify()
    assert not list(again.changes()) and len(list(again.kept())) == len(list(classification.changes())) > 0


def test_exit_codes_and_messages(command):
    run = command("classify", "missing.owl")
    assert run.returncode == 2 and "missing.owl" in run.stderr
    assert command("--version").stdout == f"elkhorn {elkhorn.__version__}\n"


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("packed", sorted(CORPUS.glob("*.xz")), ids=lambda path: path.stem)
def test_the_corpus(command, packed, tmp_path):
    path = tmp_path / packed.stem
    path.write_bytes(lzma.decompress(packed.read_bytes()))
    # The tests run on an unoptimized wheel, where the proofs of the larger files take minutes.
    logic = "dl" if path.stat().st_size < 500_000 else "el"
    taxonomy = elkhorn.Reasoner(elkhorn.load(path), logic).classify()
    is_same = taxonomy.serialize() == command("classify", path, "--logic", logic).stdout
    assert is_same
