import type { Cost } from "../coordinator/run/partition/cost.js";
import type { IspSummary } from "../coordinator/world/summary.js";
import type { SweepSummary } from "./check-sweep.js";

/** What would run. */
export interface ScenarioSummary {
  name: string;
  seed: number;
  /** How long consumers are expected to ask, in simulated time. */
  expectedSeconds: number;
  isps: IspSummary[];
  agents: {
    isps: string[];
    routers: number;
    /** The least delay from any other agent. Absent if no packet can come from one. */
    lookaheadMs?: number;
  }[];
  /** Roughly what `run` would take on this machine, with the baseline. */
  estimate: Cost;
  /** Absent without `sweep` and `replications`. */
  sweep?: SweepSummary;
  warnings: string[];
}
