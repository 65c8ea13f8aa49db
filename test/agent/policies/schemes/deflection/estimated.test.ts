import { expect, test } from "vitest";
import { PopularityCounters } from "../../../../../agent/policies/schemes/deflection/counters.js";
import { Dice } from "../../../../support/dice.js";
import { trace } from "../../../../support/scratch.js";
import { line, simulate } from "../../../../support/simulate.js";
import { byRouter, zipf } from "./harness.js";

const estimated = (parameters = {}) => ({ type: "optimal", popularity: "estimated", interval: "10s", ...parameters });
/** Requests within a second. */
const burst = (second, count, request) => Array.from({ length: count }, (_, i) => `${second + i / count} ${request}`);

test("the lowest counter gives way, and among equals the one updated least recently", () => {
  const dice = new Dice(1);
  const counters = new PopularityCounters();
  // In order of their last update.
  const model = new Map();
  for (let request = 0; request < 500; request++) {
    const object = dice.int(1, dice.int(1, 40));
    const count = model.get(object) ?? 0;
    if (!model.delete(object) && model.size === 12) model.delete([...model].sort((a, b) => a[1] - b[1])[0][0]);
    model.set(object, count + 1);
    counters.count(object, 1, 12);
    const { objects, counts } = counters.read();
    expect(new Map(objects.map((each, place) => [each, counts[place]]))).toEqual(model);
  }
});

test("nothing is stored until reports have reached the centre and its placement has come back", async () => {
  const demand = trace("0 r1 a", "1 r1 a", "2 r1 b", "20 r1 a", "21 r1 a", "22 r1 b");
  const { totals } = await simulate(line(3, { cache: { size: 1, at: "r3" }, demand, scheme: estimated() }));
  expect(totals).toMatchObject({ cacheHits: 1, originFetches: 5, counters: { placements: 1 } });
  // No report for the silent interval, and no placement for a top that stays. Each crosses two links.
  expect(totals.control).toEqual({
    "popularity-report": { messages: 2, packets: 4, bytes: 4 * (50 + 2 * 16) },
    placement: { messages: 1, packets: 2, bytes: 2 * (50 + 12) },
  });
});

test("an ingress keeps alpha times N counters", async () => {
  const demand = trace(...Array.from({ length: 30 }, (_, i) => `${i / 10} r1 o${i}`));
  const { totals } = await simulate(
    line(2, { cache: { size: 4, at: "r2" }, demand, scheme: estimated({ alpha: 2.5 }) }),
  );
  expect(totals.control["popularity-report"].bytes).toBe(50 + 10 * 16);
});

test("a newcomer to the top takes the place of the one that left, and the other stays put", async () => {
  const demand = trace(
    ...[0, 20].flatMap((second) => [...burst(second, 3, "r1 a"), ...burst(second + 2, 2, "r1 b")]),
    ...burst(30, 7, "r1 c"),
    "50 r1 a",
    "51 r1 c",
  );
  const results = await simulate(line(2, { cache: { size: 1 }, demand, scheme: estimated() }));
  expect(results.totals.counters).toEqual({ placements: 2, objectsMoved: 0 });
  expect(byRouter(results, "inserts")).toEqual([1, 2]);
  expect(byRouter(results, "removals")).toEqual([0, 1]);
  expect(byRouter(results, "evictions")).toEqual([0, 0]);
});

test("objects move when that saves more delay than their fetches take", async () => {
  const demand = trace(...burst(0, 3, "r1 a"), ...burst(2, 2, "r1 b"), ...burst(20, 50, "r1 c"), "40 r1 c", "41 r1 c");
  const results = await simulate(line(2, { cache: { size: 1 }, demand, scheme: estimated() }));
  expect(results.totals.counters.objectsMoved).toBe(1);
  expect(byRouter(results, "hits")).toEqual([1, 0]);
});

test("counting by interval forgets what was popular once", async () => {
  const demand = trace(...burst(0, 9, "r1 a"), ...burst(10, 2, "r1 b"), "25 r1 b", "26 r1 b");
  const hits = async (observe) =>
    (await simulate(line(1, { cache: { size: 1 }, demand, scheme: estimated({ observe }) }))).totals.cacheHits;
  expect([await hits("run"), await hits("interval")]).toEqual([0, 1]);
});

test("estimates that no placement can carry leave the last one standing", async () => {
  const demand = trace("0 r1 a", "15 r1 a", ...burst(20, 30, "r1 b"), "35 r1 a");
  const topology = { type: "line", routers: 2, delay: "1ms", bandwidth: "4kbps" };
  const isp = { topology, cache: { size: 1, at: "r2" }, demand, scheme: estimated() };
  const { totals } = await simulate(line(2, isp, { forwarding: { lifetime: "1h" } }));
  expect(totals).toMatchObject({ cacheHits: 1, counters: { placements: 1, infeasiblePlacements: 2 } });
});

test("a provider learns what its customer asks for", async () => {
  const { isps } = line(2, { cache: { size: 1 }, scheme: estimated() });
  const customer = { topology: { type: "line", routers: 1 }, demand: { rate: 1, requests: 100, arrivals: "constant" } };
  const links = [{ customer: "B/r1", provider: "A/r1", delay: "1ms" }];
  const { totals } = await simulate({
    catalog: zipf(2),
    isps: { ...isps, B: customer },
    links,
    run: { warmup: "50s" },
  });
  expect(totals).toMatchObject({ requests: 50, cacheHits: 50 });
});
