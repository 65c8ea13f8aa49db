import { messageOf } from "../../../shared/base/errors.js";
import { hashText } from "../../../shared/maths/random.js";
import type { AgentPlan } from "../../../shared/plan/agent-plan.js";
import { choose } from "../../../shared/scenario/policy.js";
import type { Registry } from "../../contracts/registry.js";
import type { ReadTrace } from "../../equipment/schemes.js";
import type { Router } from "../../ndn/routers/router.js";
import { BUILT_IN } from "../../policies/registry.js";
import { Solver } from "../../policies/schemes/deflection/solver.js";
import { Simulation } from "../../simulation.js";
import { SnapshotMismatch, Unsaveable } from "./errors.js";
import { type Header, Payload, Tag } from "./format.js";
import { GraphReader } from "./graph-reader.js";
import { GraphWriter, type Names } from "./graph-writer.js";
import { type StoredBytes, TapeReader, TapeWriter } from "./tape.js";
import { builtInSource, classesByName, policiesOf, suppliedByName } from "./vocabulary.js";

export { SnapshotMismatch };

/** Follows from the source of the classes that are saved, and of those that save them. */
export const SNAPSHOT_LAYOUT: string = hashText(
  [...builtInSource(BUILT_IN), GraphWriter, TapeWriter, saveSimulation, JSON.stringify([Tag, Payload])].join("\n"),
).toString(36);

const NOTHING = "nothing";
const SOLVER = "solver";

interface Snapshot {
  simulation: Simulation;
  /** The routers whose placement policy, scheme or strategy is an object of functions. Those are made again. */
  placements: Router[];
  schemes: Router[];
  strategies: Router[];
}

/**
 * The state of a simulation that is at a stop, in parts that are good until it goes on. Nothing if it uses a plug-in
 * whose state cannot be seen; `onRefusal` then hears why.
 */
export function saveSimulation(simulation: Simulation, onRefusal?: (reason: string) => void): Uint8Array[] | undefined {
  const { routers } = simulation.network;
  try {
    checkPlugins(simulation);
    const snapshot: Snapshot = {
      simulation,
      placements: routers.filter(({ placement }) => isStateless(placement)),
      schemes: routers.filter(({ scheme }) => isStateless(scheme)),
      strategies: routers.filter(({ strategy }) => isStateless(strategy)),
    };
    return new GraphWriter(namesFor(snapshot)).write(snapshot, SNAPSHOT_LAYOUT);
  } catch (error) {
    if (!(error instanceof Unsaveable)) throw error;
    onRefusal?.(`No checkpoint can be taken, as ${error.message}`);
    return undefined;
  }
}

/** The simulation as it was saved, with its schemes running. Rejects with a `SnapshotMismatch` if it cannot be had. */
export async function restoreSimulation(
  plan: AgentPlan,
  registry: Registry,
  bytes: StoredBytes,
  readTrace: ReadTrace,
): Promise<Simulation> {
  const supplied = suppliedByName(plan, registry).set(NOTHING, undefined);
  for (const { isp } of plan.shares) supplied.set(traceOf(isp), (block: number) => readTrace(isp.index, block));
  try {
    const { simulation, placements, schemes, strategies } = await readSnapshot(bytes, registry, supplied);
    for (const router of placements) {
      const [policy, parameters] = choose(registry.placement, router.cachePolicy!.placement);
      router.placement = policy.create(parameters, router);
    }
    for (const router of schemes) router.scheme = simulation.schemes.create(router);
    const makers = new Map(simulation.network.isps.map((isp) => [isp, simulation.strategies.makerFor(isp)]));
    for (const router of strategies) router.strategy = makers.get(router.isp)!(router);
    return simulation;
  } catch (cause) {
    if (cause instanceof SnapshotMismatch) throw cause;
    throw new SnapshotMismatch(`The saved state cannot be read: ${messageOf(cause)}`, { cause });
  }
}

async function readSnapshot(bytes: StoredBytes, registry: Registry, supplied: Map<string, unknown>): Promise<Snapshot> {
  const tape = new TapeReader(bytes);
  const header = tape.header as Header;
  if (header.layout !== SNAPSHOT_LAYOUT)
    throw new SnapshotMismatch("The state was saved by another build of Cachefed.");
  if (header.supplied.includes(SOLVER)) supplied.set(SOLVER, await Solver.load());
  const values = header.supplied.map((name) => {
    if (!supplied.has(name)) throw new SnapshotMismatch(`The state was saved for another run, with the ${name}.`);
    return supplied.get(name);
  });
  const snapshot = new GraphReader(tape, header, classesByName(registry), values).read() as Snapshot;
  if (!(snapshot.simulation instanceof Simulation)) throw new SnapshotMismatch("The saved state is no simulation.");
  return snapshot;
}

function checkPlugins({ network, registry }: Simulation): void {
  const builtIn = new Set(policiesOf(BUILT_IN));
  const unsafe = policiesOf(registry).filter((policy) => !builtIn.has(policy) && !policy.stateClasses);
  for (const { kind, name } of unsafe) {
    const inUse = network.isps.some(({ plan }) =>
      kind === "scheme" || kind === "strategy"
        ? plan[kind]?.type === name
        : plan.caches.policies.some((cache) => cache[kind].type === name),
    );
    if (inUse)
      throw new Unsaveable(
        `the ${kind} "${name}" has no stateClasses. List the classes that hold its state there: see docs/caching/plugins.md.`,
      );
  }
}

/** An object that has anything but functions is saved, and so refused if it has a function too. */
function isStateless(instance: object | undefined): boolean {
  if (instance === undefined || Object.getPrototypeOf(instance) !== Object.prototype) return false;
  return Object.values(instance).every((value) => typeof value === "function");
}

function namesFor({ simulation, placements, schemes, strategies }: Snapshot): Names {
  const { plan, registry, control } = simulation;
  const classes = new Map([...classesByName(registry)].map(([name, type]) => [type.prototype, name]));
  const supplied = new Map([...suppliedByName(plan, registry)].map(([name, value]) => [value, name]));
  for (const [isp, read] of simulation.schemes.traceReaders) supplied.set(read, traceOf(isp.plan));
  supplied.set(control.listener, NOTHING);
  for (const { placement } of placements) supplied.set(placement, NOTHING);
  for (const { scheme } of schemes) supplied.set(scheme, NOTHING);
  for (const { strategy } of strategies) supplied.set(strategy, NOTHING);
  return {
    ofClass: (prototype) => classes.get(prototype),
    ofSupplied: (value) => (value instanceof Solver ? SOLVER : supplied.get(value)),
  };
}

function traceOf(isp: { name: string }): string {
  return `trace of ${isp.name}`;
}
