package org.elkhorn.owlapi;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.impl.*;

/**
 * A kind of entity, and how its nodes are made. Only constructors without arguments link in both
 * versions of the OWL API.
 */
final class Kind<E extends OWLObject> {
  static final Kind<OWLClass> CLASS =
      new Kind<>(
          Stage.CLASSES,
          (factory, iri) -> factory.getOWLClass(iri),
          OWLClassNode::new,
          OWLClassNodeSet::new);
  static final Kind<OWLObjectPropertyExpression> OBJECT_PROPERTY =
      new Kind<>(
          Stage.OBJECT_PROPERTIES,
          (factory, iri) -> factory.getOWLObjectProperty(iri),
          OWLObjectPropertyNode::new,
          OWLObjectPropertyNodeSet::new);
  static final Kind<OWLDataProperty> DATA_PROPERTY =
      new Kind<>(
          Stage.DATA_PROPERTIES,
          (factory, iri) -> factory.getOWLDataProperty(iri),
          OWLDataPropertyNode::new,
          OWLDataPropertyNodeSet::new);
  static final Kind<OWLNamedIndividual> INDIVIDUAL =
      new Kind<>(
          Stage.INDIVIDUALS,
          (factory, iri) -> factory.getOWLNamedIndividual(iri),
          OWLNamedIndividualNode::new,
          OWLNamedIndividualNodeSet::new);

  final Stage stage;
  private final BiFunction<OWLDataFactory, IRI, E> newEntity;
  private final Supplier<DefaultNode<E>> newNode;
  private final Supplier<DefaultNodeSet<E>> newNodeSet;

  private Kind(
      Stage stage,
      BiFunction<OWLDataFactory, IRI, E> newEntity,
      Supplier<DefaultNode<E>> newNode,
      Supplier<DefaultNodeSet<E>> newNodeSet) {
    this.stage = stage;
    this.newEntity = newEntity;
    this.newNode = newNode;
    this.newNodeSet = newNodeSet;
  }

  E entity(OWLDataFactory factory, String escapedIri) {
    return newEntity.apply(factory, Iris.unescape(escapedIri));
  }

  Node<E> node(Iterable<? extends E> members) {
    DefaultNode<E> node = newNode.get();
    members.forEach(node::add);
    return node;
  }

  NodeSet<E> nodeSet(List<Node<E>> nodes) {
    DefaultNodeSet<E> set = newNodeSet.get();
    nodes.forEach(set::addNode);
    return set;
  }
}
