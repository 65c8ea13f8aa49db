import { expect, test } from "vitest";
import { trace } from "../../../../support/scratch.js";
import { line, simulate } from "../../../../support/simulate.js";
import { byRouter, zipf } from "./harness.js";

test("an object is fetched once and stored once, whoever asks for it", async () => {
  const requests = [1, 2, 3, 4].flatMap((router) => ["a", "b", "c"].map((object) => `${router} r${router} ${object}`));
  const { totals, ...results } = await simulate(
    line(4, { cache: { size: 3 }, demand: trace(...requests), scheme: "cach" }),
  );
  expect(totals).toMatchObject({ originFetches: 3, cacheHits: 9, controlBytes: 0 });
  expect(byRouter(results, "inserts").reduce((a, b) => a + b)).toBe(3);
});

test("a miss goes to the cache first, and from there to the exit", async () => {
  const isp = { cache: { size: 1, at: "r1" }, demand: trace("0 r3 a", "1 r3 a"), scheme: "cach" };
  const { totals } = await simulate(line(3, isp));
  // Both go 20 ms to r1; the miss then goes 20 ms back and 50 ms out.
  expect(totals.meanDelayMs).toBe((2 * (20 + 20 + 50) + 2 * 20) / 2);
});

const spread = (seed) => {
  const cache = {
    size: 10,
    overrides: [
      { at: "r2", size: 0 },
      { at: "r3", size: 30 },
    ],
  };
  const catalog = { objects: 1e12, popularity: "uniform" };
  return simulate(line(3, { cache, demand: { rate: 1, requests: 10_000 }, scheme: "cach" }, { catalog, seed }));
};

test("names are shared out in proportion to the caches' sizes", async () => {
  const [small, none, large] = byRouter(await spread(1), "inserts");
  expect([small + large, none]).toEqual([10_000, 0]);
  // Four standard deviations of the binomial count.
  expect(Math.abs(small - 2500)).toBeLessThan(4 * Math.sqrt(10_000 * 0.25 * 0.75));
});

test("the seed decides the hash", async () => {
  const isp = {
    cache: { size: 50 },
    demand: trace(...Array.from({ length: 50 }, (_, i) => `${i} r1 o${i}`)),
    scheme: "cach",
  };
  const entries = async (seed) => byRouter(await simulate(line(8, isp, { seed })), "entries");
  expect(await entries(2)).not.toEqual(await entries(1));
});

test.each(["cach", "optimal"])("%s refuses caches that it cannot work with", async (scheme) => {
  const withCache = (cache) =>
    simulate(line(2, { cache, demand: { rate: 1, requests: 1 }, scheme }, { catalog: zipf(9) }));
  await expect(withCache("none")).rejects.toThrow(`${scheme} deflects Interests to caches, and this ISP has none`);
  await expect(withCache({ size: 1, placement: "lcd" })).rejects.toThrow('cannot go with the placement "lcd"');
  await expect(withCache({ size: 1, overrides: [{ at: "r1", size: "1kB" }] })).rejects.toThrow(
    "A has caches in packets and",
  );
});
