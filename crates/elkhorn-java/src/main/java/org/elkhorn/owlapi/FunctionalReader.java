package org.elkhorn.owlapi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAnnotation;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;

/** Has the OWL API read the axioms that the native library writes. */
final class FunctionalReader {
  private FunctionalReader() {}

  /** The axioms in the order of their texts, which have no annotations. */
  static List<OWLAxiom> read(List<String> texts) {
    if (texts.isEmpty()) {
      return new ArrayList<>();
    }
    // An ontology is a set, so each axiom carries its position.
    StringBuilder document = new StringBuilder("Ontology(\n");
    for (int at = 0; at < texts.size(); at++) {
      String position = "(Annotation(<urn:elkhorn:position> \"" + at + "\") ";
      document.append(texts.get(at).replaceFirst("\\(", position)).append('\n');
    }
    OWLAxiom[] axioms = new OWLAxiom[texts.size()];
    for (OWLAxiom axiom : parse(document.append(')').toString()).getAxioms()) {
      for (OWLAnnotation position : axiom.getAnnotations()) {
        axioms[Integer.parseInt(((OWLLiteral) position.getValue()).getLiteral())] =
            axiom.getAxiomWithoutAnnotations();
      }
    }
    return Arrays.asList(axioms);
  }

  private static OWLOntology parse(String document) {
    IRI name = IRI.create("urn:elkhorn:reply");
    try {
      return OWLManager.createOWLOntologyManager()
          .loadOntologyFromOntologyDocument(
              new StringDocumentSource(document, name, new FunctionalSyntaxDocumentFormat(), null));
    } catch (OWLOntologyCreationException unreadable) {
      throw new ReasonerInternalException(unreadable);
    }
  }
}
