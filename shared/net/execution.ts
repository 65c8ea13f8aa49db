import type { AgentProgress, AgentReport } from "../report.js";
import type { Grant, Stop } from "../stops.js";
import type { AgentUsage } from "./protocol.js";

/** What a run needs from its caller while it goes, wherever its agents are. */
export interface RunControl {
  readTraceBlock(isp: number, block: number): Float64Array;
  onProgress(agent: number, progress: AgentProgress): void;
  /** Called once all agents are at a stop. By default the run goes to its end. */
  onStop?(stop: Stop): Promise<Grant>;
  signal?: AbortSignal | undefined;
}

/** What the agents of a finished run handed in, by agent. */
export interface Execution {
  reports: AgentReport[];
  usages: AgentUsage[];
  simulateSeconds: number;
}
