// The overview: changes, unsatisfiable classes and unused axioms.

import { element, folded, longList } from "./dom.js";
import { drawBeforeAndAfter } from "./drawing.js";
import { phraseParts } from "./names.js";
/** @import { Graph } from "./graph.js" */

/** @param {Page} page @param {Step[]} steps @param {string} version The version that edited axioms are in. */
export function stepList(page, steps, version = "new") {
  const [sign, style] = version === "new" ? ["+ ", "added"] : ["− ", "removed"];
  const items = steps.map(({ phrase, file, depth, edited }) => {
    const item = element("li", edited ? style : "", edited ? sign : "", ...phraseParts(page, phrase));
    item.title = edited ? `${style}; ${file}` : file;
    item.style.marginLeft = `${Math.min(depth, 8)}em`;
    return item;
  });
  return element("ul", "steps", ...items);
}

/** @param {string} word */
function forShell(word) {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Why a class is unsatisfiable, or the command that tells. @param {Page} page @param {string} iri @param {Step[] | null | undefined} steps */
export function reason(page, iri, steps) {
  if (steps) return stepList(page, steps);
  const words = [...page.findings.command, "--axiom", `SubClassOf(<${iri}> owl:Nothing)`];
  return element("div", "", "This command shows why:", element("pre", "steps", words.map(forShell).join(" ")));
}

/** @param {Page} page @param {Change} change */
export function changeText(page, { phrase, rootCause }) {
  return [...phraseParts(page, phrase), ...(rootCause ? [element("span", "tag", "root cause")] : [])];
}

/** @param {Page} page @param {Group} group @param {Graph} before @param {boolean} isFirst */
function groupSection(page, { heading, version, edits, changes }, before, isFirst) {
  /** @param {Change} change */
  const item = (change) => {
    const reasons = () => (change.justification ? [stepList(page, change.justification, version)] : []);
    const isClass = page.graph.find(change.subject) >= 0 || before.find(change.subject) >= 0;
    const details = () => [...reasons(), ...(isClass ? [drawBeforeAndAfter(before, page.graph, change.subject)] : [])];
    return [folded(changeText(page, change), details, isFirst && change === changes[0])];
  };
  const list = () => [longList(changes, item)];
  const shown = changes.length > 10 && !isFirst ? [folded(["Show the changes"], list)] : list();
  return [element("h3", "", heading), ...(edits.length > 0 ? [stepList(page, edits, version)] : []), ...shown];
}

/** @param {Graph} graph */
function sizes(graph) {
  const individuals = graph.size - graph.data.classCount;
  const classes = graph.data.classCount - (graph.iri(graph.data.root).endsWith("/owl#Thing") ? 2 : 1);
  return `Classes: ${classes.toLocaleString("en")}${individuals > 0 ? `, individuals: ${individuals.toLocaleString("en")}` : ""}`;
}

/** @param {Page} page */
export function overview(page) {
  const { findings, graph, before } = page;
  const { headline, compared, notes, sections = [], groups = [], unsatisfiable = [], properties = [], unused } = findings;
  const parts = [element("h2", "", headline ?? sizes(graph)), ...notes.map((note) => element("p", "note", note))];
  const marks = compared ? `Compared: ${compared}. In the tree, ● marks a changed class, and ○ a branch with one. ` : "";
  parts.push(element("p", "faint", `${marks}Choose a class in the tree, or search. Inferred edges are in italics, and dashed in drawings.`));
  for (const { heading, items } of sections) parts.push(element("h3", "", heading), longList(items, (item) => phraseParts(page, item)));
  if (before) parts.push(longList(groups, (group) => groupSection(page, group, before, group === groups[0])));
  if (unsatisfiable.length > 0) {
    /** @param {Change} fault */
    const item = (fault) => [folded(changeText(page, fault), () => [reason(page, fault.subject, fault.justification)], fault === unsatisfiable[0])];
    parts.push(element("h3", "unsatisfiable", `Unsatisfiable classes: ${unsatisfiable.length}`), longList(unsatisfiable, item));
  }
  if (properties.length > 0) parts.push(element("h3", "", "Properties"), longList(properties, (text) => [text]));
  if (unused.length > 0) parts.push(element("h3", "", "What is open"));
  for (const { heading, items } of unused) {
    parts.push(folded([`${items.length} × ${heading}`], () => [longList(items, (text) => [text])]));
  }
  return parts;
}
