package org.elkhorn.protege;

import java.util.Arrays;
import org.elkhorn.owlapi.Logic;
import org.protege.editor.core.prefs.Preferences;
import org.protege.editor.core.prefs.PreferencesManager;

/** The user's choices, which Protégé keeps between runs. */
final class Settings {
  private static final String LOGIC = "logic";
  private static final String THREADS = "threads";
  private static final String SYNCHRONIZES = "synchronizes";

  private final Preferences store =
      PreferencesManager.getInstance().getPreferencesForSet("org.elkhorn", "reasoner");

  Logic logic() {
    String stored = store.getString(LOGIC, "");
    return Arrays.stream(Logic.values())
        .filter(logic -> logic.name().equals(stored))
        .findAny()
        .orElse(Logic.DL);
  }

  int threads() {
    return Math.max(0, store.getInt(THREADS, 0));
  }

  boolean synchronizesAfterEachEdit() {
    return store.getBoolean(SYNCHRONIZES, false);
  }

  /** Says whether anything changed. */
  boolean set(Logic logic, int threads, boolean synchronizes) {
    boolean isSame =
        logic == logic() && threads == threads() && synchronizes == synchronizesAfterEachEdit();
    store.putString(LOGIC, logic.name());
    store.putInt(THREADS, threads);
    store.putBoolean(SYNCHRONIZES, synchronizes);
    return !isSame;
  }
}
