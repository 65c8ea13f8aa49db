import { bundledPath } from "../../input/scenario/bundled.js";
import { ScenarioDocument } from "../../input/scenario/document.js";
import type { Figure } from "../report/page.js";
import type { Comparison } from "./comparison.js";
import type { Outcome } from "./outcome.js";

/** `quick` only shows that everything runs. `full` is the paper's own scale. */
export const SCALES = ["quick", "default", "full"] as const;
export type Scale = (typeof SCALES)[number];

export interface Setting {
  scale: Scale;
  /** Of the paper's run. Each paper says what it shortens. */
  share: number;
  replications: number;
  /** Whether the paper's own map is at hand. If not, the scenario's generated one is used. */
  hasMap: boolean;
  /** Those of the paper's further maps that are at hand. */
  moreMaps: readonly string[];
}

/** One sweep of the paper's bundled scenario. */
export interface Experiment {
  set: Record<string, unknown>;
  sweep: Record<string, readonly unknown[]>;
  /** Fewer than the setting's, for an experiment that is costly or only gives a curve. */
  replications?: number;
}

/** Results for which nothing is published, with their headings first. */
export interface Details {
  heading: string;
  rows: string[][];
  textColumns: number;
}

export interface Assessment {
  /** Run lengths, and what we chose where the paper is silent. */
  assumptions: string[];
  comparisons: Comparison[];
  details?: Details;
  moreDetails?: Details[];
  plots: Figure[];
}

export interface Paper<Name extends string = string> {
  name: string;
  summary: string;
  citation: string;
  /** The bundled scenario that every experiment starts from. */
  scenario: string;
  /** The paper's own map, and the values that put it in place of the scenario's generated one. */
  map?: { dataset: string; set: Record<string, unknown> };
  /** The datasets of further maps. Without one, its figures are left out. */
  moreMaps?: readonly string[];
  scales: Record<Scale, { share: number; replications: number }>;
  experiments(setting: Setting): Record<Name, Experiment>;
  assess(outcomes: Record<Name, Outcome>, setting: Setting): Assessment;
}

/** The values that a bundled scenario's own sweep gives to a path. */
export function sweptValues(scenario: string, path: string): unknown[] {
  const { sweep } = new ScenarioDocument(bundledPath(scenario), () => {}).value;
  return (sweep as Record<string, unknown[]>)[path]!;
}
