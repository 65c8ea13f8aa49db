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
  summary:
    "Progressive caching: like `lcd`, but the consumer's router also stores a name after `requests` Interests, and other routers do if `faces` faces wait.",
  parameters: z.object({
    faces: z
      .int()
      .min(1)
      .default(2)
      .describe("How many faces must wait for an intermediate router to store the Data (θ1)"),
    requests: z
      .int()
      .min(1)
      .default(2)
      .describe("How many Interests the consumer's router must see before it stores the Data (θ2)"),
  }),
  stateClasses: [CountingPlacement, ProgressiveCaching],
  create: ({ faces, requests }, router) => new ProgressiveCaching(faces, requests, router),
});
