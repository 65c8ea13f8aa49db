import type { PassingData, PassingInterest, Placement, RouterView } from "../../contracts/placement.js";
import { NameCounts } from "../../tables/name-counts.js";

/** A policy that decides by how many Interests a router with a store has seen for each name. */
export abstract class CountingPlacement implements Placement {
  protected readonly interests = new NameCounts();

  constructor(protected readonly router: RouterView) {}

  get tableEntries(): number {
    return this.interests.size;
  }

  onInterest(interest: PassingInterest): void {
    if (this.router.capacity > 0) this.interests.increment(interest.name);
  }

  abstract shouldStore(data: PassingData): boolean;
}
