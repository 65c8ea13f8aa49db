import { z } from "zod";
import { definePlacement, type PassingData, type RouterView } from "../../contracts/placement.js";
import { CountingPlacement } from "./counting.js";

class MostPopularContent extends CountingPlacement {
  constructor(
    private readonly threshold: number,
    private readonly reset: number,
    router: RouterView,
  ) {
    super(router);
  }

  shouldStore(data: PassingData): boolean {
    if (this.interests.countOf(data.name) < this.threshold) return false;
    this.router.suggest(data);
    // Otherwise every later miss would flood the neighbours again.
    this.interests.set(data.name, this.reset);
    return true;
  }

  acceptSuggestion(): boolean {
    return true;
  }
}

/** Bernardini, Silverston and Festor, "MPC: Popularity-Based Caching Strategy for Content Centric Networks". */
export const mpc = definePlacement({
  name: "mpc",
  summary:
    "Most popular content: after `threshold` Interests for a name, a router stores it, sends its neighbours in the ISP a copy, and sets the count to `reset`.",
  offPath: true,
  parameters: z.object({
    threshold: z.int().min(1).default(5).describe("How many Interests make a name popular"),
    reset: z.int().min(0).default(0).describe("The name's count after the copies have been sent"),
  }),
  stateClasses: [CountingPlacement, MostPopularContent],
  create: ({ threshold, reset }, router) => new MostPopularContent(threshold, reset, router),
});
