package org.elkhorn.owlapi;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;

/** Whether what the reasoner did not infer is sure not to follow, and what stands in the way. */
public final class Completeness {
  private final Map<OWLAxiom, String> unused = new LinkedHashMap<>();
  private final Set<OWLClass> inDoubt = new LinkedHashSet<>();
  private final List<String> reasonForDoubt;

  private final Set<IRI> missingImports;

  Completeness(Engine.Call call, Session session, OWLDataFactory factory) {
    Map<OWLAxiom, String> leftOut = session.leftOut;
    missingImports = session.missingImports;
    call.prepare(Stage.CLASSES);
    List<List<String>> rows = call.ask("unused").rows;
    List<OWLAxiom> axioms =
        call.axioms(rows.stream().map(row -> row.get(1)).collect(Collectors.toList()));
    for (int at = 0; at < rows.size(); at++) {
      unused.put(axioms.get(at), rows.get(at).get(0));
    }
    unused.putAll(leftOut);
    Reply doubt = call.ask("in doubt");
    doubt.row().forEach(iri -> inDoubt.add(Kind.CLASS.entity(factory, iri)));
    reasonForDoubt = doubt.rows.get(1);
  }

  /** Returns the imports that are declared, but that the manager has not loaded. */
  public Set<IRI> getMissingImports() {
    return Collections.unmodifiableSet(missingImports);
  }

  /** Returns whether the class hierarchy lacks nothing. */
  public boolean isHierarchyProven() {
    return missingImports.isEmpty() && unused.isEmpty() && reasonForDoubt.isEmpty();
  }

  /** Returns why classes are in doubt, if any are. */
  public Optional<String> getReasonForDoubt() {
    return reasonForDoubt.stream().findFirst();
  }

  /**
   * Returns the axioms that were used in part or not at all, without their annotations, each with
   * the reason. Under {@link Logic#DL} these are only those that could not be passed on.
   */
  public Map<OWLAxiom, String> getUnusedAxioms() {
    return Collections.unmodifiableMap(unused);
  }

  /**
   * Returns, under {@link Logic#DL}, the classes that may have superclasses which were not found.
   */
  public Set<OWLClass> getClassesInDoubt() {
    return Collections.unmodifiableSet(inDoubt);
  }
}
