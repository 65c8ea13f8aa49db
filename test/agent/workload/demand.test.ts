import { expect, test } from "vitest";
import { trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";

const catalog = { objects: 1e6, popularity: { type: "zipf", alpha: 0.5 } };

test("the rate is each consumer's", async () => {
  const demand = { at: ["r1", "r2"], consumers: 5, rate: 20 };
  const { totals } = await simulate(line(3, { demand }, { catalog, run: { duration: "100s" } }));
  expect(Math.abs(totals.requests - 20_000)).toBeLessThan(4 * Math.sqrt(20_000));
});

test("requests is the ISP's exact total", async () => {
  expect((await simulate(line(7, { demand: { rate: 3, requests: 1000 } }, { catalog }))).totals.requests).toBe(1000);
});

test("policies are compared on the very same requests", async () => {
  const [first, second] = await Promise.all(
    ["lce", "lcd"].map((placement) =>
      simulate(line(3, { demand: { rate: 3, requests: 500 }, cache: { size: 5, placement } }, { catalog })),
    ),
  );
  expect(second.measuredSeconds).toBe(first.measuredSeconds);
  expect(second.routers["A/r1"].interests).toBe(first.routers["A/r1"].interests);
});

test("requests of the warm-up fill caches but are not counted, and those in flight at the end finish", async () => {
  const demand = trace("0.99 r1 a", "1.5 r1 a", "1.999 r1 b", "2 r1 c");
  const results = await simulate(line(1, { demand, cache: { size: 5 } }, { run: { warmup: "1s", duration: "2s" } }));
  expect(results.totals).toMatchObject({ requests: 2, cacheHits: 1, originFetches: 1, transitBytes: 1000 });
  expect(results.routers["A/r1"]).toMatchObject({ interests: 2, inserts: 1, entries: 2 });
});

test("a trace of many blocks is issued whole, ties at their edges too", async () => {
  const demand = trace(...Array.from({ length: 30_000 }, (_, i) => `${Math.floor(i / 7)} r${1 + (i % 2)} o${i}`));
  expect((await simulate(line(2, { demand }))).totals).toMatchObject({ requests: 30_000, originFetches: 30_000 });
});
