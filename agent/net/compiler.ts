import { setFlagsFromString } from "node:v8";
import type { Simulation } from "../simulation.js";

/** By then V8 has seen which paths the events take, and a run is likely to repay half a second of compiling. */
const WARM_EVENTS = 1_000_000;

/** Room to inline every pipeline into one loop. Node's own modules load more slowly once a flag has been set. */
const FLAGS = [
  "--max-inlined-bytecode-size=900",
  "--max-inlined-bytecode-size-cumulative=20000",
  "--max-inlined-bytecode-size-absolute=30000",
  "--min-inlining-frequency=0.06",
  "--no-turbo-loop-peeling",
];

/** Those of all runs in this process, since compiled code outlives a run. */
let eventsSoFar = 0;

/**
 * Stands in for `simulation.run`. At first V8 compiles the steps quickly, in small pieces. A long run then takes them
 * through a function that has not been compiled yet, and so is compiled whole. Since that is a closure, V8 also takes
 * the simulation and its fixed parts as constants. It has no loop, or it would be compiled twice.
 */
export function fastRunOf(simulation: Simulation): Simulation["run"] {
  const stepWhole = (limitNs: number): boolean => simulation.step(limitNs);
  let step = (limitNs: number): boolean => simulation.step(limitNs);
  return (limitNs, mostEvents) => {
    if (eventsSoFar >= WARM_EVENTS && step !== stepWhole) {
      for (const flag of FLAGS) setFlagsFromString(flag);
      step = stepWhole;
    }
    const before = simulation.events;
    while (simulation.events < mostEvents && step(limitNs));
    eventsSoFar += simulation.events - before;
  };
}
