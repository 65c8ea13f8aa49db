import type { AgentPlan } from "../plan.js";
import type { AgentProgress, AgentReport } from "../report.js";
import type { Grant, Stop } from "../stops.js";

/** How an agent's process fared, as opposed to what it simulated. */
export interface AgentUsage {
  pid: number;
  waitSeconds: number;
  peakRssBytes: number;
}

/** The environment variable in which a local agent gets its token, which keeps it out of process lists. */
export const TOKEN_VARIABLE = "CACHEFED_TOKEN";

export type ToCoordinator =
  | { type: "hello"; peerUrl: string }
  | { type: "stopped"; stop: Stop }
  | { type: "progress"; progress: AgentProgress }
  | { type: "need-block"; isp: number; block: number }
  | { type: "done"; report: AgentReport; usage: AgentUsage }
  | { type: "failed"; message: string; cause: "input" | "peer" | "other" };

export type ToAgent =
  | { type: "plan"; plan: AgentPlan; peerUrls: string[] }
  | { type: "grant"; grant: Grant }
  | { type: "block"; requests: Float64Array };
