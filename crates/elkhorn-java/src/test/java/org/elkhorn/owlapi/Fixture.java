package org.elkhorn.owlapi;

import java.util.Set;
import java.util.TreeSet;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.NodeSet;

/** Small ontologies in functional syntax, with the prefix ":". */
final class Fixture {
  static final OWLDataFactory DATA = OWLManager.getOWLDataFactory();
  static final ElkhornReasonerFactory REASONERS = new ElkhornReasonerFactory();
  private static final String NAMESPACE = "http://example.org/";

  private Fixture() {}

  static OWLOntology ontology(String axioms) {
    try {
      String text = "Prefix(:=<" + NAMESPACE + ">) Ontology(" + axioms + ")";
      return OWLManager.createOWLOntologyManager()
          .loadOntologyFromOntologyDocument(new StringDocumentSource(text));
    } catch (OWLOntologyCreationException malformed) {
      throw new IllegalArgumentException(malformed);
    }
  }

  static OWLAxiom axiom(String text) {
    return ontology(text).getAxioms().iterator().next();
  }

  static OWLClassExpression expression(String text) {
    return ((OWLSubClassOfAxiom) axiom("SubClassOf(" + text + " owl:Thing)")).getSubClass();
  }

  static IRI iri(String name) {
    return IRI.create(NAMESPACE + name);
  }

  static OWLClass named(String name) {
    return DATA.getOWLClass(iri(name));
  }

  static void add(OWLOntology ontology, OWLAxiom axiom) {
    ontology.getOWLOntologyManager().addAxiom(ontology, axiom);
  }

  static void remove(OWLOntology ontology, OWLAxiom axiom) {
    ontology.getOWLOntologyManager().applyChange(new RemoveAxiom(ontology, axiom));
  }

  /** Local names in order, with a space between. */
  static String names(Iterable<? extends OWLObject> objects) {
    Set<String> names = new TreeSet<>();
    objects.forEach(
        object ->
            names.add(
                object
                    .toString()
                    .replaceAll("<" + NAMESPACE + "(.*?)>", "$1")
                    .replace("ObjectInverseOf", "InverseOf")));
    return String.join(" ", names);
  }

  static String all(NodeSet<? extends OWLObject> nodes) {
    return names(nodes.getFlattened());
  }

  /** Takes long enough to be met at work, in a build of any kind. */
  static OWLOntology large() {
    OWLOntology ontology = ontology("TransitiveObjectProperty(:r)");
    for (int at = 0; at < 1500; at++) {
      OWLClassExpression next =
          DATA.getOWLObjectSomeValuesFrom(
              DATA.getOWLObjectProperty(iri("r")), named("C" + (at + 1)));
      add(ontology, DATA.getOWLSubClassOfAxiom(named("C" + at), next));
      add(ontology, DATA.getOWLEquivalentClassesAxiom(named("D" + at), next));
    }
    return ontology;
  }
}
