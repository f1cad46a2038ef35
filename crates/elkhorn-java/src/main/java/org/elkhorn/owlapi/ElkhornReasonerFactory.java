package org.elkhorn.owlapi;

import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/**
 * Makes reasoners. Without an {@link ElkhornConfiguration}, the system properties {@code
 * elkhorn.logic} and {@code elkhorn.threads} count.
 */
public class ElkhornReasonerFactory implements OWLReasonerFactory {
  @Override
  public String getReasonerName() {
    return ElkhornReasoner.NAME;
  }

  @Override
  public ElkhornReasoner createReasoner(OWLOntology ontology) {
    return createReasoner(ontology, new SimpleConfiguration());
  }

  @Override
  public ElkhornReasoner createReasoner(
      OWLOntology ontology, OWLReasonerConfiguration configuration) {
    return new ElkhornReasoner(
        ontology, ElkhornConfiguration.of(configuration), BufferingMode.BUFFERING);
  }

  @Override
  public ElkhornReasoner createNonBufferingReasoner(OWLOntology ontology) {
    return createNonBufferingReasoner(ontology, new SimpleConfiguration());
  }

  @Override
  public ElkhornReasoner createNonBufferingReasoner(
      OWLOntology ontology, OWLReasonerConfiguration configuration) {
    return new ElkhornReasoner(
        ontology, ElkhornConfiguration.of(configuration), BufferingMode.NON_BUFFERING);
  }
}
