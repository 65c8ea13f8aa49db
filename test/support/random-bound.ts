import { Dice } from "./dice.js";
import { trace } from "./scratch.js";

/** A star whose leaves have belady, under a trace whose requests overlap, tie in time and sometimes fail. */
export function randomBoundScenario(seed) {
  const dice = new Dice(seed);
  const leaves = dice.times(dice.int(2, 4), (place) => `leaf${place + 1}`);
  const requests = dice.times(200, (place) => {
    const object = dice.int(1, dice.int(1, 20));
    return `${Math.floor(place / 2) / 100} ${dice.pick(...leaves)} o${object} ${300 + 50 * object} ${dice.chance(0.1) ? "POST" : "GET"}`;
  });
  const links = leaves.map((from) => ({ from, to: "hub", delay: dice.pick("1ms", "5ms"), loss: dice.pick(0, 0.1) }));
  const cache = {
    size: dice.pick(1, 3, "2kB"),
    replacement: { type: "belady", bypass: dice.chance(0.5) },
    overrides: [{ at: "hub", replacement: "lru" }],
  };
  return {
    seed,
    isps: { A: { topology: { links }, transit: [{ at: "hub", delay: "8ms" }], cache, demand: trace(...requests) } },
    forwarding: { lifetime: "100ms", ...dice.maybe(0.3, () => ({ pitSize: 2 })) },
    run: { warmup: dice.pick(0, "200ms"), ...dice.maybe(0.3, () => ({ duration: "800ms" })) },
  };
}
