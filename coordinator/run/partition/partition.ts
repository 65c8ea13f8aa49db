import { Clusterer, type Clusters } from "./clusters.js";
import type { Traffic } from "./traffic.js";

// Rough costs in seconds. Only their ratios matter, and only to the speed of a run.
const EVENT_COST = 0.15e-6;
const CROSSING_COST = 0.05e-6;
const EXCHANGE_COST = 50e-6;

const THRESHOLDS_TRIED = 10;
const MOST_ISPS_ON_THEIR_OWN = 8;

export interface Partition {
  agents: number;
  /** Each router's agent. */
  owners: Int32Array;
}

interface Candidate extends Partition {
  seconds: number;
}

/** One agent for each ISP, or for each core where ISPs are many. */
export function defaultPartition(traffic: Traffic, cores: number): Partition {
  if (traffic.privateIsps.length > 0) return aroundPrivateIsps(traffic, (open) => defaultPartition(open, cores));
  const clusterer = new Clusterer(traffic);
  const isps = clusterer.join(0, true).events.length;
  return best(traffic, clusterer, isps <= MOST_ISPS_ON_THEIR_OWN ? isps : Math.min(isps, cores), true)!;
}

/**
 * Deals the routers to `agents` agents, or to as many as can have some, since a link without delay is never cut.
 * ISPs stay whole unless they are too few, or splitting one promises a much shorter run.
 * Each private ISP takes an agent, even if that makes them more.
 */
export function partition(traffic: Traffic, agents: number): Partition {
  const { length: taken } = traffic.privateIsps;
  if (taken > 0) return aroundPrivateIsps(traffic, (open) => partition(open, agents - taken));
  if (agents <= 1) return { agents: 1, owners: new Int32Array(traffic.events.length) };
  const clusterer = new Clusterer(traffic);
  const possible = Math.min(agents, clusterer.join(0, false).events.length);
  const whole = best(traffic, clusterer, possible, true);
  const split = best(traffic, clusterer, possible, false)!;
  return whole && whole.seconds < 1.4 * split.seconds + 1 ? whole : split;
}

/** Deals the routers of the open ISPs, and adds an agent for each private one. */
function aroundPrivateIsps(traffic: Traffic, deal: (open: Traffic) => Partition): Partition {
  const { firstRouter, privateIsps } = traffic;
  const open: number[] = [];
  const firstOpen = [0];
  for (let isp = 0; isp + 1 < firstRouter.length; isp++) {
    if (privateIsps.includes(isp)) continue;
    for (let router = firstRouter[isp]!; router < firstRouter[isp + 1]!; router++) open.push(router);
    firstOpen.push(open.length);
  }
  const placeOf = new Int32Array(traffic.events.length).fill(-1);
  for (const [place, router] of open.entries()) placeOf[router] = place;
  const links = traffic.links
    .map((link) => ({ ...link, from: placeOf[link.from]!, to: placeOf[link.to]! }))
    .filter(({ from, to }) => from >= 0 && to >= 0);
  const events = Float64Array.from(open, (router) => traffic.events[router]!);
  const dealt =
    open.length > 0 ? deal({ ...traffic, firstRouter: firstOpen, events, links, privateIsps: [] }) : undefined;

  const owners = placeOf.map((place) => dealt?.owners[place] ?? 0);
  let agents = dealt?.agents ?? 0;
  for (const isp of privateIsps) owners.fill(agents++, firstRouter[isp], firstRouter[isp + 1]);
  return { agents, owners };
}

/** The longer the links that are cut, the fewer the rounds, but the coarser the balance. This tries the trade. */
function best(traffic: Traffic, clusterer: Clusterer, agents: number, wholeIsps: boolean): Candidate | undefined {
  let found: Candidate | undefined;
  for (const threshold of thresholds(traffic)) {
    const clusters = clusterer.join(threshold, wholeIsps);
    if (clusters.events.length < agents) break;
    for (const deal of [inRuns, heaviestFirst]) {
      const agentOf = deal(clusters, agents);
      const owners = clusters.of.map((cluster) => agentOf[cluster]!);
      const seconds = expectedSeconds(traffic, owners, agents);
      if (!found || seconds < found.seconds) found = { agents, owners, seconds };
    }
  }
  return found;
}

/** Delays at which to cut, in ascending order, and closer together among the longest links. */
function thresholds({ links }: Traffic): Set<number> {
  const delays = [...new Set(Float64Array.from(links, (link) => link.delayNs).sort())];
  if (delays.length <= THRESHOLDS_TRIED) return new Set([0, ...delays]);
  const ratio = delays.length ** (1 / THRESHOLDS_TRIED);
  const fromTop = Array.from({ length: THRESHOLDS_TRIED }, (_, step) => Math.round(ratio ** step)).reverse();
  return new Set([0, ...fromTop.map((place) => delays[delays.length - place]!)]);
}

/** Equal runs of consecutive clusters, which keeps neighbours together. */
function inRuns({ events }: Clusters, agents: number): number[] {
  const share = events.reduce((sum, count) => sum + count) / agents;
  let agent = 0;
  let dealt = 0;
  return events.map((count, cluster) => {
    const mustMove = events.length - cluster < agents - agent;
    if (cluster > 0 && agent < agents - 1 && (mustMove || dealt + count / 2 > (agent + 1) * share)) agent++;
    dealt += count;
    return agent;
  });
}

/** Each cluster, from the heaviest down, to the agent with the least, which balances best. */
function heaviestFirst({ events }: Clusters, agents: number): number[] {
  const loads = new Array<number>(agents).fill(0);
  const agentOf = new Array<number>(events.length);
  for (const cluster of [...events.keys()].sort((a, b) => events[b]! - events[a]!)) {
    agentOf[cluster] = loads.indexOf(Math.min(...loads));
    loads[agentOf[cluster]]! += events[cluster]!;
  }
  return agentOf;
}

function expectedSeconds({ events, links, durationNs }: Traffic, owners: Int32Array, agents: number): number {
  const loads = new Array<number>(agents).fill(0);
  for (let router = 0; router < owners.length; router++) loads[owners[router]!]! += events[router]!;
  let crossings = 0;
  let lookaheadNs = Number.POSITIVE_INFINITY;
  for (const { from, to, delayNs, packets } of links) {
    if (owners[from] === owners[to]) continue;
    crossings += packets;
    lookaheadNs = Math.min(lookaheadNs, delayNs);
  }
  // Idle time is skipped, so there are no more rounds than events.
  const rounds = Math.min(
    durationNs / lookaheadNs,
    loads.reduce((sum, load) => sum + load),
  );
  return Math.max(...loads) * EVENT_COST + crossings * CROSSING_COST + rounds * (agents - 1) * EXCHANGE_COST;
}
