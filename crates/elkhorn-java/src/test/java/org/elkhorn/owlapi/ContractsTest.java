package org.elkhorn.owlapi;

import static org.elkhorn.owlapi.Fixture.DATA;
import static org.elkhorn.owlapi.Fixture.REASONERS;
import static org.elkhorn.owlapi.Fixture.add;
import static org.elkhorn.owlapi.Fixture.all;
import static org.elkhorn.owlapi.Fixture.axiom;
import static org.elkhorn.owlapi.Fixture.iri;
import static org.elkhorn.owlapi.Fixture.named;
import static org.elkhorn.owlapi.Fixture.ontology;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.semanticweb.owlapi.model.AddImport;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.reasoner.UnsupportedEntailmentTypeException;

/** Imports that come and go, the axioms that come back, and what the Javadoc promises. */
class ContractsTest {
  @Test
  void importsCountAsTheyAreNow() throws OWLOntologyCreationException {
    OWLOntology root = ontology("SubClassOf(:A :B)");
    OWLOntologyManager manager = root.getOWLOntologyManager();
    manager.applyChange(new AddImport(root, DATA.getOWLImportsDeclaration(iri("part"))));
    ElkhornReasoner reasoner = REASONERS.createNonBufferingReasoner(root);
    assertFalse(reasoner.getCompleteness().isHierarchyProven());
    assertEquals(Set.of(iri("part")), reasoner.getCompleteness().getMissingImports());

    OWLOntology first = manager.createOntology(iri("part"));
    add(first, axiom("SubClassOf(:B :C)"));
    assertTrue(reasoner.isEntailed(axiom("SubClassOf(:A :C)")));
    assertTrue(reasoner.getCompleteness().isHierarchyProven());

    manager.removeOntology(first);
    add(manager.createOntology(iri("part")), axiom("SubClassOf(:B :D)"));
    assertEquals("B D owl:Thing", all(reasoner.getSuperClasses(named("A"), false)));
  }

  @Test
  void justificationsHoldTheVeryAxioms() {
    OWLOntology ontology =
        ontology(
            "SubClassOf(:A DataHasValue(:p \"x\"@en-GB)) DataPropertyDomain(:p :B)"
                + " ClassAssertion(:A _:x)");
    add(ontology, DATA.getOWLSubClassOfAxiom(named("B"), named("two words")));
    add(ontology, DATA.getOWLSubClassOfAxiom(named("two words"), DATA.getOWLNothing()));
    Justification why =
        REASONERS
            .createReasoner(ontology)
            .getJustifications(axiom("SubClassOf(owl:Thing owl:Nothing)"), 1)
            .get(0);
    assertEquals(new HashSet<OWLAxiom>(ontology.getLogicalAxioms()), Set.copyOf(why.getAxioms()));
  }

  @Test
  void anInverseHasNamedSubProperties() {
    ElkhornReasoner reasoner =
        REASONERS.createReasoner(
            ontology(
                "SubObjectPropertyOf(:r ObjectInverseOf(:p)) SubObjectPropertyOf(:s :r)"
                    + " SubObjectPropertyOf(:t :p)"),
            new ElkhornConfiguration().withLogic(Logic.HORN));
    OWLObjectPropertyExpression inverse = DATA.getOWLObjectProperty(iri("p")).getInverseProperty();
    assertEquals("InverseOf(t) r", all(reasoner.getSubObjectProperties(inverse, true)));
    assertEquals(
        "InverseOf(t) owl:bottomObjectProperty r s",
        all(reasoner.getSubObjectProperties(inverse, false)));
  }

  @Test
  void noMonitorIsNeededAndRulesAreNoQuestions() {
    SimpleConfiguration withoutMonitor =
        new SimpleConfiguration(
            null, FreshEntityPolicy.ALLOW, Long.MAX_VALUE, IndividualNodeSetPolicy.BY_NAME);
    ElkhornReasoner reasoner = REASONERS.createReasoner(ontology(""), withoutMonitor);
    assertTrue(reasoner.isConsistent());
    OWLAxiom rule =
        axiom("DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:x))))");
    assertThrows(UnsupportedEntailmentTypeException.class, () -> reasoner.isEntailed(rule));
  }
}
