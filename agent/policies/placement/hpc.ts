import { z } from "zod";
import { positiveDuration } from "../../../shared/scenario/fields.js";
import { definePlacement, type PassingData, type Placement, type RouterView } from "../../contracts/placement.js";

/**
 * With the factor for residence time: a store that gives Data up sooner than expected takes less of it. One that would
 * keep Data for a time t below `residence` settles at keeping it for √(t × residence).
 */
class HpcByResidence implements Placement {
  private stored = 0;
  private fullSinceNs = 0;

  constructor(
    private readonly alpha: number,
    private readonly expectedNs: number,
    private readonly router: RouterView,
  ) {}

  shouldStore(data: PassingData): boolean {
    if (this.router.random() > this.residenceFactor() / (data.hopsDown + this.alpha)) return false;
    if (this.stored++ < this.router.capacityInPackets) this.fullSinceNs = this.router.nowNs;
    return true;
  }

  /** By Little's law, the mean residence time is the capacity over the rate of evictions. */
  private residenceFactor(): number {
    const { capacityInPackets, nowNs } = this.router;
    const evictions = this.stored - capacityInPackets;
    if (evictions <= 0) return 1;
    return Math.min(1, (capacityInPackets * (nowNs - this.fullSinceNs)) / evictions / this.expectedNs);
  }
}

/**
 * Wang, Xu and Feng, "Hop-Based Probabilistic Caching for Information-Centric Networks", as defined in
 * Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", 2.3.2.2.
 * Its evaluation takes Data to stay in a store as long as expected, which makes the factor for residence time 1.
 */
export const hpc = definePlacement({
  name: "hpc",
  summary:
    "Hop-based probabilistic caching: stores with the probability `1 / (y + alpha)`, at y links below the source.",
  parameters: z.object({
    alpha: z.number().min(0).default(1).describe("The number that is added to the links from the source"),
    residence: positiveDuration
      .optional()
      .describe(
        "How long Data should stay in a store. If it stays for less, the probability shrinks in proportion; by default it never shrinks",
      ),
  }),
  stateClasses: [HpcByResidence],
  create: ({ alpha, residence }, router): Placement =>
    residence === undefined
      ? { shouldStore: (data) => router.random() <= 1 / (data.hopsDown + alpha) }
      : new HpcByResidence(alpha, residence, router),
});
