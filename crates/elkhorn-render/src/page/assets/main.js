// Reads the data, and shows what the address asks for.

import { byId, contained } from "./dom.js";
import { entityView } from "./entity.js";
import { overview } from "./findings.js";
import { Graph } from "./graph.js";
import { display } from "./names.js";
import { Search } from "./search.js";
import { Tree } from "./tree.js";
import { Visits } from "./visits.js";

/** The IRI of the address, which may give it as an id. @param {Page} page */
function chosenIri({ graph, before }) {
  let text = location.hash.slice(1);
  try {
    text = decodeURIComponent(text);
  } catch {
    // It was typed with a bare percent sign.
  }
  return text && (graph.resolve(text) ?? before?.resolve(text) ?? text);
}

class Screen {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    this.main = byId("main");
    this.tree = new Tree(page, byId("tree"));
    this.search = new Search(page);
  }

  draw() {
    const { page, main } = this;
    const iri = chosenIri(page);
    main.replaceChildren(...(iri ? entityView(page, iri) : overview(page)));
    document.title = contained(iri ? `${main.firstChild?.textContent} · ${page.findings.title}` : page.findings.title);
    return iri;
  }

  open() {
    const iri = this.draw();
    const [entities, chosen] = [iri ? this.page.graph.findAll(iri) : [], Number(this.tree.current.dataset.node)];
    this.search.set("");
    this.tree.reveal(entities.includes(chosen) ? chosen : (entities[0] ?? -1));
    this.main.scrollTop = 0;
    // On a phone the view is below the tree, and the whole page scrolls.
    scrollTo(0, iri ? this.main.offsetTop : 0);
  }

  /** Gives a function that brings the screen back as it is now. */
  remember() {
    const { main, search } = this;
    const [parts, title, query, showedIds] = [[...main.childNodes], document.title, search.field.value, display.showsIds];
    const scrolled = [main, byId("hierarchy"), document.documentElement, ...main.querySelectorAll(".drawing")];
    const places = scrolled.map(({ scrollLeft, scrollTop }) => [scrollLeft, scrollTop]);
    const restoreTree = this.tree.remember();
    return () => {
      if (showedIds === display.showsIds) main.replaceChildren(...parts);
      else this.draw();
      document.title = title;
      search.set(query);
      restoreTree();
      scrolled.forEach((part, number) => part.scrollTo(places[number][0], places[number][1]));
    };
  }
}

function start() {
  /** @type {PageData} */
  const data = JSON.parse(byId("data").textContent ?? "");
  const page = { findings: data.findings, graph: new Graph(data.graph), before: data.before && new Graph(data.before) };
  const [screen, visits] = [new Screen(page), new Visits()];
  byId("title").textContent = contained(page.findings.title);
  addEventListener("hashchange", () => {
    visits.leave(screen.remember());
    const earlier = visits.arrive();
    if (earlier) earlier();
    else screen.open();
  });
  // In a notebook's frame, a bare fragment would be resolved against the notebook's own address.
  document.addEventListener("click", (event) => {
    const address = event.target instanceof Element && event.target.closest("a")?.getAttribute("href");
    if (!address || !address.startsWith("#") || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (address === (location.hash || "#")) screen.open();
    else location.hash = address;
  });
  const ids = /** @type {HTMLInputElement} */ (byId("ids"));
  display.showsIds = ids.checked;
  ids.addEventListener("change", () => {
    display.showsIds = ids.checked;
    screen.tree.rename();
    screen.search.update();
    screen.draw();
  });
  visits.arrive();
  screen.open();
}

start();
