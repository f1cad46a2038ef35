import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;

/**
 * Peer elk|hermit classify|realize|everything INPUT OUTPUT [INPUT OUTPUT ...]
 *
 * <p>Writes what a reasoner of the OWL API infers, one axiom a line. An input that it refuses gets
 * no output.
 */
public final class Peer {
  private final OWLOntology ontology;
  private final OWLReasoner reasoner;
  private final List<String> lines = new ArrayList<>();

  private Peer(OWLReasonerFactory factory, String input) throws OWLOntologyCreationException {
    OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
    manager
        .getIRIMappers()
        .add(
            (OWLOntologyIRIMapper)
                iri -> {
                  throw new OWLRuntimeException("imports are not fetched: " + iri);
                });
    ontology = manager.loadOntologyFromOntologyDocument(new File(input));
    reasoner = factory.createReasoner(ontology, new SimpleConfiguration(20_000));
  }

  private void add(String keyword, OWLEntity... operands) {
    StringBuilder line = new StringBuilder(keyword);
    for (int i = 0; i < operands.length; i++) {
      line.append(i == 0 ? "(<" : " <").append(operands[i].getIRI()).append('>');
    }
    lines.add(line.append(')').toString());
  }

  private void classify() {
    reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
    List<OWLClass> classes = new ArrayList<>(ontology.getClassesInSignature());
    classes.add(ontology.getOWLOntologyManager().getOWLDataFactory().getOWLThing());
    for (OWLClass sub : classes) {
      Node<OWLClass> node = reasoner.getEquivalentClasses(sub);
      if (!sub.equals(node.getRepresentativeElement())) {
        add("EquivalentClasses", sub, node.getRepresentativeElement());
      }
      if (node.isBottomNode()) {
        add(
            "SubClassOf",
            sub,
            ontology.getOWLOntologyManager().getOWLDataFactory().getOWLNothing());
        continue;
      }
      reasoner
          .getSuperClasses(sub, true)
          .forEach(up -> add("SubClassOf", sub, up.getRepresentativeElement()));
    }
  }

  private void realize(boolean relations) {
    for (OWLNamedIndividual a : ontology.getIndividualsInSignature()) {
      reasoner
          .getTypes(a, true)
          .forEach(type -> add("ClassAssertion", type.getRepresentativeElement(), a));
      if (!relations) {
        continue;
      }
      OWLDataFactory make = ontology.getOWLOntologyManager().getOWLDataFactory();
      // Asked one by one, because HermiT's own listing of related individuals misses some.
      for (OWLNamedIndividual b : ontology.getIndividualsInSignature()) {
        if (!a.equals(b) && reasoner.isEntailed(make.getOWLSameIndividualAxiom(a, b))) {
          add("SameIndividual", a, b);
        }
        for (OWLObjectProperty r : ontology.getObjectPropertiesInSignature()) {
          OWLClassExpression related = make.getOWLObjectHasValue(r, b);
          if (!r.isBuiltIn() && reasoner.isEntailed(make.getOWLClassAssertionAxiom(related, a))) {
            add("ObjectPropertyAssertion", r, a, b);
          }
        }
      }
    }
  }

  public static void main(String[] arguments) {
    OWLReasonerFactory factory =
        arguments[0].equals("hermit")
            ? new org.semanticweb.HermiT.ReasonerFactory()
            : new org.semanticweb.elk.owlapi.ElkReasonerFactory();
    for (int at = 2; at + 1 < arguments.length; at += 2) {
      try {
        Peer peer = new Peer(factory, arguments[at]);
        if (peer.reasoner.isConsistent()) {
          peer.classify();
          if (!arguments[1].equals("classify")) {
            peer.realize(arguments[1].equals("everything"));
          }
        } else {
          peer.lines.add("SubClassOf(owl:Thing owl:Nothing)");
        }
        peer.reasoner.dispose();
        try (PrintWriter out = new PrintWriter(arguments[at + 1], "UTF-8")) {
          peer.lines.forEach(out::println);
        }
      } catch (OWLException | IOException | RuntimeException | StackOverflowError failure) {
        System.err.println(arguments[at] + ": " + failure.toString().split("\n")[0]);
      }
    }
    System.exit(0);
  }
}
