package org.elkhorn.owlapi;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.function.Consumer;
import org.semanticweb.owlapi.model.*;

/**
 * Writes axioms in functional syntax for the native library, without their annotations.
 *
 * <p>The OWL API's own renderer is many times slower, leaves out axioms with one operand, and
 * differs between versions. Some getters link in both versions only through an interface such as
 * {@code HasFiller}.
 */
final class FunctionalWriter {
  /** The native reader takes 1,000 levels, and a question may add some. */
  private static final int MOST_LEVELS = 990;

  /** Says why an axiom cannot cross. */
  static final class UnwritableException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    UnwritableException(String reason) {
      super(reason);
    }
  }

  private final StringBuilder out;
  private int depth;
  private boolean metAnonymousIndividual;
  private boolean metLiteral;
  private boolean metOddity;

  FunctionalWriter(StringBuilder out) {
    this.out = out;
  }

  private static String written(Consumer<FunctionalWriter> write) {
    StringBuilder text = new StringBuilder();
    write.accept(new FunctionalWriter(text));
    return text.toString().strip();
  }

  static String text(OWLAxiom axiom) {
    return written(writer -> writer.axiom(axiom));
  }

  static String text(OWLClassExpression expression) {
    return written(writer -> writer.expression(expression));
  }

  static String name(OWLEntity entity) {
    return written(writer -> writer.iri(entity.getIRI()));
  }

  boolean metAnonymousIndividual() {
    return metAnonymousIndividual;
  }

  /** Whether the OWL API's parser might not give back what was written. */
  boolean isUnusual() {
    return metOddity || metLiteral || metAnonymousIndividual;
  }

  void axiom(OWLAxiom axiom) {
    metOddity |= axiom instanceof SWRLRule || axiom instanceof OWLHasKeyAxiom;
    open(keyword(axiom.getAxiomType()));
    int start = out.length();
    if (axiom.getAxiomType() == AxiomType.DECLARATION) {
      OWLEntity entity = ((OWLDeclarationAxiom) axiom).getEntity();
      open(entity.getEntityType().getName());
      iri(entity.getIRI());
      close();
    } else if (axiom.getAxiomType() == AxiomType.SUBCLASS_OF) {
      expression(((OWLSubClassOfAxiom) axiom).getSubClass());
      expression(((OWLSubClassOfAxiom) axiom).getSuperClass());
    } else if (axiom instanceof OWLNaryClassAxiom) {
      expressions(((OWLNaryClassAxiom) axiom).getClassExpressionsAsList());
    } else if (axiom instanceof OWLIndividualAxiom) {
      aboutIndividuals(axiom);
    } else if (axiom instanceof OWLPropertyAxiom) {
      aboutProperties(axiom);
    } else {
      otherAxiom(axiom);
    }
    close();
    if (metLiteral) {
      // Two spellings of one literal must stay two axioms, or the removal of one would take both.
      out.insert(start, "Annotation(<urn:elkhorn:spelling> \"" + axiom.hashCode() + "\") ");
    }
  }

  private static String keyword(AxiomType<?> type) {
    if (type == AxiomType.SUB_PROPERTY_CHAIN_OF) {
      return "SubObjectPropertyOf";
    } else if (type == AxiomType.IRREFLEXIVE_OBJECT_PROPERTY) {
      // The OWL API misspells it.
      return "IrreflexiveObjectProperty";
    }
    return type == AxiomType.SWRL_RULE ? "DLSafeRule" : type.getName();
  }

  private void aboutIndividuals(OWLAxiom axiom) {
    if (axiom instanceof OWLClassAssertionAxiom) {
      expression(((OWLClassAssertionAxiom) axiom).getClassExpression());
      operand(((OWLClassAssertionAxiom) axiom).getIndividual());
    } else if (axiom instanceof OWLNaryIndividualAxiom) {
      operands(((OWLNaryIndividualAxiom) axiom).getIndividualsAsList());
    } else {
      OWLPropertyAssertionAxiom<?, ?> assertion = (OWLPropertyAssertionAxiom<?, ?>) axiom;
      operand(assertion.getProperty());
      operand(assertion.getSubject());
      operand(assertion.getObject());
    }
  }

  private void aboutProperties(OWLAxiom axiom) {
    if (axiom instanceof OWLInverseObjectPropertiesAxiom) {
      operand(((OWLInverseObjectPropertiesAxiom) axiom).getFirstProperty());
      operand(((OWLInverseObjectPropertiesAxiom) axiom).getSecondProperty());
    } else if (axiom instanceof OWLNaryPropertyAxiom) {
      operands(((OWLNaryPropertyAxiom<?>) axiom).getProperties());
    } else if (axiom instanceof OWLSubPropertyAxiom) {
      operand(((OWLSubPropertyAxiom<?>) axiom).getSubProperty());
      operand(((OWLSubPropertyAxiom<?>) axiom).getSuperProperty());
    } else if (axiom instanceof OWLSubPropertyChainOfAxiom) {
      open("ObjectPropertyChain");
      operands(((OWLSubPropertyChainOfAxiom) axiom).getPropertyChain());
      close();
      operand(((OWLSubPropertyChainOfAxiom) axiom).getSuperProperty());
    } else {
      operand(((HasProperty<?>) axiom).getProperty());
      if (axiom instanceof OWLPropertyDomainAxiom) {
        operand(((HasDomain<?>) axiom).getDomain());
      } else if (axiom instanceof OWLPropertyRangeAxiom) {
        operand(((HasRange<?>) axiom).getRange());
      }
    }
  }

  private void otherAxiom(OWLAxiom axiom) {
    if (axiom instanceof OWLDisjointUnionAxiom) {
      expression(((OWLDisjointUnionAxiom) axiom).getOWLClass());
      expressions(((OWLDisjointUnionAxiom) axiom).getClassExpressions());
    } else if (axiom instanceof OWLHasKeyAxiom) {
      OWLHasKeyAxiom key = (OWLHasKeyAxiom) axiom;
      expression(key.getClassExpression());
      list("", key.getObjectPropertyExpressions());
      list("", key.getDataPropertyExpressions());
    } else if (axiom instanceof OWLDatatypeDefinitionAxiom) {
      operand(((OWLDatatypeDefinitionAxiom) axiom).getDatatype());
      operand(((OWLDatatypeDefinitionAxiom) axiom).getDataRange());
    } else {
      list("Body", ((SWRLRule) axiom).getBody());
      list("Head", ((SWRLRule) axiom).getHead());
    }
  }

  private void expression(OWLClassExpression expression) {
    ClassExpressionType type = expression.getClassExpressionType();
    if (type == ClassExpressionType.OWL_CLASS) {
      iri(expression.asOWLClass().getIRI());
      return;
    }
    open(type.getName());
    switch (type) {
      case OBJECT_INTERSECTION_OF:
      case OBJECT_UNION_OF:
        expressions(((OWLNaryBooleanClassExpression) expression).getOperandsAsList());
        break;
      case OBJECT_COMPLEMENT_OF:
        expression(((OWLObjectComplementOf) expression).getOperand());
        break;
      case OBJECT_ONE_OF:
        operands(((OWLObjectOneOf) expression).getIndividuals());
        break;
      case OBJECT_SOME_VALUES_FROM:
        role(((OWLObjectSomeValuesFrom) expression).getProperty());
        expression((OWLClassExpression) ((HasFiller<?>) expression).getFiller());
        break;
      default:
        restriction((OWLRestriction) expression);
    }
    close();
  }

  private void restriction(OWLRestriction restriction) {
    if (restriction instanceof OWLCardinalityRestriction) {
      out.append(((OWLCardinalityRestriction<?>) restriction).getCardinality()).append(' ');
    }
    operand(restriction.getProperty());
    if (restriction instanceof HasFiller) {
      operand(((HasFiller<?>) restriction).getFiller());
    }
  }

  private void role(OWLObjectPropertyExpression role) {
    if (role.isAnonymous()) {
      open("ObjectInverseOf");
      role(((OWLObjectInverseOf) role).getInverse());
      close();
    } else {
      iri(role.asOWLObjectProperty().getIRI());
    }
  }

  private void operand(OWLObject operand) {
    if (operand instanceof OWLEntity) {
      iri(((OWLEntity) operand).getIRI());
    } else if (operand instanceof OWLClassExpression) {
      expression((OWLClassExpression) operand);
    } else if (operand instanceof OWLObjectInverseOf) {
      role((OWLObjectInverseOf) operand);
    } else if (operand instanceof OWLLiteral) {
      literal((OWLLiteral) operand);
    } else if (operand instanceof OWLAnonymousIndividual) {
      metAnonymousIndividual = true;
      out.append("_:");
      ((OWLAnonymousIndividual) operand)
          .getID()
          .getID()
          .chars()
          .forEach(letter -> out.append('x').append(letter));
      out.append(' ');
    } else if (operand instanceof OWLDataRange) {
      dataRange((OWLDataRange) operand);
    } else {
      partOfRule(operand);
    }
  }

  private void dataRange(OWLDataRange range) {
    open(range.getDataRangeType().getName());
    if (range instanceof OWLNaryDataRange) {
      operands(((OWLNaryDataRange) range).getOperands());
    } else if (range instanceof OWLDataComplementOf) {
      operand(((OWLDataComplementOf) range).getDataRange());
    } else if (range instanceof OWLDataOneOf) {
      operands(((OWLDataOneOf) range).getValues());
    } else {
      OWLDatatypeRestriction restriction = (OWLDatatypeRestriction) range;
      operand(restriction.getDatatype());
      for (OWLFacetRestriction facet : notEmpty(restriction.getFacetRestrictions())) {
        iri(facet.getFacet().getIRI());
        literal(facet.getFacetValue());
      }
    }
    close();
  }

  private void partOfRule(OWLObject part) {
    if (part instanceof SWRLIndividualArgument) {
      operand(((SWRLIndividualArgument) part).getIndividual());
    } else if (part instanceof SWRLLiteralArgument) {
      literal(((SWRLLiteralArgument) part).getLiteral());
    } else if (part instanceof SWRLVariable) {
      open("Variable");
      iri(((SWRLVariable) part).getIRI());
      close();
    } else {
      atom((SWRLAtom) part);
    }
  }

  private void atom(SWRLAtom atom) {
    if (atom instanceof SWRLBuiltInAtom) {
      open("BuiltInAtom");
      iri(((SWRLBuiltInAtom) atom).getPredicate());
    } else if (atom instanceof SWRLSameIndividualAtom) {
      open("SameIndividualAtom");
    } else if (atom instanceof SWRLDifferentIndividualsAtom) {
      open("DifferentIndividualsAtom");
    } else {
      if (atom instanceof SWRLUnaryAtom) {
        open(atom instanceof SWRLClassAtom ? "ClassAtom" : "DataRangeAtom");
      } else {
        open(atom instanceof SWRLObjectPropertyAtom ? "ObjectPropertyAtom" : "DataPropertyAtom");
      }
      operand((OWLObject) atom.getPredicate());
    }
    atom.getAllArguments().forEach(this::operand);
    close();
  }

  private void literal(OWLLiteral literal) {
    String text = literal.getLiteral();
    if (text.indexOf('\0') >= 0 || !StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
      throw new UnwritableException("a literal has a character that OWL does not allow");
    }
    metLiteral = true;
    out.append('"').append(text.replace("\\", "\\\\").replace("\"", "\\\"")).append('"');
    if (literal.hasLang()) {
      if (!literal.getLang().matches("[\\w-]+")) {
        throw new UnwritableException("a language tag is malformed");
      }
      out.append('@').append(literal.getLang()).append(' ');
    } else if (literal.isRDFPlainLiteral()) {
      out.append(' ');
    } else {
      out.append("^^");
      iri(literal.getDatatype().getIRI());
    }
  }

  private void expressions(Collection<OWLClassExpression> expressions) {
    for (OWLClassExpression expression : notEmpty(expressions)) {
      expression(expression);
    }
  }

  private void operands(Collection<? extends OWLObject> operands) {
    for (OWLObject operand : notEmpty(operands)) {
      operand(operand);
    }
  }

  private void list(String keyword, Collection<? extends OWLObject> operands) {
    open(keyword);
    operands.forEach(this::operand);
    close();
  }

  private <T> Collection<T> notEmpty(Collection<T> operands) {
    metOddity |= operands.size() == 1;
    if (operands.isEmpty()) {
      throw new UnwritableException("a list of operands is empty");
    }
    return operands;
  }

  private void iri(IRI iri) {
    String text = iri.toString();
    if (!Iris.isPlain(text)) {
      metOddity = true;
      text = Iris.escape(text);
    }
    out.append('<').append(text).append('>');
  }

  private void open(String keyword) {
    if (++depth > MOST_LEVELS) {
      throw new UnwritableException(
          "an expression is nested more than " + MOST_LEVELS + " levels deep");
    }
    out.append(keyword).append('(');
  }

  private void close() {
    depth--;
    out.append(')');
  }
}
