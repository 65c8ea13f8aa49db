import { describe, expect, test } from "vitest";
import { chargeFor } from "../../../coordinator/results/bills.js";
import { run } from "../../../index.js";
import { DistinctNames } from "../../../shared/maths/distinct-names.js";
import { trace } from "../../support/scratch.js";
import { line, simulate, simulateOnAgents } from "../../support/simulate.js";

test("the metrics of a worked example", async () => {
  // r1 holds one packet and r2 two. a, b: from the origin. a: from r2. a: from r1.
  const demand = trace("0 r1 a 100", "1 r1 b 700", "2 r1 a 100", "3 r1 a 100");
  const results = await simulate(line(2, { demand, cache: { size: 1, overrides: [{ at: "r2", size: 2 }] } }));
  expect(results.routers["A/r1"]).toMatchObject({ chr: 1 / 4, cf: 1, cer: 2 / 3 });
  expect(results.routers["A/r2"]).toMatchObject({ chr: 1 / 3, cf: 1, cer: 0 });
  expect(results.totals).toMatchObject({
    byteHitRatio: 0.2,
    serverLoad: 0.5,
    originBytes: 800,
    delayP50Ms: 20,
    delayP95Ms: 120,
    pathStretch: (2 + 2 + 1 + 0) / 8,
    chrMean: expect.closeTo(7 / 24, 9),
    chrDeviation: expect.closeTo(1 / 24, 9),
    cerMean: expect.closeTo(1 / 3, 9),
    cacheDiversity: 2 / 3,
  });
  expect(
    results.distributions.totals.timeline.map((step) => [step.fromSeconds, step.hitRatio, step.meanDelayMs]),
  ).toEqual([
    [0, 0, 120],
    [1, 0, 120],
    [2, 1, 20],
    [3, 1, 0],
  ]);
  expect(results.links.find(({ from }) => from === "origin").loadBps).toBeCloseTo((8 * 800) / 3, 9);
});

test("requests by rank follow the popularity", async () => {
  const catalog = { objects: 11, popularity: "uniform" };
  const { ranks } = (await simulate(line(1, { demand: { rate: 1, requests: 11_000 } }, { catalog }))).distributions.isps
    .A;
  expect(ranks.map(({ fromRank, toRank }) => `${fromRank}-${toRank}`).join(" ")).toBe(
    "1-1 2-2 3-3 4-4 5-5 6-6 7-7 8-9 10-11",
  );
  for (const bin of ranks) expect(bin.requests / (bin.toRank - bin.fromRank + 1) / 1000).toBeCloseTo(1, 0.7);
});

test("stale Data answers nothing, and is fresh again once it is fetched again", async () => {
  const demand = trace("0 r1 a", "1.099 r1 a", "1.1 r1 a", "2 r1 a");
  const results = await simulate(line(1, { demand, cache: { size: 1 } }, { catalog: { freshness: "1s" } }));
  expect(results.distributions.totals.timeline.map((step) => step.cacheHits)).toEqual([0, 1, 0, 1]);
});

test("distinct names are counted closely beyond the sample, and alike however they are split", () => {
  const [whole, odd, even] = [new DistinctNames(), new DistinctNames(), new DistinctNames()];
  for (let name = 1; name <= 300_000; name++) for (const names of [whole, name % 2 ? odd : even]) names.add(name);
  odd.merge(even.sample());
  expect(odd.count).toBe(whole.count);
  expect(whole.count / 300_000).toBeCloseTo(1, 1.5);
});

describe("money", () => {
  test("a customer pays by the gigabyte, and its provider earns that", async () => {
    const topology = { type: "line", routers: 1 };
    const { isps } = await simulate({
      catalog: { size: "500MB" },
      isps: {
        A: { topology, demand: trace("0 r1 a", "1 r1 b", "2 r1 a") },
        B: { topology, cache: { size: 5 }, transit: { at: "r1", delay: "1ms", price: { perGB: 1 } } },
      },
      links: [{ customer: "A/r1", provider: "B/r1", delay: "1ms", price: { perGB: 4 } }],
    });
    expect([isps.A.bill, isps.B.income, isps.B.bill]).toEqual([6, 6, 1]);
  });

  test("by percentile, the busiest 5% of the intervals are free", async () => {
    // Of 20 seconds, one has 9 MB, one 2 MB and one 1 MB. The second is billed: 16 Mbps.
    const demand = trace("0 r1 a 9000000", "7 r1 b 1000000", "7.5 r1 c 1000000", "9 r1 d 1000000");
    const transit = { at: "r1", delay: "1ms", price: { perMbps: 0.5, interval: "1s" } };
    expect((await simulate(line(1, { demand, transit }, { run: { duration: "20s" } }))).totals.bill).toBe(8);
  });

  test("idle intervals count", () => {
    const reading = { bytes: 1e6, samples: Float64Array.of(1e6) };
    const link = { price: { perMbps: 1, intervalNs: 1e9 } };
    expect([19e9, 20e9].map((measuredNs) => chargeFor(reading, link, { measuredNs }))).toEqual([8, 0]);
  });

  test("a run shorter than one interval is billed at its mean rate", async () => {
    const transit = { at: "r1", delay: "1ms", price: { perMbps: 1, interval: "5min" } };
    const scenario = line(1, { demand: trace("0 r1 a 1250000"), transit }, { run: { duration: "10s" } });
    expect((await simulate(scenario)).totals.bill).toBe(1);
  });

  test("a free ride is seen, were routing ever to give one", async () => {
    const isps = { ...line(1, { demand: trace("0 r1 a") }).isps, B: line(1, {}).isps.A };
    const tamper = ({ world }) => {
      const { routes, borders } = world.isps[0].plan;
      routes.ways[0].exits = [borders.findIndex(({ relation }) => relation === "peer")];
    };
    const { results } = await simulateOnAgents({ isps, links: [{ peers: ["A/r1", "B/r1"], delay: "1ms" }] }, 1, {
      tamper,
    });
    expect(results.isps.B.freeRiddenBytes).toBe(1000);
  });

  test("a baseline is run on the same requests", async () => {
    const scenario = line(
      1,
      { demand: trace("0 r1 a", "1 r1 a"), cache: { size: 1 } },
      { baseline: { "isps.A.cache": null } },
    );
    const { results, baseline } = await run(scenario, { agents: 0 });
    expect([results.totals.transitBytes, baseline.totals.transitBytes]).toEqual([1000, 2000]);
  });
});

describe("warnings", () => {
  const warningsFor = async (size, times, requests = 2000) => {
    const catalog = { objects: 1e6, popularity: "uniform" };
    return (
      await run(line(1, { demand: { rate: 100, requests }, cache: { size } }, { catalog, run: times }), {
        agents: 0,
      })
    ).warnings;
  };

  test("nothing measured", async () => {
    expect(await warningsFor(10, { warmup: "1h" })).toEqual([expect.stringMatching(/^Nothing was measured/)]);
  });

  test("caches that are still filling, and none once the warm-up is long enough", async () => {
    expect(await warningsFor(500, { warmup: "1s" })).toEqual([expect.stringContaining("still filling")]);
    expect(await warningsFor(500, { warmup: "10s" })).toEqual([]);
  });

  test("a cold start is noted, unless the run is tiny or the caches filled at once", async () => {
    expect(await warningsFor(500, {})).toEqual([expect.stringContaining("set run.warmup")]);
    expect(await warningsFor(500, {}, 20)).toEqual([]);
    expect(await warningsFor(10, {})).toEqual([]);
  });
});
