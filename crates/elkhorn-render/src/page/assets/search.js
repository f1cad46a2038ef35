// Search by label, synonym or id, as one types.

import { byId, element, longList } from "./dom.js";
import { entityLink } from "./names.js";
/** @import { Graph } from "./graph.js" */

/** Shorter labels come first among so many matches. */
const MOST_SORTED = 2000;
const ENDING = /(?<=\p{L}{4})(es|is|us|um|on|ae|[ai])$|(?<=\p{L}{3})(ies|[sy])$/u;

/** Without case, accents, hyphens and apostrophes. GO:1 finds GO_1. @param {string} text */
function searchable(text) {
  const plain = /[^\t-~]/.test(text) ? text.normalize("NFD").replace(/\p{M}|[’ʼ′‐‑–]/gu, "") : text;
  return plain.toLowerCase().replace(/['-]/g, "").replaceAll("_", ":");
}

/** For each entity, its label and its ids between line breaks, and its synonyms between tabs. @param {Graph} graph */
function keysOf({ data: { names, labels, descriptions } }) {
  return names.map((name, entity) => {
    const { synonyms, mergedIds } = descriptions[entity] ?? {};
    const more = `${mergedIds ? `${mergedIds.join("\n")}\n` : ""}${synonyms ? `\t${synonyms.join("\t")}\t` : ""}`;
    return searchable(`\n${labels[entity]}\n${name}\n${more}`);
  });
}

/** What a query looks for. Each word loses its ending, so that a plural finds the singular, and the reverse. */
class Query {
  /** @param {string} text */
  constructor(text) {
    const words = text.split(/[\s\-‐‑–]+/).map(searchable).filter((word) => word !== "");
    this.stems = words.map((word) => word.replace(ENDING, ""));
    /** @param {string[]} parts @param {string} ending */
    const joined = (parts, ending) => parts.map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&") + ending).join(" ?");
    const inflected = joined(this.stems, "[a-z]{0,3}");
    this.start = new RegExp(`[\n\t]${inflected}`);
    this.wholes = [`\n${joined(words, "")}\n`, `\t${joined(words, "")}\t`, `[\n\t]${inflected}[\n\t]`].map((one) => new RegExp(one));
    this.labelStart = `\n${this.stems[0]}`;
  }

  /** @param {string} key */
  isIn(key) {
    for (const stem of this.stems) if (!key.includes(stem)) return false;
    return true;
  }

  /** From 0 for the very label or id to 5. @param {string} key */
  rank(key) {
    if (!this.start.test(key)) return 5;
    const whole = this.wholes[2].test(key) ? this.wholes.findIndex((pattern) => pattern.test(key)) : -1;
    return whole >= 0 ? whole : key.includes(this.labelStart) ? 3 : 4;
  }
}

/** The best matches first, and the obsolete terms last. @param {Graph} graph @param {string[]} keys @param {Query} query */
function matching(graph, keys, query) {
  /** @type {number[][]} */
  const ranks = Array.from({ length: 12 }, () => []);
  keys.forEach((key, entity) => {
    if (query.isIn(key)) ranks[query.rank(key) + (graph.isObsolete(entity) ? 6 : 0)].push(entity);
  });
  const { labels } = graph.data;
  for (const rank of ranks) if (rank.length <= MOST_SORTED) rank.sort((a, b) => labels[a].length - labels[b].length);
  return ranks[0].concat(...ranks.slice(1));
}

export class Search {
  /** @param {Page} page */
  constructor({ graph, before }) {
    this.graph = graph;
    this.before = before;
    this.field = /** @type {HTMLInputElement} */ (byId("search"));
    this.results = byId("results");
    /** @type {Map<Graph, string[]>} */
    this.keys = new Map();
    this.field.addEventListener("focus", () => this.keysFor(graph), { once: true });
    this.field.addEventListener("input", () => {
      this.update();
      byId("hierarchy").scrollTo(0, 0);
    });
    for (const part of [this.field, this.results]) part.addEventListener("keydown", (event) => this.press(event));
    this.results.addEventListener("click", ({ target }) => {
      if (target instanceof HTMLAnchorElement) byId("main").focus({ preventScroll: true });
    });
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.target === this.field) return;
      event.preventDefault();
      this.field.focus();
    });
  }

  /** @param {Graph} graph */
  keysFor(graph) {
    const keys = this.keys.get(graph) ?? keysOf(graph);
    this.keys.set(graph, keys);
    return keys;
  }

  /** @param {string} text */
  set(text) {
    this.field.value = text;
    this.update();
  }

  /** With the synonym or the id that matched, if the name did not. @param {Graph} graph @param {number} entity @param {Query} query */
  result(graph, entity, query) {
    const { synonyms = [], mergedIds = [], obsolete } = graph.description(entity);
    const isByName = query.isIn(searchable(`${graph.data.labels[entity]} ${graph.data.names[entity]}`));
    const others = isByName ? [] : [...mergedIds, ...synonyms].filter((text) => query.isIn(searchable(text)));
    const other = others.sort((a, b) => a.length - b.length).slice(0, 1);
    const tags = [obsolete && "obsolete", graph === this.before && "removed", graph.isIndividual(entity) && "individual"];
    return [
      entityLink(graph, entity),
      ...tags.flatMap((tag) => (tag ? [element("span", "tag", tag)] : [])),
      ...other.map((text) => element("div", "faint", "also ", element("bdi", "", text))),
    ];
  }

  update() {
    const { graph, before, results } = this;
    const text = this.field.value.trim();
    results.hidden = text === "";
    byId("tree").hidden = !results.hidden;
    if (results.hidden) return;
    const query = new Query(text);
    /** @param {Graph} version */
    const find = (version) => {
      const byIri = text.includes("/") ? version.findAll(text) : [];
      return byIri.length > 0 ? byIri : matching(version, this.keysFor(version), query);
    };
    const found = find(graph);
    const removed = before ? find(before).filter((entity) => graph.find(before.iri(entity)) < 0) : [];
    const count = element("p", "faint", `Matches: ${found.length + removed.length}`);
    count.role = "status";
    const removedList = before && removed.length > 0 ? [longList(removed, (entity) => this.result(before, entity, query))] : [];
    results.replaceChildren(count, ...removedList, longList(found, (entity) => this.result(graph, entity, query)));
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { field, results } = this;
    const links = results.hidden ? [] : [...results.querySelectorAll("a")];
    const at = links.findIndex((other) => other === document.activeElement);
    if (event.key === "ArrowDown") links[at + 1]?.focus();
    else if (event.key === "ArrowUp") (links[at - 1] ?? field).focus();
    else if (event.key === "Enter" && event.target === field) links[0]?.click();
    else if (event.key === "Escape") {
      this.set("");
      field.focus();
    } else return;
    event.preventDefault();
  }
}
