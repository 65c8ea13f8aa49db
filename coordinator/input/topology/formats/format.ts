import type { LinkColumns } from "../../../../shared/scenario/topology.js";
import type { Draft } from "../model/draft.js";
import type { Source } from "../model/source.js";

/** The beginning of a file. */
export interface Head {
  path: string;
  text: string;
  /** Its first few lines that are neither blank nor comments. */
  lines: string[];
}

/** A file format for topologies. */
export interface TopologyFormat {
  /** Whether a file that begins so is of this format. It must say no to a trace. */
  recognises(head: Head): boolean;
  /** Puts what the file says into the draft, or fails through the source. */
  read(source: Source, draft: Draft, columns?: LinkColumns): void;
}

/** The deepest nesting of elements, lists or subgraphs. Real files reach about 8. */
export const MAX_DEPTH = 64;

/** The most attributes of one node or edge. Real files reach about 10. */
export const MAX_ATTRIBUTES = 1000;
