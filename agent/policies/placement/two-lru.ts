import { z } from "zod";
import {
  definePlacement,
  type PassingData,
  type PassingInterest,
  type Placement,
  type RouterView,
} from "../../contracts/placement.js";
import { NameQueue } from "../../tables/name-queue.js";

class TwoLru implements Placement {
  private readonly recent = new NameQueue();

  constructor(
    private readonly mostNames: number | undefined,
    private readonly router: RouterView,
  ) {}

  get tableEntries(): number {
    return this.recent.weight;
  }

  // The verdict waits in the PIT as the Interest's mark: by the time the Data comes, the name is always recent.
  onInterest(interest: PassingInterest): void {
    const { capacityInPackets: capacity } = this.router;
    if (capacity === 0) return;
    interest.mark = Number(this.recent.delete(interest.name));
    this.recent.push(interest.name, 1);
    this.recent.trimTo(this.mostNames ?? capacity);
  }

  shouldStore(data: PassingData): boolean {
    return data.interestMark === 1;
  }
}

/** Martina, Garetto and Leonardi, "A Unified Approach to the Performance Analysis of Caching Systems". */
export const twoLru = definePlacement({
  name: "two-lru",
  summary: "Stores Data only if its Interest found the name in an LRU list of recent `names`.",
  parameters: z.object({
    names: z.int().min(1).optional().describe("The length of that list; by default the store's capacity in packets"),
  }),
  stateClasses: [TwoLru],
  create: ({ names }, router) => new TwoLru(names, router),
});
