package org.elkhorn.owlapi;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.semanticweb.owlapi.model.AnnotationChange;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyChange;

/**
 * The changes to an imports closure since the last flush, and what they amount to.
 *
 * <p>An axiom may be in several ontologies, and with several sets of annotations. It goes with its
 * last copy. Changes to annotations alone are not pending, since no inference depends on them.
 */
final class ChangeBuffer {
  private final OWLOntology root;
  // A manager reports changes under its own lock, which a flush may wait for. So these two need
  // none of ours.
  private final Queue<OWLOntologyChange> pending = new ConcurrentLinkedQueue<>();
  private volatile Imports flushedImports;

  /**
   * The axioms at the start. They become {@link #flushed} at the first edit, which a batch job
   * never makes.
   */
  private List<OWLAxiom> initial;

  private final Set<OWLAxiom> flushed = new HashSet<>();

  /** For an axiom without annotations, how many of the flushed ones are like it but have some. */
  private final Map<OWLAxiom, Integer> annotatedCopies = new HashMap<>();

  ChangeBuffer(OWLOntology root) {
    this.root = root;
    flushedImports = new Imports(root);
    initial = axiomsOf(flushedImports.ontologies);
  }

  /** Only before the first edit. */
  synchronized List<OWLAxiom> initialAxioms() {
    return initial;
  }

  /** Those of the last flush. */
  Set<IRI> missingImports() {
    return flushedImports.missing;
  }

  /** Whether a flush may find anything. */
  boolean isBehind() {
    return !pending.isEmpty() || !new Imports(root).isSameAs(flushedImports);
  }

  private static boolean counts(AxiomType<?> type) {
    return type.isLogical() || type == AxiomType.DECLARATION;
  }

  private static List<OWLAxiom> axiomsOf(List<OWLOntology> ontologies) {
    List<OWLAxiom> axioms = new ArrayList<>();
    for (OWLOntology ontology : ontologies) {
      for (AxiomType<?> type : AxiomType.AXIOM_TYPES) {
        if (counts(type)) {
          axioms.addAll(ontology.getAxioms(type));
        }
      }
    }
    return axioms;
  }

  /** Keeps those that can matter, and says whether there were any. */
  boolean note(List<? extends OWLOntologyChange> changes) {
    Imports closure = new Imports(root);
    boolean hasNoted = false;
    for (OWLOntologyChange change : changes) {
      boolean matters =
          change.isAxiomChange()
              ? counts(change.getAxiom().getAxiomType())
              : !(change instanceof AnnotationChange);
      if (matters
          && (closure.contains(change.getOntology())
              || flushedImports.contains(change.getOntology()))) {
        pending.add(change);
        hasNoted = true;
      }
    }
    return hasNoted;
  }

  List<OWLOntologyChange> pendingChanges() {
    return new ArrayList<>(pending);
  }

  synchronized Set<OWLAxiom> pendingAxioms(boolean added) {
    Map<OWLAxiom, Boolean> difference = difference(pendingChanges(), new Imports(root));
    difference.values().removeIf(isPresent -> isPresent != added);
    return new HashSet<>(difference.keySet());
  }

  /** For each edited axiom, without its annotations, whether any copy of it is left. */
  synchronized Map<OWLAxiom, Boolean> flush() {
    List<OWLOntologyChange> changes = pendingChanges();
    Imports closure = new Imports(root);
    Map<OWLAxiom, Boolean> edits = new LinkedHashMap<>();
    difference(changes, closure)
        .forEach(
            (axiom, isPresent) -> {
              OWLAxiom bare = axiom.getAxiomWithoutAnnotations();
              set(axiom, isPresent);
              edits.put(bare, flushed.contains(bare) || annotatedCopies.containsKey(bare));
            });
    changes.forEach(taken -> pending.poll());
    flushedImports = closure;
    return edits;
  }

  synchronized void clear() {
    pending.clear();
    flushed.clear();
    annotatedCopies.clear();
    initial = List.of();
  }

  private void set(OWLAxiom axiom, boolean isPresent) {
    boolean isChanged = isPresent ? flushed.add(axiom) : flushed.remove(axiom);
    if (isChanged && axiom.isAnnotated()) {
      annotatedCopies.merge(
          axiom.getAxiomWithoutAnnotations(),
          isPresent ? 1 : -1,
          (count, step) -> count + step == 0 ? null : count + step);
    }
  }

  /**
   * The axioms that came or went. The ontologies decide, since a manager also reports changes that
   * changed nothing.
   */
  private Map<OWLAxiom, Boolean> difference(List<OWLOntologyChange> changes, Imports closure) {
    Map<OWLAxiom, Boolean> difference = new LinkedHashMap<>();
    boolean hasSameImports =
        closure.isSameAs(flushedImports)
            && changes.stream().allMatch(OWLOntologyChange::isAxiomChange);
    if (hasSameImports && changes.isEmpty()) {
      return difference;
    }
    initial.forEach(axiom -> set(axiom, true));
    initial = List.of();
    if (hasSameImports) {
      for (OWLOntologyChange change : changes) {
        OWLAxiom axiom = change.getAxiom();
        difference.put(
            axiom, closure.ontologies.stream().anyMatch(ontology -> ontology.containsAxiom(axiom)));
      }
    } else {
      flushed.forEach(axiom -> difference.put(axiom, false));
      axiomsOf(closure.ontologies).forEach(axiom -> difference.put(axiom, true));
    }
    difference.entrySet().removeIf(entry -> entry.getValue() == flushed.contains(entry.getKey()));
    return difference;
  }
}
