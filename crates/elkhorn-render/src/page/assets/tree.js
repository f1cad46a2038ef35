// The tree that unfolds on demand, with the keys of an ARIA tree.

import { addressOf, element } from "./dom.js";
/** @import { Graph } from "./graph.js" */

const TREE_PAGE = 300;

export class Tree {
  /** @param {Graph} graph @param {HTMLElement} list */
  constructor(graph, list) {
    this.graph = graph;
    this.list = list;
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

  /** @param {string} text @param {string} style */
  bareItem(text, style) {
    const item = element("li", "", element("div", `row ${style}`, element("span", "twist"), text));
    item.role = "treeitem";
    item.tabIndex = -1;
    return item;
  }

  /** @param {Edge} edge */
  item({ to, stated }) {
    const { graph } = this;
    const members = graph.isIndividual(to) || graph.isUnsatisfiable(to) ? [to] : [to, ...graph.equivalents(to)];
    const name = (graph.isIndividual(to) ? "◆ " : "") + members.map((member) => graph.name(member)).join(" ≡ ");
    const item = this.bareItem(name, stated ? "" : "inferred");
    item.ariaLabel = stated ? name : `${name}, inferred`;
    item.dataset.node = String(to);
    if (graph.hasChildren(to)) item.ariaExpanded = "false";
    return item;
  }

  /** @param {Element} group @param {Edge[]} edges */
  fill(group, edges) {
    group.append(...edges.slice(0, TREE_PAGE).map((edge) => this.item(edge)));
    if (edges.length <= TREE_PAGE) return;
    const more = this.bareItem(`${edges.length - TREE_PAGE} more…`, "faint");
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
    this.fill(group, this.graph.children(Number(item.dataset.node)));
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
    if (entity < 0 || this.graph.isUnsatisfiable(entity)) return;
    const node = this.graph.node(entity);
    const item = this.current.dataset.node === String(node) ? this.current : this.unfoldTo(node);
    item.ariaSelected = "true";
    this.moveTo(item, false);
  }

  /** @param {number} node */
  unfoldTo(node) {
    const path = [];
    for (let at = node; this.graph.parents(at).length > 0; at = this.graph.parents(at)[0].to) path.push(at);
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
