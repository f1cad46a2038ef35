// A hierarchy, read from its columns.

const OBO = "http://purl.obolibrary.org/obo/";
const collator = new Intl.Collator("en", { numeric: true });

/** The end of an IRI, or its OBO id. @param {string} iri */
export function idOf(iri) {
  const name = iri.slice(Math.max(iri.lastIndexOf("#"), iri.lastIndexOf("/")) + 1) || iri;
  return iri === OBO + name ? name.replace("_", ":") : name;
}

/** Where each list starts, if lists of these lengths follow each other. @param {ArrayLike<number>} counts */
function startsOf(counts) {
  const starts = new Uint32Array(counts.length + 1);
  for (let at = 0; at < counts.length; at++) starts[at + 1] = starts[at] + counts[at];
  return starts;
}

/** @param {number} packed @returns {Edge} */
function edgeOf(packed) {
  return { to: packed >> 1, stated: (packed & 1) === 1 };
}

export class Graph {
  /** @param {GraphData} data */
  constructor(data) {
    this.data = data;
    this.size = data.names.length;
    this.parentStarts = startsOf(data.parentCounts);
    const childCounts = new Uint32Array(this.size);
    for (const packed of data.parents) childCounts[packed >> 1]++;
    this.childStarts = startsOf(childCounts);
    this.childEdges = new Uint32Array(data.parents.length);
    /** The other members of each set of equivalents. @type {Map<number, number[]>} */
    this.others = new Map();
    const next = this.childStarts.slice();
    for (let entity = 0; entity < this.size; entity++) {
      for (let at = this.parentStarts[entity]; at < this.parentStarts[entity + 1]; at++) {
        this.childEdges[next[data.parents[at] >> 1]++] = entity * 2 + (data.parents[at] & 1);
      }
      const node = data.nodes[entity];
      if (node === entity) continue;
      if (!this.others.has(node)) this.others.set(node, []);
      this.others.get(node)?.push(entity);
    }
  }

  /** @param {number} entity */
  iri(entity) {
    return this.data.namespaces[this.data.namespaceOf[entity]] + this.data.names[entity];
  }

  /** @param {number} entity */
  name(entity) {
    return this.data.labels[entity] || idOf(this.iri(entity));
  }

  /** The entity's number, or -1. @param {string} iri */
  find(iri) {
    const name = iri.slice(Math.max(iri.lastIndexOf("#"), iri.lastIndexOf("/")) + 1);
    let at = this.data.names.indexOf(name);
    while (at >= 0 && this.iri(at) !== iri) at = this.data.names.indexOf(name, at + 1);
    return at;
  }

  /** @param {number} entity */
  isIndividual(entity) {
    return entity >= this.data.classCount;
  }

  /** @param {number} entity */
  isUnsatisfiable(entity) {
    return this.data.nodes[entity] === this.data.bottom;
  }

  /** The entity that holds this one's edges. Each individual has its own. @param {number} entity */
  node(entity) {
    return this.isIndividual(entity) ? entity : this.data.nodes[entity];
  }

  /** @param {number} entity */
  equivalents(entity) {
    const node = this.data.nodes[entity];
    return [node, ...(this.others.get(node) ?? [])].filter((other) => other !== entity);
  }

  /** @param {number} entity */
  parents(entity) {
    const node = this.node(entity);
    return this.data.parents.slice(this.parentStarts[node], this.parentStarts[node + 1]).map(edgeOf);
  }

  /** @param {number} node */
  hasChildren(node) {
    return this.childStarts[node + 1] > this.childStarts[node];
  }

  /**
   * Classes by name, and then individuals. At the top, branches come first: obsolete classes would bury them.
   * @param {number} entity
   */
  children(entity) {
    const node = this.node(entity);
    const edges = Array.from(this.childEdges.subarray(this.childStarts[node], this.childStarts[node + 1]), edgeOf);
    /** @param {number} child */
    const kindOf = (child) => (this.isIndividual(child) ? 2 : Number(node === this.data.root && !this.hasChildren(child)));
    const keyed = edges.map((edge) => ({ edge, kind: kindOf(edge.to), name: this.name(edge.to) }));
    return keyed.sort((a, b) => a.kind - b.kind || collator.compare(a.name, b.name)).map(({ edge }) => edge);
  }

  /** The entity's node and those above it, nearest first. @param {number} entity */
  ancestors(entity) {
    const found = new Set([this.node(entity)]);
    for (const node of found) for (const { to } of this.parents(node)) found.add(to);
    return [...found];
  }
}
