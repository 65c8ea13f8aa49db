import {
  definePlacement,
  type PassingData,
  type PassingInterest,
  type Placement,
  type RouterView,
} from "./placement.js";

/** An Interest's mark counts the routers in a row, up to the present one, that have a store. */
class MoveCopyDown implements Placement {
  constructor(private readonly router: RouterView) {}

  onInterest(interest: PassingInterest): void {
    interest.mark = this.router.capacity > 0 ? interest.mark + 1 : 0;
  }

  // With no store one hop down, moving the copy would only lose it.
  keepAfterHit(interest: PassingInterest): boolean {
    return interest.mark === 1;
  }

  shouldStore(data: PassingData): boolean {
    return data.hopsDown === 1;
  }
}

/** Laoutaris, Syntila and Stavrakakis, "Meta Algorithms for Hierarchical Web Caches". */
export const mcd = definePlacement({
  name: "mcd",
  summary: "Move copy down: each hit moves the copy one router towards the consumer.",
  stateClasses: [MoveCopyDown],
  create: (_, router) => new MoveCopyDown(router),
});
