import type { Cost, SpeedUp } from "../../coordinator/run/partition/cost.js";
import type { IspSummary } from "../../coordinator/world/summary.js";
import type { SweepSummary } from "./sweep.js";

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
    /** How many other agents it has links to. */
    neighbours: number;
    /** A scheme's work is counted as the events that would take as long. */
    expectedEvents: number;
    expectedRounds: number;
  }[];
  /** Roughly what `run` would take on this machine, with the baseline. */
  estimate: Cost;
  /** Absent with one agent, and with private ISPs. */
  speedUp?: SpeedUp;
  /** Absent without `sweep` and `replications`. */
  sweep?: SweepSummary;
  warnings: string[];
}
