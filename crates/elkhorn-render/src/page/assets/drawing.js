// A small drawing of an entity's ancestors.

import { addressOf, element } from "./dom.js";
/** @import { Graph } from "./graph.js" */

const MOST_BOXES = 24;
const LONGEST_NAME = 26;
const BOX_HEIGHT = 24;
const LAYER_HEIGHT = 54;
const GAP = 12;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** The nodes in layers, each one above all its children. @param {Graph} graph @param {number[]} nodes */
function layersOf(graph, nodes) {
  const heights = new Map(nodes.map((node) => [node, 0]));
  for (let grew = true; grew; ) {
    grew = false;
    for (const [node, height] of heights) {
      for (const { to } of graph.parents(node)) {
        if ((heights.get(to) ?? Infinity) > height) continue;
        heights.set(to, height + 1);
        grew = true;
      }
    }
  }
  const count = Math.max(...heights.values()) + 1;
  return Array.from({ length: count }, (_, layer) => nodes.filter((node) => heights.get(node) === count - 1 - layer));
}

/** Puts each layer in a row, with each box near its parents. @param {Graph} graph @param {number[][]} layers */
function arrange(graph, layers) {
  /** @type {Map<number, {x: number, y: number, width: number, text: string}>} */
  const boxes = new Map();
  /** @param {number} node */
  const pull = (node) => {
    const above = graph.parents(node).flatMap(({ to }) => boxes.get(to)?.x ?? []);
    return above.reduce((sum, x) => sum + x, 0) / (above.length || 1);
  };
  layers.forEach((layer, number) => {
    const row = layer.toSorted((a, b) => pull(a) - pull(b)).map((node) => {
      const letters = [...graph.name(node)];
      const text = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : letters.join("");
      return { node, text, width: text.length * 7 + 16 };
    });
    let left = -row.reduce((sum, { width }) => sum + width + GAP, -GAP) / 2;
    for (const { node, text, width } of row) {
      boxes.set(node, { x: left + width / 2, y: number * LAYER_HEIGHT + BOX_HEIGHT / 2 + 2, width, text });
      left += width + GAP;
    }
  });
  return boxes;
}

/**
 * @param {Graph} graph
 * @param {number} entity
 * @param {string} caption
 * @param {(iri: string) => string} mark The style of an ancestor that differs.
 */
export function drawAncestors(graph, entity, caption, mark = () => "") {
  const ancestors = graph.ancestors(entity);
  const layers = layersOf(graph, ancestors.slice(0, MOST_BOXES));
  const boxes = arrange(graph, layers);
  let half = Math.max(...[...boxes.values()].map(({ x, width }) => Math.abs(x) + width / 2));
  const lines = [];
  const labels = [];
  for (const [node, { x, y, width, text }] of boxes) {
    for (const { to, stated } of graph.parents(node)) {
      const above = boxes.get(to);
      if (!above) continue;
      // An edge that passes other layers bends, so that it does not hide behind their boxes.
      const isLong = y - above.y > LAYER_HEIGHT;
      const middle = (x + above.x) / 2 + (isLong ? (x + above.x < 0 ? -1 : 1) * 190 : 0);
      half = Math.max(half, Math.abs((x + above.x) / 4 + middle / 2));
      const d = `M${x} ${y - BOX_HEIGHT / 2}Q${middle} ${(y + above.y) / 2} ${above.x} ${above.y + BOX_HEIGHT / 2}`;
      lines.push(shape("path", { d, class: stated ? "stated" : "inferred" }));
    }
    const style = node === ancestors[0] ? "chosen" : mark(graph.iri(node));
    const frame = shape("rect", { x: x - width / 2, y: y - BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx: 5 });
    const attributes = { href: addressOf(graph.iri(node)), class: style };
    labels.push(shape("a", attributes, shape("title", {}, graph.name(node)), frame, shape("text", { x, y }, text)));
  }
  const [width, height] = [2 * half + 8, (layers.length - 1) * LAYER_HEIGHT + BOX_HEIGHT + 4];
  const picture = shape("svg", { width, height, viewBox: `${-width / 2} 0 ${width} ${height}` }, ...lines, ...labels);
  const cut = ancestors.length > MOST_BOXES ? ` (the nearest ${MOST_BOXES - 1} of ${ancestors.length - 1})` : "";
  return element("figure", "", element("figcaption", "", caption + cut), picture);
}

/** A class's ancestors in both versions. @param {Graph} before @param {Graph} after @param {string} iri */
export function drawBeforeAndAfter(before, after, iri) {
  /** @param {Graph} graph @param {Graph} other @param {string} caption @param {string} style */
  const side = (graph, other, caption, style) => {
    const [entity, twin] = [graph.find(iri), other.find(iri)];
    if (entity < 0 || graph.isUnsatisfiable(entity)) {
      return element("figure", "", element("figcaption", "", caption), entity < 0 ? "Absent" : "Unsatisfiable");
    }
    if (twin < 0 || other.isUnsatisfiable(twin)) return drawAncestors(graph, entity, caption);
    const shared = other.ancestors(twin).flatMap((node) => [node, ...other.equivalents(node)]);
    const iris = new Set(shared.map((member) => other.iri(member)));
    return drawAncestors(graph, entity, caption, (above) => (iris.has(above) ? "" : `differs ${style}`));
  };
  return element("div", "pair", side(before, after, "Before", "removed"), side(after, before, "After", "added"));
}
