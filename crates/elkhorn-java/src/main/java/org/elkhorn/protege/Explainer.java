package org.elkhorn.protege;

import org.protege.editor.owl.ui.explanation.ExplanationResult;
import org.protege.editor.owl.ui.explanation.ExplanationService;
import org.semanticweb.owlapi.model.OWLAxiom;

/** Answers the "?" button. */
public class Explainer extends ExplanationService {
  @Override
  public void initialise() {
    // Each panel finds the reasoner by itself.
  }

  @Override
  public boolean hasExplanation(OWLAxiom axiom) {
    return axiom.isLogicalAxiom() && ReasonerInfo.running(getOWLModelManager()).isPresent();
  }

  @Override
  public ExplanationResult explain(OWLAxiom axiom) {
    return new JustificationPanel(getOWLEditorKit(), axiom);
  }

  @Override
  public void dispose() {
    // Protégé disposes of the panels.
  }
}
