// Reads the data, and shows what the address asks for.

import { byId } from "./dom.js";
import { entityView } from "./entity.js";
import { overview } from "./findings.js";
import { Graph } from "./graph.js";
import { startSearch } from "./search.js";
import { Tree } from "./tree.js";

function chosenIri() {
  const address = location.hash.slice(1);
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

function start() {
  /** @type {Page} */
  const page = JSON.parse(byId("data").textContent ?? "");
  const { findings } = page;
  const [graph, before] = [new Graph(page.graph), page.before && new Graph(page.before)];
  const tree = new Tree(graph, byId("tree"));
  const show = () => {
    const iri = chosenIri();
    byId("main").replaceChildren(...(iri ? entityView(findings, graph, before, iri) : overview(findings, graph, before)));
    byId("main").scrollTop = 0;
    document.title = iri ? `${byId("main").firstChild?.textContent} · ${findings.title}` : findings.title;
    tree.reveal(iri ? graph.find(iri) : -1);
  };
  byId("title").textContent = findings.title;
  startSearch(graph);
  addEventListener("hashchange", show);
  // In a notebook's frame, a bare fragment would be resolved against the notebook's own address.
  document.addEventListener("click", (event) => {
    const address = event.target instanceof Element && event.target.closest("a")?.getAttribute("href");
    if (!address || !address.startsWith("#") || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    location.hash = address;
  });
  show();
}

start();
