package org.elkhorn.protege;

import java.util.Optional;
import javax.swing.SwingUtilities;
import org.elkhorn.owlapi.ElkhornConfiguration;
import org.elkhorn.owlapi.ElkhornReasoner;
import org.elkhorn.owlapi.ElkhornReasonerFactory;
import org.protege.editor.owl.model.OWLModelManager;
import org.protege.editor.owl.model.event.EventType;
import org.protege.editor.owl.model.inference.AbstractProtegeOWLReasonerInfo;
import org.semanticweb.owlapi.model.OWLOntologyChangeListener;
import org.semanticweb.owlapi.reasoner.*;

/** The entry in the Reasoner menu. */
public class ReasonerInfo extends AbstractProtegeOWLReasonerInfo {
  private final OWLReasonerFactory factory = new ElkhornReasonerFactory();

  private final OWLOntologyChangeListener listener =
      changes -> SwingUtilities.invokeLater(this::showInconsistency);

  /** Protégé's reasoner, if it is ours and was started. */
  static Optional<ElkhornReasoner> running(OWLModelManager model) {
    return Optional.of(model.getReasoner())
        .filter(ElkhornReasoner.class::isInstance)
        .map(ElkhornReasoner.class::cast);
  }

  @Override
  public void initialise() {
    getOWLModelManager().addOntologyChangeListener(listener);
  }

  @Override
  public void dispose() {
    getOWLModelManager().removeOntologyChangeListener(listener);
  }

  /** After an edit that is followed at once, Protégé refreshes its status only if all is well. */
  private void showInconsistency() {
    running(getOWLModelManager())
        .filter(
            reasoner ->
                reasoner.getBufferingMode() == BufferingMode.NON_BUFFERING
                    && !reasoner.isConsistent())
        .ifPresent(reasoner -> getOWLModelManager().fireEvent(EventType.ONTOLOGY_CLASSIFIED));
  }

  @Override
  public OWLReasonerFactory getReasonerFactory() {
    return factory;
  }

  @Override
  public BufferingMode getRecommendedBuffering() {
    return new Settings().synchronizesAfterEachEdit()
        ? BufferingMode.NON_BUFFERING
        : BufferingMode.BUFFERING;
  }

  @Override
  public OWLReasonerConfiguration getConfiguration(ReasonerProgressMonitor monitor) {
    Settings settings = new Settings();
    return new ElkhornConfiguration(new SimpleConfiguration(new Monitor(monitor)))
        .withLogic(settings.logic())
        .withThreads(settings.threads());
  }

  /**
   * Keeps Protégé's modal dialog shut for the questions of Swing's own thread, which could not
   * paint it.
   */
  private static final class Monitor implements ReasonerProgressMonitor {
    private static final long serialVersionUID = 1;

    private final transient ReasonerProgressMonitor dialog;

    Monitor(ReasonerProgressMonitor dialog) {
      this.dialog = dialog;
    }

    private ReasonerProgressMonitor current() {
      return SwingUtilities.isEventDispatchThread() ? new NullReasonerProgressMonitor() : dialog;
    }

    @Override
    public void reasonerTaskStarted(String name) {
      current().reasonerTaskStarted(name);
    }

    @Override
    public void reasonerTaskStopped() {
      current().reasonerTaskStopped();
    }

    @Override
    public void reasonerTaskProgressChanged(int done, int total) {
      current().reasonerTaskProgressChanged(done, total);
    }

    @Override
    public void reasonerTaskBusy() {
      current().reasonerTaskBusy();
    }
  }
}
