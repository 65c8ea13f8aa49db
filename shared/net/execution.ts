import type { AgentPlan } from "../plan/agent-plan.js";
import type { Measuring } from "../plan/plan.js";
import type { Grant, Stop } from "../plan/stops.js";
import type { Settlement } from "../results/results.js";
import type { RowBatch } from "../results/rows.js";
import type { AgentProgress, AgentTally } from "../results/tally.js";
import type { AgentUsage, Holdings, SaveOutcome } from "./protocol.js";

/** Decides when a run takes checkpoints, and which it goes back to. */
export interface Checkpointing {
  /** It is part of the name of each checkpoint, so that no other run takes it for its own. */
  readonly runId: string;
  /** Where this process, and the agents that it starts, keep them. */
  readonly folder: string;
  /** The stop that an attempt starts from, given what each agent has. */
  chooseStart(holdings: readonly Holdings[]): number;
  /** `save` has every agent save its state. */
  atStop(stop: Stop, save: () => Promise<SaveOutcome[]>): Promise<Grant>;
}

/** What a run needs from its caller while it goes, wherever its agents are. */
export interface RunControl {
  readTraceBlock(isp: number, block: number): Float64Array;
  /** Settles the measured time anew, given when the first request of each private ISP comes. */
  settleMeasuring(firstRequestsNs: readonly number[]): Measuring;
  onProgress(agent: number, progress: AgentProgress): void;
  /** It must be there if the plans have a `recording`. */
  keepRows?(agent: number, batch: RowBatch): void;
  /** Called once all agents are at a stop. By default the run goes to its end. After a loss, the run goes through the earlier stops again unheard. */
  onStop?(stop: Stop): Promise<Grant>;
  /** Never together with `onStop`. */
  checkpointing?: Checkpointing | undefined;
  /** Hears who joins and who is lost. */
  onNews?: ((line: string) => void) | undefined;
  signal?: AbortSignal | undefined;
}

/** What the agents of a finished run handed in, by agent. */
export interface Execution {
  tallies: AgentTally[];
  usages: AgentUsage[];
  simulateSeconds: number;
  /** How often all agents had to go back. */
  recoveries: number;
  /** Lets the agents of other operators go, who keep their checkpoints if there is a `failure`. It must be called. */
  dismiss?(failure?: string, farewellTo?: FarewellTo): Promise<void>;
}

/** What each agent is told as it leaves: its part of the joint results, and whether to come back for the baseline. */
export type FarewellTo = (plan: AgentPlan) => { settlement?: Settlement; hasBaseline: boolean };
