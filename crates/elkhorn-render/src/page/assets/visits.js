// What each entry of the browser's history showed, so that Back returns to the same place.

const MOST_VISITS = 100;

export class Visits {
  constructor() {
    /** For each entry that was left, a function that brings its screen back. @type {Map<number, () => void>} */
    this.screens = new Map();
    // Entries outlive a reload, and the screens do not.
    this.next = Date.now();
    this.current = 0;
    history.scrollRestoration = "manual";
  }

  /** @param {() => void} screen */
  leave(screen) {
    this.screens.delete(this.current);
    this.screens.set(this.current, screen);
    if (this.screens.size > MOST_VISITS) this.screens.delete([...this.screens.keys()][0]);
  }

  /** Gives the screen of the entry that the browser is at now, if it was shown before. */
  arrive() {
    this.current = history.state?.visit ?? this.next++;
    try {
      history.replaceState({ visit: this.current }, "");
    } catch {
      // A notebook's frame may not touch the history. Each screen is then new.
    }
    return this.screens.get(this.current);
  }
}
