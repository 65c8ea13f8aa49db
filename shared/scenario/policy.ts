import type { z } from "zod";
import { InputError } from "../base/errors.js";
import type { Transfer } from "./transfer.js";
import type { Catalog, DemandPlan } from "./workload.js";

/** Any class, even one with a private constructor. */
export interface StateClass {
  readonly name: string;
  readonly prototype: object;
}

/** A placement policy, replacement policy, strategy or scheme, as far as a scenario is concerned. */
export interface PolicyInfo {
  readonly name: string;
  /** One line for `cachefed list`. */
  readonly summary?: string;
  /** The keys that a scenario may give beside `type`. */
  readonly parameters?: z.ZodObject;
  /** For a placement policy: whether it sends packets over links that no Interest's route uses. */
  readonly offPath?: boolean;
  /**
   * For a scheme or a strategy: a promise to set timers only while it has work left. They then run out after the last
   * request too. Any other's timers end with the last request.
   */
  readonly stopsItsTimers?: boolean;
  /**
   * Allows checkpoints, by promising that all its state lies in the fields of instances of these classes, and none in
   * closures. A policy without state gives an empty list.
   */
  readonly stateClasses?: readonly StateClass[];
}

/** Where a replacement policy is to run, for the policy to say whether it can. */
export interface ReplacementSetting {
  /** Those of one ISP that have this policy and this placement. */
  readonly stores: readonly {
    readonly router: string;
    /** Whether the best routes bring it Interests from other routers, beside those of its own consumers. */
    readonly hearsNeighbours: boolean;
    /** At the start of the run. */
    readonly isPreloaded: boolean;
  }[];
  readonly placement: string;
  readonly scheme: string;
  readonly demand: DemandPlan | undefined;
  readonly catalog: Catalog;
  readonly transfer: Transfer;
  /** Whether the run has events, or is live. */
  readonly mayChange: boolean;
}

export interface ReplacementInfo<Parameters extends z.ZodObject = z.ZodObject> extends PolicyInfo {
  readonly parameters?: Parameters;
  /** Why it cannot run in these stores, with the remedy; nothing if it can. */
  refuse?(parameters: z.output<Parameters>, setting: ReplacementSetting): string | undefined;
  /** A reason to distrust a run, if the `counters` of its totals show one. It is asked after runs without the policy too. */
  warn?(counters: Readonly<Partial<Record<string, number>>>): string | undefined;
}

/** The ISP in which a scheme is to run, for the scheme to say whether it can. */
export interface SchemeSetting {
  /** The names of the policies that its caches use. */
  readonly placements: readonly string[];
  readonly replacements: readonly string[];
  readonly hasCaches: boolean;
  /** The names of the ISPs that it peers with. */
  readonly peers: readonly string[];
  readonly demand: DemandPlan | undefined;
  readonly catalog: Catalog;
  readonly transfer: Transfer;
}

/** How large an ISP and its demand are. Capacities count packets. */
export interface SchemeLoad {
  readonly routers: number;
  /** The routers that have a cache, and their capacity together. */
  readonly caches: number;
  readonly capacity: number;
  readonly replacements: readonly string[];
  /** The most names that can be asked for. */
  readonly names: number;
  readonly requests: number;
  readonly durationNs: number;
}

/** What a scheme adds to a run. Its own computing counts as the events that would take as long. */
export interface SchemeCost {
  events: number;
  memoryBytes: number;
}

export interface SchemeInfo<Parameters extends z.ZodObject = z.ZodObject> extends PolicyInfo {
  readonly parameters?: Parameters;
  /** The parameters that a running scheme takes in through `adjust`, with no restart. */
  readonly adjustable?: readonly string[];
  /**
   * Whether it shares caches with the peers in its parameter `partners`, which takes `none` and a list of names. The live
   * page's buttons for sharing and `advise` then set that parameter.
   */
  readonly takesPartners?: boolean;
  /** Whether `advise` tries it only with peers that run it already, and asks no other to take it up. */
  readonly isNeverProposed?: boolean;
  /** Whether it may keep each packet at one router. What this takes and gives is the agent's business. */
  readonly homes?: unknown;
  /** Whether it sends anything over peering links. */
  usesPeering?(parameters: z.output<Parameters>): boolean;
  /** Why it cannot run in this ISP, with the remedy; nothing if it can. */
  refuse?(parameters: z.output<Parameters>, isp: SchemeSetting): string | undefined;
  /** Roughly, so that `check` and `run` can warn of hours of work or too little memory. */
  cost?(parameters: z.output<Parameters>, load: SchemeLoad): SchemeCost;
}

/** What a strategy needs of the forwarder. Doing with less makes a run faster. */
export interface StrategyNeeds {
  /**
   * The next hops that it is shown; by default `all`. Those can make loops, so its routers then remember the nonces that
   * they have sent, as NFD's Dead Nonce List does.
   */
  readonly nextHops: "best" | "equal-cost" | "all";
  /** True by default, and `all` needs it. Without out-records it has only `onInterest`, and keeps nothing for an entry. */
  readonly outRecords: boolean;
  /** Whether it causes Duplicate Nacks. As `forwarding.strategy`, it then makes 4 the default of `transfer.tries`. */
  readonly retries: boolean;
}

export interface StrategyInfo<Parameters extends z.ZodObject = z.ZodObject> extends PolicyInfo {
  readonly parameters?: Parameters;
  /** A strategy that uses fewer next hops, or only `onInterest`, runs faster if it says so here. */
  needs?(parameters: z.output<Parameters>): Partial<StrategyNeeds>;
}

/** What a scenario may name. */
export interface PolicyNames {
  readonly placement: readonly PolicyInfo[];
  readonly replacement: readonly ReplacementInfo[];
  readonly scheme: readonly SchemeInfo[];
  readonly strategy: readonly StrategyInfo[];
}

/** The chosen policy, and its parameters with their defaults filled in. */
export function choose<Policy extends PolicyInfo>(
  policies: readonly Policy[],
  choice: PolicyChoice,
): [Policy, Record<string, unknown>] {
  const policy = policies.find(({ name }) => name === choice.type);
  if (!policy) throw new InputError(`There is no policy "${choice.type}" here. Load its file with --plugin.`);
  return [policy, policy.parameters?.parse(choice.parameters) ?? {}];
}

export function needsOf(strategies: readonly StrategyInfo[], choice: PolicyChoice): StrategyNeeds {
  const [strategy, parameters] = choose(strategies, choice);
  const { nextHops = "all", outRecords = true, retries = false } = strategy.needs?.(parameters) ?? {};
  return { nextHops, outRecords: outRecords || nextHops === "all", retries };
}

/** A scenario's choice of policy. The parameters are checked but kept as written, so that they can travel. */
export interface PolicyChoice {
  type: string;
  parameters: Record<string, unknown>;
}
