import { InputError } from "../../../shared/base/errors.js";
import { formatTime } from "../../../shared/base/units.js";
import type { Settings } from "../../../shared/plan/plan.js";
import type { WorldIsp } from "../../world/world.js";

/** The runs that make up one judgement of a candidate: each replication of each period. */
export interface Runs {
  seed: number;
  replications: number;
  /** Values for the scenario's `run`. Without them it keeps its own. */
  periods?: { warmup: string; duration: string }[];
  /** When the last of them ends. */
  untilNs: number;
  /** `5 other seeds` */
  inWords: string;
}

const CONFIRMATIONS = 5;
/** With fewer requests than this, one run is too much a matter of luck to choose by. */
const FEW_REQUESTS = 50_000;
const SEEDS_FOR_FEW = 3;

/** What the search sees, and what is kept from it to confirm its choice. */
export function splitRuns(
  { trace, forecast, plan }: WorldIsp,
  { seed, warmupNs, durationNs }: Settings,
): { search: Runs; confirm: Runs } {
  if (!trace) {
    const replications = forecast.requests < FEW_REQUESTS ? SEEDS_FOR_FEW : 1;
    return {
      search: {
        seed,
        replications,
        untilNs: durationNs,
        inWords: replications > 1 ? `${replications} seeds` : "one seed",
      },
      confirm: {
        seed: seed + replications,
        replications: CONFIRMATIONS,
        untilNs: durationNs,
        inWords: `${CONFIRMATIONS} other seeds`,
      },
    };
  }
  const [fromNs, endNs] = [Math.max(trace.startNs, warmupNs), Math.min(trace.endNs, durationNs)];
  if (endNs - fromNs < 1000)
    throw new InputError(
      `The measured part of ${plan.name}'s trace lasts no time, so a month's cost cannot be worked out. Shorten run.warmup, or give the trace a rate.`,
    );
  const at = (share: number): number => Math.round(fromNs + share * (endNs - fromNs));
  const period = (from: number, to: number): { warmup: string; duration: string } => ({
    warmup: `${at(from)}ns`,
    duration: `${at(to)}ns`,
  });
  const later = Array.from({ length: CONFIRMATIONS }, (_, part) =>
    period(0.5 + part / (2 * CONFIRMATIONS), 0.5 + (part + 1) / (2 * CONFIRMATIONS)),
  );
  return {
    search: {
      seed,
      replications: 1,
      periods: [period(0.25, 0.5)],
      untilNs: at(0.5),
      inWords: `the trace's first ${formatTime(at(0.5) - trace.startNs)}`,
    },
    confirm: {
      seed,
      replications: 1,
      periods: later,
      untilNs: endNs,
      inWords: `${CONFIRMATIONS} parts of the trace's second half`,
    },
  };
}
