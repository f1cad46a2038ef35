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


def test_each_of_equivalent_classes_has_its_edges():
    text = "Prefix(:=<urn:x:>) Ontology(EquivalentClasses(:B :C) SubClassOf(:C :D) SubClassOf(:E :C))"
    taxonomy = elkhorn.Reasoner(elkhorn.parse(text)).classify()
    edges = {(f"urn:x:{child}", f"urn:x:{parent}") for child, parent in ["BD", "CD", "EB", "EC"]}
    assert set(taxonomy.to_networkx().edges) == edges
    assert set(taxonomy.to_pandas()[["child", "parent"]].itertuples(index=False, name=None)) == edges


def test_a_dataset_is_loaded_with_all_its_graphs():
    dataset = rdflib.Dataset()
    dataset.graph(rdflib.URIRef("urn:g")).add((rdflib.URIRef("urn:a"), rdflib.RDFS.subClassOf, rdflib.URIRef("urn:b")))
    assert len(elkhorn.load(dataset)) == 1
