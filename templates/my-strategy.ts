// A forwarding strategy decides when and where a router sends an Interest that has missed its store.
//
//   cachefed run scenario.yaml --plugin my-strategy.ts --set forwarding.strategy=my-strategy
//   node --test my-strategy.test.mjs

import { defineStrategy, type PendingInterest, type Strategy } from "cachefed";

/** Each router has an instance of its own. */
class InTurn implements Strategy {
  private turn = 0;

  onInterest(interest: PendingInterest): void {
    // Another's Interest for the name is under way, and its Data will answer this one too.
    if (interest.isAwaited && !interest.isRetransmission) return;
    const hops = interest.nextHops.filter(({ isLoopFree }) => isLoopFree);
    interest.send(hops[this.turn++ % hops.length]);
  }
}

export const myStrategy = defineStrategy({
  name: "my-strategy",
  summary: "Takes turns among the next hops that lead closer to the exit.",
  // Checkpoints can save state that lies in the fields of these classes.
  stateClasses: [InTurn],
  create: () => new InTurn(),
});
