package org.elkhorn.owlapi;

import java.util.ArrayList;
import java.util.List;
import org.semanticweb.owlapi.model.OWLAxiom;

/**
 * Some of the ontology's axioms from which a conclusion follows, and of which none can be left out.
 */
public final class Justification {
  private final List<OWLAxiom> axioms;
  private final List<Integer> depths = new ArrayList<>();

  /** The row has a depth and an axiom for each step. */
  Justification(List<String> row, Engine.Call call) {
    List<String> texts = new ArrayList<>();
    for (int at = 0; at < row.size(); at += 2) {
      depths.add(Integer.valueOf(row.get(at)));
      texts.add(row.get(at + 1));
    }
    axioms = List.copyOf(call.axioms(texts));
  }

  /**
   * Returns the axioms in an order for reading, without their annotations. A tautology has none.
   */
  public List<OWLAxiom> getAxioms() {
    return axioms;
  }

  /**
   * Returns how far to indent an axiom: it is about a name that the last one of lesser depth
   * brought in.
   */
  public int getDepth(int position) {
    return depths.get(position);
  }
}
