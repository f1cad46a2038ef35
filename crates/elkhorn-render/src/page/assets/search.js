// Search by label or id, as one types.

import { addressOf, byId, element, link, longList } from "./dom.js";
import { idOf } from "./graph.js";
/** @import { Graph } from "./graph.js" */

/** So that GO:1 finds GO_1. @param {string} text */
function searchable(text) {
  return text.toLowerCase().replaceAll("_", ":");
}

/** A link to an entity, with its id. @param {string} iri @param {string | null | undefined} label */
export function entityLink(iri, label) {
  const id = label ? [" ", element("span", "faint", idOf(iri))] : [];
  return element("span", "", link(addressOf(iri), label || idOf(iri)), ...id);
}

/**
 * The entities that hold every word: exact matches, then those that start with the query, then the rest.
 * @param {string[]} keys Each entity's label and name, between line breaks.
 * @param {string} query
 */
function matching(keys, query) {
  const words = query.split(/\s+/);
  const [whole, start] = [`\n${query}\n`, `\n${query}`];
  /** @type {number[][]} */
  const ranks = [[], [], []];
  keys.forEach((key, entity) => {
    if (words.every((word) => key.includes(word))) ranks[key.includes(whole) ? 0 : key.includes(start) ? 1 : 2].push(entity);
  });
  return ranks[0].concat(ranks[1], ranks[2]);
}

/** @param {Graph} graph */
export function startSearch(graph) {
  const [field, results, tree] = [/** @type {HTMLInputElement} */ (byId("search")), byId("results"), byId("tree")];
  const { labels, names } = graph.data;
  /** @type {string[] | undefined} */
  let keys;
  const index = () => (keys ??= names.map((name, entity) => searchable(`\n${labels[entity]}\n${name}\n`)));
  const update = () => {
    const query = field.value.trim();
    results.hidden = query === "";
    tree.hidden = !results.hidden;
    if (results.hidden) return;
    const byIri = graph.find(query);
    const found = byIri >= 0 && query.includes("/") ? [byIri] : matching(index(), searchable(query));
    const count = element("p", "faint", `Matches: ${found.length}`);
    count.role = "status";
    results.replaceChildren(count, longList(found, (entity) => [entityLink(graph.iri(entity), labels[entity])]));
  };
  const clear = () => {
    field.value = "";
    update();
  };
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    const links = results.hidden ? [] : [...results.querySelectorAll("a")];
    const at = links.findIndex((other) => other === document.activeElement);
    if (event.key === "ArrowDown") links[at + 1]?.focus();
    else if (event.key === "ArrowUp") (links[at - 1] ?? field).focus();
    else if (event.key === "Enter" && event.target === field) links[0]?.click();
    else if (event.key === "Escape") {
      clear();
      field.focus();
    } else return;
    event.preventDefault();
  };
  field.addEventListener("focus", index, { once: true });
  field.addEventListener("input", update);
  field.addEventListener("keydown", press);
  results.addEventListener("keydown", press);
  results.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLAnchorElement)) return;
    clear();
    byId("main").focus({ preventScroll: true });
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === field) return;
    event.preventDefault();
    field.focus();
  });
}
