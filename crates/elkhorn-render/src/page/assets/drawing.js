// A small drawing of an entity's ancestors.

import { addressOf, contained, element } from "./dom.js";
import { memberNames } from "./names.js";
/** @import { Graph } from "./graph.js" */

const MOST_BOXES = 24;
const WIDEST_LINE = 150;
const MOST_LINES = 5;
const LINE_HEIGHT = 15;
const PADDING = 8;
const LAYER_GAP = 30;
const GAP = 12;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = "12px system-ui, sans-serif";

/** @param {string} text */
function widthOf(text) {
  return ruler.measureText(text).width;
}

/** Breaks between words, and inside one that is too long or has no spaces, as in Chinese. @param {string} text */
function wrap(text) {
  const words = text.match(/\S+\s*/g) ?? [];
  const lines = [""];
  for (const piece of words.flatMap((word) => (widthOf(word) > WIDEST_LINE ? [...word] : [word]))) {
    if (widthOf((lines.at(-1) + piece).trimEnd()) > WIDEST_LINE) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), `${lines[MOST_LINES - 1].trimEnd()}…`] : lines;
}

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
  /** @type {Map<number, {x: number, y: number, width: number, height: number, layer: number, lines: string[]}>} */
  const boxes = new Map();
  /** @param {number} node */
  const pull = (node) => {
    const above = graph.parents(node).flatMap(({ to }) => boxes.get(to)?.x ?? []);
    return above.reduce((sum, x) => sum + x, 0) / (above.length || 1);
  };
  let top = 2;
  layers.forEach((nodes, layer) => {
    const row = nodes.toSorted((a, b) => pull(a) - pull(b)).map((node) => {
      const lines = wrap(contained(memberNames(graph, node).join(" ≡ ")));
      const width = Math.max(...lines.map((line) => widthOf(line.trimEnd()))) + 2 * PADDING;
      return { node, lines, width, height: lines.length * LINE_HEIGHT + PADDING };
    });
    const tallest = Math.max(...row.map(({ height }) => height));
    let left = -row.reduce((sum, { width }) => sum + width + GAP, -GAP) / 2;
    for (const { node, ...box } of row) {
      boxes.set(node, { ...box, x: left + box.width / 2, y: top + tallest / 2, layer });
      left += box.width + GAP;
    }
    top += tallest + LAYER_GAP;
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
  const paths = [];
  const labels = [];
  for (const [node, { x, y, width, height, layer, lines }] of boxes) {
    for (const { to, stated } of graph.parents(node)) {
      const above = boxes.get(to);
      if (!above) continue;
      // An edge that passes other layers bends, so that it does not hide behind their boxes.
      const isLong = layer - above.layer > 1;
      const middle = (x + above.x) / 2 + (isLong ? (x + above.x < 0 ? -1 : 1) * 190 : 0);
      half = Math.max(half, Math.abs((x + above.x) / 4 + middle / 2));
      const d = `M${x} ${y - height / 2}Q${middle} ${(y + above.y) / 2} ${above.x} ${above.y + above.height / 2}`;
      paths.push(shape("path", { d, class: stated ? "stated" : "inferred" }));
    }
    const style = node === ancestors[0] ? "chosen" : mark(graph.iri(node));
    const frame = shape("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5 });
    const spans = lines.map((line, number) => shape("tspan", { x, y: y + (number - (lines.length - 1) / 2) * LINE_HEIGHT }, line));
    const attributes = { href: addressOf(graph.iri(node)), class: style };
    labels.push(shape("a", attributes, shape("title", {}, contained(graph.name(node))), frame, shape("text", {}, ...spans)));
  }
  const [width, height] = [2 * half + 8, Math.max(...[...boxes.values()].map((box) => box.y + box.height / 2)) + 2];
  const picture = shape("svg", { width, height, viewBox: `${-width / 2} 0 ${width} ${height}` }, ...paths, ...labels);
  const drawing = element("div", "drawing", picture);
  // The chosen class is at the bottom, in the middle. The drawing can scroll there only once it has a size.
  const observer = new ResizeObserver(() => {
    if (drawing.clientWidth === 0) return;
    drawing.scrollTo((width - drawing.clientWidth) / 2, height);
    observer.disconnect();
  });
  observer.observe(drawing);
  const cut = ancestors.length > MOST_BOXES ? ` (the nearest ${MOST_BOXES - 1} of ${ancestors.length - 1})` : "";
  return element("figure", "", element("figcaption", "", caption + cut), drawing);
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
    const shared = other.ancestors(twin).flatMap((node) => other.members(node));
    const iris = new Set(shared.map((member) => other.iri(member)));
    return drawAncestors(graph, entity, caption, (above) => (iris.has(above) ? "" : `differs ${style}`));
  };
  return element("div", "pair", side(before, after, "Before", "removed"), side(after, before, "After", "added"));
}
