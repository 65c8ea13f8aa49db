// An ISP's caches and scheme, in the words of the page's controls.

import { formatBytes } from "../../shared/base/units.js";
import type { Equipment } from "../../shared/live/page.js";
import type { CachesPlan, IspPlan } from "../../shared/plan/plan.js";

export const SHARING = "sharing";

/** Whether the scheme takes `partners`, which the page's buttons for sharing set. */
export function hasPartners(scheme: string | undefined): scheme is string {
  return scheme === SHARING || scheme === "federated";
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

export function sizesToOffer(start: CachesPlan): string[] {
  const amount = meanSize(start) || USUAL_PACKETS;
  return [...new Set(SIZE_FACTORS.map((factor) => writeSize(factor * amount, start)))];
}

export function equipmentOf({ caches, scheme, borders }: IspPlan): Equipment {
  const listed = scheme && hasPartners(scheme.type) ? (scheme.parameters.partners ?? "all") : "none";
  const isListed = (name: string): boolean =>
    Array.isArray(listed) ? listed.some((each) => String(each).trim() === name) : listed === "all";
  const partners = borders.filter(({ relation, neighbourName }) => relation === "peer" && isListed(neighbourName));
  return {
    size: writeSize(meanSize(caches), caches),
    placement: caches.policies[0]?.placement.type ?? "lce",
    replacement: caches.policies[0]?.replacement.type ?? "lru",
    scheme: scheme?.type ?? "none",
    partners: [...new Set(partners.map(({ neighbour }) => neighbour))],
  };
}
