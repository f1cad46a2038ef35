package org.elkhorn.tour;

import java.awt.*;
import java.awt.event.InputEvent;
import java.io.File;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.swing.*;

/** Finds and works the controls of the windows that are open, from another thread than Swing's. */
final class Screen {
  private static final long PATIENCE_SECONDS = 180;

  private Screen() {}

  static <T> T onSwingThread(Callable<T> work) throws Exception {
    FutureTask<T> task = new FutureTask<>(work);
    SwingUtilities.invokeLater(task);
    return task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  static void act(Runnable action) throws Exception {
    onSwingThread(
        () -> {
          action.run();
          return null;
        });
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    awaitPresent(what, () -> Optional.of(true).filter(condition.call()::equals));
  }

  private static <T> T awaitPresent(String what, Callable<Optional<T>> search) throws Exception {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (System.nanoTime() < end) {
      Optional<T> found = onSwingThread(search);
      if (found.isPresent()) {
        return found.get();
      }
      Thread.sleep(25);
    }
    throw new TimeoutException("never saw " + what);
  }

  private static Stream<Component> within(Component parent) {
    Component[] children =
        parent instanceof JMenu
            ? ((JMenu) parent).getMenuComponents()
            : parent instanceof Container ? ((Container) parent).getComponents() : new Component[0];
    return Stream.concat(Stream.of(parent), Arrays.stream(children).flatMap(Screen::within));
  }

  /** Waits for a control on the screen or in a menu. Newer windows come first. */
  static <T extends Component> T find(String what, Class<T> type, Predicate<T> test)
      throws Exception {
    return awaitPresent(
        what,
        () -> {
          Window[] windows = Window.getWindows();
          return IntStream.range(0, windows.length)
              .mapToObj(at -> windows[windows.length - 1 - at])
              .filter(Window::isShowing)
              .flatMap(Screen::within)
              .filter(control -> control.isShowing() || control instanceof JMenuItem)
              .filter(type::isInstance)
              .map(type::cast)
              .filter(test)
              .findFirst();
        });
  }

  /** It does not wait for the action, which may open a modal dialog. */
  static void click(String pattern) throws Exception {
    AbstractButton button =
        find(
            pattern,
            AbstractButton.class,
            other -> other.isEnabled() && String.valueOf(other.getText()).matches(pattern));
    SwingUtilities.invokeLater(() -> button.doClick(0));
  }

  static void clickAt(Point point) throws AWTException {
    Robot mouse = new Robot();
    mouse.setAutoDelay(200);
    mouse.mouseMove(point.x - 1, point.y);
    mouse.mouseMove(point.x, point.y);
    mouse.mousePress(InputEvent.BUTTON1_DOWN_MASK);
    mouse.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
  }

  static void openTab(String title) throws Exception {
    JTabbedPane tabs = find(title, JTabbedPane.class, other -> other.indexOfTab(title) >= 0);
    act(() -> tabs.setSelectedIndex(tabs.indexOfTab(title)));
  }

  static int indexIn(JList<?> list, Predicate<Object> test) {
    ListModel<?> rows = list.getModel();
    return IntStream.range(0, rows.getSize())
        .filter(at -> test.test(rows.getElementAt(at)))
        .findFirst()
        .orElse(-1);
  }

  static JList<?> listWith(String what, Predicate<Object> row) throws Exception {
    return find(what, JList.class, list -> indexIn(list, row) >= 0);
  }

  static JList<?> listWith(String text) throws Exception {
    return listWith(text, row -> row.toString().contains(text));
  }

  static void photograph(String name) throws Exception {
    Robot robot = new Robot();
    robot.waitForIdle();
    robot.delay(300);
    Rectangle all = new Rectangle(Toolkit.getDefaultToolkit().getScreenSize());
    ImageIO.write(robot.createScreenCapture(all), "png", new File("tour", name + ".png"));
  }
}
