// A placement policy decides whether a router stores passing Data.
//
//   cachefed run scenario.yaml --plugin my-placement.ts --set isps.A.cache.placement=my-placement
//   node --test my-placement.test.mjs

import { definePlacement, type PassingData, type PassingInterest, type Placement, z } from "cachefed";

/** Each router has an instance of its own. */
class Repeated implements Placement {
  private readonly asked = new Map<number, number>();

  constructor(private readonly times: number) {}

  onInterest({ name }: PassingInterest): void {
    this.asked.set(name, (this.asked.get(name) ?? 0) + 1);
  }

  shouldStore({ name }: PassingData): boolean {
    return (this.asked.get(name) ?? 0) >= this.times;
  }
}

export const myPlacement = definePlacement({
  name: "my-placement",
  summary: "Stores what the router has been asked for several times.",
  // A scenario gives them as { type: my-placement, times: 3 }.
  parameters: z.object({ times: z.int().min(1).default(2) }),
  // Checkpoints can save state that lies in the fields of these classes.
  stateClasses: [Repeated],
  create: ({ times }) => new Repeated(times),
});
