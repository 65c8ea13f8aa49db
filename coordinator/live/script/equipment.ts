// An ISP's caches and scheme, in the words of the page's controls.

import { formatBytes } from "../../../shared/base/units.js";
import type { Equipment } from "../../../shared/live/page.js";
import type { CachesPlan, IspPlan } from "../../../shared/plan/plan.js";

export const SHARING = "sharing";
export const FEDERATED = "federated";

/** Whether the scheme takes `partners`, which the page's buttons for sharing set. */
export function hasPartners(scheme: string | undefined): scheme is string {
  return scheme === SHARING || scheme === FEDERATED;
}

/** The range is bounded so that no operator can exhaust the host's memory. */
const SIZE_FACTORS = [0.25, 0.5, 1, 2, 4];
const USUAL_PACKETS = 100;

function meanSize({ sizes }: CachesPlan): number {
  const caching = sizes.filter((size) => size > 0);
  return caching.reduce((sum, size) => sum + size, 0) / Math.max(1, caching.length);
}

function writeSize(amount: number, { policies }: CachesPlan): string {
  return policies[0]?.unit === "bytes" ? formatBytes(Math.ceil(amount)) : String(Math.ceil(amount));
}

/** Around `amount`, which by default is what a router has. */
export function sizesToOffer(start: CachesPlan, amount = meanSize(start) || USUAL_PACKETS): string[] {
  return [...new Set(SIZE_FACTORS.map((factor) => writeSize(factor * amount, start)))];
}

/** A size that the page has offered, as a scenario's value. */
export function sizeValue(size: string): string | number {
  return /^\d+$/.test(size) ? Number(size) : size;
}

/** The peers that a parameter of a scheme names: all, none or a list. */
export function peersIn(listed: unknown, { borders }: IspPlan): number[] {
  const isListed = (name: string): boolean =>
    Array.isArray(listed) ? listed.some((each) => String(each).trim() === name) : listed === "all";
  const peers = borders.filter(({ relation, neighbourName }) => relation === "peer" && isListed(neighbourName));
  return [...new Set(peers.map(({ neighbour }) => neighbour))];
}

export function partnersOf(plan: IspPlan): number[] {
  const { scheme } = plan;
  return scheme && hasPartners(scheme.type) ? peersIn(scheme.parameters.partners ?? "all", plan) : [];
}

export function equipmentOf(plan: IspPlan): Equipment {
  const { caches, scheme } = plan;
  return {
    size: writeSize(meanSize(caches), caches),
    placement: caches.policies[0]?.placement.type ?? "lce",
    replacement: caches.policies[0]?.replacement.type ?? "lru",
    scheme: scheme?.type ?? "none",
    partners: partnersOf(plan),
  };
}
