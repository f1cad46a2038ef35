package org.elkhorn.owlapi;

import java.util.Locale;
import java.util.Objects;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** The OWL API's settings, with the logic and the number of threads. It never changes. */
public final class ElkhornConfiguration extends SimpleConfiguration {
  private static final long serialVersionUID = 1;

  private final Logic logic;
  private final int threads;

  /** All of OWL 2 DL on all cores, with the OWL API's defaults. */
  public ElkhornConfiguration() {
    this(new SimpleConfiguration());
  }

  /**
   * All of OWL 2 DL on all cores, with the monitor, the time-out and the policies of {@code
   * general}.
   */
  public ElkhornConfiguration(OWLReasonerConfiguration general) {
    this(general, Logic.DL, 0);
  }

  private ElkhornConfiguration(OWLReasonerConfiguration general, Logic logic, int threads) {
    super(
        general.getProgressMonitor(),
        general.getFreshEntityPolicy(),
        general.getTimeOut(),
        general.getIndividualNodeSetPolicy());
    this.logic = logic;
    this.threads = threads;
  }

  /** Returns a copy with another logic. */
  public ElkhornConfiguration withLogic(Logic logic) {
    return new ElkhornConfiguration(this, Objects.requireNonNull(logic, "logic"), threads);
  }

  /** Returns a copy with another number of threads; 0 is one for each core. */
  public ElkhornConfiguration withThreads(int threads) {
    if (threads < 0) {
      throw new IllegalArgumentException("the number of threads is negative: " + threads);
    }
    return new ElkhornConfiguration(this, logic, threads);
  }

  /** Returns the logic. */
  public Logic getLogic() {
    return logic;
  }

  /** Returns the number of threads; 0 is one for each core. */
  public int getThreads() {
    return threads;
  }

  /** For programs that take the name of a factory, and no settings of ours. */
  static ElkhornConfiguration of(OWLReasonerConfiguration given) {
    if (given instanceof ElkhornConfiguration) {
      return (ElkhornConfiguration) given;
    }
    String logic = System.getProperty("elkhorn.logic", "el");
    String threads = System.getProperty("elkhorn.threads", "0");
    if (!logic.matches("el|horn|dl")) {
      throw new IllegalArgumentException("elkhorn.logic must be el, horn or dl, not " + logic);
    }
    if (!threads.matches("[0-9]{1,9}")) {
      throw new IllegalArgumentException("elkhorn.threads must be a number, not " + threads);
    }
    return new ElkhornConfiguration(
        given, Logic.valueOf(logic.toUpperCase(Locale.ROOT)), Integer.parseInt(threads));
  }
}
