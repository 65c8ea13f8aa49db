import { z } from "zod";
import { definePlacement, type PassingData, type PassingInterest, type RouterView } from "../../contracts/placement.js";
import { CountingPlacement } from "./counting.js";

class ProgressiveCaching extends CountingPlacement {
  constructor(
    private readonly leastFaces: number,
    private readonly leastInterests: number,
    router: RouterView,
  ) {
    super(router);
  }

  override onInterest(interest: PassingInterest): void {
    if (this.router.hasConsumers) super.onInterest(interest);
  }

  shouldStore(data: PassingData): boolean {
    if (!data.isCopied) return true;
    if (data.toConsumer) return this.interests.countOf(data.name) >= this.leastInterests;
    return data.waitingFaces >= this.leastFaces;
  }
}

/**
 * Wang and Bensaou, "Progressive Caching in CCN", as defined in
 * Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", 2.2.1.
 */
export const pcp = definePlacement({
  name: "pcp",
  summary: "Progressive caching: stores below the source, where several faces wait, and what is popular at the edge.",
  parameters: z.object({
    faces: z.int().min(1).default(2).describe("θ1: the waiting faces that make an intermediate router store"),
    requests: z.int().min(1).default(2).describe("θ2: the Interests that make the consumer's router store"),
  }),
  stateClasses: [CountingPlacement, ProgressiveCaching],
  create: ({ faces, requests }, router) => new ProgressiveCaching(faces, requests, router),
});
