import {
  definePlacement,
  type PassingData,
  type PassingInterest,
  type Placement,
  type RouterView,
} from "../../contracts/placement.js";

/** An Interest's mark counts the stores that it has met in the ISP, the present one included. */
class MoveCopyDown implements Placement {
  constructor(private readonly router: RouterView) {}

  onInterest(interest: PassingInterest): void {
    if (this.router.capacity > 0) interest.mark++;
  }

  // With no store further down, moving the copy would only lose it.
  keepAfterHit(interest: PassingInterest): boolean {
    return interest.mark === 1;
  }

  shouldStore(data: PassingData): boolean {
    return !data.isCopied;
  }
}

/** Laoutaris, Syntila and Stavrakakis, "Meta Algorithms for Hierarchical Web Caches". */
export const mcd = definePlacement({
  name: "mcd",
  summary: "Move copy down: like `lcd`, but the store that answered drops its copy, if the ISP has a store below it.",
  stateClasses: [MoveCopyDown],
  create: (_, router) => new MoveCopyDown(router),
});
