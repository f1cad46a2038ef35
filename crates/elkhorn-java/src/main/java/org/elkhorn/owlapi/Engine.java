package org.elkhorn.owlapi;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/**
 * What has been worked out in a session, and the calls that work out more. No lock is held while
 * one waits.
 */
final class Engine {
  final Session session;

  private final ElkhornConfiguration configuration;
  final Warnings warnings;

  /** The edition that each stage was last prepared for. */
  private final Map<Stage, Long> prepared = new ConcurrentHashMap<>();

  private final AtomicLong interrupts = new AtomicLong();
  private final AtomicBoolean isReporting = new AtomicBoolean();
  private volatile boolean isConsistent;
  private volatile boolean isDisposed;

  Engine(ElkhornConfiguration configuration, List<OWLAxiom> axioms) {
    this.configuration = configuration;
    session = new Session(configuration, axioms);
    warnings = new Warnings(configuration.getLogic());
  }

  /** Stops the calls that have begun, and no later one. */
  void interrupt() {
    interrupts.incrementAndGet();
  }

  void dispose() {
    isDisposed = true;
    interrupt();
    session.close();
  }

  boolean isPrepared(Stage stage) {
    return prepared.getOrDefault(stage, -1L) == session.edition();
  }

  Call begin() {
    Call call = new Call();
    if (isDisposed) {
      throw new IllegalStateException("The reasoner was disposed.");
    }
    return call;
  }

  /** One call of a method of the reasoner, with its time limit. */
  final class Call {
    private final long earlierInterrupts = interrupts.get();
    private final long start = System.nanoTime();

    private void check() {
      if (interrupts.get() != earlierInterrupts) {
        throw new ReasonerInterruptedException("The reasoner was stopped.");
      }
      long limit = configuration.getTimeOut();
      if (limit > 0 && TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) >= limit) {
        throw new TimeOutException("No result within " + limit + " ms.");
      }
    }

    boolean isConsistent() {
      workOut(Stage.CONSISTENCY);
      return isConsistent;
    }

    void prepare(Stage stage) {
      workOut(stage);
      if (!isConsistent) {
        throw new InconsistentOntologyException();
      }
    }

    private void workOut(Stage stage) {
      if (isPrepared(stage)) {
        return;
      }
      check();
      long edition = session.edition();
      // A monitor's tasks must not nest, so one call at a time reports.
      boolean reports =
          configuration.getProgressMonitor() != null && isReporting.compareAndSet(false, true);
      ReasonerProgressMonitor monitor =
          reports ? configuration.getProgressMonitor() : new NullReasonerProgressMonitor();
      try {
        monitor.reasonerTaskStarted(stage.title);
        monitor.reasonerTaskBusy();
        session.run(
            () -> prepareNow(stage, edition),
            () -> {
              check();
              showProgress(monitor);
            });
      } finally {
        monitor.reasonerTaskStopped();
        if (reports) {
          isReporting.set(false);
        }
      }
    }

    private Void prepareNow(Stage stage, long edition) {
      Reply reply = session.send("prepare", stage.name());
      isConsistent = reply.isTrue();
      prepared.merge(Stage.CONSISTENCY, edition, Math::max);
      if (isConsistent) {
        prepared.merge(stage, edition, Math::max);
        warnings.review(session, reply);
      }
      return null;
    }

    private void showProgress(ReasonerProgressMonitor monitor) {
      List<String> counts = session.send("progress").row();
      int total = Integer.parseInt(counts.get(1));
      if (total == 0) {
        monitor.reasonerTaskBusy();
      } else {
        monitor.reasonerTaskProgressChanged(Integer.parseInt(counts.get(0)), total);
      }
    }

    /** Answers from the results of a stage, on the caller's thread. */
    Reply lookUp(Stage stage, String... question) {
      prepare(stage);
      return session.send("look up", question);
    }

    /** The axioms that these texts of the native library stand for. */
    List<OWLAxiom> axioms(List<String> texts) {
      return session.run(() -> session.axioms(texts), this::check);
    }

    Reply ask(String question, String... texts) {
      check();
      Reply reply = session.run(() -> session.send(question, texts), this::check);
      warnings.review(session, reply);
      return reply;
    }
  }
}
