import type { Random } from "../../../../shared/maths/random.js";
import type { TieredSpec } from "../../../../shared/scenario/internet.js";
import { type Ends, pairKey } from "../model/graph.js";
import type { Relation } from "../model/topology.js";

const TIER_2_SHARE = 0.2;

/** The ISPs from `start` up to, but without, `end`. */
interface Tier {
  start: number;
  end: number;
}

/**
 * The links of an internet in three tiers, numbered from the top. A provider always comes before its customer,
 * so the hierarchy has no cycle, and every ISP reaches every other through the tier-1 mesh.
 */
export function generateTiered(spec: TieredSpec, random: Random): (Ends & { relation: Relation })[] {
  const tier1 = spec.tier1 ?? Math.min(Math.round(Math.cbrt(spec.isps)), spec.isps - (spec.tier2 ?? 0));
  const tier2 = spec.tier2 ?? Math.round((spec.isps - tier1) * TIER_2_SHARE);
  const links = new Map<number, Ends & { relation: Relation }>();
  const link = (from: number, to: number, relation: Relation): boolean => {
    if (from === to || links.has(pairKey(from, to))) return false;
    links.set(pairKey(from, to), { from, to, relation });
    return true;
  };
  const below = (count: number): number => Math.floor(random() * count);

  /** Each customer adds a ticket for its provider, so that large providers grow faster, as real ones do. */
  const buyTransit = (customers: Tier, providers: Tier): void => {
    const tickets = Array.from({ length: providers.end - providers.start }, (_, i) => providers.start + i);
    for (let customer = customers.start; customer < customers.end; customer++) {
      for (let draws = 1 + below(spec.providers); draws > 0; draws--) {
        const provider = tickets[below(tickets.length)]!;
        if (link(customer, provider, "customer")) tickets.push(provider);
      }
    }
  };

  const top = { start: 0, end: tier1 };
  const middle = { start: tier1, end: tier1 + tier2 };
  for (let to = 1; to < tier1; to++) for (let from = 0; from < to; from++) link(from, to, "peers");
  buyTransit(middle, top);
  for (let isp = middle.start; isp < middle.end; isp++) {
    for (let draws = spec.peers; draws > 0; draws--) link(isp, middle.start + below(tier2), "peers");
  }
  buyTransit({ start: middle.end, end: spec.isps }, tier2 > 0 ? middle : top);
  return [...links.values()];
}
