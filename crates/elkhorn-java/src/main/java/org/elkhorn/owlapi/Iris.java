package org.elkhorn.owlapi;

import org.semanticweb.owlapi.model.IRI;

/**
 * The OWL API takes any text for an IRI, and functional syntax does not. The rest crosses as
 * hexadecimal.
 */
final class Iris {
  private static final char ESCAPE = '\\';
  private static final int DIGITS = 4;

  private static final boolean[] PLAIN = new boolean[0x7F];

  static {
    for (char letter = '!'; letter < PLAIN.length; letter++) {
      PLAIN[letter] = "<>\"{}|\\^`".indexOf(letter) < 0;
    }
  }

  private Iris() {}

  /** Whether every writer and parser leaves it as it is. */
  static boolean isPlain(String iri) {
    for (int at = 0; at < iri.length(); at++) {
      char letter = iri.charAt(at);
      if (letter >= PLAIN.length || !PLAIN[letter]) {
        return false;
      }
    }
    return iri.startsWith("http") || iri.startsWith("urn:");
  }

  static String escape(String iri) {
    for (int at = 0; at < iri.length(); at++) {
      if (needsEscape(iri.charAt(at))) {
        return escapeEach(iri);
      }
    }
    return iri;
  }

  private static boolean needsEscape(char letter) {
    return letter < ' ' || letter == '>' || letter == ESCAPE || Character.isSurrogate(letter);
  }

  private static String escapeEach(String iri) {
    StringBuilder escaped = new StringBuilder();
    for (char letter : iri.toCharArray()) {
      escaped.append(needsEscape(letter) ? String.format("%c%04x", ESCAPE, (int) letter) : letter);
    }
    return escaped.toString();
  }

  static IRI unescape(String escaped) {
    StringBuilder iri = new StringBuilder();
    int start = 0;
    for (int at = escaped.indexOf(ESCAPE); at >= 0; at = escaped.indexOf(ESCAPE, start)) {
      iri.append(escaped, start, at);
      start = at + 1 + DIGITS;
      iri.append((char) Integer.parseInt(escaped, at + 1, start, 16));
    }
    return IRI.create(
        start == 0 ? escaped : iri.append(escaped, start, escaped.length()).toString());
  }
}
