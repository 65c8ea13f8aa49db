import { setFlagsFromString } from "node:v8";
import { compileFunction } from "node:vm";
import { isOwnProcess } from "../../shared/process/ownership.js";
import type { AgentTally } from "../../shared/results/tally.js";
import type { Simulation } from "../simulation.js";
import { type AgentHost, runRounds, type Start } from "../sync/rounds.js";

type Step = Simulation["step"];

/** By then V8 has seen which paths the events take, and the run is likely to repay a fifth of a second of compiling. */
const FIRST_EVENTS = 1_500_000;
/** How long to wait after V8 has given the whole step up, as one new path mostly brings others. It grows each time. */
const FIRST_PAUSE_EVENTS = 400_000;
const PAUSE_GROWTH = 1.5;
/** V8 has more room for at most so long, and until the step has gone so many events without the interpreter. */
const MOST_ROOMY_EVENTS = 4_000_000;
const SETTLED_EVENTS = 200_000;

/**
 * V8's limits on inlining: as they are by default, and with room for every pipeline in one function. They change while
 * another thread may be compiling, so only those that merely choose among candidates belong here. The limit for a single
 * function, max-inlined-bytecode-size, does not: V8 checks it twice, and aborts if it has fallen in between.
 * So no function of more than 460 bytes of bytecode is ever inlined, and those on a packet's way must stay below that.
 */
export const LIMITS = {
  "max-inlined-bytecode-size-cumulative": [920, 20_000],
  "max-inlined-bytecode-size-absolute": [4600, 30_000],
  "min-inlining-frequency": [0.15, 0.02],
};

function setRoom(isRoomy: boolean): void {
  for (const [flag, values] of Object.entries(LIMITS)) setFlagsFromString(`--${flag}=${values[Number(isRoomy)]}`);
}

/** Keeps all of a simulation's step compiled as one function, which saves a quarter of the time. */
class WholeStep {
  /** Set by the step whenever it runs in the interpreter. */
  wasInterpreted = false;
  private step: Step;
  private state: "in pieces" | "compiling" | "whole" = "in pieces";
  private dueAtEvents: number;
  private calmSinceEvents = 0;
  private pauseEvents = FIRST_PAUSE_EVENTS;

  constructor(private readonly simulation: Simulation) {
    this.step = (limitNs) => simulation.step(limitNs);
    this.dueAtEvents = simulation.events + FIRST_EVENTS;
  }

  run(limitNs: number, mostEvents: number): void {
    const { simulation } = this;
    this.review(simulation.events);
    const { step } = this;
    while (simulation.events < mostEvents && step(limitNs));
  }

  close(): void {
    if (this.state === "compiling") setRoom(false);
  }

  /** V8 falls back on smaller pieces when an event takes a new path, or a counter passes 2^31. */
  private review(events: number): void {
    if (this.wasInterpreted) this.calmSinceEvents = events;
    if (this.state === "whole" && this.wasInterpreted) {
      this.state = "in pieces";
      this.dueAtEvents = events + this.pauseEvents;
      this.pauseEvents *= PAUSE_GROWTH;
    } else if (this.state === "in pieces" && events >= this.dueAtEvents) {
      this.state = "compiling";
      setRoom(true);
      this.step = this.freshStep();
      this.calmSinceEvents = events;
      this.dueAtEvents = events + MOST_ROOMY_EVENTS;
    } else if (
      this.state === "compiling" &&
      events >= Math.min(this.dueAtEvents, this.calmSinceEvents + SETTLED_EVENTS)
    ) {
      this.state = "whole";
      setRoom(false);
    }
    this.wasInterpreted = false;
  }

  /** A function that V8 has never seen. As the only closure of its kind, it has the simulation for a constant. */
  private freshStep(): Step {
    const make = (check: string): Step =>
      compileFunction(`return (limitNs) => { ${check}; return simulation.step(limitNs); }`, ["simulation", "watcher"])(
        this.simulation,
        this,
      );
    setFlagsFromString("--allow-natives-syntax");
    try {
      return make("if (%IsBeingInterpreted()) watcher.wasInterpreted = true");
    } catch {
      // A V8 without that function is not watched.
      return make("");
    }
  }
}

/** Does what `runRounds` does, with the step compiled whole once the run is long. */
export async function runTuned(simulation: Simulation, host: AgentHost, start: Start | undefined): Promise<AgentTally> {
  // Node warns against changing V8's flags in a running process, so that is not for a library to risk.
  if (!isOwnProcess()) return runRounds(simulation, host, start);
  const whole = new WholeStep(simulation);
  try {
    return await runRounds(simulation, { ...host, run: (limitNs, most) => whole.run(limitNs, most) }, start);
  } finally {
    whole.close();
  }
}
