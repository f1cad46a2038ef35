package org.elkhorn.owlapi;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLImportsDeclaration;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;

/**
 * An imports closure at one time. A manager reports no change when an import is loaded or replaced,
 * so closures are compared.
 */
final class Imports {
  /** A list, as the hash code of an ontology changes with its name. */
  final List<OWLOntology> ontologies;

  /** The imports that are declared but not loaded. */
  final Set<IRI> missing = new TreeSet<>();

  Imports(OWLOntology root) {
    ontologies = new ArrayList<>(root.getImportsClosure());
    OWLOntologyManager manager = root.getOWLOntologyManager();
    for (OWLOntology ontology : ontologies) {
      for (OWLImportsDeclaration declaration : ontology.getImportsDeclarations()) {
        OWLOntology imported = manager == null ? null : manager.getImportedOntology(declaration);
        if (imported == null || !contains(imported)) {
          missing.add(declaration.getIRI());
        }
      }
    }
  }

  /** By name, since a change may name the ontology that a concurrent one wraps. */
  boolean contains(OWLOntology ontology) {
    return ontologies.contains(ontology);
  }

  /** Two ontologies of one name are equal to the OWL API, whatever they hold. */
  boolean isSameAs(Imports other) {
    return ontologies.size() == other.ontologies.size()
        && ontologies.stream()
            .allMatch(own -> other.ontologies.stream().anyMatch(one -> one == own))
        && missing.equals(other.missing);
  }
}
