import { availableParallelism } from "node:os";
import type { Registry } from "../../agent/contracts/registry.js";
import { agentPlans } from "../../coordinator/run/partition/agent-plans.js";
import { type Cost, estimateCost } from "../../coordinator/run/partition/cost.js";
import { type Load, loadsOf } from "../../coordinator/run/partition/loads.js";
import { fastestPartition, partition, partitionByIsp } from "../../coordinator/run/partition/partition.js";
import { estimateTraffic } from "../../coordinator/run/partition/traffic.js";
import { type LoadedScenario, type LoadOptions, loadScenario } from "../../coordinator/world/load.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { InputError } from "../../shared/base/errors.js";
import { plural } from "../../shared/base/units.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import type { ScenarioInput } from "../../shared/scenario/schema.js";
import { loadRegistry, type Plugin } from "../plugins/load.js";

const MAX_AGENTS = 256;

/** A scenario file's path, a bundled scenario's name, or a scenario itself, whose paths start at the working folder. */
export type ScenarioSource = string | ScenarioInput;

export interface ScenarioOptions {
  /** Replaces the scenario's seed. */
  seed?: number | undefined;
  /** Values to change, by path: `{ "defaults.cache.size": 100 }`. `null` removes a key. */
  set?: Record<string, unknown> | undefined;
  /** How many agent processes; 0 runs in this process. A long run gets the number that is expected to be fastest, and a short one an agent for each ISP. */
  agents?: number | undefined;
  /** Files that export policies and schemes. With `agents: 0`, these can also be given themselves. */
  plugins?: readonly Plugin[] | undefined;
  /** Hears each warning as it arises. They are also returned. */
  onWarning?: ((warning: string) => void) | undefined;
  /** Hears what the set-up is doing, and how far it has come with that, from 0 to 1. */
  onSetUp?: ((step: string, fraction: number) => void) | undefined;
}

/** What the command is going to do with the scenario. */
export interface Purpose {
  /** Whether other operators take seats. Only then may a run have private ISPs. */
  hasGuests?: boolean | undefined;
  /** Whether it will not be run, so that it may have private ISPs too. */
  isOnlyChecked?: boolean | undefined;
  /** Whether incidents will be added while it runs. */
  isLive?: boolean | undefined;
  isOnSlurm?: boolean | undefined;
  onObject?: LoadOptions["onObject"];
}

export interface Prepared extends LoadedScenario {
  registry: Registry;
  plugins: readonly Plugin[];
  plans: AgentPlan[];
  /** Whether its one plan is to run in this process. */
  isEmbedded: boolean;
  setUpSeconds: number;
  loads: Load[];
  cost: Cost;
  warnings: Set<string>;
  warn(warning: string): void;
}

/** Everything up to the start of the agents. The caller must close the world. */
export async function prepare(
  source: ScenarioSource,
  options: ScenarioOptions,
  purpose: Purpose = {},
): Promise<Prepared> {
  const start = performance.now();
  const { agents, seed, plugins = [] } = options;
  const { hasGuests, isOnlyChecked, isLive, isOnSlurm, onObject } = purpose;
  if (agents !== undefined && !(Number.isInteger(agents) && agents >= 0 && agents <= MAX_AGENTS)) {
    throw new InputError(`agents: expected a whole number from 0 to ${MAX_AGENTS}, found ${agents}.`);
  }
  const warnings = new Set<string>();
  const warn = (warning: string): void => {
    if (!warnings.has(warning)) options.onWarning?.(warning);
    warnings.add(warning);
  };
  const registry = await loadRegistry(plugins);
  const overrides = Object.entries(options.set ?? {});
  const loaded = await loadScenario(source, {
    seed,
    overrides,
    policies: registry,
    note: warn,
    progress: options.onSetUp,
    onObject,
    isLive,
  });
  if (!hasGuests && !isOnlyChecked) refusePrivateIsps(loaded);

  options.onSetUp?.("dividing the routers among agents", 0);
  const traffic = estimateTraffic(loaded.world, registry);
  const cores = availableParallelism();
  // Where agents stand for operators, or run on other machines, the speed on this one does not decide.
  const byDefault = isLive || hasGuests || isOnSlurm ? partitionByIsp : fastestPartition;
  const parts = agents === undefined ? byDefault(traffic, cores) : partition(traffic, agents);
  if (agents !== undefined && parts.agents < agents) {
    warn(
      `Using ${plural(parts.agents, "agent")}, not ${agents}: each needs a router, and routers joined by a link without delay must share an agent.`,
    );
  }
  if (agents !== undefined && parts.agents > Math.max(1, agents)) {
    warn(`Using ${plural(parts.agents, "agent")}, not ${agents}: each private ISP has one to itself.`);
  }
  const plans = agentPlans(loaded.world, traffic, parts);
  const loads = loadsOf(traffic, parts);
  const cost = estimateCost(loaded.world, loads, cores);
  const setUpSeconds = (performance.now() - start) / 1000;
  return { ...loaded, registry, plugins, plans, isEmbedded: agents === 0, loads, cost, setUpSeconds, warnings, warn };
}

function refusePrivateIsps({ world, document }: LoadedScenario): void {
  const name = world.isps.find(({ plan }) => plan.isPrivate)?.plan.name;
  if (name === undefined) return;
  closeWorld(world);
  const problem = `only its operator can run ${name}. Start the scenario with "cachefed coordinator", for the operator to join.`;
  throw new InputError(document.describe(["isps", name, "private"], problem, "key"));
}

/** The same for the scenario's baseline, if it has one. Of its warnings, only those from loading it that are new are passed on. */
export async function prepareBaseline(
  source: ScenarioSource,
  main: Prepared,
  options: ScenarioOptions,
  purpose: Purpose,
): Promise<Prepared | undefined> {
  const { baseline } = main.scenario;
  if (!baseline) return undefined;
  const set = Object.entries(options.set ?? {}).filter(([path]) => !Object.hasOwn(baseline, path));
  try {
    const changed = { ...Object.fromEntries(set), ...baseline };
    const other = await prepare(source, { ...options, set: changed, onWarning: undefined }, purpose);
    for (const warning of other.warnings) if (!main.warnings.has(warning)) main.warn(`In the baseline: ${warning}`);
    return other;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(main.document.describe(["baseline"], error.message.replace(/^--set /, "")));
  }
}
