import type { AgentView, Watch } from "../live/view.js";
import type { Change } from "./changes.js";

/**
 * A run goes from stop to stop. At a stop every agent has executed all events before its time and none after, and no
 * packet is between agents: the moment to take a checkpoint, or to add a change. The first is at time 0.
 * Where the stops lie has no effect on the results.
 */
export interface Stop {
  atNs: number;
  /**
   * The next event: of the agents that one is joined to, and at the coordinator of all. It is infinite when the run would
   * end unless a change is added.
   */
  nextNs: number;
  /** Whether a scheme or strategy is loaded whose timers could keep the run from ending. */
  hasOpenTimers?: boolean | undefined;
  /** Whether a request is open, or a request or a change is still to come. */
  hasWork?: boolean | undefined;
  /** Once a grant has had a watch: an agent's own view, and at the coordinator those of all. */
  views?: AgentView[] | undefined;
}

/** Lets the agents go on from a stop. All get the same time. */
export interface Grant {
  /** The next stop. Infinite runs to the end, with no more stops. */
  untilNs: number;
  /** None may lie before the present stop. */
  changes?: Change[] | undefined;
  watch?: Watch | undefined;
  /** Whether a later grant will bring changes. */
  hasLaterChanges?: boolean | undefined;
  /** No work is left at any agent, so the timers that would not stop by themselves end here. */
  endsTimers?: boolean | undefined;
  /** Nobody looks at the next stop, so the agents keep what they have seen for the one after. */
  isUnwatched?: boolean | undefined;
}

export const TO_THE_END: Grant = { untilNs: Number.POSITIVE_INFINITY };
