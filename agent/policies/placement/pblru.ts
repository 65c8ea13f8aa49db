import { z } from "zod";
import { positiveDuration } from "../../../shared/scenario/fields.js";
import {
  definePlacement,
  type PassingData,
  type PassingInterest,
  type Placement,
  type RouterView,
} from "../../contracts/placement.js";
import { TopScores } from "../../tables/top-scores.js";

const LARGEST_WEIGHT = 1e100;

const parameters = z.object({
  threshold: z
    .int()
    .min(1)
    .optional()
    .describe("How many of the most popular names are stored; by default the store's capacity in packets"),
  alpha: z.number().gt(0).lt(1).default(0.5).describe("The weight of the present interval in the moving average"),
  interval: positiveDuration.prefault("60s").describe("How often the average is updated (ΔT)"),
});

/**
 * Of two names with equal popularity, the one that reached it first ranks higher.
 * Each interval multiplies every popularity by 1 - α, which changes no rank. So the old ones are left as they are and
 * new Interests weigh that much more, and nothing is ever sorted.
 */
class PopularityBasedLru implements Placement {
  private readonly popularity = new TopScores();
  private interval = 0;
  private weight = 1;

  constructor(
    private readonly settings: z.output<typeof parameters>,
    private readonly router: RouterView,
  ) {}

  get tableEntries(): number {
    return this.popularity.size;
  }

  onInterest(interest: PassingInterest): void {
    const { capacityInPackets: capacity, nowNs } = this.router;
    if (capacity === 0) return;
    const interval = Math.floor(nowNs / this.settings.interval);
    if (interval > this.interval) this.advanceTo(interval);
    this.popularity.raise(interest.name, this.weight, this.settings.threshold ?? capacity);
  }

  shouldStore(data: PassingData): boolean {
    return this.popularity.leads(data.name);
  }

  private advanceTo(interval: number): void {
    this.weight *= Math.exp((this.interval - interval) * Math.log(1 - this.settings.alpha));
    this.interval = interval;
    if (this.weight > LARGEST_WEIGHT) {
      this.popularity.scaleAll(1 / this.weight);
      this.weight = 1;
    }
  }
}

/**
 * Janaszka, Bursztynowski and Dzida, "On Popularity-Based Load Balancing in Content Networks", as defined in
 * Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", 2.2.2.2.
 */
export const pblru = definePlacement({
  name: "pblru",
  summary:
    "Popularity-based LRU: stores the `threshold` names that rank highest by a moving average of their Interests.",
  parameters,
  stateClasses: [PopularityBasedLru],
  create: (settings, router) => new PopularityBasedLru(settings, router),
});
