import { z } from "zod";
import { positiveDuration } from "../../../shared/scenario/fields.js";
import {
  definePlacement,
  type PassingData,
  type PassingInterest,
  type Placement,
  type RouterView,
} from "../../contracts/placement.js";
import { ExpiringSit, LastingSit, type Sit } from "./sit.js";

class Plbc<Table extends Sit> implements Placement {
  constructor(
    protected readonly sit: Table,
    protected readonly router: RouterView,
  ) {}

  get tableEntries(): number {
    return this.sit.size;
  }

  onInterest(interest: PassingInterest): void {
    if (interest.chunk === 0 && this.router.capacity > 0) this.sit.count(interest.object, this.router.nowNs);
  }

  shouldStore(data: PassingData): boolean {
    const popularity = this.sit.popularity(data.object, this.router.nowNs);
    const location = data.hopsDown / data.pathHops;
    return this.router.random() <= popularity * location;
  }
}

/**
 * The thesis's proposal for a store that PLbC does not fill (5.3.1). Popularity is measured against an object one rank
 * lower after each interval in which the hit ratio did not fall, and one rank higher after any other. The store counts as
 * full once the policy has chosen to store as many packets as it holds; popularity is then measured against rank 1 again.
 */
class RelaxingPlbc extends Plbc<ExpiringSit> {
  private stored = 0;
  private intervalEndNs: number | undefined;
  private interests = 0;
  private hits = 0;
  private lastHitRatio = 0;

  constructor(
    private readonly intervalNs: number,
    sit: ExpiringSit,
    router: RouterView,
  ) {
    super(sit, router);
  }

  override onInterest(interest: PassingInterest): void {
    const { nowNs } = this.router;
    this.intervalEndNs ??= nowNs + this.intervalNs;
    if (nowNs >= this.intervalEndNs && this.hasRoom) {
      this.review();
      this.intervalEndNs = nowNs + this.intervalNs;
    }
    this.interests++;
    super.onInterest(interest);
  }

  keepAfterHit(): boolean {
    this.hits++;
    return true;
  }

  override shouldStore(data: PassingData): boolean {
    if (!super.shouldStore(data)) return false;
    this.stored++;
    if (!this.hasRoom) this.sit.ranked.rank = 1;
    return true;
  }

  private get hasRoom(): boolean {
    return this.stored < this.router.capacityInPackets;
  }

  private review(): void {
    const { ranked } = this.sit;
    const hitRatio = this.hits / this.interests;
    ranked.rank = hitRatio >= this.lastHitRatio ? ranked.rank + 1 : Math.max(1, ranked.rank - 1);
    this.lastHitRatio = hitRatio;
    this.interests = this.hits = 0;
  }
}

/** Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", 3.2. */
export const plbc = definePlacement({
  name: "plbc",
  summary:
    "Popularity and location-based caching: the probability is the object's requests over those of the most requested, times the share of the path that a copy here saves.",
  parameters: z.object({
    lifetime: positiveDuration
      .optional()
      .describe("How long an object's count is kept after its last request; by default for ever"),
    relaxEvery: positiveDuration
      .optional()
      .describe(
        "How often a store with room may begin to take less popular objects. It should span thousands of Interests; by default never",
      ),
  }),
  stateClasses: [Plbc, RelaxingPlbc],
  create: ({ lifetime, relaxEvery }, router) =>
    relaxEvery === undefined
      ? new Plbc(lifetime === undefined ? new LastingSit() : new ExpiringSit(lifetime), router)
      : new RelaxingPlbc(relaxEvery, new ExpiringSit(lifetime ?? Number.POSITIVE_INFINITY), router),
});
