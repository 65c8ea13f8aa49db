import { setFlagsFromString } from "node:v8";
import { compileFunction } from "node:vm";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import { isOwnProcess } from "../../shared/process/ownership.js";
import type { AgentTally } from "../../shared/results/tally.js";
import type { Simulation } from "../simulation.js";
import { type AgentHost, runRounds, type Start } from "../sync/rounds.js";

type Step = Simulation["step"];

/** By then V8 has seen which paths the events take, and the run is likely to repay a third of a second of compiling. */
const FIRST_EVENTS = 3_000_000;
/** The least between two such compilations. In a longer run it is half of the events so far. */
const LEAST_GAP_EVENTS = 30_000_000;
/** For so long V8 has more room. Afterwards it would make every later compilation slow. */
const ROOMY_EVENTS = 2_000_000;

/**
 * V8's limits on inlining: as they are by default, and with room for every pipeline in one function. They change while
 * another thread may be compiling, so only those that merely choose among candidates belong here. The limit for a single
 * function, max-inlined-bytecode-size, does not: V8 checks it twice, and aborts if it has fallen in between.
 */
export const LIMITS = {
  "max-inlined-bytecode-size-cumulative": [920, 20_000],
  "max-inlined-bytecode-size-absolute": [4600, 30_000],
  "min-inlining-frequency": [0.15, 0.06],
};

function setRoom(isRoomy: boolean): void {
  for (const [flag, values] of Object.entries(LIMITS)) setFlagsFromString(`--${flag}=${values[Number(isRoomy)]}`);
}

/** A function that V8 has never seen. As the only closure of its kind, it has the simulation for a constant. */
function freshStep(simulation: Simulation): Step {
  return compileFunction("return (limitNs) => simulation.step(limitNs)", ["simulation"])(simulation);
}

/**
 * Does what `runRounds` does, and has V8 compile all of a long run's step as one function, which saves a quarter of the
 * time. That is done again now and then, since V8 falls back on smaller pieces when an event takes a new path or a
 * counter passes 2^31.
 */
export async function runTuned(
  simulation: Simulation,
  plan: AgentPlan,
  host: AgentHost,
  start: Start | undefined,
): Promise<AgentTally> {
  // Node warns against changing V8's flags in a running process, so that is not for a library to risk.
  if (!isOwnProcess()) return runRounds(simulation, plan, host, start);
  const firstEvent = simulation.events;
  let step = freshStep(simulation);
  let wholeAtEvents = FIRST_EVENTS;
  let isRoomy = false;

  const run = (limitNs: number, mostEvents: number): void => {
    if (simulation.events - firstEvent >= wholeAtEvents + (isRoomy ? ROOMY_EVENTS : 0)) {
      isRoomy = !isRoomy;
      setRoom(isRoomy);
      if (isRoomy) step = freshStep(simulation);
      else wholeAtEvents += Math.max(LEAST_GAP_EVENTS, wholeAtEvents / 2);
    }
    while (simulation.events < mostEvents && step(limitNs));
  };
  try {
    return await runRounds(simulation, plan, { ...host, run }, start);
  } finally {
    if (isRoomy) setRoom(false);
  }
}
