// Entities as links, by their labels or by their ids.

import { addressOf, element, link } from "./dom.js";
import { idOf } from "./graph.js";
/** @import { Graph } from "./graph.js" */

export const display = { showsIds: false };

/** @param {Graph} graph @param {number} entity */
export function shownName(graph, entity) {
  return display.showsIds ? idOf(graph.iri(entity)) : graph.name(entity);
}

/** The names of an entity's node. @param {Graph} graph @param {number} node */
export function memberNames(graph, node) {
  const standsAlone = graph.isIndividual(node) || graph.isUnsatisfiable(node);
  return (standsAlone ? [node] : graph.members(node)).map((member) => shownName(graph, member));
}

/** A link to an entity, with its other name beside it. @param {Graph} graph @param {number} entity */
export function entityLink(graph, entity) {
  const [iri, label] = [graph.iri(entity), graph.data.labels[entity]];
  const made = link(addressOf(iri), shownName(graph, entity));
  if (!graph.isIndividual(entity) && graph.isUnsatisfiable(entity)) made.className = "unsatisfiable";
  const other = label ? [" ", element("bdi", "faint", display.showsIds ? label : idOf(iri))] : [];
  return element("span", "", made, ...other);
}

/** Each entity that the page has is a link. @param {Page} page @param {Phrase} phrase */
export function phraseParts({ graph, before }, phrase) {
  /** @type {(Node | string)[]} */
  const parts = [phrase[0]];
  for (let at = 1; at < phrase.length; at += 3) {
    const iri = phrase[at];
    const name = display.showsIds ? idOf(iri) : phrase[at + 1];
    const isShown = graph.find(iri) >= 0 || (before !== undefined && before.find(iri) >= 0);
    const made = isShown ? link(addressOf(iri), name) : element("bdi", "", name);
    made.title = idOf(iri);
    parts.push(made, phrase[at + 2]);
  }
  return parts;
}
