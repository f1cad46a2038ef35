package org.elkhorn.owlapi;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.semanticweb.owlapi.model.OWLAxiom;

/** A whole ontology in functional syntax, written in parallel. */
final class Document {
  private static final int AXIOMS_IN_A_PIECE = 2048;

  final byte[][] pieces;

  /** They are not in the pieces. */
  final Collection<OWLAxiom> withAnonymousIndividuals = new ConcurrentLinkedQueue<>();

  private final Map<OWLAxiom, String> leftOut;

  private final Originals originals;

  Document(List<OWLAxiom> axioms, Map<OWLAxiom, String> leftOut, Originals originals) {
    this.originals = originals;
    this.leftOut = leftOut;
    int count = (axioms.size() + AXIOMS_IN_A_PIECE - 1) / AXIOMS_IN_A_PIECE;
    pieces = new byte[count + 2][];
    pieces[0] = "Ontology(\n".getBytes(StandardCharsets.UTF_8);
    pieces[count + 1] = ")\n".getBytes(StandardCharsets.UTF_8);
    IntStream.range(0, count)
        .parallel()
        .forEach(
            at -> {
              int start = at * AXIOMS_IN_A_PIECE;
              pieces[at + 1] =
                  piece(axioms.subList(start, Math.min(start + AXIOMS_IN_A_PIECE, axioms.size())));
            });
  }

  private byte[] piece(List<OWLAxiom> axioms) {
    StringBuilder text = new StringBuilder(axioms.size() * 128);
    for (OWLAxiom axiom : axioms) {
      int start = text.length();
      FunctionalWriter writer = new FunctionalWriter(text);
      try {
        OWLAxiom bare = axiom.isAnnotated() ? axiom.getAxiomWithoutAnnotations() : axiom;
        writer.axiom(bare);
        if (writer.isUnusual()) {
          originals.set(bare, true);
        }
        text.append('\n');
        if (writer.metAnonymousIndividual()) {
          text.setLength(start);
          withAnonymousIndividuals.add(bare);
        }
      } catch (FunctionalWriter.UnwritableException unwritable) {
        text.setLength(start);
        leftOut.put(axiom.getAxiomWithoutAnnotations(), unwritable.getMessage());
      }
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }
}
