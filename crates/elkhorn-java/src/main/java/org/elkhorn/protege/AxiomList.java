package org.elkhorn.protege;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.Font;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import javax.swing.*;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.ui.renderer.OWLCellRenderer;
import org.semanticweb.owlapi.model.OWLObject;

/** Headings, and axioms in Protégé's own rendering. They are worked out off Swing's thread. */
final class AxiomList extends JScrollPane {
  private static final long serialVersionUID = 1;
  private static final int INDENT = 20;

  /** A heading if it has no object. */
  static final class Row {
    final String heading;
    final OWLObject object;
    final int depth;

    Row(String heading) {
      this.heading = heading;
      object = null;
      depth = 0;
    }

    Row(OWLObject object, int depth) {
      heading = "";
      this.object = object;
      this.depth = depth;
    }

    @Override
    public String toString() {
      return object == null ? heading : object.toString();
    }
  }

  private final transient OWLCellRenderer axiomRenderer;
  private final JList<Row> list = new JList<>();

  AxiomList(OWLEditorKit kit, Dimension size) {
    axiomRenderer = new OWLCellRenderer(kit);
    list.setCellRenderer(
        (owner, row, index, isSelected, hasFocus) -> render(row, index, isSelected));
    setViewportView(list);
    setPreferredSize(size);
  }

  private Component render(Row row, int index, boolean isSelected) {
    JPanel line = new JPanel(new BorderLayout());
    line.setBackground(isSelected ? list.getSelectionBackground() : list.getBackground());
    line.setBorder(
        BorderFactory.createEmptyBorder(row.object == null ? 8 : 1, 6 + INDENT * row.depth, 1, 6));
    if (row.object == null) {
      JLabel heading = new JLabel();
      heading.putClientProperty("html.disable", true);
      heading.setText(row.heading);
      heading.setFont(list.getFont().deriveFont(Font.BOLD));
      line.add(heading);
    } else {
      axiomRenderer.setHighlightKeywords(true);
      axiomRenderer.setWrap(false);
      line.add(
          axiomRenderer.getListCellRendererComponent(list, row.object, index, isSelected, false));
    }
    return line;
  }

  /** Cancelling the result stops the reasoner's work on it. */
  SwingWorker<List<Row>, Void> fill(Callable<List<Row>> rows) {
    showRows(List.of(new Row("Working…")));
    SwingWorker<List<Row>, Void> worker =
        new SwingWorker<>() {
          @Override
          protected List<Row> doInBackground() throws Exception {
            return rows.call();
          }

          @Override
          protected void done() {
            try {
              showRows(isCancelled() ? List.of() : get());
            } catch (ExecutionException failed) {
              showRows(List.of(new Row("No answer: " + failed.getCause().getMessage())));
            } catch (InterruptedException interrupted) {
              Thread.currentThread().interrupt();
            }
          }
        };
    worker.execute();
    return worker;
  }

  private void showRows(List<Row> rows) {
    list.setListData(rows.toArray(Row[]::new));
  }
}
