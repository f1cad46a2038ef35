package org.elkhorn.protege;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JSpinner;
import javax.swing.SpinnerNumberModel;
import org.elkhorn.owlapi.Completeness;
import org.elkhorn.owlapi.ElkhornReasoner;
import org.elkhorn.owlapi.Logic;
import org.elkhorn.protege.AxiomList.Row;
import org.protege.editor.core.ui.preferences.PreferencesLayoutPanel;
import org.protege.editor.owl.model.event.EventType;
import org.protege.editor.owl.ui.preferences.OWLPreferencesPanel;
import org.semanticweb.owlapi.model.OWLObject;

/** The tab under Preferences, Reasoner: the settings, and how complete the running reasoner is. */
public class PreferencesPanel extends OWLPreferencesPanel {
  private static final long serialVersionUID = 1;
  private static final int MOST_THREADS = 512;

  /** Swing lays out each row, which takes a millisecond or so. */
  private static final int MOST_ROWS_OF_A_GROUP = 200;

  private final JComboBox<Logic> logic = new JComboBox<>(Logic.values());
  private final SpinnerNumberModel threads = new SpinnerNumberModel(0, 0, MOST_THREADS, 1);
  private final JCheckBox synchronizes = new JCheckBox("Synchronize after each edit");
  private transient Future<?> report;

  @Override
  public void initialise() {
    Settings settings = new Settings();
    logic.setSelectedItem(settings.logic());
    threads.setValue(settings.threads());
    synchronizes.setSelected(settings.synchronizesAfterEachEdit());

    PreferencesLayoutPanel form = new PreferencesLayoutPanel();
    form.addGroup("Logic");
    form.addGroupComponent(logic);
    form.addHelpText(
        "DL is all of OWL 2. EL gives ELK's answers. HORN adds inverse and functional properties to those.");
    form.addGroup("Threads");
    form.addGroupComponent(new JSpinner(threads));
    form.addHelpText("0 is one for each core.");
    form.addGroup("Edits");
    form.addGroupComponent(synchronizes);
    form.addHelpText(
        "A change on this page stops the reasoner. Start it again from the Reasoner menu.");

    AxiomList list = new AxiomList(getOWLEditorKit(), new Dimension(640, 220));
    ElkhornReasoner reasoner = ReasonerInfo.running(getOWLModelManager()).orElse(null);
    report = list.fill(() -> rows(reasoner));
    setLayout(new BorderLayout(0, 12));
    add(form, BorderLayout.NORTH);
    add(list, BorderLayout.CENTER);
  }

  private static List<Row> rows(ElkhornReasoner reasoner) {
    if (reasoner == null) {
      return List.of(new Row("Start Elkhorn to see whether its hierarchy is complete."));
    }
    if (!reasoner.isConsistent()) {
      return List.of(new Row("The ontology is inconsistent."));
    }
    Completeness completeness = reasoner.getCompleteness();
    List<Row> rows = new ArrayList<>();
    rows.add(
        new Row(
            completeness.isHierarchyProven()
                ? "The class hierarchy is proven complete."
                : "The class hierarchy may be incomplete."));
    completeness.getReasonForDoubt().ifPresent(reason -> rows.add(new Row("Why: " + reason)));
    addGroup(
        rows,
        "Classes that may have more superclasses",
        new ArrayList<>(completeness.getClassesInDoubt()));
    addGroup(
        rows, "Imports that are not loaded", new ArrayList<>(completeness.getMissingImports()));
    Map<String, List<OWLObject>> byReason = new TreeMap<>();
    completeness
        .getUnusedAxioms()
        .forEach(
            (axiom, reason) ->
                byReason.computeIfAbsent(reason, same -> new ArrayList<>()).add(axiom));
    byReason.forEach((reason, axioms) -> addGroup(rows, "Not used in full: " + reason, axioms));
    return rows;
  }

  private static void addGroup(List<Row> rows, String heading, List<OWLObject> objects) {
    if (!objects.isEmpty()) {
      String shown =
          objects.size() > MOST_ROWS_OF_A_GROUP ? "the first " + MOST_ROWS_OF_A_GROUP + " of " : "";
      rows.add(new Row(heading + " (" + shown + objects.size() + ")"));
      objects.stream().limit(MOST_ROWS_OF_A_GROUP).forEach(object -> rows.add(new Row(object, 1)));
    }
  }

  @Override
  public void applyChanges() {
    boolean isChanged =
        new Settings()
            .set(
                (Logic) logic.getSelectedItem(),
                threads.getNumber().intValue(),
                synchronizes.isSelected());
    if (isChanged && ReasonerInfo.running(getOWLModelManager()).isPresent()) {
      getOWLModelManager().getOWLReasonerManager().killCurrentReasoner();
      getOWLModelManager().fireEvent(EventType.REASONER_CHANGED);
    }
  }

  @Override
  public void dispose() {
    if (report != null) {
      report.cancel(true);
    }
  }
}
