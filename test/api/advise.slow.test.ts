import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { advise, run } from "../../index.js";
import { startCli } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

const MONTH = 30 * 86_400;
const [OBJECTS, ALPHA, RATE, PER_GB] = [2000, 0.8, 1, 0.001];
const catalog = { objects: OBJECTS, popularity: { type: "zipf", alpha: ALPHA }, size: "1GB" };
const transit = [{ at: "r1", delay: "20ms", price: { perGB: PER_GB } }];
const oneCache = (perGB) => ({
  catalog,
  isps: {
    A: {
      topology: { type: "line", routers: 1 },
      cache: { size: 10, price: { perGB } },
      demand: { rate: RATE },
      transit,
    },
  },
  run: { duration: "50000s", warmup: "15000s" },
});

/** Che's approximation, by bisection. */
function monthlyByChe(slots, perGB) {
  const weights = Array.from({ length: OBJECTS }, (_, rank) => (rank + 1) ** -ALPHA);
  const sum = (term) => weights.reduce((total, weight) => total + term(weight), 0);
  let [low, high] = [0, 1e5];
  for (let step = 0; step < 40; step++) {
    const time = (low + high) / 2;
    if (sum((weight) => 1 - Math.exp(-weight * time)) < slots) low = time;
    else high = time;
  }
  return slots * perGB + (RATE * MONTH * PER_GB * sum((weight) => weight * Math.exp(-weight * low))) / sum(Number);
}

it("today's caches are described with their overrides, and a recommended policy replaces those too", async () => {
  const scenario = oneCache(1);
  Object.assign(scenario.isps.A, {
    topology: { type: "line", routers: 2 },
    demand: { at: "r2", rate: RATE },
    cache: { size: 50, replacement: "fifo", overrides: [{ at: "r2", size: 100, replacement: "random" }] },
  });
  const { current, best } = await advise(scenario, { isp: "A", vary: ["policy"], jobs: 1 });
  expect(current.description).toBe("150 GB at r1 and r2, with lce/fifo (at r1) and lce/random (at r2)");
  const { placement, replacement, overrides } = best.set["isps.A.cache"];
  expect(best.description).toMatch(new RegExp(`^150 GB at r1 and r2, with ${placement}(,| and) ${replacement}`));
  expect(overrides).toEqual([{ at: "r2", size: 100, placement, replacement }]);
});

describe("one LRU cache under Zipf demand", () => {
  it.each([0.7, 1.5, 5])("at %s for a GB gets a size within 3% of the best by Che's approximation", async (perGB) => {
    const { best } = await advise(oneCache(perGB), { isp: "A", vary: ["size"], jobs: 1 });
    const least = Math.min(...Array.from({ length: 100 }, (_, step) => monthlyByChe(20 * step, perGB)));
    expect(monthlyByChe(best.totalBytes / 1e9, perGB) / least).toBeLessThan(1.03);
    expect(best.monthly.total / least).toBeCloseTo(1, 1);
  });

  it("keeps to a budget, and says when a delay cannot be met", async () => {
    const options = { isp: "A", vary: ["size"], jobs: 1, budget: 140 };
    const advice = await advise(oneCache(0.7), { ...options, maxDelay: "1ms" });
    expect([advice.meetsConstraints, advice.text[0]]).toEqual([
      false,
      expect.stringContaining("Nothing that was tried meets"),
    ]);
    const { best, meetsConstraints } = await advise(oneCache(0.7), options);
    expect([meetsConstraints, best.totalBytes]).toEqual([true, expect.closeTo(200e9, -10)]);
  });

  it("buys more to meet a delay", async () => {
    const { best, meetsConstraints } = await advise(oneCache(5), {
      isp: "A",
      vary: ["size"],
      jobs: 1,
      maxDelay: "15ms",
    });
    expect([meetsConstraints, best.meanDelayMs]).toEqual([true, expect.closeTo(13.5, -0.6)]);
  });

  it.each([
    [{ isp: "B" }, /has no ISP "B"/],
    [{ vary: ["colour"] }, /cannot vary "colour"/],
    [{ maxDelay: "soon" }, /^--max-delay: /],
    [{ set: { "isps.A.cache.price": null } }, /largest would always be best/],
    [{ set: { "isps.A.transit[0].price": null } }, /pays for no transit/],
  ])("refuses %j", (options, message) =>
    expect(advise(oneCache(1), { isp: "A", ...options })).rejects.toThrow(message),
  );
});

it("on a network in which everything can be tried, is within 2% of the best", async () => {
  const cache = { size: 50, price: { perGB: 3, perRouter: 60 } };
  const scenario = {
    catalog: { ...catalog, objects: 500 },
    isps: {
      A: { topology: { type: "line", routers: 3 }, cache, demand: { at: ["r2", "r3"], rate: 0.5 }, transit },
      B: { topology: { type: "line", routers: 1 }, cache: { size: 100 }, demand: { rate: 1 }, transit },
    },
    links: [{ peers: ["A/r3", "B/r1"], delay: "2ms" }],
    run: { duration: "12000s", warmup: "4000s" },
  };
  const seeds = [50, 51];
  async function costs(set) {
    const all = await Promise.all(
      seeds.map(async (seed) => (await run(scenario, { agents: 0, seed, set })).results.isps),
    );
    return ["A", "B"].map((isp) => all.reduce((sum, isps) => sum + isps[isp].monthly.total, 0) / seeds.length);
  }
  const [, alone] = await costs({});
  const schemes = [
    { "isps.A.scheme": "none" },
    { "isps.A.scheme": "cach" },
    { "isps.A.scheme": "federated", "isps.B.scheme": "federated" },
  ];
  let least = Number.POSITIVE_INFINITY;
  for (const at of ["1", "2", "3", "12", "13", "23", "123"].map((digits) => [...digits].map((digit) => `r${digit}`)))
    for (const total of [25, 40, 60, 90, 135, 200])
      for (const replacement of ["lru", "lfu"])
        for (const scheme of schemes) {
          const [own, peers] = await costs({
            "isps.A.cache": { at, total, replacement, price: cache.price },
            ...scheme,
          });
          if (peers <= alone) least = Math.min(least, own);
        }
  const { best, deals } = await advise(scenario, { isp: "A" });
  expect((await costs(best.set))[0] / least).toBeLessThan(1.02);
  expect(deals).toMatchObject([{ peer: "B", isRecommended: true, peerNeeds: "federated" }]);
  expect(Math.min(deals[0].ownGain.low, deals[0].peerGain.low)).toBeGreaterThan(0);
});

it("the command prints what it wrote, and goes on from the runs that it has kept", async () => {
  const cwd = scratch({ "one.json": JSON.stringify(oneCache(0.7)) });
  const args = "advise one.json --isp A --vary size --candidates 1 --jobs 1 --out advice --json".split(" ");
  const first = JSON.parse((await startCli(args, { cwd }).done).stdout);
  expect(first.simulated).toBeGreaterThan(1);
  expect(JSON.parse(readFileSync(join(cwd, "advice/advice.json"), "utf8")).best).toEqual(first.best);
  expect(JSON.parse((await startCli(args, { cwd }).done).stdout)).toMatchObject({ best: first.best, simulated: 1 });
});
