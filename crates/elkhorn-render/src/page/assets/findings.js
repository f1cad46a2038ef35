// The overview: changes, unsatisfiable classes and unused axioms.

import { element, folded, longList } from "./dom.js";
import { drawBeforeAndAfter } from "./drawing.js";
import { entityLink } from "./search.js";
/** @import { Graph } from "./graph.js" */

/** @param {Step[]} steps @param {string} version The version that edited axioms are in. */
export function stepList(steps, version = "new") {
  const [sign, style] = version === "new" ? ["+ ", "added"] : ["− ", "removed"];
  const items = steps.map(({ text, file, depth, edited }) => {
    const item = element("li", edited ? style : "", (edited ? sign : "") + text);
    item.title = edited ? `${style}; ${file}` : file;
    item.style.marginLeft = `${Math.min(depth, 8)}em`;
    return item;
  });
  return element("ul", "steps", ...items);
}

/** @param {Change} change */
export function changeText({ subject, subject_label, object, object_label, root_cause }) {
  const above = object ? [" SubClassOf ", entityLink(object, object_label)] : [];
  return [entityLink(subject, subject_label), ...above, ...(root_cause ? [element("span", "tag", "root cause")] : [])];
}

/** @param {Group} group @param {Graph} before @param {Graph} after @param {boolean} isFirst */
function groupSection({ heading, version, edits, changes }, before, after, isFirst) {
  /** @param {Change} change */
  const item = (change) => {
    const reasons = () => (change.justification ? [stepList(change.justification, version)] : []);
    const details = () => [...reasons(), drawBeforeAndAfter(before, after, change.subject)];
    return [folded(changeText(change), details, isFirst && change === changes[0])];
  };
  const list = () => [longList(changes, item)];
  const shown = changes.length > 10 && !isFirst ? [folded(["Show the changes"], list)] : list();
  return [element("h3", "", heading), ...(edits.length > 0 ? [stepList(edits, version)] : []), ...shown];
}

/** @param {Change} fault */
function faultItem(fault) {
  const { justification } = fault;
  return justification ? [folded(changeText(fault), () => [stepList(justification)], fault.root_cause)] : changeText(fault);
}

/** @param {Findings} findings @param {Graph} graph @param {Graph | undefined} before */
export function overview(findings, graph, before) {
  const { headline, notes, groups = [], unsatisfiable = [], properties = [], unused } = findings;
  const individuals = graph.size - graph.data.classCount;
  const classes = graph.data.classCount - (graph.iri(graph.data.root).endsWith("/owl#Thing") ? 2 : 1);
  const sizes = `Classes: ${classes.toLocaleString("en")}${individuals > 0 ? `, individuals: ${individuals.toLocaleString("en")}` : ""}`;
  const parts = [element("h2", "", headline ?? sizes), ...notes.map((note) => element("p", "note", note))];
  parts.push(element("p", "faint", "Choose a class in the tree, or search. Inferred edges are in italics, and dashed in drawings."));
  if (before) parts.push(longList(groups, (group) => groupSection(group, before, graph, group === groups[0])));
  if (unsatisfiable.length > 0) {
    parts.push(element("h3", "", `Unsatisfiable classes: ${unsatisfiable.length}`), longList(unsatisfiable, faultItem));
  }
  if (properties.length > 0) parts.push(element("h3", "", "Properties"), longList(properties, (text) => [text]));
  if (unused.length > 0) parts.push(element("h3", "", "Axioms not used in full"));
  for (const { heading, items } of unused) {
    parts.push(folded([`${items.length} × ${heading}`], () => [longList(items, (text) => [text])]));
  }
  return parts;
}
