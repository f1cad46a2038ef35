package org.elkhorn.owlapi;

import static org.elkhorn.owlapi.Fixture.*;
import static org.junit.jupiter.api.Assertions.*;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;

/** What crosses to the native library arrives whole, or is reported. */
class CrossingTest {
  private static final List<String> EVERY_CONSTRUCT =
      List.of(
          "Declaration(Datatype(:t))",
          "EquivalentClasses(:A ObjectUnionOf(:B ObjectComplementOf(:C)) ObjectIntersectionOf(:D ObjectOneOf(:a :b)))",
          "DisjointClasses(ObjectAllValuesFrom(ObjectInverseOf(:r) :A) ObjectHasValue(:r :a) ObjectHasSelf(:s))",
          "DisjointUnion(:E ObjectMinCardinality(2 :s :A) ObjectMaxCardinality(1 :s) ObjectExactCardinality(3 :s :B))",
          "SubClassOf(DataSomeValuesFrom(:d DataUnionOf(xsd:int DataOneOf(\"a\\\"\\\\\"@en \"1\"^^xsd:integer))) DataHasValue(:d \"é\"))",
          "SubClassOf(DataAllValuesFrom(:d DataIntersectionOf(:t DataComplementOf(xsd:int))) DataMinCardinality(1 :d :t))",
          "SubClassOf(DataMaxCardinality(1 :d) DataExactCardinality(2 :d :t))",
          "DatatypeDefinition(:t DatatypeRestriction(xsd:integer xsd:minInclusive \"1\"^^xsd:integer))",
          "SubObjectPropertyOf(:r ObjectInverseOf(:q))",
          "SubObjectPropertyOf(ObjectPropertyChain(:s :r :s) :q)",
          "EquivalentObjectProperties(:r :p)",
          "DisjointObjectProperties(:r :s)",
          "InverseObjectProperties(:r :u)",
          "ObjectPropertyDomain(:r :A)",
          "ObjectPropertyRange(:r :B)",
          "FunctionalObjectProperty(:r)",
          "InverseFunctionalObjectProperty(:r)",
          "ReflexiveObjectProperty(:v)",
          "IrreflexiveObjectProperty(:r)",
          "SymmetricObjectProperty(:v)",
          "AsymmetricObjectProperty(:r)",
          "TransitiveObjectProperty(:q)",
          "SubDataPropertyOf(:d :e)",
          "EquivalentDataProperties(:d :f)",
          "DisjointDataProperties(:d :g)",
          "DataPropertyDomain(:d :A)",
          "DataPropertyRange(:d :t)",
          "FunctionalDataProperty(:d)",
          "HasKey(:A (:r) (:d))",
          "SameIndividual(:a :c)",
          "DifferentIndividuals(:a :b)",
          "ClassAssertion(:A :a)",
          "ObjectPropertyAssertion(:r :a :b)",
          "NegativeObjectPropertyAssertion(:s :a :b)",
          "DataPropertyAssertion(:e :a \"2\"^^xsd:integer)",
          "NegativeDataPropertyAssertion(:e :a \"3\"^^xsd:integer)",
          "DLSafeRule(Body(ClassAtom(:A Variable(:x)) ObjectPropertyAtom(:r Variable(:x) :a) DataPropertyAtom(:d Variable(:x) Variable(:y))"
              + " DataRangeAtom(:t Variable(:y)) BuiltInAtom(:less Variable(:y) \"2\"^^xsd:integer))"
              + " Head(SameIndividualAtom(Variable(:x) :a) DifferentIndividualsAtom(Variable(:x) :b)))");

  @Test
  void theOwlApiReadsBackEachConstruct() {
    for (String text : EVERY_CONSTRUCT) {
      assertEquals(
          axiom(text), axiom(FunctionalWriter.text(axiom(text))).getAxiomWithoutAnnotations());
    }
  }

  @Test
  void theLibraryReadsEachConstructAndGivesItBack() {
    for (String text : EVERY_CONSTRUCT) {
      ElkhornReasoner reasoner = REASONERS.createReasoner(ontology(text));
      if (reasoner.isEntailmentCheckingSupported(axiom(text).getAxiomType())) {
        assertTrue(reasoner.isEntailed(axiom(text)), text);
      }
      assertTrue(
          Set.of(axiom(text)).containsAll(reasoner.getCompleteness().getUnusedAxioms().keySet()),
          text);
      reasoner.dispose();
    }
  }

  @Test
  void anyTextCanBeAnIri() {
    for (String name : List.of("a b", "a>b", "a\nb\0", "\\0041", "🦌", "\ud83e", "a\"(#")) {
      OWLOntology ontology = ontology("");
      add(ontology, DATA.getOWLSubClassOfAxiom(named("A"), named(name)));
      assertEquals(
          Set.of(named(name)),
          REASONERS.createReasoner(ontology).getSuperClasses(named("A"), true).getFlattened());
    }
  }

  private static OWLClassExpression nested(int levels) {
    OWLClassExpression expression = named("X");
    for (int level = 0; level < levels; level++) {
      expression = DATA.getOWLObjectSomeValuesFrom(DATA.getOWLObjectProperty(iri("r")), expression);
      expression.hashCode();
    }
    return expression;
  }

  @Test
  void deepNestingIsUsedOrReported() {
    OWLOntology ontology = ontology("ObjectPropertyDomain(:r :B)");
    OWLAxiom tooDeep = DATA.getOWLSubClassOfAxiom(named("C"), nested(1001));
    add(ontology, DATA.getOWLSubClassOfAxiom(named("A"), nested(900)));
    add(ontology, tooDeep);
    ElkhornReasoner reasoner = REASONERS.createNonBufferingReasoner(ontology);
    assertEquals("A", all(reasoner.getSubClasses(nested(900), true)));
    assertTrue(reasoner.getCompleteness().getUnusedAxioms().get(tooDeep).contains("nested"));
    assertThrows(IllegalArgumentException.class, () -> reasoner.isSatisfiable(nested(20_000)));
    remove(ontology, tooDeep);
    assertTrue(reasoner.getCompleteness().isHierarchyProven());
  }

  @Test
  void aPanicIsAnException() {
    Session session = new Session(new ElkhornConfiguration(), List.of(axiom("SubClassOf(:A :B)")));
    Exception thrown =
        assertThrows(
            ReasonerInternalException.class,
            () -> session.run(() -> session.send("no such command"), () -> {}));
    assertTrue(thrown.getMessage().contains("a fault in Elkhorn itself"));
    assertTrue(session.run(() -> session.send("prepare", "CLASSES"), () -> {}).isTrue());
    session.close();
  }

  @Test
  void aMissingPlatformIsToldHowToBuild() {
    assertEquals("macos-aarch64", NativeLibrary.platform("Mac OS X", "aarch64"));
    assertEquals("windows-x86_64", NativeLibrary.platform("Windows 11", "amd64"));
    String message =
        assertThrows(ReasonerInternalException.class, () -> NativeLibrary.loadFor("aix-ppc64"))
            .getMessage();
    assertTrue(message.contains("aix-ppc64") && message.contains("mvn package"), message);
  }
}
