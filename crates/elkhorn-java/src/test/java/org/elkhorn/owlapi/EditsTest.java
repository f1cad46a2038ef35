package org.elkhorn.owlapi;

import static org.elkhorn.owlapi.Fixture.*;
import static org.junit.jupiter.api.Assertions.*;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

class EditsTest {
  private final OWLOntology ontology = ontology("SubClassOf(:A :B)");
  private final OWLAxiom edit = axiom("SubClassOf(:B :C)");
  private final OWLAxiom consequence = axiom("SubClassOf(:A :C)");

  @Test
  void aBufferingReasonerWaitsForTheFlush() {
    OWLReasoner reasoner = REASONERS.createReasoner(ontology);
    add(ontology, edit);
    assertEquals(Set.of(edit), reasoner.getPendingAxiomAdditions());
    assertEquals("B", all(reasoner.getSuperClasses(named("A"), true)));
    assertFalse(reasoner.isEntailed(consequence));
    reasoner.flush();
    assertFalse(reasoner.isPrecomputed(InferenceType.CLASS_HIERARCHY));
    assertEquals(List.of(), reasoner.getPendingChanges());
    assertEquals("B C owl:Thing", all(reasoner.getSuperClasses(named("A"), false)));
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void oneThreadMayEditWhileAnotherFlushes() throws OWLOntologyCreationException {
    OWLOntology shared = OWLManager.createConcurrentOWLOntologyManager().createOntology();
    OWLReasoner reasoner = REASONERS.createReasoner(shared);
    CompletableFuture<Void> editing =
        CompletableFuture.runAsync(
            () -> {
              for (int at = 0; at < 2000; at++) {
                add(shared, DATA.getOWLSubClassOfAxiom(named("C" + at), named("C" + (at + 1))));
              }
            });
    while (!editing.isDone()) {
      reasoner.flush();
    }
    editing.join();
    reasoner.flush();
    assertTrue(reasoner.isEntailed(axiom("SubClassOf(:C0 :C2000)")));
  }

  @Test
  void aLabelLeavesNothingPending() {
    OWLReasoner reasoner = REASONERS.createReasoner(ontology);
    add(ontology, axiom("AnnotationAssertion(rdfs:label :A \"a\")"));
    assertEquals(List.of(), reasoner.getPendingChanges());
  }

  @Test
  void anAxiomGoesWithItsLastCopy() {
    OWLAxiom annotated = axiom("SubClassOf(Annotation(rdfs:comment \"why\") :B :C)");
    add(ontology, annotated);
    OWLReasoner reasoner = REASONERS.createNonBufferingReasoner(ontology);
    assertTrue(reasoner.isEntailed(consequence));
    add(ontology, edit);
    remove(ontology, annotated);
    assertTrue(reasoner.isEntailed(consequence));
    remove(ontology, edit);
    assertFalse(reasoner.isEntailed(consequence));
  }

  @Test
  void anotherSpellingOfALiteralIsAnotherAxiom() {
    OWLDataProperty property = DATA.getOWLDataProperty(iri("d"));
    OWLIndividual individual = DATA.getOWLNamedIndividual(iri("a"));
    OWLAxiom plain =
        DATA.getOWLDataPropertyAssertionAxiom(
            property, individual, DATA.getOWLLiteral("x@", DATA.getRDFPlainLiteral()));
    OWLAxiom typed =
        DATA.getOWLDataPropertyAssertionAxiom(property, individual, DATA.getOWLLiteral("x"));
    add(ontology, plain);
    add(ontology, typed);
    OWLReasoner reasoner = REASONERS.createNonBufferingReasoner(ontology);
    assertTrue(reasoner.isEntailed(typed));
    remove(ontology, plain);
    assertEquals(ontology.containsAxiom(typed), reasoner.isEntailed(typed));
  }

  @Test
  void importsComeAndGo() throws OWLOntologyCreationException {
    OWLOntologyManager manager = ontology.getOWLOntologyManager();
    OWLOntology part = manager.createOntology(iri("part"));
    OWLReasoner reasoner = REASONERS.createNonBufferingReasoner(ontology);
    add(part, edit);
    assertFalse(reasoner.isEntailed(consequence));
    manager.applyChange(new AddImport(ontology, DATA.getOWLImportsDeclaration(iri("part"))));
    assertTrue(reasoner.isEntailed(consequence));
    manager.applyChange(new RemoveImport(ontology, DATA.getOWLImportsDeclaration(iri("part"))));
    assertFalse(reasoner.isEntailed(consequence));
  }

  @Test
  void anAnonymousIndividualIsTheSameInAnEdit() {
    OWLIndividual someone = DATA.getOWLAnonymousIndividual();
    OWLAxiom loaded = DATA.getOWLClassAssertionAxiom(named("A"), someone);
    add(ontology, loaded);
    add(ontology, axiom("DisjointClasses(:A :X)"));
    OWLReasoner reasoner = REASONERS.createNonBufferingReasoner(ontology);
    assertTrue(reasoner.isConsistent());
    add(ontology, DATA.getOWLClassAssertionAxiom(named("X"), someone));
    assertFalse(reasoner.isConsistent());
    remove(ontology, loaded);
    assertTrue(reasoner.isConsistent());
  }
}
