// The data that the modules in the folder above write into a page.

/** One entry an entity in each column but `namespaces` and `parents`. */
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
  /** Twice the parent's number, plus one if the edge is stated. */
  parents: number[];
}

interface Edge {
  to: number;
  stated: boolean;
}

interface Step {
  text: string;
  file: string;
  depth: number;
  edited: boolean;
}

interface Change {
  subject: string;
  subject_label: string | null;
  object?: string | null;
  object_label?: string | null;
  root_cause: boolean;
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
  notes: string[];
  groups?: Group[];
  unsatisfiable?: Change[];
  properties?: string[];
  unused: { heading: string; items: string[] }[];
}

interface Page {
  findings: Findings;
  graph: GraphData;
  /** The ancestors that the changed classes had. */
  before?: GraphData;
}
