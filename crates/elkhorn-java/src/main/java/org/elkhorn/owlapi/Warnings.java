package org.elkhorn.owlapi;

import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs that answers may be incomplete, without saying the same twice. */
final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger(ElkhornReasoner.class);

  private final Logic logic;
  private final AtomicBoolean hasWarned = new AtomicBoolean();
  private String lastShortfall = "";

  Warnings(Logic logic) {
    this.logic = logic;
  }

  /** On the session's own thread. */
  void aboutOntology(Session session) {
    String shortfall = session.send("shortfall").text();
    if (!session.leftOut.isEmpty()) {
      shortfall += (shortfall.isEmpty() ? "" : "; ") + "axioms left out: " + session.leftOut.size();
    }
    if (!session.missingImports.isEmpty()) {
      shortfall += (shortfall.isEmpty() ? "" : "; ") + "missing imports: " + session.missingImports;
    }
    if (!shortfall.isEmpty() && !shortfall.equals(lastShortfall)) {
      Set<String> reasons = new TreeSet<>(session.leftOut.values());
      session.send("unused").rows.forEach(row -> reasons.add(row.get(0)));
      hasWarned.set(true);
      LOG.warn(
          "Elkhorn's answers under {} may be incomplete ({}). Reasons: {}",
          logic,
          shortfall,
          reasons);
    }
    lastShortfall = shortfall;
  }

  void aboutQuestion(String question) {
    if (!hasWarned.getAndSet(true)) {
      LOG.warn(
          "Elkhorn's answers under {} may be incomplete for questions like {}", logic, question);
    }
  }
}
