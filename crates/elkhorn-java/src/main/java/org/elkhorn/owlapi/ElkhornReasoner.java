package org.elkhorn.owlapi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;
import org.semanticweb.owlapi.reasoner.UnsupportedEntailmentTypeException;
import org.semanticweb.owlapi.util.Version;

/**
 * Elkhorn behind the OWL API's interface. {@link ElkhornReasonerFactory} makes it.
 *
 * <p>Any thread may ask, interrupt or dispose at any time. What it cannot prove counts as not
 * entailed; {@link #getCompleteness} says whether there can be such a thing.
 */
public final class ElkhornReasoner implements OWLReasoner {
  static final String NAME = "Elkhorn";

  private final OWLOntology root;
  private final OWLOntologyManager manager;
  private final OWLDataFactory factory;
  private final ElkhornConfiguration configuration;
  private final BufferingMode mode;
  private final ChangeBuffer changes;
  private final Engine engine;

  /** Two flushes must reach the session in the order in which they were made. */
  private final Lock flushing = new ReentrantLock();

  private final OWLOntologyChangeListener listener = this::noteChanges;

  ElkhornReasoner(OWLOntology root, ElkhornConfiguration configuration, BufferingMode mode) {
    this.root = root;
    this.configuration = configuration;
    this.mode = mode;
    manager = root.getOWLOntologyManager();
    factory = manager.getOWLDataFactory();
    changes = new ChangeBuffer(root);
    engine = new Engine(configuration, changes.initialAxioms());
    engine.session.edit(Map.of(), changes.missingImports());
    manager.addOntologyChangeListener(listener);
  }

  private void noteChanges(List<? extends OWLOntologyChange> made) {
    // The manager holds its lock here, and a flush may be waiting for that. Then the next question
    // hands these over.
    if (changes.note(made) && mode == BufferingMode.NON_BUFFERING && flushing.tryLock()) {
      try {
        flush();
      } finally {
        flushing.unlock();
      }
    }
  }

  private void catchUp() {
    if (mode == BufferingMode.NON_BUFFERING && changes.isBehind()) {
      flush();
    }
  }

  private Engine.Call begin() {
    Engine.Call call = engine.begin();
    catchUp();
    return call;
  }

  /** Begins a question, once the ontology is known to be consistent and the names to be allowed. */
  private Inquiry about(OWLObject... objects) {
    Engine.Call call = begin();
    call.prepare(Stage.CONSISTENCY);
    Inquiry inquiry = new Inquiry(call, factory, getIndividualNodeSetPolicy());
    if (getFreshEntityPolicy() == FreshEntityPolicy.DISALLOW) {
      inquiry.refuseFreshEntities(objects);
    }
    return inquiry;
  }

  /** Returns the settings that it was made with. */
  public ElkhornConfiguration getConfiguration() {
    return configuration;
  }

  /**
   * Classifies the ontology, and says what could not be used.
   *
   * @throws InconsistentOntologyException if the ontology is inconsistent
   */
  public Completeness getCompleteness() {
    return new Completeness(begin(), engine.session, factory);
  }

  /**
   * Returns what the answers since the last edit have left open, as the log has it. If there is
   * nothing, they were all proven complete. It never waits.
   */
  public List<String> getShortfalls() {
    return engine.warnings.about(engine.session.edition());
  }

  /**
   * Returns up to {@code most} justifications of a logical axiom, the shortest first, or none if no
   * proof is found. To explain an inconsistency, ask why {@code owl:Thing} is a subclass of {@code
   * owl:Nothing}.
   */
  public List<Justification> getJustifications(OWLAxiom axiom, int most) {
    if (!axiom.isLogicalAxiom() || most < 1) {
      throw new IllegalArgumentException("a logical axiom and a positive count are needed");
    }
    Engine.Call call = begin();
    Reply reply = call.ask("explain", FunctionalWriter.text(axiom), Integer.toString(most));
    return reply.rows.stream()
        .map(row -> new Justification(row, call))
        .collect(Collectors.toList());
  }

  @Override
  public String getReasonerName() {
    return NAME;
  }

  @Override
  public Version getReasonerVersion() {
    int[] parts =
        Arrays.stream(engine.session.send("version").text().split("\\D"))
            .limit(3)
            .mapToInt(Integer::parseInt)
            .toArray();
    return new Version(parts[0], parts[1], parts[2], 0);
  }

  @Override
  public BufferingMode getBufferingMode() {
    return mode;
  }

  @Override
  public long getTimeOut() {
    return configuration.getTimeOut();
  }

  @Override
  public FreshEntityPolicy getFreshEntityPolicy() {
    return configuration.getFreshEntityPolicy();
  }

  @Override
  public IndividualNodeSetPolicy getIndividualNodeSetPolicy() {
    return configuration.getIndividualNodeSetPolicy();
  }

  @Override
  public OWLOntology getRootOntology() {
    return root;
  }

  @Override
  public void flush() {
    flushing.lock();
    try {
      engine.session.edit(changes.flush(), changes.missingImports());
    } finally {
      flushing.unlock();
    }
  }

  @Override
  public List<OWLOntologyChange> getPendingChanges() {
    return mode == BufferingMode.NON_BUFFERING ? new ArrayList<>() : changes.pendingChanges();
  }

  @Override
  public Set<OWLAxiom> getPendingAxiomAdditions() {
    return mode == BufferingMode.NON_BUFFERING ? new HashSet<>() : changes.pendingAxioms(true);
  }

  @Override
  public Set<OWLAxiom> getPendingAxiomRemovals() {
    return mode == BufferingMode.NON_BUFFERING ? new HashSet<>() : changes.pendingAxioms(false);
  }

  @Override
  public void interrupt() {
    engine.interrupt();
  }

  @Override
  public void dispose() {
    manager.removeOntologyChangeListener(listener);
    engine.dispose();
    changes.clear();
  }

  @Override
  public void precomputeInferences(InferenceType... types) {
    Engine.Call call = begin();
    Arrays.stream(types)
        .map(Stage.BY_TYPE::get)
        .filter(Objects::nonNull)
        .sorted()
        .forEach(call::prepare);
  }

  @Override
  public boolean isPrecomputed(InferenceType type) {
    catchUp();
    return Stage.BY_TYPE.containsKey(type) && engine.isPrepared(Stage.BY_TYPE.get(type));
  }

  @Override
  public Set<InferenceType> getPrecomputableInferenceTypes() {
    return EnumSet.copyOf(Stage.BY_TYPE.keySet());
  }

  @Override
  public boolean isConsistent() {
    return begin().isConsistent();
  }

  @Override
  public boolean isSatisfiable(OWLClassExpression expression) {
    Inquiry inquiry = about(expression);
    if (!expression.isAnonymous() && engine.isPrepared(Stage.CLASSES)) {
      return inquiry.isSatisfiable(expression.asOWLClass());
    }
    return !inquiry.entails(
        List.of(factory.getOWLSubClassOfAxiom(expression, factory.getOWLNothing())));
  }

  @Override
  public Node<OWLClass> getUnsatisfiableClasses() {
    return getBottomClassNode();
  }

  @Override
  public boolean isEntailed(OWLAxiom axiom) {
    return isEntailed(Set.of(axiom));
  }

  @Override
  public boolean isEntailed(Set<? extends OWLAxiom> axioms) {
    for (OWLAxiom axiom : axioms) {
      if (!isEntailmentCheckingSupported(axiom.getAxiomType())) {
        throw new UnsupportedEntailmentTypeException(axiom);
      }
    }
    return about(axioms.toArray(OWLObject[]::new)).entails(axioms);
  }

  @Override
  public boolean isEntailmentCheckingSupported(AxiomType<?> type) {
    return type != AxiomType.SWRL_RULE;
  }

  @Override
  public Node<OWLClass> getTopClassNode() {
    return getEquivalentClasses(factory.getOWLThing());
  }

  @Override
  public Node<OWLClass> getBottomClassNode() {
    return getEquivalentClasses(factory.getOWLNothing());
  }

  @Override
  public NodeSet<OWLClass> getSubClasses(OWLClassExpression expression, boolean direct) {
    return about(expression).relatedClasses(expression, Relation.below(direct));
  }

  @Override
  public NodeSet<OWLClass> getSuperClasses(OWLClassExpression expression, boolean direct) {
    return about(expression).relatedClasses(expression, Relation.above(direct));
  }

  @Override
  public Node<OWLClass> getEquivalentClasses(OWLClassExpression expression) {
    return about(expression).equivalentClasses(expression);
  }

  @Override
  public NodeSet<OWLClass> getDisjointClasses(OWLClassExpression expression) {
    return about(expression).disjointClasses(expression);
  }

  @Override
  public Node<OWLObjectPropertyExpression> getTopObjectPropertyNode() {
    return getEquivalentObjectProperties(factory.getOWLTopObjectProperty());
  }

  @Override
  public Node<OWLObjectPropertyExpression> getBottomObjectPropertyNode() {
    return getEquivalentObjectProperties(factory.getOWLBottomObjectProperty());
  }

  @Override
  public NodeSet<OWLObjectPropertyExpression> getSubObjectProperties(
      OWLObjectPropertyExpression role, boolean direct) {
    return about(role).relatedRoles(role, Relation.below(direct));
  }

  @Override
  public NodeSet<OWLObjectPropertyExpression> getSuperObjectProperties(
      OWLObjectPropertyExpression role, boolean direct) {
    return about(role).relatedRoles(role, Relation.above(direct));
  }

  @Override
  public Node<OWLObjectPropertyExpression> getEquivalentObjectProperties(
      OWLObjectPropertyExpression role) {
    OWLObjectProperty named = role.getNamedProperty();
    return role.isAnonymous()
        ? about(role).inverses(named)
        : about(role).node(Kind.OBJECT_PROPERTY, named);
  }

  @Override
  public NodeSet<OWLObjectPropertyExpression> getDisjointObjectProperties(
      OWLObjectPropertyExpression role) {
    return about(role).disjointRoles(role);
  }

  @Override
  public Node<OWLObjectPropertyExpression> getInverseObjectProperties(
      OWLObjectPropertyExpression role) {
    return getEquivalentObjectProperties(role.getInverseProperty());
  }

  @Override
  public NodeSet<OWLClass> getObjectPropertyDomains(
      OWLObjectPropertyExpression role, boolean direct) {
    return about(role).domains(role, direct);
  }

  @Override
  public NodeSet<OWLClass> getObjectPropertyRanges(
      OWLObjectPropertyExpression role, boolean direct) {
    return getObjectPropertyDomains(role.getInverseProperty(), direct);
  }

  @Override
  public Node<OWLDataProperty> getTopDataPropertyNode() {
    return getEquivalentDataProperties(factory.getOWLTopDataProperty());
  }

  @Override
  public Node<OWLDataProperty> getBottomDataPropertyNode() {
    return getEquivalentDataProperties(factory.getOWLBottomDataProperty());
  }

  @Override
  public NodeSet<OWLDataProperty> getSubDataProperties(OWLDataProperty property, boolean direct) {
    return about(property).related(Kind.DATA_PROPERTY, property, Relation.below(direct));
  }

  @Override
  public NodeSet<OWLDataProperty> getSuperDataProperties(OWLDataProperty property, boolean direct) {
    return about(property).related(Kind.DATA_PROPERTY, property, Relation.above(direct));
  }

  @Override
  public Node<OWLDataProperty> getEquivalentDataProperties(OWLDataProperty property) {
    return about(property).node(Kind.DATA_PROPERTY, property);
  }

  @Override
  public NodeSet<OWLDataProperty> getDisjointDataProperties(OWLDataPropertyExpression property) {
    return about(property).disjointDataProperties(property.asOWLDataProperty());
  }

  @Override
  public NodeSet<OWLClass> getDataPropertyDomains(OWLDataProperty property, boolean direct) {
    return about(property).dataDomains(property, direct);
  }

  @Override
  public NodeSet<OWLClass> getTypes(OWLNamedIndividual individual, boolean direct) {
    return about(individual).types(individual, direct);
  }

  @Override
  public NodeSet<OWLNamedIndividual> getInstances(OWLClassExpression expression, boolean direct) {
    return about(expression).instances(expression, direct);
  }

  @Override
  public NodeSet<OWLNamedIndividual> getObjectPropertyValues(
      OWLNamedIndividual individual, OWLObjectPropertyExpression role) {
    return about(individual, role).objects(individual, role);
  }

  @Override
  public Set<OWLLiteral> getDataPropertyValues(
      OWLNamedIndividual individual, OWLDataProperty property) {
    return about(individual, property).literals(individual, property);
  }

  @Override
  public Node<OWLNamedIndividual> getSameIndividuals(OWLNamedIndividual individual) {
    return about(individual).sameIndividuals(individual);
  }

  @Override
  public NodeSet<OWLNamedIndividual> getDifferentIndividuals(OWLNamedIndividual individual) {
    return about(individual).differentIndividuals(individual);
  }
}
