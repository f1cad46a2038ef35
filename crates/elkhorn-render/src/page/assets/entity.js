// The view of one IRI: its class, its individual, or both.

import { addressOf, element, link, longList } from "./dom.js";
import { drawAncestors, drawBeforeAndAfter } from "./drawing.js";
import { changeText, reason, stepList } from "./findings.js";
import { idOf } from "./graph.js";
import { display, entityLink, shownName } from "./names.js";
/** @import { Graph } from "./graph.js" */

/** @param {Graph} graph @param {Edge[]} edges */
function edgeList(graph, edges) {
  return longList(edges, ({ to, stated }) => [entityLink(graph, to), ...(stated ? [] : [element("span", "tag", "inferred")])]);
}

/** @param {Graph} graph @param {string} heading @param {Edge[]} edges */
function neighbours(graph, heading, edges) {
  return edges.length === 0 ? [] : [element("h3", "", `${heading}: ${edges.length}`), edgeList(graph, edges)];
}

/** @param {Graph} graph @param {number} entity */
function relationTable(graph, entity) {
  const rows = graph.relations(entity).flatMap(([property, edges]) => {
    const [iri, name] = graph.data.properties[property];
    return [element("dt", "", element("bdi", "", display.showsIds ? idOf(iri) : name)), element("dd", "", edgeList(graph, edges))];
  });
  return rows.length === 0 ? [] : [element("h3", "", "Relations"), element("dl", "", ...rows)];
}

/** @param {Graph} graph @param {number} entity */
function place(graph, entity) {
  const isIndividual = graph.isIndividual(entity);
  const children = graph.toMembers(entity, graph.children(entity), false);
  return [
    ...neighbours(graph, isIndividual ? "Same as" : "Equivalents", graph.equivalents(entity)),
    ...neighbours(graph, isIndividual ? "Types" : "Parents", graph.toMembers(entity, graph.parents(entity), true)),
    ...(isIndividual ? [] : relationTable(graph, entity)),
    ...neighbours(graph, "Children", children.filter(({ to }) => !graph.isIndividual(to))),
    ...neighbours(graph, "Instances", children.filter(({ to }) => graph.isIndividual(to))),
  ];
}

/** @param {(Node | string)[]} items @param {string} separator */
function separated(items, separator) {
  return items.flatMap((item) => [separator, typeof item === "string" ? element("bdi", "", item) : item]).slice(1);
}

/** @param {Graph} graph @param {number} entity */
function described(graph, entity) {
  const { definition, synonyms, mergedIds, obsolete, replacedBy = [] } = graph.description(entity);
  const successors = replacedBy.map((iri) => (graph.find(iri) >= 0 ? entityLink(graph, graph.find(iri)) : idOf(iri)));
  const instead = successors.length > 0 ? [" It is replaced by ", ...separated(successors, ", "), "."] : [];
  return [
    obsolete && element("p", "note", "This term is obsolete.", ...instead),
    definition && element("p", "", element("bdi", "", definition)),
    synonyms && element("p", "", element("span", "faint", "Synonyms: "), ...separated(synonyms, "; ")),
    mergedIds && element("p", "faint", "Merged ids: ", ...separated(mergedIds, ", ")),
  ].flatMap((part) => part || []);
}

/** The changes that have this IRI at one end. @param {Page} page @param {string} iri @param {"subject" | "object"} end */
function changesAt({ findings }, iri, end) {
  return (findings.groups ?? []).flatMap((group) => group.changes.filter((change) => change[end] === iri).map((change) => ({ group, change })));
}

/** @param {Page} page @param {string} heading @param {{group: Group, change: Change}[]} changes */
function changeList(page, heading, changes) {
  /** @param {{group: Group, change: Change}} one */
  const item = ({ group, change }) => {
    const steps = change.justification ?? group.edits;
    return [`${group.change}: `, ...changeText(page, change), ...(steps.length > 0 ? [stepList(page, steps, group.version)] : [])];
  };
  return changes.length === 0 ? [] : [element("h3", "", heading), longList(changes, item)];
}

/** @param {Page} page @param {number} entity @param {boolean} isDrawn */
function entityPart(page, entity, isDrawn) {
  const { graph, findings } = page;
  const iri = graph.iri(entity);
  if (entity === graph.data.bottom) {
    return neighbours(graph, "Unsatisfiable classes", graph.equivalents(entity).map(({ to }) => ({ to, stated: true })));
  }
  if (graph.isUnsatisfiable(entity)) {
    const fault = findings.unsatisfiable?.find(({ subject }) => subject === iri) ?? changesAt(page, iri, "subject")[0]?.change;
    const note = element("p", "note unsatisfiable", "This class is unsatisfiable.");
    return [note, ...(page.before && fault?.justification ? [] : [reason(page, iri, fault?.justification)])];
  }
  const hasDrawing = isDrawn && graph.parents(entity).length > 0;
  return [...place(graph, entity), ...(hasDrawing ? [element("h3", "", "Ancestors"), drawAncestors(graph, entity, "Dashed edges are inferred")] : [])];
}

/** @param {Page} page @param {string} iri */
export function entityView(page, iri) {
  const { findings, graph, before } = page;
  const entities = graph.findAll(iri);
  const owner = entities.length === 0 && before && before.find(iri) >= 0 ? before : graph;
  const first = owner.find(iri);
  const changes = changesAt(page, iri, "subject");
  // Only a web address becomes a link: another scheme could run code.
  const address = element("div", "faint", /^https?:\/\//.test(iri) ? link(iri, iri) : iri);
  const parts = [element("h2", "", element("bdi", "", first >= 0 ? shownName(owner, first) : idOf(iri))), address];
  parts.push(...findings.warnings.map((warning) => element("p", "note", `${warning} `, link(addressOf(""), "Details"))));
  if (first >= 0) parts.push(...described(owner, first));
  if (entities.length === 0) parts.push(element("p", "note", first >= 0 ? "This class was removed." : "This hierarchy has no such class."));
  parts.push(...changeList(page, "Changes", changes));
  if (before && changes.length > 0) parts.push(drawBeforeAndAfter(before, graph, iri));
  parts.push(...changeList(page, "Changes that lead here", changesAt(page, iri, "object")));
  for (const entity of entities) {
    if (entities.length > 1) parts.push(element("h3", "view", graph.isIndividual(entity) ? "As an individual" : "As a class"));
    parts.push(...entityPart(page, entity, changes.length === 0));
  }
  return parts;
}
