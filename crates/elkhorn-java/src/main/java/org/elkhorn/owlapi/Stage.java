package org.elkhorn.owlapi;

import java.util.Map;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;

/** A result that is worked out once after each edit, and then only looked at. */
enum Stage {
  CONSISTENCY("Checking consistency"),
  CLASSES(ReasonerProgressMonitor.CLASSIFYING),
  OBJECT_PROPERTIES("Classifying object properties"),
  DATA_PROPERTIES("Classifying data properties"),
  INDIVIDUALS(ReasonerProgressMonitor.REALIZING);

  static final Map<InferenceType, Stage> BY_TYPE =
      Map.of(
          InferenceType.CLASS_HIERARCHY, CLASSES,
          InferenceType.OBJECT_PROPERTY_HIERARCHY, OBJECT_PROPERTIES,
          InferenceType.DATA_PROPERTY_HIERARCHY, DATA_PROPERTIES,
          InferenceType.CLASS_ASSERTIONS, INDIVIDUALS,
          InferenceType.SAME_INDIVIDUAL, INDIVIDUALS);

  /** For the progress monitor. */
  final String title;

  Stage(String title) {
    this.title = title;
  }
}
