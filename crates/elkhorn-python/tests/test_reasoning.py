import pickle
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

import elkhorn

THING = "http://www.w3.org/2002/07/owl#Thing"


def iris(*names):
    return [f"http://example.org/heart#{name}" for name in names]


def parse(axioms):
    return elkhorn.parse(f"Prefix(:=<urn:>) Ontology({axioms})")


def test_a_class_goes_by_any_of_its_names(heart):
    taxonomy = elkhorn.Reasoner(heart).classify()
    for name in (*iris("HeartDisease"), ":HeartDisease", "HeartDisease", "heart disease", "'heart disease'"):
        assert name in taxonomy and name in heart
        assert taxonomy.children(name) == iris("Carditis")
        assert elkhorn.Reasoner(heart).subclasses(name, direct=True) == iris("Carditis")
    assert "Lung" not in taxonomy and "part of" not in taxonomy and 7 not in taxonomy
    with pytest.raises(elkhorn.InputError, match="Carditis"):
        taxonomy.parents("Carditiz")


def test_a_taxonomy_is_walked(heart):
    taxonomy = elkhorn.Reasoner(heart).classify()
    assert taxonomy.parents("Carditis") == iris("HeartDisease", "Inflammation")
    assert taxonomy.ancestors("Carditis") == [*iris("Disease", "HeartDisease", "Inflammation"), THING]
    assert taxonomy.descendants("heart disease") == iris("Carditis", "Endocarditis", "Myocarditis")
    assert len(taxonomy) == len(list(taxonomy)) == 12
    lines = [line for line in taxonomy.serialize().splitlines() if line.startswith("SubClassOf")]
    assert [f"SubClassOf(<{child}> <{parent}>)" for child, parent in taxonomy.edges()] == lines


def test_equivalent_and_unsatisfiable_classes():
    reasoner = elkhorn.Reasoner(parse("EquivalentClasses(:A :B) SubClassOf(:C :B) SubClassOf(:D owl:Nothing)"))
    taxonomy = reasoner.classify()
    assert (taxonomy.equivalents(":B"), taxonomy.parents(":C")) == (["urn:A"], ["urn:A", "urn:B"])
    assert taxonomy.unsatisfiable == reasoner.check().unsatisfiable_classes == ["urn:D"]
    assert not reasoner.check() and len(reasoner.explain_unsatisfiable()) == 1


def test_individuals_and_properties(heart):
    reasoner = elkhorn.Reasoner(heart)
    assert reasoner.realize().types("case1", direct=True) == iris("Endocarditis")
    assert list(reasoner.realize()) == iris("case1", "lining1")
    assert reasoner.instances("'has site' some Heart") == iris("case1")
    assert reasoner.relations() == [elkhorn.Relation(*iris("case1", "site", "lining1"), None)]
    assert list(reasoner.classify_object_properties()) == iris("partOf", "site")


def test_an_edit_reaches_the_next_answer_and_no_earlier_one(heart):
    reasoner = elkhorn.Reasoner(heart)
    before = reasoner.classify()
    heart.add("Myocardium SubClassOf Endocardium")
    assert reasoner.entails("Myocarditis SubClassOf Endocarditis") is True
    assert before.parents("Myocarditis") == iris("Carditis")
    assert heart.remove("Myocardium SubClassOf Endocardium") == 1
    assert reasoner.entails("Myocarditis SubClassOf Endocarditis") is False


def test_unused_axioms_warn_once_at_the_callers_line():
    ontology = parse("SubClassOf(:A ObjectUnionOf(:B :C)) FunctionalObjectProperty(:r)")
    reasoner = elkhorn.Reasoner(ontology, "el")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        reasoner.classify()
        assert reasoner.entails("SubClassOf(:B :C)") is None
    assert [(one.category, one.filename) for one in caught] == [(elkhorn.IncompleteWarning, __file__)]
    assert len(reasoner.report().unused) == 2
    with pytest.raises(elkhorn.IncompleteError):
        elkhorn.Reasoner(ontology, "el", strict=True).classify()
    assert elkhorn.Reasoner(ontology, strict=True).entails("SubClassOf(:B :C)") is False


def test_bad_input_names_the_place_and_survives_pickling(tmp_path):
    with pytest.raises(elkhorn.InputError) as caught:
        elkhorn.parse("Ontology(\nSubClassOf(<urn:a>))")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.input, error.line, str(error)) == ("the text", 2, str(caught.value))
    with pytest.raises(elkhorn.InputError, match="missing.owl"):
        elkhorn.load(tmp_path / "missing.owl")
    with pytest.raises(elkhorn.Error, match="choose among el, horn"):
        elkhorn.Reasoner(parse(""), logic="full")
    with pytest.raises(TypeError, match="catalogue"):
        elkhorn.parse("", catalogue="x")
    with pytest.raises(elkhorn.OutputError, match="nowhere"):
        elkhorn.Reasoner(parse("")).classify().write(tmp_path / "nowhere" / "out.ofn")


def test_an_inconsistent_ontology_is_explained_and_not_classified():
    reasoner = elkhorn.Reasoner(parse("ClassAssertion(:A :a) SubClassOf(:A owl:Nothing)"))
    with pytest.raises(elkhorn.InconsistentError):
        reasoner.classify()
    assert not reasoner.is_consistent() and len(reasoner.explain_inconsistency()[0]) == 2


def test_a_diff_groups_and_explains():
    old = "SubClassOf(:A :B) Declaration(Class(:C))"
    diff = elkhorn.diff(parse(old), parse(f"{old} SubClassOf(:B :C)"), explain=True)
    [change], [group] = list(diff), diff.groups
    assert (change.kind, change.subject, change.object) == ("gained", "urn:B", "urn:C")
    assert group.edits[0].axiom == "SubClassOf(<urn:B> <urn:C>)" and change.explanation.steps[0].edited
    assert not elkhorn.diff(parse(old), parse(old))


def test_a_notebook_gets_labels_as_text():
    labelled = 'Declaration(Class(:B)) AnnotationAssertion(rdfs:label :A "<img src=x>\\"") Declaration(Class(:A))'
    ontology = parse(f"{labelled} SubClassOf(:A :B)")
    reasoner = elkhorn.Reasoner(ontology)
    for shown in (reasoner.classify(), reasoner.explain("SubClassOf(:A :B)"), elkhorn.diff(parse(labelled), ontology)):
        assert "img src=x" in shown._repr_html_() and "<img" not in shown._repr_html_()


def test_an_axiom_is_added_once():
    ontology = elkhorn.parse("Prefix(:=<urn:x:>) Ontology(SubClassOf(:A :B))")
    assert (ontology.add("A SubClassOf B", "B SubClassOf A"), len(ontology)) == (1, 2)


def test_a_deep_axiom_needs_no_stack_of_the_caller():
    start = "Prefix(:=<urn:x:>) Ontology(Declaration(Class(:A)) Declaration(Class(:B)) "
    deep = "ObjectSomeValuesFrom(:r " * 990 + ":B" + ")" * 990
    new = elkhorn.parse(f"{start} SubClassOf(:A {deep}) SubClassOf({deep} :B))")
    diff = elkhorn.diff(elkhorn.parse(start + ")"), new, explain=True)
    usual = threading.stack_size(256 << 10)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(len, diff).result() == 1
    threading.stack_size(usual)


def test_a_reasoner_follows_edits_and_tells_what_moved():
    ontology = parse("SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:D :C)")
    reasoner = elkhorn.Reasoner(ontology)
    first = reasoner.classify()
    ontology.add("SubClassOf(:D :B)")
    second = reasoner.classify()
    ontology.add("SubClassOf(:A :D)")
    third = reasoner.classify()
    assert "edit" in reasoner.report().seconds and "index" not in reasoner.report().seconds
    assert [taxonomy.parents("D") for taxonomy in (first, second)] == [["urn:C"], ["urn:B"]]
    assert (third.changed_since(second), third.changed_since(first)) == (["urn:A"], ["urn:A", "urn:D"])


def test_dl_proves_the_hierarchy_or_names_the_doubt():
    axioms = "SubClassOf(:Wing ObjectUnionOf(:Arm :Leg)) DisjointClasses(:Wing :Leg) TransitiveObjectProperty(:r)"
    reasoner = elkhorn.Reasoner(parse(axioms), "dl", strict=True)
    assert reasoner.classify().parents("Wing") == ["urn:Arm"] and reasoner.report().complete
    assert reasoner.classify_object_properties().parents("r") == ["http://www.w3.org/2002/07/owl#topObjectProperty"]
    doubtful = elkhorn.Reasoner(parse(axioms + " SubClassOf(:Crowd ObjectMinCardinality(100000 :member))"), "dl")
    with pytest.warns(elkhorn.IncompleteWarning, match="classes in doubt: 1"):
        doubtful.classify()
    assert doubtful.report().in_doubt == ("urn:Crowd",)
