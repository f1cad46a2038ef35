// The view of one class or individual.

import { element, link, longList } from "./dom.js";
import { drawAncestors, drawBeforeAndAfter } from "./drawing.js";
import { changeText, stepList } from "./findings.js";
import { idOf } from "./graph.js";
import { entityLink } from "./search.js";
/** @import { Graph } from "./graph.js" */

/** @param {Graph} graph @param {string} heading @param {Edge[]} edges */
function neighbours(graph, heading, edges) {
  /** @param {Edge} edge */
  const item = ({ to, stated }) => [
    entityLink(graph.iri(to), graph.data.labels[to]),
    ...(stated ? [] : [element("span", "tag", "inferred")]),
  ];
  return edges.length === 0 ? [] : [element("h3", "", `${heading}: ${edges.length}`), longList(edges, item)];
}

/** @param {Graph} graph @param {number} entity */
function place(graph, entity) {
  const isIndividual = graph.isIndividual(entity);
  const children = graph.children(entity);
  return [
    ...neighbours(graph, isIndividual ? "Same as" : "Equivalents", graph.equivalents(entity).map((to) => ({ to, stated: true }))),
    ...neighbours(graph, isIndividual ? "Types" : "Parents", graph.parents(entity)),
    ...neighbours(graph, "Children", children.filter(({ to }) => !graph.isIndividual(to))),
    ...neighbours(graph, "Instances", children.filter(({ to }) => graph.isIndividual(to))),
  ];
}

/** @param {Findings} findings @param {Graph} graph @param {Graph | undefined} before @param {string} iri */
export function entityView(findings, graph, before, iri) {
  const entity = graph.find(iri);
  const changes = (findings.groups ?? []).flatMap((group) =>
    group.changes.filter(({ subject }) => subject === iri).map((change) => ({ group, change })),
  );
  const name = entity >= 0 ? graph.name(entity) : changes[0]?.change.subject_label || idOf(iri);
  // Only a web address becomes a link: another scheme could run code.
  const parts = [element("h2", "", name), element("div", "faint", /^https?:\/\//.test(iri) ? link(iri, iri) : iri)];
  if (entity < 0) {
    parts.push(element("p", "note", "This hierarchy has no such class."));
  } else if (graph.isUnsatisfiable(entity)) {
    const justification = findings.unsatisfiable?.find(({ subject }) => subject === iri)?.justification;
    parts.push(element("p", "note", "This class is unsatisfiable."), ...(justification ? [stepList(justification)] : []));
  } else {
    parts.push(...place(graph, entity));
  }
  if (before && changes.length > 0) {
    const list = longList(changes, ({ group, change }) => {
      const steps = change.justification ?? group.edits;
      return [`${group.change}: `, ...changeText(change), ...(steps.length > 0 ? [stepList(steps, group.version)] : [])];
    });
    parts.push(element("h3", "", "Changes"), list, drawBeforeAndAfter(before, graph, iri));
  } else if (entity >= 0 && graph.parents(entity).length > 0) {
    parts.push(element("h3", "", "Ancestors"), drawAncestors(graph, entity, "Dashed edges are inferred"));
  }
  return parts;
}
