package org.elkhorn.tour;

import static org.elkhorn.tour.Screen.*;

import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Window;
import java.io.File;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import javax.swing.*;
import org.protege.editor.core.editorkit.plugin.EditorKitHook;
import org.protege.editor.core.update.PluginManager;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.model.OWLModelManager;
import org.protege.editor.owl.model.inference.OWLReasonerManagerImpl;
import org.protege.editor.owl.model.inference.ReasonerStatus;
import org.protege.editor.owl.ui.clsdescriptioneditor.ExpressionEditor;
import org.protege.editor.owl.ui.frame.OWLFrameSectionRow;
import org.protege.editor.owl.ui.inference.ReasonerProgressUI;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;

/**
 * Uses the plugin as a person would, inside Protégé. {@code scripts/protege --tour} runs it.
 *
 * <p>Any coherent ontology will do that puts a class under an existential restriction.
 */
public class Tour extends EditorKitHook {
  private OWLEditorKit kit;
  private OWLModelManager model;
  private OWLDataFactory factory;

  /** The edit defines this class by a restriction, which puts {@link #child} under it. */
  private OWLClass defined;

  private OWLClassExpression restriction;
  private OWLClass child;

  @Override
  public void initialise() {
    PluginManager.getInstance().setAutoUpdateEnabled(false);
    kit = (OWLEditorKit) getEditorKit();
    model = kit.getModelManager();
    factory = model.getOWLDataFactory();
    new Thread(() -> Runtime.getRuntime().halt(succeeds() ? 0 : 1), "Tour").start();
  }

  @Override
  public void dispose() {
    // The tour ends with the process.
  }

  private boolean succeeds() {
    boolean succeeds =
        step("open", this::open)
            && step("cancel", this::cancel)
            && step("classify", this::start)
            && step("edit and synchronize", this::editAndSynchronize)
            && step("explain", this::explain)
            && step("query", this::query)
            && step("export", this::export)
            && step("preferences", this::preferences)
            && step("inconsistency", this::inconsistency);
    return step(succeeds ? "finished" : "failed", () -> photograph("end")) && succeeds;
  }

  private interface Step {
    void run() throws Exception;
  }

  private static boolean step(String name, Step step) {
    long start = System.nanoTime();
    Callable<Void> work =
        () -> {
          step.run();
          return null;
        };
    FutureTask<Void> task = new FutureTask<>(work);
    task.run();
    try {
      task.get();
      System.out.printf("TOUR %s: %.1f s%n", name, (System.nanoTime() - start) / 1e9);
      return true;
    } catch (ExecutionException | InterruptedException failed) {
      failed.printStackTrace();
      return false;
    }
  }

  private void awaitStatus(ReasonerStatus status) throws Exception {
    await(status.toString(), () -> model.getOWLReasonerManager().getReasonerStatus() == status);
  }

  private void add(OWLAxiom axiom) throws Exception {
    act(() -> model.applyChange(new AddAxiom(model.getActiveOntology(), axiom)));
  }

  private static void close(JComponent inside) throws Exception {
    act(() -> SwingUtilities.getWindowAncestor(inside).setVisible(false));
  }

  private void open() throws Exception {
    await(
        "the ontology",
        () ->
            kit.getWorkspace().isShowing() && model.getActiveOntology().getLogicalAxiomCount() > 0);
    act(() -> SwingUtilities.getWindowAncestor(kit.getWorkspace()).setBounds(0, 0, 1400, 900));
    click("Elkhorn.*");
    awaitStatus(ReasonerStatus.REASONER_NOT_INITIALIZED);
  }

  /**
   * Holds the reasoner's caller at its first progress, so that even a small ontology leaves time to
   * click.
   */
  private void cancel() throws Exception {
    CountDownLatch cancelled = new CountDownLatch(1);
    ((OWLReasonerManagerImpl) model.getOWLReasonerManager())
        .setReasonerProgressMonitor(
            new ReasonerProgressUI(kit) {
              private void hold() {
                try {
                  cancelled.await();
                } catch (InterruptedException interrupted) {
                  Thread.currentThread().interrupt();
                }
              }

              @Override
              public void setCancelled() {
                super.setCancelled();
                cancelled.countDown();
              }

              @Override
              public void reasonerTaskProgressChanged(int done, int total) {
                super.reasonerTaskProgressChanged(done, total);
                hold();
              }

              @Override
              public void reasonerTaskStopped() {
                hold();
                super.reasonerTaskStopped();
              }
            });
    click("Start reasoner");
    click("Cancel");
    awaitStatus(ReasonerStatus.REASONER_NOT_INITIALIZED);
  }

  private void start() throws Exception {
    click("Start reasoner");
    awaitStatus(ReasonerStatus.INITIALIZED);
  }

  private void editAndSynchronize() throws Exception {
    OWLSubClassOfAxiom told =
        model.getActiveOntology().getAxioms(AxiomType.SUBCLASS_OF).stream()
            .filter(
                axiom -> !axiom.isGCI() && axiom.getSuperClass() instanceof OWLObjectSomeValuesFrom)
            .min(OWLObject::compareTo)
            .orElseThrow();
    restriction = told.getSuperClass();
    defined = factory.getOWLClass(IRI.create("http://example.org/tour#NewClass"));
    add(factory.getOWLEquivalentClassesAxiom(defined, restriction));
    awaitStatus(ReasonerStatus.OUT_OF_SYNC);
    click("Synchronize reasoner");
    awaitStatus(ReasonerStatus.INITIALIZED);
    await(
        "the class under the new one",
        () ->
            model
                .getOWLHierarchyManager()
                .getInferredOWLClassHierarchyProvider()
                .getDescendants(defined)
                .contains(told.getSubClass().asOWLClass()));
    child =
        model.getReasoner().getSubClasses(defined, true).getFlattened().stream()
            .max(OWLObject::compareTo)
            .orElseThrow();
  }

  private boolean isInferredRow(Object row) {
    return row instanceof OWLFrameSectionRow
        && ((OWLFrameSectionRow<?, ?, ?>) row).isInferred()
        && factory
            .getOWLSubClassOfAxiom(child, defined)
            .equals(((OWLFrameSectionRow<?, ?, ?>) row).getAxiom());
  }

  private void explain() throws Exception {
    openTab("Entities");
    act(() -> kit.getWorkspace().getOWLSelectionModel().setSelectedEntity(child));
    JList<?> description = listWith("the inferred superclass", this::isInferredRow);
    act(() -> description.ensureIndexIsVisible(indexIn(description, this::isInferredRow)));
    photograph("inferred");
    // The buttons of a row are painted, and "?" is the first of the two at its right end.
    clickAt(
        onSwingThread(
            () -> {
              int at = indexIn(description, this::isInferredRow);
              Rectangle row = description.getCellBounds(at, at);
              Point button = new Point(row.x + row.width - 32, row.y + 10);
              SwingUtilities.convertPointToScreen(button, description);
              return button;
            }));
    listWith("Justification 1");
    JList<?> justifications =
        listWith(factory.getOWLEquivalentClassesAxiom(defined, restriction).toString());
    act(
        () -> {
          Window dialog = SwingUtilities.getWindowAncestor(justifications);
          dialog.setBounds(470, 110, 900, 290);
          dialog.validate();
        });
    photograph("explanation");
    close(justifications);
  }

  private void query() throws Exception {
    openTab("DL Query");
    ExpressionEditor<?> editor = find("the query's editor", ExpressionEditor.class, any -> true);
    act(() -> editor.setText(model.getRendering(restriction)));
    click("Execute");
    listWith("the class among the results", this::mentions);
    photograph("query");
    openTab("Entities");
  }

  /** The class of a result is not exported by its bundle. */
  private boolean mentions(Object result) {
    try {
      return child.equals(result.getClass().getMethod("getOWLObject").invoke(result));
    } catch (ReflectiveOperationException other) {
      return false;
    }
  }

  private void export() throws Exception {
    File file = new File("tour", "inferred.owl").getAbsoluteFile();
    click("Export inferred axioms.*");
    for (String optional :
        List.of(
            "Object property char.*",
            "Data property char.*",
            "Inverse object.*",
            "Class assertions.*")) {
      click("(?i)" + optional);
    }
    for (int page = 0; page < 3; page++) {
      click("Continue");
    }
    JButton browse =
        find(
            "the page for the file", JButton.class, button -> "Browse...".equals(button.getText()));
    JTextField path =
        find("the path", JTextField.class, field -> field.getParent() == browse.getParent());
    act(() -> path.setText(file.toString()));
    click("Continue");
    click("Finish");
    find(
        "the end of the export",
        JDialog.class,
        dialog -> "Export finished".equals(dialog.getTitle()));
    click("OK");
    OWLOntology exported =
        OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(file);
    await(
        "the inference in the file",
        () -> exported.containsAxiom(factory.getOWLSubClassOfAxiom(child, defined)));
  }

  private static void openPreferences() throws Exception {
    click("Configure.*");
    openTab("Elkhorn");
  }

  private void preferences() throws Exception {
    OWLClass other = factory.getOWLClass(IRI.create("http://example.org/tour#OtherClass"));
    OWLAxiom beyondEl =
        factory.getOWLSubClassOfAxiom(other, factory.getOWLObjectUnionOf(child, defined));
    add(beyondEl);
    click("Synchronize reasoner");
    awaitStatus(ReasonerStatus.INITIALIZED);
    await(
        "reasoning by cases",
        () -> model.getReasoner().getSuperClasses(other, false).containsEntity(defined));
    find("the proof", JLabel.class, label -> "Elkhorn: proven complete".equals(label.getText()));
    openPreferences();
    listWith("proven complete");
    photograph("proven");
    JComboBox<?> logic =
        find(
            "the logic",
            JComboBox.class,
            box -> "DL".equals(String.valueOf(box.getSelectedItem())));
    act(() -> logic.setSelectedIndex(0));
    click("Synchronize after each edit");
    click("OK");
    awaitStatus(ReasonerStatus.REASONER_NOT_INITIALIZED);
    start();
    find("the doubt", JLabel.class, label -> String.valueOf(label.getText()).contains("may be"));
    openPreferences();
    listWith("may be incomplete");
    listWith(beyondEl.toString());
    photograph("unused");
    click("OK");
  }

  /** It needs no Synchronize, as that is now done after each edit. */
  private void inconsistency() throws Exception {
    OWLIndividual individual =
        factory.getOWLNamedIndividual(IRI.create("http://example.org/tour#individual"));
    OWLAxiom assertion = factory.getOWLClassAssertionAxiom(child, individual);
    add(factory.getOWLDisjointClassesAxiom(child, defined));
    awaitStatus(ReasonerStatus.INITIALIZED);
    add(assertion);
    awaitStatus(ReasonerStatus.INCONSISTENT);
    click("Explain inconsistent ontology");
    click("Explain");
    listWith(assertion.toString());
  }
}
