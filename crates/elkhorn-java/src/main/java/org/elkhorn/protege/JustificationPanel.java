package org.elkhorn.protege;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import javax.swing.JButton;
import org.elkhorn.owlapi.ElkhornReasoner;
import org.elkhorn.owlapi.Justification;
import org.elkhorn.protege.AxiomList.Row;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.ui.explanation.ExplanationResult;
import org.semanticweb.owlapi.model.OWLAxiom;

/** The justifications of one axiom: a few at first, and more on request. */
final class JustificationPanel extends ExplanationResult {
  private static final long serialVersionUID = 1;
  private static final int AT_A_TIME = 3;

  private final transient OWLEditorKit kit;
  private final OWLAxiom conclusion;
  private final AxiomList list;
  private int wanted;
  private transient Future<?> search;

  JustificationPanel(OWLEditorKit kit, OWLAxiom conclusion) {
    this.kit = kit;
    this.conclusion = conclusion;
    list = new AxiomList(kit, new Dimension(900, 380));
    JButton more = new JButton("More justifications");
    more.addActionListener(event -> findMore());
    setLayout(new BorderLayout());
    add(list);
    add(more, BorderLayout.SOUTH);
    findMore();
  }

  private void findMore() {
    dispose();
    wanted += AT_A_TIME;
    int most = wanted;
    ElkhornReasoner reasoner = ReasonerInfo.running(kit.getModelManager()).orElse(null);
    search =
        list.fill(
            () ->
                reasoner == null
                    ? List.of(new Row("Start Elkhorn from the Reasoner menu first."))
                    : rows(reasoner, most));
  }

  private List<Row> rows(ElkhornReasoner reasoner, int most) {
    List<Row> rows = new ArrayList<>();
    if (!reasoner.getPendingChanges().isEmpty()) {
      rows.add(new Row("This is for the ontology as it was last synchronized."));
    }
    List<Justification> justifications = reasoner.getJustifications(conclusion, most);
    for (int number = 0; number < justifications.size(); number++) {
      Justification justification = justifications.get(number);
      List<OWLAxiom> axioms = justification.getAxioms();
      rows.add(
          new Row(
              axioms.isEmpty() ? "It holds in every ontology." : "Justification " + (number + 1)));
      for (int at = 0; at < axioms.size(); at++) {
        rows.add(new Row(axioms.get(at), justification.getDepth(at)));
      }
    }
    if (justifications.size() < most) {
      rows.add(
          new Row(
              justifications.isEmpty() ? "Elkhorn finds no proof." : "Elkhorn finds no other."));
    }
    return rows;
  }

  @Override
  public void dispose() {
    if (search != null) {
      search.cancel(true);
    }
  }
}
