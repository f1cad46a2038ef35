package org.elkhorn.owlapi;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.OWLAxiom;

/** Leads from the texts of the native library back to the axioms of the ontology. */
final class Originals {
  /** The axioms that a parser might not give back as they were, without their annotations. */
  private final Set<OWLAxiom> unusual = ConcurrentHashMap.newKeySet();

  /** Those by their native text. It is made when it is first needed. */
  private volatile Map<String, OWLAxiom> byText;

  void set(OWLAxiom axiom, boolean isPresent) {
    byText = null;
    if (isPresent) {
      unusual.add(axiom);
    } else {
      unusual.remove(axiom);
    }
  }

  /** On the session's own thread. */
  List<OWLAxiom> of(List<String> texts, Session session) {
    if (byText == null && !texts.isEmpty()) {
      List<OWLAxiom> axioms = new ArrayList<>(unusual);
      String[] written = axioms.stream().map(FunctionalWriter::text).toArray(String[]::new);
      List<String> spelt = session.send("spell", written).row();
      byText = new HashMap<>();
      for (int at = 0; at < axioms.size(); at++) {
        byText.put(spelt.get(at), axioms.get(at));
      }
    }
    List<String> plain =
        texts.stream().filter(text -> !byText.containsKey(text)).collect(Collectors.toList());
    Iterator<OWLAxiom> parsed = FunctionalReader.read(plain).iterator();
    List<OWLAxiom> axioms = new ArrayList<>();
    texts.forEach(text -> axioms.add(byText.containsKey(text) ? byText.get(text) : parsed.next()));
    return axioms;
  }
}
