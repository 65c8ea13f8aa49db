import { expect, test } from "vitest";
import { run } from "../../../index.js";
import { trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";

const catalog = { objects: 100, popularity: "uniform" };
const demand = { at: "r1", rate: 1, requests: 4000 };

test("a producer answers in place of transit, from the nearest of its routers", async () => {
  const results = await simulate(line(4, { demand: trace("0 r1 a"), producers: { at: ["r2", "r4"] } }));
  expect(results.totals).toMatchObject({ originFetches: 1, transitBytes: 0, meanDelayMs: 20, meanHops: 1 });
  expect(results.routers["A/r2"].produced).toBe(1);
});

test("producers own ranges or parts of the catalogue, and transit has the rest", async () => {
  const producers = [
    { at: "r2", objects: { from: 1, to: 20 } },
    { at: "r3", objects: { part: 1, of: 2 } },
  ];
  const { routers, totals } = await simulate(line(3, { demand, producers }, { catalog }));
  const shares = [routers["A/r2"].produced, routers["A/r3"].produced, totals.transitBytes / 1000].map((n) => n / 4000);
  expect(shares).toEqual([0.2, 0.4, 0.4].map((share) => expect.closeTo(share, 1.3)));
});

test("a peer's own content comes over the peering, and is no free ride", async () => {
  const topology = { type: "line", routers: 1 };
  const isps = { ...line(1, { demand: trace("0 r1 a") }).isps, B: { topology, producers: { at: "r1" } } };
  const { totals, peerings } = await simulate({ isps, links: [{ peers: ["A/r1", "B/r1"], delay: "1ms" }] });
  expect(totals).toMatchObject({ peeringBytes: 1000, transitBytes: 0, freeRiddenBytes: 0 });
  expect(peerings).toEqual([
    { a: "A", b: "B", bytesToA: 1000, bytesToB: 0, shareOfA: 1, shareOfB: 0, imbalance: 1, byteImbalance: 1 },
  ]);
});

test("objects that nobody has fail, and the user is told", async () => {
  const isp = { demand, transit: "none", producers: { at: "r2", objects: { from: 1, to: 75 } } };
  const { results, warnings } = await run(line(2, isp, { catalog }), { agents: 0 });
  expect(results.totals.failed / 4000).toBeCloseTo(0.25, 1.3);
  expect(warnings).toEqual([expect.stringContaining("no route to a part"), expect.stringContaining("requests failed")]);
});
