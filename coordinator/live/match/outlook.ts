import { MONTH_SECONDS, NS_PER_SECOND } from "../../../shared/base/units.js";
import type { Lending } from "../../../shared/live/match.js";
import type { CachesPlan, IspPlan } from "../../../shared/plan/plan.js";
import { groupsOf, meanSizeBytes } from "../../../shared/scenario/workload.js";
import { HitRatios } from "../../run/partition/hit-ratios.js";
import { bytesIn, packetBytesOf } from "../../world/caches.js";
import { peersIn } from "../../world/partners.js";
import type { Script } from "../script/script.js";
import { dealBetween } from "./decisions.js";

// These two are fitted to runs of the bundled match. test/live/match/outlook.slow.test.ts holds the estimates to such runs.
/** An ISP's partners need not be each other's, so they hold some names twice. This much of their capacity counts. */
const DISTINCT_SHARE = 0.8;
/** In an even swap an ISP gains about this much of what its partner would borrow, and less with each further partner. */
const EVEN_SHARE = 0.8;

/** Something other than what is so: one ISP's caches, or the lending between it and a peer. */
export type Supposition =
  { isp: number; caches: CachesPlan } | { isp: number; peer: number; lending: Lending | undefined };

/**
 * Estimates what ISPs will pay, by Che's approximation: partners' caches are taken to be one LRU cache, which has had
 * time to fill, under the present demand. It knows nothing of failures, flash crowds and tastes, and leaves out fees.
 */
export class Outlook {
  private readonly curves = new Map<string, HitRatios>();

  constructor(private readonly script: Script) {}

  /** For a month: transit, waiting and caches. */
  costOf(isp: number, supposed?: Supposition): number {
    const { plans, loaded } = this.script;
    const plan = plans[isp]!;
    const caches = this.cachesOf(isp, supposed);
    const [demand] = groupsOf(plan.demand);
    if (!demand) return caches.monthlyCost ?? 0;
    const { own, borrowed } = this.sharesOf(isp, supposed);
    const { settings, match } = loaded.world;
    const objectBytes = meanSizeBytes(settings.catalog.size);
    const packets = objectBytes / packetBytesOf(settings.catalog);
    const costOver = (neighbour: number): number => {
      const { price, delayNs } = plan.borders.find((border) => border.neighbour === neighbour)!;
      const waitedHours = (packets * 2 * delayNs) / NS_PER_SECOND / 3600;
      return (
        (price && "perGB" in price ? (price.perGB * objectBytes) / 1e9 : 0) +
        match!.rules.penalties.waiting * waitedHours
      );
    };
    const perRequest = borrowed.reduce(
      (cost, { peer, share }) => cost + share * (costOver(peer) - costOver(-1)),
      (1 - own) * costOver(-1),
    );
    const requestsPerSecond = demand.rate * demand.consumers.reduce((sum, count) => sum + count, 0);
    return perRequest * requestsPerSecond * MONTH_SECONDS + (caches.monthlyCost ?? 0);
  }

  /** The share of its requests that its own cache would answer alone, and what each partner adds. */
  private sharesOf(
    isp: number,
    supposed: Supposition | undefined,
  ): { own: number; borrowed: { peer: number; share: number }[] } {
    const objects = this.objectsOf(isp, supposed);
    const own = this.hitRatio(isp, objects);
    const pool = this.poolOf(isp, supposed);
    const borrowed = pool.partners.map(({ peer, lending, objects: theirs }) => {
      const share = ((pool.hitRatio - own) * theirs) / pool.partnersObjects;
      if (lending === "open") return { peer, share };
      // It can borrow only as much as its own cache lets it lend.
      const other = this.poolOf(peer, supposed);
      const wanted = (other.hitRatio * objects) / (this.objectsOf(peer, supposed) + other.partnersObjects);
      return { peer, share: Math.min(share, EVEN_SHARE ** pool.partners.length * wanted) };
    });
    return { own, borrowed };
  }

  private poolOf(isp: number, supposed: Supposition | undefined) {
    const ownObjects = this.objectsOf(isp, supposed);
    const partners = peersIn("all", this.script.plans[isp]!).flatMap((peer) => {
      const isSupposed =
        supposed && "peer" in supposed && [isp, peer].every((each) => each === supposed.isp || each === supposed.peer);
      const lending = isSupposed ? supposed.lending : dealBetween(this.script, isp, peer)?.lending;
      const all = this.objectsOf(peer, supposed);
      // A smaller partner that is refused in an even swap stores copies, which takes up to half of its room.
      const objects = lending === "even" && all < ownObjects ? (all * (1 + all / ownObjects)) / 2 : all;
      return lending && objects > 0 && ownObjects > 0 ? { peer, lending, objects } : [];
    });
    const partnersObjects = partners.reduce((sum, { objects }) => sum + objects, 0);
    const hitRatio = this.hitRatio(isp, ownObjects + (partners.length > 1 ? DISTINCT_SHARE : 1) * partnersObjects);
    return { partners, partnersObjects, hitRatio };
  }

  private cachesOf(isp: number, supposed: Supposition | undefined): IspPlan["caches"] {
    return supposed?.isp === isp && "caches" in supposed ? supposed.caches : this.script.plans[isp]!.caches;
  }

  private objectsOf(isp: number, supposed: Supposition | undefined): number {
    const { catalog } = this.script.loaded.world.settings;
    return bytesIn(this.cachesOf(isp, supposed), packetBytesOf(catalog)) / meanSizeBytes(catalog.size);
  }

  private hitRatio(isp: number, objectsHeld: number): number {
    const [demand] = groupsOf(this.script.plans[isp]!.demand);
    const range = demand?.objects;
    const objects = range ? range.to - range.from + 1 : this.script.loaded.world.settings.catalog.objects;
    const key = JSON.stringify([demand?.popularity, objects]);
    if (!this.curves.has(key)) this.curves.set(key, new HitRatios(demand?.popularity, objects));
    return this.curves.get(key)!.smoothlyAt(objectsHeld);
  }
}
