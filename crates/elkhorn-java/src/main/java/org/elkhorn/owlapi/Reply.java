package org.elkhorn.owlapi;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;

/** The rows of texts that a native call gives, as {@code reply.rs} writes them. */
final class Reply {
  private static final byte END_OF_FIELD = (byte) 0xFE;
  private static final byte END_OF_ROW = (byte) 0xFF;

  private enum Status {
    DONE,
    CANCELLED,
    INCONSISTENT,
    FAILED
  }

  final List<List<String>> rows = new ArrayList<>();

  /** What the answer leaves open. It is empty if nothing is. */
  final String shortfall;

  private Reply(byte[] bytes) {
    List<String> row = new ArrayList<>();
    int start = 1;
    for (int at = start; at < bytes.length; at++) {
      if (bytes[at] == END_OF_FIELD) {
        row.add(new String(bytes, start, at - start, StandardCharsets.UTF_8));
        start = at + 1;
      } else if (bytes[at] == END_OF_ROW) {
        rows.add(row);
        row = new ArrayList<>();
        start = at + 1;
      }
    }
    shortfall = rows.remove(0).get(0);
  }

  /** Throws what the call failed with. */
  static Reply decode(byte[] bytes) {
    Status status = Status.values()[bytes[0]];
    Reply reply = new Reply(bytes);
    switch (status) {
      case CANCELLED:
        throw new ReasonerInterruptedException("The reasoner was stopped.");
      case INCONSISTENT:
        throw new InconsistentOntologyException();
      case FAILED:
        throw new ReasonerInternalException(reply.text());
      default:
        return reply;
    }
  }

  /** The first row, or an empty one. */
  List<String> row() {
    return rows.isEmpty() ? List.of() : rows.get(0);
  }

  String text() {
    return row().get(0);
  }

  boolean isTrue() {
    return Boolean.parseBoolean(text());
  }
}
