package org.elkhorn.owlapi;

import static org.elkhorn.owlapi.Fixture.*;
import static org.junit.jupiter.api.Assertions.*;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;

class QuestionsTest {
  private final ElkhornReasoner reasoner =
      REASONERS.createReasoner(
          ontology(
              "SubClassOf(:A ObjectSomeValuesFrom(:r :X)) EquivalentClasses(:B ObjectSomeValuesFrom(:s :X))"
                  + " SubClassOf(:B :C) DisjointClasses(:C :D) SubClassOf(:E ObjectIntersectionOf(:A :D))"
                  + " SubObjectPropertyOf(:r :s) ObjectPropertyDomain(:s :C) ObjectPropertyRange(:r :D)"
                  + " SubDataPropertyOf(:d :e) DataPropertyDomain(:e :C) ClassAssertion(:A :a) ObjectPropertyAssertion(:r :a :b)"
                  + " SameIndividual(:b :c) DataPropertyAssertion(:d :a \"x\"@en) DataPropertyAssertion(:d :a \"1\"^^xsd:integer)"));
  private final OWLObjectProperty role = DATA.getOWLObjectProperty(iri("r"));
  private final OWLNamedIndividual first = DATA.getOWLNamedIndividual(iri("a"));

  @Test
  void runsOnTheVersionOfTheOwlApiThatTheBuildMeans() {
    String jar = OWLOntology.class.getProtectionDomain().getCodeSource().getLocation().toString();
    assertTrue(jar.contains("owlapi-api-" + System.getProperty("owlapi", "4")), jar);
    assertEquals("Elkhorn", reasoner.getReasonerName());
    assertNotEquals(
        0, reasoner.getReasonerVersion().getMajor() + reasoner.getReasonerVersion().getMinor());
  }

  @Test
  void theBottomNodeLiesBelowTheLeaves() {
    assertEquals("E owl:Nothing", names(reasoner.getUnsatisfiableClasses()));
    assertEquals("E owl:Nothing", all(reasoner.getSubClasses(named("A"), true)));
    assertEquals("A D X", all(reasoner.getSuperClasses(named("E"), true)));
    assertEquals("B C owl:Thing", all(reasoner.getSuperClasses(named("A"), false)));
    assertFalse(reasoner.isSatisfiable(named("E")));
    assertEquals("A B C E owl:Nothing", all(reasoner.getDisjointClasses(named("D"))));
  }

  @Test
  void placesExpressions() {
    assertEquals(
        "B", all(reasoner.getSuperClasses(expression("ObjectSomeValuesFrom(:r :X)"), true)));
    assertEquals("A", all(reasoner.getSubClasses(expression("ObjectSomeValuesFrom(:r :X)"), true)));
    assertEquals(
        "B", names(reasoner.getEquivalentClasses(expression("ObjectSomeValuesFrom(:s :X)"))));
    assertEquals(
        "owl:Thing",
        names(reasoner.getEquivalentClasses(expression("ObjectUnionOf(:A owl:Thing)"))));
    assertEquals("a", all(reasoner.getInstances(expression("ObjectHasValue(:s :c)"), false)));
  }

  @Test
  void answersForProperties() {
    OWLDataProperty data = DATA.getOWLDataProperty(iri("d"));
    assertEquals("s", all(reasoner.getSuperObjectProperties(role, true)));
    assertEquals(
        "InverseOf(s)", all(reasoner.getSuperObjectProperties(role.getInverseProperty(), true)));
    assertEquals("InverseOf(r)", names(reasoner.getInverseObjectProperties(role)));
    assertEquals("owl:bottomObjectProperty", all(reasoner.getDisjointObjectProperties(role)));
    assertEquals("C", all(reasoner.getObjectPropertyDomains(role, true)));
    assertEquals("D owl:Thing", all(reasoner.getObjectPropertyRanges(role, false)));
    assertEquals("e", all(reasoner.getSuperDataProperties(data, true)));
    assertEquals("owl:bottomDataProperty", all(reasoner.getDisjointDataProperties(data)));
    assertEquals("C", all(reasoner.getDataPropertyDomains(data, true)));
  }

  @Test
  void answersForIndividuals() {
    assertEquals("A", all(reasoner.getTypes(first, true)));
    assertEquals("b c", names(reasoner.getSameIndividuals(DATA.getOWLNamedIndividual(iri("b")))));
    assertEquals("b c", all(reasoner.getDifferentIndividuals(first)));
    assertEquals("b c", all(reasoner.getObjectPropertyValues(first, role)));
    assertEquals(
        "a b c", all(reasoner.getObjectPropertyValues(first, DATA.getOWLTopObjectProperty())));
    assertEquals(
        Set.of(DATA.getOWLLiteral("x", "en"), DATA.getOWLLiteral(1)),
        reasoner.getDataPropertyValues(first, DATA.getOWLDataProperty(iri("e"))));
  }

  @Test
  void freshEntitiesFollowThePolicy() {
    assertEquals("owl:Thing", all(reasoner.getSuperClasses(named("New"), true)));
    assertEquals(
        "A", all(reasoner.getSuperClasses(expression("ObjectIntersectionOf(:A :New)"), true)));
    assertEquals("", all(reasoner.getInstances(named("New"), false)));
    assertEquals("new", names(reasoner.getSameIndividuals(DATA.getOWLNamedIndividual(iri("new")))));
    OWLReasoner strict =
        REASONERS.createReasoner(
            reasoner.getRootOntology(),
            new SimpleConfiguration(FreshEntityPolicy.DISALLOW, Long.MAX_VALUE));
    assertThrows(FreshEntitiesException.class, () -> strict.isSatisfiable(named("New")));
    assertTrue(strict.isSatisfiable(named("A")));
  }

  @Test
  void anonymousIndividualsAreSharedWithinASet() {
    assertTrue(
        reasoner.isEntailed(
            ontology("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:X _:x)").getAxioms()));
    assertFalse(
        reasoner.isEntailed(
            ontology("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:A _:x)").getAxioms()));
  }

  @Test
  void justifiesWithTheOntologysOwnAxioms() {
    List<Justification> found = reasoner.getJustifications(axiom("SubClassOf(:A :B)"), 5);
    assertEquals(1, found.size());
    assertEquals(3, found.get(0).getAxioms().size());
    assertEquals(
        axiom("SubClassOf(:A ObjectSomeValuesFrom(:r :X))"), found.get(0).getAxioms().get(0));
    assertTrue(reasoner.getRootOntology().getAxioms().containsAll(found.get(0).getAxioms()));
    assertEquals(List.of(), reasoner.getJustifications(axiom("SubClassOf(:B :A)"), 5));
  }

  @Test
  void anInconsistentOntologyCanOnlyBeExplained() {
    ElkhornReasoner inconsistent =
        REASONERS.createReasoner(ontology("ClassAssertion(:A :a) SubClassOf(:A owl:Nothing)"));
    assertFalse(inconsistent.isConsistent());
    assertThrows(
        InconsistentOntologyException.class,
        () -> inconsistent.precomputeInferences(InferenceType.CLASS_HIERARCHY));
    assertThrows(InconsistentOntologyException.class, () -> inconsistent.getTypes(first, true));
    assertEquals(
        2,
        inconsistent
            .getJustifications(axiom("SubClassOf(owl:Thing owl:Nothing)"), 1)
            .get(0)
            .getAxioms()
            .size());
  }

  @Test
  void theLogicDecidesWhatIsUsed() {
    String cases = "SubClassOf(:A ObjectUnionOf(:B :C))";
    OWLOntology ontology =
        ontology(
            cases
                + " SubClassOf(:B ObjectAllValuesFrom(:r :X)) SubClassOf(:C ObjectAllValuesFrom(:r :X))"
                + " SubClassOf(:A ObjectSomeValuesFrom(:r :Y)) EquivalentClasses(:D ObjectSomeValuesFrom(:r :X))");
    Completeness inEl = REASONERS.createReasoner(ontology).getCompleteness();
    assertFalse(inEl.isHierarchyProven());
    assertTrue(inEl.getUnusedAxioms().containsKey(axiom(cases)));
    ElkhornReasoner inDl =
        REASONERS.createReasoner(
            ontology, new ElkhornConfiguration().withLogic(Logic.DL).withThreads(1));
    assertEquals("D", all(inDl.getSuperClasses(named("A"), true)));
    assertTrue(inDl.getCompleteness().isHierarchyProven());
  }
}
