import { Dice } from "./dice.js";

function randomStrategy(dice) {
  return dice.pick(
    "aggregate",
    { type: "best-route", costs: "all" },
    { type: "multicast", costs: dice.pick("equal", "all") },
    { type: "random", costs: dice.pick("equal", "all"), suppress: dice.chance(0.5) },
    { type: "asf", probingInterval: "20ms", maxTimeouts: 1, measurementsLifetime: "300ms" },
    { type: "nearest-replica", hops: dice.int(1, 3), wait: dice.pick("4ms", "200ms") },
  );
}

/** Gives some ISPs a strategy of their own. It has its own dice, so the rest of the scenario is as without it. */
export function addStrategies(isps, seed) {
  const dice = new Dice(-seed);
  if (!dice.chance(0.5)) return;
  for (const isp of Object.values(isps)) if (dice.chance(0.7)) isp.strategy = randomStrategy(dice);
}
