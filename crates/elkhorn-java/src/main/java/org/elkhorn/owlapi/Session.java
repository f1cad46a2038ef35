package org.elkhorn.owlapi;

import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;

/**
 * A native reasoner, and the axioms that are on their way to it. They cross with the next job, in
 * one batch.
 */
final class Session {
  private static final AtomicLong NUMBERS = new AtomicLong();
  private static final Cleaner CLEANER = Cleaner.create();

  /** The axioms that cannot be written for the native library, with the reason. */
  final Map<OWLAxiom, String> leftOut = new ConcurrentHashMap<>();

  /** The imports that are not loaded. */
  volatile Set<IRI> missingImports = Set.of();

  private final Originals originals = new Originals();
  private final long number = NUMBERS.incrementAndGet();
  private final Worker worker = new Worker(number);
  private final Cleaner.Cleanable closer;

  /** Whether each edited axiom is now in the ontology. It also guards the counting of edits. */
  private final Map<OWLAxiom, Boolean> unsent = new LinkedHashMap<>();

  private volatile long edition;
  private volatile boolean isClosed;

  // Only the worker's thread uses these.
  private List<OWLAxiom> unloaded;
  private boolean hasLostAxioms;

  Session(ElkhornConfiguration configuration, List<OWLAxiom> axioms) {
    unloaded = axioms;
    send("open", configuration.getLogic().name(), Integer.toString(configuration.getThreads()));
    closer = CLEANER.register(this, worker::close);
  }

  /** Grows with each edit. */
  long edition() {
    return edition;
  }

  void edit(Map<OWLAxiom, Boolean> isPresent, Set<IRI> missing) {
    synchronized (unsent) {
      if (!isPresent.isEmpty() || !missing.equals(missingImports)) {
        missingImports = missing;
        unsent.putAll(isPresent);
        edition++;
      }
    }
  }

  /**
   * Runs a job on the ontology with all edits so far. Only a job may send what needs the native
   * reasoner.
   */
  <T> T run(Supplier<T> job, Runnable pulse) {
    return worker.run(
        () -> {
          catchUp();
          return job.get();
        },
        pulse);
  }

  Reply send(String command, String... texts) {
    return NativeLibrary.send(number, command, texts);
  }

  /** The axioms that these texts of the native library stand for. Only a job may ask. */
  List<OWLAxiom> axioms(List<String> texts) {
    return originals.of(texts, this);
  }

  void close() {
    isClosed = true;
    closer.clean();
  }

  private void catchUp() {
    if (isClosed) {
      throw new ReasonerInterruptedException("The reasoner was disposed.");
    }
    if (hasLostAxioms) {
      throw new ReasonerInternalException(
          "An earlier error kept axioms from the reasoner. Make a new one.");
    }
    // It stays set if anything is thrown, even for lack of memory.
    hasLostAxioms = true;
    Map<OWLAxiom, Boolean> edits = new LinkedHashMap<>();
    if (unloaded != null) {
      Document document = new Document(unloaded, leftOut, originals);
      unloaded = null;
      NativeLibrary.sendBytes(number, "load", document.pieces);
      // An anonymous individual of a document is not the one of that name in an edit.
      document.withAnonymousIndividuals.forEach(axiom -> edits.put(axiom, true));
    }
    synchronized (unsent) {
      edits.putAll(unsent);
      unsent.clear();
    }
    sendEdits(edits);
    hasLostAxioms = false;
  }

  private void sendEdits(Map<OWLAxiom, Boolean> edits) {
    List<String> added = new ArrayList<>();
    List<String> removed = new ArrayList<>();
    edits.forEach(
        (axiom, isPresent) -> {
          try {
            StringBuilder text = new StringBuilder();
            FunctionalWriter writer = new FunctionalWriter(text);
            writer.axiom(axiom);
            (isPresent ? added : removed).add(text.toString());
            if (writer.isUnusual()) {
              originals.set(axiom, isPresent);
            }
          } catch (FunctionalWriter.UnwritableException unwritable) {
            leftOut.compute(axiom, (same, earlier) -> isPresent ? unwritable.getMessage() : null);
          }
        });
    if (!removed.isEmpty()) {
      send("remove", removed.toArray(String[]::new));
    }
    if (!added.isEmpty()) {
      send("add", added.toArray(String[]::new));
    }
  }
}
