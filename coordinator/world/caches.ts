import { KeyError, within } from "../../shared/base/errors.js";
import { betweenness } from "../../shared/maths/betweenness.js";
import type { CachePolicy, CachesPlan, Settings } from "../../shared/plan/plan.js";
import type { CacheSize, CacheSpec } from "../../shared/scenario/cache.js";
import type { Capacity } from "../../shared/scenario/fields.js";
import { type Catalog, meanSizeBytes } from "../../shared/scenario/workload.js";
import { workingSetOf } from "../input/trace/distinct.js";
import type { SpooledTrace } from "../input/trace/spooled-trace.js";
import { selectRouters } from "./select.js";
import type { IspMap } from "./world.js";

/** Each router's cache. */
export function planCaches(
  cache: CacheSpec | "none" | undefined,
  map: IspMap,
  settings: Pick<Settings, "seed" | "catalog">,
  trace?: SpooledTrace,
): CachesPlan {
  const { seed, catalog } = settings;
  const plan: CachesPlan = {
    sizes: new Float64Array(map.routers.length),
    policyOf: new Int32Array(map.routers.length),
    policies: [],
  };
  if (cache === undefined || cache === "none") return plan;
  if (cache.size && cache.total)
    throw new KeyError(
      ["total"],
      "cannot go with size: total is for all routers together, and size for each. Remove one.",
    );
  if (cache.spread && !cache.total)
    throw new KeyError(["spread"], "needs a total to spread. Add one in place of size.");
  const room = cache.size ?? cache.total;
  if (!room && !cache.overrides) {
    throw new KeyError([], "has no size. Add size: a number of packets, bytes such as 500MB, or a share such as 1%.");
  }

  const { amount, unit } = within([cache.size ? "size" : "total"], () =>
    capacityOf(room ?? { amount: 0, unit: "packets" }, catalog, trace),
  );
  const { placement = { type: "lce", parameters: {} }, replacement = { type: "lru", parameters: {} } } = cache;
  plan.policies.push({ unit, placement, replacement });
  const routers = selectRouters(cache.at ?? "all", map, seed, "cache");
  const sizes = cache.total ? apportion(amount, weights(cache.spread, routers, map)) : routers.map(() => amount);
  for (const [place, router] of routers.entries()) plan.sizes[router] = sizes[place]!;

  for (const [place, override] of (cache.overrides ?? []).entries()) {
    within(["overrides", place], () => {
      const size = within(["size"], () => override.size && capacityOf(override.size, catalog, trace));
      const changed = new Map<number, number>();
      for (const router of selectRouters(override.at, map, seed, `cache override ${place}`)) {
        const before = plan.policyOf[router]!;
        if (!changed.has(before))
          changed.set(before, plan.policies.push(overridden(plan.policies[before]!, override, size)) - 1);
        plan.policyOf[router] = changed.get(before)!;
        if (size) plan.sizes[router] = size.amount;
      }
    });
  }
  if (cache.price) {
    const { perGB, perRouter } = cache.price;
    plan.monthlyCost =
      (perGB * bytesIn(plan, packetBytesOf(catalog, trace))) / 1e9 +
      perRouter * plan.sizes.filter((size) => size > 0).length;
  }
  return plan;
}

/** What a packet in a store is taken to weigh: the mean of what the ISP asks for, or a chunk. */
export function packetBytesOf({ size, chunk = Number.POSITIVE_INFINITY }: Catalog, trace?: SpooledTrace): number {
  return Math.min(chunk, trace?.meanSizeBytes ?? meanSizeBytes(size));
}

export function bytesIn({ sizes, policies, policyOf }: CachesPlan, packetBytes: number): number {
  return sizes.reduce(
    (sum, size, router) => sum + size * (policies[policyOf[router]!]?.unit === "bytes" ? 1 : packetBytes),
    0,
  );
}

function overridden(policy: CachePolicy, override: Partial<CachePolicy>, size: Capacity | undefined): CachePolicy {
  const { placement = policy.placement, replacement = policy.replacement } = override;
  return { unit: size?.unit ?? policy.unit, placement, replacement };
}

/** A share of the catalogue, or else of the ISP's trace, counts packets where those are all alike, and bytes otherwise. */
function capacityOf(size: CacheSize, catalog: Catalog, trace: SpooledTrace | undefined): Capacity {
  if (!("share" in size)) return size;
  const whole =
    catalog.objects === undefined
      ? trace && workingSetOf(trace)
      : { objects: catalog.objects, sizedObjects: 0, bytes: 0 };
  if (!whole)
    throw new KeyError(
      [],
      "is a percentage, but the ISP has neither a catalogue nor a trace to take it of. Set catalog.objects, or give packets or bytes.",
    );
  if (whole.sizedObjects > 0) {
    const bytes = whole.bytes + (whole.objects - whole.sizedObjects) * meanSizeBytes(catalog.size);
    return { amount: Math.round(size.share * bytes), unit: "bytes" };
  }
  const objects = size.share * whole.objects;
  if (typeof catalog.size === "number") {
    return { amount: Math.round(objects * Math.ceil(catalog.size / (catalog.chunk ?? catalog.size))), unit: "packets" };
  }
  return { amount: Math.round(objects * meanSizeBytes(catalog.size)), unit: "bytes" };
}

function weights(spread: CacheSpec["spread"], routers: number[], { graph }: IspMap): number[] {
  const centrality = spread === "betweenness" ? betweenness(graph) : undefined;
  const each = routers.map((router) => centrality?.[router] ?? (spread === "degree" ? graph.degree(router) : 1));
  return each.some((weight) => weight > 0) ? each : routers.map(() => 1);
}

/** Whole shares that add up to exactly the total. What rounding leaves goes to the largest remainders, ties by name. */
function apportion(total: number, weights: number[]): number[] {
  const whole = weights.reduce((sum, weight) => sum + weight);
  const exact = weights.map((weight) => (total * weight) / whole);
  const shares = exact.map(Math.floor);
  const left = total - shares.reduce((sum, share) => sum + share);
  const byRemainder = [...exact.keys()].sort((a, b) => (exact[b]! % 1) - (exact[a]! % 1));
  for (const place of byRemainder.slice(0, Math.max(0, left))) shares[place]!++;
  return shares;
}
