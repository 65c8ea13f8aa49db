import type { Cadence } from "./cadence.js";
import type { Change } from "./changes.js";
import type { IspPlan, Settings } from "./plan.js";
import type { Recording } from "./recording.js";

/** Where one agent's share of an ISP ends. */
export interface IspShare {
  isp: IspPlan;
  /** The agent that runs each router. */
  routerOwners: Int32Array;
  /** The agent at the far end of each border. */
  borderOwners: Int32Array;
}

/** One agent's part of a run. */
export interface AgentPlan {
  agent: number;
  settings: Settings;
  /** In the order of the scenario's ISPs. */
  shares: IspShare[];
  /** What will happen to those ISPs. */
  changes: Change[];
  /** The least delay of its links to each agent; infinite for all but its neighbours. */
  lookaheadNs: number[];
  cadence: Cadence;
  recording?: Recording | undefined;
}

/** Whether the plan is a private ISP's outline, which cannot be run until its operator has filled it in. */
export function isPrivate({ shares }: AgentPlan): boolean {
  return shares.some(({ isp }) => isp.isPrivate);
}

/** The agents with which it can exchange packets. */
export function neighboursOf({ lookaheadNs }: Pick<AgentPlan, "lookaheadNs">): number[] {
  return [...lookaheadNs.keys()].filter((agent) => Number.isFinite(lookaheadNs[agent]));
}
