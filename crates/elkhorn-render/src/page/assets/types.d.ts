// The data that the modules in the folder above write into a page.

interface Description {
  definition?: string;
  synonyms?: string[];
  mergedIds?: string[];
  obsolete?: boolean;
  replacedBy?: string[];
}

/** `namespaceOf`, `names`, `labels`, `nodes` and `parentCounts` have one entry an entity. */
interface GraphData {
  root: number;
  bottom: number;
  /** The entities from here on are individuals. */
  classCount: number;
  namespaces: string[];
  namespaceOf: number[];
  names: string[];
  labels: string[];
  /** The entity that stands for each one's set of equivalents. */
  nodes: number[];
  parentCounts: number[];
  /** Twice the parent's number, plus one if the edge is stated for some members of its ends. */
  parents: number[];
  /** Each entity and one that it is stated to be under, where one of the two has equivalents. */
  statedPairs: number[];
  /** The IRI and the name of each object property. */
  properties: [string, string][];
  /** One entry a class, or none at all. */
  relationCounts: number[];
  /** The number of each property, and its object as in `parents`. */
  relations: number[];
  descriptions: Record<number, Description | undefined>;
}

interface Edge {
  to: number;
  stated: boolean;
}

/** Plain text, the IRI and the name of an entity, plain text again, and so on. */
type Phrase = string[];

interface Step {
  phrase: Phrase;
  file: string;
  depth: number;
  edited: boolean;
}

interface Change {
  subject: string;
  object?: string | null;
  phrase: Phrase;
  rootCause: boolean;
  justification: Step[] | null;
}

interface Group {
  heading: string;
  change: string;
  version: string;
  edits: Step[];
  changes: Change[];
}

interface Findings {
  title: string;
  headline?: string;
  compared?: string;
  /** The notes that bear on every class. */
  warnings: string[];
  notes: string[];
  /** The words that start a command which explains something. */
  command: string[];
  sections?: { heading: string; items: Phrase[] }[];
  groups?: Group[];
  unsatisfiable?: Change[];
  properties?: string[];
  unused: { heading: string; items: string[] }[];
}

interface PageData {
  findings: Findings;
  graph: GraphData;
  /** The ancestors that the changed classes had. */
  before?: GraphData;
}

interface Page {
  findings: Findings;
  graph: import("./graph.js").Graph;
  before: import("./graph.js").Graph | undefined;
}
