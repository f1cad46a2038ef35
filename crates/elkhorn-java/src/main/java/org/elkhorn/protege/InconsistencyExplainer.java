package org.elkhorn.protege;

import javax.swing.JDialog;
import javax.swing.JOptionPane;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.ui.explanation.io.InconsistentOntologyPluginInstance;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLOntology;

/** Answers "Explain inconsistent ontology". */
public class InconsistencyExplainer implements InconsistentOntologyPluginInstance {
  private OWLEditorKit kit;
  private JustificationPanel panel;

  @Override
  public void initialise() {
    // The editor comes later, in setup.
  }

  @Override
  public void setup(OWLEditorKit kit) {
    this.kit = kit;
  }

  @Override
  public void explain(OWLOntology ontology) {
    OWLDataFactory factory = ontology.getOWLOntologyManager().getOWLDataFactory();
    panel =
        new JustificationPanel(
            kit, factory.getOWLSubClassOfAxiom(factory.getOWLThing(), factory.getOWLNothing()));
    JOptionPane pane = new JOptionPane(panel);
    pane.addPropertyChangeListener(JOptionPane.VALUE_PROPERTY, closed -> dispose());
    JDialog dialog = pane.createDialog(kit.getWorkspace(), "Why the ontology is inconsistent");
    dialog.setModal(false);
    dialog.setResizable(true);
    dialog.setVisible(true);
  }

  @Override
  public void dispose() {
    if (panel != null) {
      panel.dispose();
    }
  }
}
