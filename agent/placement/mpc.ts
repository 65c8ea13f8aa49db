import { z } from "zod";
import { NameCounts } from "../tables/name-counts.js";
import {
  definePlacement,
  type PassingData,
  type PassingInterest,
  type Placement,
  type RouterView,
} from "./placement.js";

class MostPopularContent implements Placement {
  private readonly popularity = new NameCounts();

  constructor(
    private readonly threshold: number,
    private readonly reset: number,
    private readonly router: RouterView,
  ) {}

  get tableEntries(): number {
    return this.popularity.size;
  }

  onInterest(interest: PassingInterest): void {
    if (this.router.capacity > 0) this.popularity.increment(interest.name);
  }

  shouldStore(data: PassingData): boolean {
    if (this.popularity.countOf(data.name) < this.threshold) return false;
    this.router.suggest(data);
    // Otherwise every later miss would flood the neighbours again.
    this.popularity.set(data.name, this.reset);
    return true;
  }

  acceptSuggestion(): boolean {
    return true;
  }
}

/** Bernardini, Silverston and Festor, "MPC: Popularity-Based Caching Strategy for Content Centric Networks". */
export const mpc = definePlacement({
  name: "mpc",
  summary: "Most popular content: stores Data that was asked for often enough, and suggests it to the neighbours.",
  offPath: true,
  parameters: z.object({
    threshold: z.int().min(1).default(5).describe("The Interests that make Data popular"),
    reset: z.int().min(0).default(0).describe("Its count once it has been suggested"),
  }),
  stateClasses: [MostPopularContent],
  create: ({ threshold, reset }, router) => new MostPopularContent(threshold, reset, router),
});
