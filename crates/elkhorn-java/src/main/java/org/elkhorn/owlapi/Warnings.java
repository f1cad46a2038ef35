package org.elkhorn.owlapi;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what answers leave open, without saying the same twice. */
final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger(ElkhornReasoner.class);

  private final Logic logic;

  /** Each with the last edition of the ontology that it held for. */
  private final Map<String, Long> said = new ConcurrentSkipListMap<>();

  Warnings(Logic logic) {
    this.logic = logic;
  }

  void review(Session session, Reply reply) {
    List<String> parts = new ArrayList<>();
    if (!reply.shortfall.isEmpty()) {
      parts.add(reply.shortfall);
    }
    if (!session.leftOut.isEmpty()) {
      parts.add("axioms left out: " + session.leftOut.size());
    }
    if (!session.missingImports.isEmpty()) {
      parts.add("missing imports: " + session.missingImports);
    }
    String shortfall = String.join("; ", parts);
    if (!shortfall.isEmpty() && said.put(shortfall, session.edition()) == null) {
      LOG.warn("Elkhorn's answer under {} may be incomplete; {}", logic, shortfall);
    }
  }

  List<String> about(long edition) {
    List<String> current = new ArrayList<>(said.keySet());
    current.removeIf(shortfall -> said.get(shortfall) != edition);
    return current;
  }
}
