package org.elkhorn.owlapi;

import static org.elkhorn.owlapi.FunctionalWriter.name;
import static org.elkhorn.owlapi.FunctionalWriter.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.FreshEntitiesException;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.NodeSet;

/** Puts one question of the OWL API to the native library, and makes objects of the reply. */
final class Inquiry {
  private final Engine.Call call;
  private final OWLDataFactory factory;
  private final IndividualNodeSetPolicy policy;

  Inquiry(Engine.Call call, OWLDataFactory factory, IndividualNodeSetPolicy policy) {
    this.call = call;
    this.factory = factory;
    this.policy = policy;
  }

  void refuseFreshEntities(OWLObject... objects) {
    List<OWLEntity> fresh = new ArrayList<>();
    for (OWLObject object : objects) {
      for (OWLEntity entity : object.getSignature()) {
        if (!entity.isBuiltIn()
            && !entity.isOWLDatatype()
            && !entity.isOWLAnnotationProperty()
            && isFresh(entity)) {
          fresh.add(entity);
        }
      }
    }
    if (!fresh.isEmpty()) {
      throw new FreshEntitiesException(fresh);
    }
  }

  private boolean isFresh(OWLEntity entity) {
    return !call.lookUp(
            Stage.CONSISTENCY, "new names", text(factory.getOWLDeclarationAxiom(entity)))
        .row()
        .isEmpty();
  }

  private static String iri(OWLEntity entity) {
    return Iris.escape(entity.getIRI().toString());
  }

  private static String directness(boolean direct) {
    return direct ? "direct" : "all";
  }

  private <E extends OWLObject> List<E> entities(Kind<E> kind, List<String> iris) {
    List<E> entities = new ArrayList<>(iris.size());
    iris.forEach(iri -> entities.add(kind.entity(factory, iri)));
    return entities;
  }

  private <E extends OWLObject> List<Node<E>> nodes(Kind<E> kind, Reply reply) {
    List<Node<E>> nodes = new ArrayList<>(reply.rows.size());
    reply.rows.forEach(row -> nodes.add(kind.node(entities(kind, row))));
    return nodes;
  }

  private NodeSet<OWLClass> askForClasses(String question, String... texts) {
    call.prepare(Stage.CLASSES);
    return Kind.CLASS.nodeSet(nodes(Kind.CLASS, call.ask(question, texts)));
  }

  /** The candidates whose axiom can be proved. */
  private <T> List<T> those(List<T> candidates, Function<T, OWLAxiom> axiom) {
    String[] axioms =
        candidates.stream().map(axiom).map(FunctionalWriter::text).toArray(String[]::new);
    List<String> answers = call.ask("entails each", axioms).row();
    List<T> proved = new ArrayList<>();
    for (int at = 0; at < axioms.length; at++) {
      if (Boolean.parseBoolean(answers.get(at))) {
        proved.add(candidates.get(at));
      }
    }
    return proved;
  }

  /** Anonymous individuals are shared between the axioms, so those are asked together. */
  boolean entails(Collection<? extends OWLAxiom> axioms) {
    List<String> texts =
        axioms.stream()
            .filter(OWLAxiom::isLogicalAxiom)
            .map(FunctionalWriter::text)
            .collect(Collectors.toList());
    if (texts.size() == 1) {
      return call.ask("entails", texts.get(0)).isTrue();
    }
    return call.ask("entails all", "Ontology(\n" + String.join("\n", texts) + "\n)").isTrue();
  }

  // Hierarchies

  <E extends OWLObject> NodeSet<E> related(Kind<E> kind, OWLEntity entity, Relation relation) {
    return kind.nodeSet(
        nodes(
            kind,
            call.lookUp(kind.stage, "related", kind.stage.name(), relation.name(), iri(entity))));
  }

  /** A fresh entity is alone in its node. */
  <E extends OWLObject> Node<E> node(Kind<E> kind, OWLEntity entity) {
    List<String> members =
        call.lookUp(
                kind.stage, "related", kind.stage.name(), Relation.EQUIVALENTS.name(), iri(entity))
            .row();
    return kind.node(entities(kind, members.isEmpty() ? List.of(iri(entity)) : members));
  }

  private <E extends OWLObject> List<Node<E>> allNodes(Kind<E> kind) {
    return nodes(kind, call.lookUp(kind.stage, "nodes", kind.stage.name()));
  }

  // Classes

  NodeSet<OWLClass> relatedClasses(OWLClassExpression expression, Relation relation) {
    if (expression.isAnonymous()) {
      return askForClasses("related", relation.name(), text(expression));
    }
    return related(Kind.CLASS, expression.asOWLClass(), relation);
  }

  Node<OWLClass> equivalentClasses(OWLClassExpression expression) {
    if (expression.isAnonymous()) {
      return Kind.CLASS.node(relatedClasses(expression, Relation.EQUIVALENTS).getFlattened());
    }
    return node(Kind.CLASS, expression.asOWLClass());
  }

  /** Painting asks this of each class, so it does not list the bottom node. */
  boolean isSatisfiable(OWLClass named) {
    return call.lookUp(Stage.CLASSES, "satisfiable", iri(named)).isTrue();
  }

  NodeSet<OWLClass> disjointClasses(OWLClassExpression expression) {
    return askForClasses("disjoint classes", text(expression));
  }

  // Properties

  /** The native hierarchy has only the named properties, so an inverse is placed by questions. */
  NodeSet<OWLObjectPropertyExpression> relatedRoles(
      OWLObjectPropertyExpression role, Relation relation) {
    if (!role.isAnonymous() || role.getNamedProperty().isBuiltIn()) {
      return related(Kind.OBJECT_PROPERTY, role.getNamedProperty(), relation);
    }
    List<OWLObjectPropertyExpression> all = new ArrayList<>();
    for (Node<OWLObjectPropertyExpression> node : allNodes(Kind.OBJECT_PROPERTY)) {
      all.addAll(node.getEntities());
      mirror(node).getEntities().stream().filter(e -> e.isAnonymous()).forEach(all::add);
    }
    boolean isDown = relation == Relation.CHILDREN || relation == Relation.DESCENDANTS;
    BiFunction<OWLObjectPropertyExpression, OWLObjectPropertyExpression, OWLAxiom> beyond =
        (far, near) ->
            factory.getOWLSubObjectPropertyOfAxiom(isDown ? far : near, isDown ? near : far);
    List<OWLObjectPropertyExpression> found = those(all, other -> beyond.apply(other, role));
    found.removeAll(those(found, other -> beyond.apply(role, other)));
    // For each, those that it lies beyond or is equivalent to.
    Map<OWLObjectPropertyExpression, List<OWLObjectPropertyExpression>> nearer = new HashMap<>();
    found.forEach(one -> nearer.put(one, those(found, other -> beyond.apply(one, other))));
    boolean isDirect = relation == Relation.CHILDREN || relation == Relation.PARENTS;
    List<Node<OWLObjectPropertyExpression>> nodes = new ArrayList<>();
    for (OWLObjectPropertyExpression one : found) {
      List<OWLObjectPropertyExpression> members = new ArrayList<>(nearer.get(one));
      boolean hasNearer = members.removeIf(other -> !nearer.get(other).contains(one));
      if (!isDirect || !hasNearer) {
        nodes.add(Kind.OBJECT_PROPERTY.node(members));
      }
    }
    return Kind.OBJECT_PROPERTY.nodeSet(nodes);
  }

  private static Node<OWLObjectPropertyExpression> mirror(Node<OWLObjectPropertyExpression> node) {
    List<OWLObjectPropertyExpression> mirrored = new ArrayList<>();
    for (OWLObjectPropertyExpression role : node) {
      if (!role.getNamedProperty().isBuiltIn()) {
        mirrored.add(role.getInverseProperty());
      }
      if (node.isTopNode() || node.isBottomNode()) {
        mirrored.add(role);
      }
    }
    return Kind.OBJECT_PROPERTY.node(mirrored);
  }

  Node<OWLObjectPropertyExpression> inverses(OWLObjectProperty property) {
    Node<OWLObjectPropertyExpression> own = node(Kind.OBJECT_PROPERTY, property);
    Set<OWLObjectPropertyExpression> inverses = new HashSet<>(mirror(own).getEntities());
    List<OWLObjectPropertyExpression> named = new ArrayList<>();
    allNodes(Kind.OBJECT_PROPERTY).forEach(node -> named.addAll(node.getEntities()));
    // An axiom that the logic cannot use is still found, if it is asked as it was told.
    for (OWLObjectPropertyExpression other :
        those(named, other -> factory.getOWLInverseObjectPropertiesAxiom(property, other))) {
      inverses.addAll(node(Kind.OBJECT_PROPERTY, other.getNamedProperty()).getEntities());
    }
    for (OWLObjectPropertyExpression other :
        those(named, other -> factory.getOWLInverseObjectPropertiesAxiom(other, property))) {
      inverses.addAll(node(Kind.OBJECT_PROPERTY, other.getNamedProperty()).getEntities());
    }
    return Kind.OBJECT_PROPERTY.node(inverses);
  }

  NodeSet<OWLObjectPropertyExpression> disjointRoles(OWLObjectPropertyExpression role) {
    OWLAxiom isEmpty =
        factory.getOWLSubObjectPropertyOfAxiom(role, factory.getOWLBottomObjectProperty());
    return disjoint(
        Kind.OBJECT_PROPERTY,
        other ->
            other.equals(role)
                ? isEmpty
                : factory.getOWLDisjointObjectPropertiesAxiom(role, other));
  }

  NodeSet<OWLDataProperty> disjointDataProperties(OWLDataProperty property) {
    OWLAxiom isEmpty =
        factory.getOWLSubDataPropertyOfAxiom(property, factory.getOWLBottomDataProperty());
    return disjoint(
        Kind.DATA_PROPERTY,
        other ->
            other.equals(property)
                ? isEmpty
                : factory.getOWLDisjointDataPropertiesAxiom(property, other));
  }

  private <E extends OWLObject> NodeSet<E> disjoint(Kind<E> kind, Function<E, OWLAxiom> axiom) {
    return kind.nodeSet(
        those(allNodes(kind), node -> axiom.apply(node.getRepresentativeElement())));
  }

  NodeSet<OWLClass> domains(OWLObjectPropertyExpression role, boolean direct) {
    return askForClasses(
        role.isAnonymous() ? "ranges" : "domains",
        directness(direct),
        name(role.getNamedProperty()));
  }

  NodeSet<OWLClass> dataDomains(OWLDataProperty property, boolean direct) {
    return askForClasses("domains", directness(direct), name(property));
  }

  // Individuals

  NodeSet<OWLClass> types(OWLNamedIndividual individual, boolean direct) {
    return Kind.CLASS.nodeSet(
        nodes(
            Kind.CLASS,
            call.lookUp(
                Stage.INDIVIDUALS, "types", Relation.above(direct).name(), iri(individual))));
  }

  NodeSet<OWLNamedIndividual> instances(OWLClassExpression expression, boolean direct) {
    call.prepare(Stage.CLASSES);
    List<OWLNamedIndividual> instances =
        entities(
            Kind.INDIVIDUAL, call.ask("instances", directness(direct), text(expression)).row());
    Set<OWLNamedIndividual> mentioned = expression.getIndividualsInSignature();
    instances.removeIf(individual -> mentioned.contains(individual) && isFresh(individual));
    return grouped(instances);
  }

  Node<OWLNamedIndividual> sameIndividuals(OWLNamedIndividual individual) {
    List<OWLNamedIndividual> same =
        entities(Kind.INDIVIDUAL, call.lookUp(Stage.INDIVIDUALS, "same", iri(individual)).row());
    if (same.isEmpty()) {
      // A fresh one is equal to another if the ontology allows only one element.
      same =
          those(
              allIndividuals(),
              other ->
                  factory.getOWLClassAssertionAxiom(factory.getOWLObjectOneOf(other), individual));
      same.add(individual);
    }
    return Kind.INDIVIDUAL.node(same);
  }

  NodeSet<OWLNamedIndividual> differentIndividuals(OWLNamedIndividual individual) {
    return grouped(
        entities(Kind.INDIVIDUAL, call.ask("different individuals", name(individual)).row()));
  }

  NodeSet<OWLNamedIndividual> objects(
      OWLNamedIndividual subject, OWLObjectPropertyExpression role) {
    // The table of assertions has only the ontology's own names.
    if (role.isAnonymous() || role.getNamedProperty().isBuiltIn() || isFresh(subject)) {
      return grouped(
          those(
              allIndividuals(),
              object -> factory.getOWLObjectPropertyAssertionAxiom(role, subject, object)));
    }
    List<OWLNamedIndividual> objects = new ArrayList<>();
    for (List<String> value :
        call.ask("values", name(subject), name(role.getNamedProperty())).rows) {
      if (value.get(1).isEmpty()) {
        objects.add(Kind.INDIVIDUAL.entity(factory, value.get(0)));
      }
    }
    return grouped(objects);
  }

  Set<OWLLiteral> literals(OWLNamedIndividual subject, OWLDataProperty property) {
    Set<OWLLiteral> literals = new HashSet<>();
    for (List<String> value : call.ask("values", name(subject), name(property)).rows) {
      String tag = value.get(1);
      if (tag.contains(":")) {
        literals.add(
            factory.getOWLLiteral(value.get(0), factory.getOWLDatatype(Iris.unescape(tag))));
      } else if (!tag.isEmpty()) {
        literals.add(factory.getOWLLiteral(value.get(0), tag));
      }
    }
    return literals;
  }

  private List<OWLNamedIndividual> allIndividuals() {
    return entities(Kind.INDIVIDUAL, call.lookUp(Stage.INDIVIDUALS, "individuals").row());
  }

  private NodeSet<OWLNamedIndividual> grouped(List<OWLNamedIndividual> individuals) {
    List<Node<OWLNamedIndividual>> nodes = new ArrayList<>();
    for (OWLNamedIndividual individual : individuals) {
      nodes.add(
          policy == IndividualNodeSetPolicy.BY_NAME
              ? Kind.INDIVIDUAL.node(List.of(individual))
              : sameIndividuals(individual));
    }
    return Kind.INDIVIDUAL.nodeSet(nodes);
  }
}
