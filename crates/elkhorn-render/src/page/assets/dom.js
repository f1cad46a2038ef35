// Builds elements. Text only ever becomes text nodes.

const LIST_PAGE = 100;

/** Without the controls that would turn the text after it around. @param {string} text */
export function contained(text) {
  return text.replace(/[\u202a-\u202e\u2066-\u2069]/g, "");
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.map((child) => (typeof child === "string" ? contained(child) : child)));
  return made;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** The address of an entity within the page. @param {string} iri */
export function addressOf(iri) {
  return `#${encodeURIComponent(iri).replaceAll("%3A", ":").replaceAll("%2F", "/")}`;
}

/** @param {string} address @param {string} text */
export function link(address, text) {
  const made = element("a", "", text);
  made.setAttribute("href", address);
  return made;
}

/**
 * A list that grows on request, so that a long one costs nothing.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => (Node | string)[]} render
 */
export function longList(items, render) {
  const list = element("ul", "");
  const more = element("button", "");
  const grow = () => {
    const shown = list.childElementCount;
    list.append(...items.slice(shown, shown + LIST_PAGE).map((item) => element("li", "", ...render(item))));
    more.textContent = `Show more (${items.length - list.childElementCount} left)`;
    more.hidden = list.childElementCount === items.length;
  };
  more.addEventListener("click", grow);
  grow();
  return element("div", "", list, more);
}

/**
 * Folded details, which are built when first opened.
 * @param {(Node | string)[]} summary
 * @param {() => Node[]} build
 */
export function folded(summary, build, open = false) {
  const details = /** @type {HTMLDetailsElement} */ (element("details", "", element("summary", "", ...summary)));
  const fill = () => details.append(...build());
  details.open = open;
  if (open) fill();
  else details.addEventListener("toggle", fill, { once: true });
  return details;
}
