import { NS_PER_MS } from "../../../shared/base/units.js";
import type { TopologyFormatName } from "../../../shared/scenario/topology.js";
import { Decoder } from "../text/encoding.js";
import { openBytes } from "../text/text-stream.js";
import { completeLinks } from "./complete.js";
import type { Head } from "./formats/format.js";
import { detectFormat, HEAD_LENGTH, headOf } from "./formats/index.js";
import { findComponents } from "./model/graph.js";
import { noteOn, type Reading, readDraft } from "./read.js";
import { countAses, simplify } from "./simplify.js";

export { TOPOLOGY_FORMATS } from "../../../shared/scenario/topology.js";

/** A whole topology file, with parallel links merged and self-loops dropped. */
export interface TopologySummary {
  kind: "topology";
  format: TopologyFormatName;
  routers: number;
  links: number;
  components: number;
  /** The routers that a scenario gets. */
  largestComponent: number;
  cities: number;
  /** The count of routers with each role. */
  roles: Record<string, number>;
  /** Only for a file that `internet:` can read. */
  ases?: number;
  /** Absent if there are no links. */
  delayMs?: { min: number; mean: number; max: number };
  notes: string[];
}

/** Describes a topology file. */
export function inspectTopology(path: string, reading?: Reading): TopologySummary {
  const { format, draft } = readDraft(path, reading);
  const clauses: string[] = [];
  const graph = simplify(draft, clauses);
  const { routers, links } = completeLinks(graph, clauses);
  const { count, largestSize } = findComponents(graph);
  const roles = new Map<string, number>();
  for (const { role } of routers) if (role !== undefined) roles.set(role, (roles.get(role) ?? 0) + 1);
  const ases = countAses(graph);
  return {
    kind: "topology",
    format,
    routers: routers.length,
    links: links.length,
    components: count,
    largestComponent: largestSize,
    cities: new Set(routers.flatMap(({ city }) => city ?? [])).size,
    roles: Object.fromEntries(roles),
    ...(ases > 1 && { ases }),
    ...(links.length > 0 && { delayMs: spread(links.map(({ delayNs }) => delayNs / NS_PER_MS)) }),
    notes: noteOn(path, clauses),
  };
}

function spread(values: readonly number[]): { min: number; mean: number; max: number } {
  return {
    min: values.reduce((a, b) => Math.min(a, b)),
    mean: Number((values.reduce((a, b) => a + b) / values.length).toFixed(6)),
    max: values.reduce((a, b) => Math.max(a, b)),
  };
}

/** Whether a file begins as a topology does. Reads only its head; false for a trace, and for what cannot be read. */
export async function looksLikeTopology(path: string): Promise<boolean> {
  const head = await readHead(path);
  return head !== undefined && detectFormat(head) !== undefined;
}

/** The beginning of a file, if it is text and can be read. */
export async function readHead(path: string): Promise<Head | undefined> {
  try {
    const bytes = await firstBytes(path);
    return headOf(path, new Decoder(path, bytes).decode(bytes, true));
  } catch {
    // Whichever reader is tried next meets the same fault, and words it.
    return undefined;
  }
}

async function firstBytes(path: string): Promise<Buffer> {
  const file = await openBytes(path);
  try {
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of file.chunks) {
      chunks.push(chunk);
      length += chunk.length;
      if (length >= HEAD_LENGTH) break;
    }
    return Buffer.concat(chunks).subarray(0, HEAD_LENGTH);
  } finally {
    await file.close();
  }
}
