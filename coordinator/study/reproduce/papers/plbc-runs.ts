import type { Results } from "../../../../shared/results/results.js";
import type { Outcome } from "../outcome.js";
import type { Experiment, Setting } from "../paper.js";
import { thesisMap, withoutLeaves } from "./ioannou.js";
import {
  CAC,
  EXODUS,
  HPC,
  type Network,
  PC_PLUS,
  PLBC,
  POLICIES,
  type Policy,
  SIZES,
  TISCALI,
} from "./plbc-published.js";

/** 10,000 from each of about 8,400 consumers. */
export const REQUESTS = 84_000_000;
/**
 * The length of the sensitivity runs, fitted to the published CER of PC+ with 10,000 slots on AS 3257. A store's CER is 1
 * less its slots over all that it has taken, so it tells a run's length.
 */
export const SHORTER_REQUESTS = 36_000_000;
/** By slots, the policies whose stores take longest to fill. */
const SHORTER_CASES = new Map([
  [100, [CAC]],
  [1000, [CAC]],
  [10_000, [PLBC, PC_PLUS, HPC, CAC]],
]);
/** About what the consumers of either map ask for in a second. */
const RATE = 12_000;
/** The name of the producer's own node. */
export const PRODUCER = "producer";
const STAND_IN = { type: "isp", routers: 75, links: 196, seed: 1 };

export function networksOf({ moreMaps }: Setting): Network[] {
  return moreMaps.includes(EXODUS.dataset) ? [TISCALI, EXODUS] : [TISCALI];
}

/** The producer is an application behind its gateway, which stores its Data like any other router. */
function mapOf(network: Network, hasMap: boolean): Record<string, unknown> {
  const isReal = hasMap || network !== TISCALI;
  const { links, gateways } = thesisMap(isReal ? withoutLeaves(network.dataset) : STAND_IN);
  return {
    "isps.isp.topology": { links: [...links, [isReal ? network.producerAt : gateways[0], PRODUCER, "0ms"]] },
    "isps.isp.demand.at": gateways,
    "isps.isp.producers.at": PRODUCER,
    "isps.isp.cache.overrides": [{ at: PRODUCER, size: 0 }],
  };
}

/**
 * A shortened run has a warm-up where that lets it settle: where a policy keeps no counts, and a store is small enough
 * to fill. There the cold start is a negligible part of the thesis's run too.
 */
export function lengthOf({ counts }: Policy, slots: number, { scale, share }: Setting) {
  const warmupSeconds = scale === "default" && !counts ? ({ 100: 10, 1000: 70 }[slots] ?? 0) : 0;
  return { warmupSeconds, requests: Math.round(share * REQUESTS) + warmupSeconds * RATE };
}

const prefixOf = ({ dataset }: Network): string => dataset.split("/")[1]!;

function experimentOf(network: Network, { counts }: Policy, slots: number): string {
  return `${prefixOf(network)}-${slots}${counts ? "-counting" : ""}`;
}

export function experiments(setting: Setting): Record<string, Experiment> {
  const all: Record<string, Experiment> = {};
  for (const network of networksOf(setting)) {
    const map = mapOf(network, setting.hasMap);
    for (const slots of SIZES) {
      for (const policies of [POLICIES.filter(({ counts }) => counts), POLICIES.filter(({ counts }) => !counts)]) {
        const { warmupSeconds, requests } = lengthOf(policies[0]!, slots, setting);
        all[experimentOf(network, policies[0]!, slots)] = {
          set: {
            ...map,
            run: { warmup: `${warmupSeconds}s` },
            "isps.isp.demand.requests": requests,
            "isps.isp.cache.size": slots,
          },
          sweep: { "isps.isp.cache.placement": policies.map(({ placement }) => placement) },
        };
      }
    }
    for (const [slots, policies] of setting.scale === "full" ? SHORTER_CASES : []) {
      all[`${prefixOf(network)}-${slots}-shorter`] = {
        set: { ...map, run: null, "isps.isp.demand.requests": SHORTER_REQUESTS, "isps.isp.cache.size": slots },
        sweep: { "isps.isp.cache.placement": policies.map(({ placement }) => placement) },
      };
    }
    all[`${prefixOf(network)}-no-caching`] = {
      // With nothing to fill, there is nothing that length could change.
      set: { ...map, run: null, "isps.isp.demand.requests": Math.min(100_000, Math.round(setting.share * REQUESTS)) },
      sweep: { "isps.isp.cache.placement": ["none"] },
    };
  }
  return all;
}

/** The finished runs on one map. */
export class Runs {
  constructor(
    readonly network: Network,
    private readonly outcomes: Record<string, Outcome>,
  ) {}

  of(policy: Policy, slots: number): Results[] {
    return this.outcomes[experimentOf(this.network, policy, slots)]!.runs(policy.placement);
  }

  /** The case's sensitivity run, if it has one. Only `full` has any. */
  shorter(policy: Policy, slots: number): Results[] | undefined {
    if (!SHORTER_CASES.get(slots)?.includes(policy)) return undefined;
    return this.outcomes[`${prefixOf(this.network)}-${slots}-shorter`]?.runs(policy.placement);
  }

  withoutCaching(): Results[] {
    return this.outcomes[`${prefixOf(this.network)}-no-caching`]!.runs("none");
  }
}
