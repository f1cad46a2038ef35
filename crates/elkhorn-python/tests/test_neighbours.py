import networkx
import pyhornedowl
import rdflib

import elkhorn


def classified(ontology):
    return elkhorn.Reasoner(ontology).realize().serialize("tsv")


def test_an_rdflib_graph(examples, heart):
    turtle = elkhorn.load(examples / "heart.ofn", annotations="all").serialize("ttl")
    graph = rdflib.Graph().parse(data=turtle)
    assert classified(elkhorn.load(graph)) == classified(heart)
    assert ":Heart" in elkhorn.load(graph)


def test_a_py_horned_owl_ontology(examples, heart):
    horned = pyhornedowl.open_ontology_from_file(str(examples / "heart.ofn"))
    assert classified(elkhorn.load(horned)) == classified(heart)


def test_pandas_and_networkx(heart):
    taxonomy = elkhorn.Reasoner(heart).classify()
    frame, graph = taxonomy.to_pandas(), taxonomy.to_networkx()
    assert list(zip(frame.child, frame.parent, strict=True)) == list(taxonomy.edges()) == list(graph.edges)
    assert frame[frame.parent_label == "heart disease"].child.tolist() == [heart.iri("Carditis")]
    assert networkx.is_directed_acyclic_graph(graph) and set(graph) == set(taxonomy)
    assert graph.nodes[heart.iri("HeartWall")]["label"] == "heart wall"
