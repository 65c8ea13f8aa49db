import type { AgentProgress, AgentReport } from "../report.js";
import type { AgentUsage } from "./protocol.js";

/** What a run needs from its caller while it goes, wherever its agents are. */
export interface RunControl {
  readTraceBlock(isp: number, block: number): Float64Array;
  onProgress(agent: number, progress: AgentProgress): void;
  signal?: AbortSignal | undefined;
}

/** What the agents of a finished run handed in, by agent. */
export interface Execution {
  reports: AgentReport[];
  usages: AgentUsage[];
  simulateSeconds: number;
}
