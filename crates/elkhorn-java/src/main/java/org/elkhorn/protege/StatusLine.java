package org.elkhorn.protege;

import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.JLabel;
import javax.swing.Timer;
import org.elkhorn.owlapi.ElkhornReasoner;
import org.protege.editor.owl.model.OWLEditorKitHook;
import org.semanticweb.owlapi.reasoner.InferenceType;

/** Says at the foot of the main window whether the answers that it shows are proven. */
public class StatusLine extends OWLEditorKitHook {
  private static final int PULSE_MILLISECONDS = 300;
  private static final int MOST_LETTERS = 110;

  private final JLabel label = new JLabel();

  /** Any view can ask a question at any time, and no event tells of that. */
  private final Timer timer = new Timer(PULSE_MILLISECONDS, tick -> refresh());

  @Override
  public void initialise() {
    label.setBorder(BorderFactory.createEmptyBorder(0, 8, 0, 8));
    timer.start();
  }

  private void refresh() {
    String text =
        ReasonerInfo.running(getEditorKit().getModelManager())
            .filter(reasoner -> reasoner.isPrecomputed(InferenceType.CLASS_HIERARCHY))
            .map(StatusLine::words)
            .orElse("");
    label.setText(text.length() > MOST_LETTERS ? text.substring(0, MOST_LETTERS) + "…" : text);
    label.setToolTipText(text);
    if (label.getParent() == null && !text.isEmpty()) {
      getEditorKit().getOWLWorkspace().getStatusArea().ifPresent(area -> area.add(label, 0));
    }
  }

  private static String words(ElkhornReasoner reasoner) {
    List<String> open = reasoner.getShortfalls();
    return open.isEmpty()
        ? "Elkhorn: proven complete"
        : "Elkhorn: may be incomplete; " + String.join("; ", open);
  }

  @Override
  public void dispose() {
    timer.stop();
  }
}
