import { Dice } from "./dice.js";

const NAMES = ["Alder", "Birch", "Cedar", "Dogwood", "Elm"];

/** A short match with surprises, in which ISPs buy caches, change the terms of their deals and pay fees. */
export function randomMatch(seed) {
  const dice = new Dice(`match ${seed}`);
  const players = dice.int(2, 5);
  const at = () => `${dice.int(0, 900)}ms`;
  const federated = (openTo) => ({ type: "federated", updateInterval: "15ms", maxImbalance: 0, openTo });
  const events = dice.times(12, () => {
    const seat = dice.int(0, players - 1);
    const [isp, next] = [NAMES[seat], NAMES[(seat + 1) % players]];
    return dice.pick(
      { at: at(), isp, cache: { total: dice.pick(4, 20, 60) } },
      { at: at(), isp, scheme: federated(dice.pick("none", "all", [next])) },
      { at: at(), payer: isp, payee: next, fee: dice.pick(0, 0.1, 70) },
    );
  });
  return {
    seed,
    catalog: { objects: 200, popularity: { type: "zipf", alpha: 0.7 }, size: "1MB" },
    defaults: {
      topology: { type: dice.pick("line", "isp"), routers: 3 },
      cache: { total: 20, price: { perGB: 1000, perRouter: 3 } },
      scheme: federated(dice.pick("none", "all")),
      demand: { rate: 150 },
      transit: { at: "r1", delay: "7ms", price: { perGB: 0.02 } },
    },
    match: {
      players,
      income: 5e4,
      penalties: { waiting: 0.2, failure: 1e-4 },
      surprises: [{ at: at(), text: "News", demand: { rate: 300 }, outage: "40ms" }],
    },
    events,
    run: { warmup: "100ms", duration: "1s" },
  };
}
