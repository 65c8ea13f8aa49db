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

class Plbc implements Placement {
  constructor(
    private readonly sit: Sit,
    private readonly router: RouterView,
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

/** Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", 3.2. */
export const plbc = definePlacement({
  name: "plbc",
  summary: "Stores by the object's popularity against the most popular, times nearness to the consumer.",
  parameters: z.object({
    lifetime: positiveDuration.optional().describe("How long a count outlives its last request; by default for ever"),
  }),
  stateClasses: [Plbc],
  create: ({ lifetime }, router) =>
    new Plbc(lifetime === undefined ? new LastingSit() : new ExpiringSit(lifetime), router),
});
