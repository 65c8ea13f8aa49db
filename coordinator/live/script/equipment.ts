// An ISP's caches and scheme, in the words of the page's controls.

import { formatBytes } from "../../../shared/base/units.js";
import type { Equipment } from "../../../shared/live/page.js";
import type { CachesPlan, IspPlan } from "../../../shared/plan/plan.js";
import type { PolicyNames } from "../../../shared/scenario/policy.js";
import { listedPartners } from "../../world/partners.js";

/** What the page's button for sharing sets up between two ISPs that have no scheme with partners. */
export const USUAL_SHARING = "sharing";
/** The scheme under which the deals of a match are made. */
export const FEDERATED = "federated";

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

export function equipmentOf(plan: IspPlan, policies: PolicyNames): Equipment {
  const { caches, scheme } = plan;
  return {
    size: writeSize(meanSize(caches), caches),
    placement: caches.policies[0]?.placement.type ?? "lce",
    replacement: caches.policies[0]?.replacement.type ?? "lru",
    scheme: scheme?.type ?? "none",
    partners: listedPartners(plan, policies),
  };
}
