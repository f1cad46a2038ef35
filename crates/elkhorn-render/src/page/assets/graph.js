// A hierarchy, read from its columns.

const OBO = "http://purl.obolibrary.org/obo/";
const collator = new Intl.Collator("en", { numeric: true });

/** The end of an IRI, or its OBO id. @param {string} iri */
export function idOf(iri) {
  const name = localName(iri) || iri;
  return iri === OBO + name ? name.replace("_", ":") : name;
}

/** @param {string} iri */
function localName(iri) {
  return iri.slice(Math.max(iri.lastIndexOf("#"), iri.lastIndexOf("/")) + 1);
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
    this.relationStarts = startsOf(data.relationCounts);
    /** @type {Set<number>} */
    this.statedPairs = new Set();
    for (let at = 0; at < data.statedPairs.length; at += 2) {
      this.statedPairs.add(data.statedPairs[at] * this.size + data.statedPairs[at + 1]);
    }
    /** The entities of each IRI that was sought. @type {Map<string, number[]>} */
    this.found = new Map();
    /** By local name, once many were sought. @type {Map<string, number[]> | undefined} */
    this.byName = undefined;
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

  /** @param {string} name */
  withLocalName(name) {
    const { names } = this.data;
    // A scan is quicker than the index of a large page, until there are many.
    if (this.found.size > 200 && !this.byName) {
      this.byName = new Map();
      for (const [entity, own] of names.entries()) this.byName.set(own, [...(this.byName.get(own) ?? []), entity]);
    }
    if (this.byName) return this.byName.get(name) ?? [];
    const entities = [];
    for (let at = names.indexOf(name); at >= 0; at = names.indexOf(name, at + 1)) entities.push(at);
    return entities;
  }

  /** The class and the individual of an IRI, as far as there are any. @param {string} iri */
  findAll(iri) {
    const entities = this.found.get(iri) ?? this.withLocalName(localName(iri)).filter((entity) => this.iri(entity) === iri);
    this.found.set(iri, entities);
    return entities;
  }

  /** The first entity's number, or -1. @param {string} iri */
  find(iri) {
    return this.findAll(iri)[0] ?? -1;
  }

  /** The IRI that an IRI, an id or a merged id stands for, if any. @param {string} text */
  resolve(text) {
    const named = () => this.withLocalName(text)[0] ?? this.withLocalName(text.replace(":", "_"))[0];
    const merged = () => Object.entries(this.data.descriptions).find(([, one]) => one?.mergedIds?.includes(text))?.[0];
    const entity = this.findAll(text)[0] ?? named() ?? merged();
    return entity === undefined ? undefined : this.iri(Number(entity));
  }

  /** @param {number} entity */
  description(entity) {
    return this.data.descriptions[entity] ?? {};
  }

  /** @param {number} entity */
  isObsolete(entity) {
    return this.data.descriptions[entity]?.obsolete === true;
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

  /** The entity and its equivalents. @param {number} entity */
  members(entity) {
    const node = this.data.nodes[entity];
    return [node, ...(this.others.get(node) ?? [])];
  }

  /** Whether one axiom puts an entity under another, where one of them has equivalents. @param {number} sub @param {number} sup */
  isStated(sub, sup) {
    return sup === this.data.root || this.statedPairs.has(sub * this.size + sup);
  }

  /** @param {number} entity @returns {Edge[]} */
  equivalents(entity) {
    const others = this.members(entity).filter((other) => other !== entity);
    return others.map((to) => ({ to, stated: this.isStated(entity, to) && this.isStated(to, entity) }));
  }

  /**
   * An edge to each member of the nodes at the other ends, judged for that member and this entity.
   * @param {number} entity @param {Edge[]} edges @param {boolean} lookUp
   */
  toMembers(entity, edges, lookUp) {
    const isAlone = this.members(entity).length === 1;
    return edges.flatMap((edge) => {
      const members = this.members(edge.to);
      if (isAlone && members.length === 1) return [edge];
      return (this.isIndividual(edge.to) ? [edge.to] : members).map((to) => {
        return { to, stated: lookUp ? this.isStated(entity, to) : this.isStated(to, entity) };
      });
    });
  }

  /** The objects of a class, by the number of each property, the stated ones first. @param {number} entity */
  relations(entity) {
    /** @type {Map<number, Edge[]>} */
    const byProperty = new Map();
    const { relations } = this.data;
    for (let at = this.relationStarts[entity]; at < this.relationStarts[entity + 1]; at++) {
      byProperty.set(relations[2 * at], [...(byProperty.get(relations[2 * at]) ?? []), edgeOf(relations[2 * at + 1])]);
    }
    for (const edges of byProperty.values()) edges.sort((a, b) => Number(b.stated) - Number(a.stated));
    return [...byProperty].sort(([, a], [, b]) => Number(b[0].stated) - Number(a[0].stated));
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
   * Classes by name, and then individuals. At the top, branches come first.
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
