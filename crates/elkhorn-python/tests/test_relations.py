import io
import shutil

import pytest

import elkhorn

OBO = "http://purl.obolibrary.org/obo/"


@pytest.fixture
def plants(examples):
    return elkhorn.load(examples / "plants.obo")


def test_the_rows_are_the_same_in_every_shape(plants, examples, command):
    relations = elkhorn.Reasoner(plants).class_relations(properties=["part of"])
    rows = list(relations)
    assert (OBO + "PL_3", OBO + "BFO_0000050", OBO + "PL_2") in rows
    assert relations.serialize("nt") == "".join(f"<{s}> <{r}> <{o}> .\n" for s, r, o in rows)
    assert relations.serialize() == command("relations", examples / "plants.obo").stdout
    assert list(relations.to_pandas()[["subject", "relation", "object"]].itertuples(index=False, name=None)) == rows
    assert sorted((s, r, o) for s, o, r in relations.to_networkx().edges(keys=True)) == sorted(rows)
    plants.remove("petal SubClassOf 'part of' some corolla")
    assert list(relations) == rows != list(elkhorn.Reasoner(plants).class_relations())
    assert elkhorn.Reasoner(plants).class_relations([]).to_pandas().empty


def test_a_merged_id_leads_to_its_term(plants):
    reasoner = elkhorn.Reasoner(plants)
    assert reasoner.ancestors("PL:30", via=["part of"]) == reasoner.ancestors("petal", via="part of") != []
    taxonomy = reasoner.classify()
    assert taxonomy.parents("PL:30") == taxonomy.parents("petal") != []
    assert taxonomy.ancestors("PL:30") == taxonomy.ancestors("petal")
    assert set(taxonomy.roots) - set(taxonomy.current_roots) == {OBO + "PL_30"}
    assert set(plants.classes()) - set(plants.classes(obsolete=False)) == {OBO + "PL_30"}
    with pytest.raises(elkhorn.InputError):
        plants.current("PL:999")


def test_annotations_follow_edits_and_never_come_from_a_changed_file(plants, examples, tmp_path):
    plants.add(f'AnnotationAssertion(<{OBO}IAO_0000118> <{OBO}PL_2> "bloom")')
    assert plants.synonyms("flower") == ["bloom", "blossom"]
    assert plants.relax().merge(plants).synonyms("flower", "narrow") == []
    copy = shutil.copy(examples / "plants.obo", tmp_path)
    loaded = elkhorn.load(copy)
    with open(copy, "a") as file:
        file.write("\n")
    with pytest.raises(elkhorn.Error, match="have changed"):
        loaded.definition("flower")


def test_load_takes_lists_and_open_files(examples, heart, plants):
    with open(examples / "heart.ofn") as text, open(examples / "plants.obo", "rb") as binary:
        both = elkhorn.load([text, binary])
    assert len(both) == len(heart) + len(plants)
    assert both.synonyms("flower") == ["blossom"]
    assert len(elkhorn.load(io.StringIO("Ontology(SubClassOf(<urn:a> <urn:b>))"))) == 1
    with pytest.raises(elkhorn.Error, match="nothing to load"):
        elkhorn.load([])
