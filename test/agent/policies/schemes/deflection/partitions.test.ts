import { expect, test } from "vitest";
import { toJson } from "../../../../../coordinator/results/output/json.js";
import { Dice } from "../../../../support/dice.js";
import { trace } from "../../../../support/scratch.js";
import { scatter, simulate, simulateOnAgents } from "../../../../support/simulate.js";
import { zipf } from "./harness.js";

const dice = new Dice(1);
const demands = {
  drawn: { rate: 10, requests: 600 },
  traced: trace(...dice.times(600, (i) => `${i / 80} r${dice.int(1, 8)} o${dice.int(1, dice.int(1, 60))}`)),
};
const estimated = { type: "optimal", popularity: "estimated", interval: "1s" };

test.each([
  ["drawn", "cach"],
  ["drawn", "optimal"],
  ["traced", { type: "optimal", bins: 6 }],
  ["drawn", { ...estimated, observe: "interval" }],
  ["traced", { ...estimated, interval: "4s", bins: 6 }],
])("%s demand under %j gives the same bytes on any partition", async (demand, scheme) => {
  const isp = {
    topology: { type: "isp", routers: 8, bandwidth: "10Mbps" },
    cache: { size: "3kB" },
    demand: demands[demand],
    transit: [{ at: { random: 2 }, delay: "20ms" }],
    scheme,
  };
  const scenario = { catalog: { ...zipf(60), size: { type: "uniform", min: 500, max: 1500 } }, isps: { A: isp } };
  const alone = await simulate(scenario);
  const { results, crossings } = await simulateOnAgents(scenario, 3, { tamper: scatter(3, 1) });
  expect(alone.totals.cacheHits * crossings).toBeGreaterThan(0);
  expect(toJson(results)).toBe(toJson(alone));
});
