// The tree that unfolds on demand, with the keys of an ARIA tree.

import { addressOf, element } from "./dom.js";
import { memberNames } from "./names.js";

const TREE_PAGE = 300;
/** Folders that keep the top of the tree clear. Their numbers are no entity's. */
const [OBSOLETE, BARE] = [-1, -2];
const FOLDER_NAMES = new Map([[OBSOLETE, "Obsolete terms"], [BARE, "Ids without a label or a place"]]);

export class Tree {
  /** @param {Page} page @param {HTMLElement} list */
  constructor({ graph, findings }, list) {
    this.graph = graph;
    this.list = list;
    const subjects = new Set(findings.groups?.flatMap(({ changes }) => changes.map(({ subject }) => subject)));
    const changed = [...subjects].map((iri) => graph.find(iri)).filter((entity) => entity >= 0);
    this.changed = new Set(changed.map((entity) => this.itemOf(entity)));
    /** The nodes above those. */
    this.holding = new Set(changed.map((entity) => graph.node(entity)));
    for (const node of this.holding) for (const { to } of graph.parents(node)) this.holding.add(to);
    /** The children of the root and of its folders. @type {Map<number, Edge[]>} */
    this.top = this.sortTop();
    /** The children that each "more" item stands for. @type {WeakMap<Element, Edge[]>} */
    this.waiting = new WeakMap();
    this.root = this.item({ to: graph.data.root, stated: true });
    this.current = this.root;
    this.root.tabIndex = 0;
    list.append(this.root);
    this.expand(this.root, true);
    list.addEventListener("click", (event) => this.click(/** @type {HTMLElement} */ (event.target)));
    list.addEventListener("keydown", (event) => this.press(event));
  }

  /** An unsatisfiable class has an item of its own, and others share one with their equivalents. @param {number} entity */
  itemOf(entity) {
    return this.graph.isUnsatisfiable(entity) ? entity : this.graph.node(entity);
  }

  /** The root, or the folder that a child of the root belongs in. @param {number} node @param {boolean} hasLabels */
  folderOf(node, hasLabels) {
    const { graph } = this;
    if (graph.members(node).every((member) => graph.isObsolete(member))) return OBSOLETE;
    const isBare = hasLabels && !graph.hasChildren(node) && graph.members(node).every((member) => !graph.data.labels[member]);
    return isBare ? BARE : graph.data.root;
  }

  sortTop() {
    const { graph } = this;
    const { root, bottom, labels } = graph.data;
    const hasLabels = labels.filter((label) => label).length > labels.length / 2;
    /** @type {Map<number, Edge[]>} */
    const top = new Map([[root, []], [OBSOLETE, []], [BARE, []]]);
    for (const edge of graph.children(root)) top.get(this.folderOf(edge.to, hasLabels))?.push(edge);
    const empty = graph.equivalents(bottom).filter(({ to }) => to !== root).map(({ to }) => ({ to, stated: true }));
    if (empty.length > 0 && root !== bottom) top.set(bottom, empty).get(root)?.unshift({ to: bottom, stated: true });
    for (const to of FOLDER_NAMES.keys()) if (top.get(to)?.length) top.get(root)?.push({ to, stated: true });
    return top;
  }

  /** @param {number} node */
  children(node) {
    return this.top.get(node) ?? this.graph.children(node);
  }

  /** The item that leads to this one. @param {number} node */
  above(node) {
    const { root, bottom } = this.graph.data;
    if (node === root) return undefined;
    if (node < 0 || node === bottom) return root;
    const parent = this.graph.isUnsatisfiable(node) ? bottom : this.graph.parents(node)[0]?.to;
    const folder = [OBSOLETE, BARE].find((one) => parent === root && this.children(one).some(({ to }) => to === node));
    return folder ?? parent;
  }

  /** @param {string} style @param {(Node | string)[]} parts */
  bareItem(style, ...parts) {
    const item = element("li", "", element("div", `row ${style}`, element("span", "twist"), ...parts));
    item.role = "treeitem";
    item.tabIndex = -1;
    return item;
  }

  /** @param {number} node */
  caption(node) {
    if (node < 0) return [`${FOLDER_NAMES.get(node)}: ${this.children(node).length}`];
    const names = memberNames(this.graph, node).flatMap((name) => [" ≡ ", element("bdi", "", name)]);
    return [this.graph.isIndividual(node) ? "◆ " : "", ...names.slice(1)];
  }

  /** After a change in how names are shown. */
  rename() {
    for (const item of /** @type {NodeListOf<HTMLElement>} */ (this.list.querySelectorAll("[data-node]"))) {
      item.querySelector(".caption")?.replaceChildren(...this.caption(Number(item.dataset.node)));
    }
  }

  /** @param {Edge} edge */
  item({ to, stated }) {
    const { graph } = this;
    const style = to < 0 ? "faint" : graph.isUnsatisfiable(to) ? "unsatisfiable" : stated ? "" : "inferred";
    const mark = this.changed.has(to) ? "changed" : this.holding.has(to) ? "holds-changes" : "";
    const item = this.bareItem(`${style} ${mark}`, element("span", "caption", ...this.caption(to)));
    const remarks = [style === "faint" ? "" : style, mark.replace("-", " ")].filter((remark) => remark !== "");
    item.ariaLabel = [item.textContent, ...remarks].join(", ");
    item.dataset.node = String(to);
    if (this.top.get(to)?.length || graph.hasChildren(to)) item.ariaExpanded = "false";
    return item;
  }

  /** @param {Element} group @param {Edge[]} edges */
  fill(group, edges) {
    group.append(...edges.slice(0, TREE_PAGE).map((edge) => this.item(edge)));
    if (edges.length <= TREE_PAGE) return;
    const more = this.bareItem("faint", `${edges.length - TREE_PAGE} more…`);
    this.waiting.set(more, edges.slice(TREE_PAGE));
    group.append(more);
  }

  /** @param {HTMLElement} item @param {boolean} open */
  expand(item, open) {
    if (item.ariaExpanded === null) return;
    item.ariaExpanded = String(open);
    if (item.childElementCount > 1) return;
    const group = element("ul", "");
    group.role = "group";
    this.fill(group, this.children(Number(item.dataset.node)));
    item.append(group);
  }

  /** Makes it the tree's one stop for the tab key. @param {Element | null | undefined} item */
  moveTo(item, focus = true) {
    if (!(item instanceof HTMLElement)) return;
    this.current.tabIndex = -1;
    this.current = item;
    item.tabIndex = 0;
    if (focus) item.focus({ preventScroll: true });
    item.firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  /** @param {HTMLElement} item */
  activate(item) {
    const [edges, group, previous] = [this.waiting.get(item), item.parentElement, item.previousElementSibling];
    if (edges && group) {
      item.remove();
      this.fill(group, edges);
      this.moveTo(previous?.nextElementSibling);
    } else if (Number(item.dataset.node) < 0) {
      this.expand(item, item.ariaExpanded === "false");
    } else {
      location.hash = addressOf(this.graph.iri(Number(item.dataset.node)));
    }
  }

  /** @param {HTMLElement} target */
  click(target) {
    const item = target.closest("li");
    if (!item) return;
    this.moveTo(item);
    if (target.className === "twist") this.expand(item, item.ariaExpanded === "false");
    else this.activate(item);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const item = this.current;
    const visible = [...this.list.querySelectorAll("li")].filter((other) => other.offsetParent !== null);
    const at = visible.findIndex((other) => other === item);
    const isOpen = item.ariaExpanded === "true";
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowDown: () => this.moveTo(visible[at + 1]),
      ArrowUp: () => this.moveTo(visible[at - 1]),
      ArrowRight: () => (isOpen ? this.moveTo(visible[at + 1]) : this.expand(item, true)),
      ArrowLeft: () => (isOpen ? this.expand(item, false) : this.moveTo(item.parentElement?.closest("li"))),
      Home: () => this.moveTo(visible[0]),
      End: () => this.moveTo(visible.at(-1)),
      Enter: () => this.activate(item),
      " ": () => this.activate(item),
    };
    if (!Object.hasOwn(actions, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  }

  /** Unfolds one path to the entity, and marks it. With -1, nothing is marked. @param {number} entity */
  reveal(entity) {
    this.list.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    if (entity < 0 || this.graph.isUnsatisfiable(this.graph.data.root)) return;
    const node = this.itemOf(entity);
    const item = this.current.dataset.node === String(node) ? this.current : this.unfoldTo(node);
    item.ariaSelected = "true";
    this.moveTo(item, false);
  }

  /** Gives a function that brings back the folds and the mark as they are now. */
  remember() {
    const [open, selected] = [new Set(this.list.querySelectorAll("[aria-expanded=true]")), this.list.querySelector("[aria-selected]")];
    return () => {
      for (const item of this.list.querySelectorAll("[aria-expanded]")) item.ariaExpanded = String(open.has(item));
      this.list.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
      selected?.setAttribute("aria-selected", "true");
      this.moveTo(selected ?? this.root, false);
    };
  }

  /** @param {number} node */
  unfoldTo(node) {
    const path = [];
    for (let at = node, next = this.above(at); next !== undefined; at = next, next = this.above(at)) path.push(at);
    let item = this.root;
    for (const next of path.reverse()) {
      this.expand(item, true);
      const group = /** @type {HTMLElement} */ (item.lastElementChild);
      const shown = /** @type {HTMLElement | null} */ (group.querySelector(`:scope > [data-node="${next}"]`));
      if (shown) {
        item = shown;
        continue;
      }
      // It jumps the queue of those behind "more".
      const more = /** @type {HTMLElement} */ (group.lastElementChild);
      const edges = this.waiting.get(more) ?? [];
      item = this.item(edges.splice(edges.findIndex(({ to }) => to === next), 1)[0]);
      more.before(item);
      if (edges.length === 0) more.remove();
      else more.firstElementChild?.lastChild?.replaceWith(`${edges.length} more…`);
    }
    return item;
  }
}
