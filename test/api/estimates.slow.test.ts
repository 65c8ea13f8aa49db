import { describe, expect, test } from "vitest";
import { check, run, sweep } from "../../dist/index.js";
import { line } from "../support/simulate.js";

const catalog = { objects: 1000, popularity: { type: "zipf", alpha: 0.8 } };
const small = (rest = {}, isp = {}) =>
  line(3, { cache: { size: 10 }, demand: { rate: 10 }, ...isp }, { catalog, run: { duration: "10s" }, ...rest });
const endless = () => small({ run: { duration: "100d" } }, { demand: { rate: 1e6 } });
const upTo = (count) => Array.from({ length: count }, (_, place) => place + 1);

/** The warnings that come before the first progress. */
async function warningsBefore(work, scenario, options) {
  const [warnings, stopper] = [[], new AbortController()];
  const onWarning = (warning) => warnings.push(warning);
  const onProgress = ({ stage }) => stage === "checking" || stopper.abort(new Error("enough"));
  await expect(work(scenario, { ...options, onWarning, onProgress, signal: stopper.signal })).rejects.toThrow("enough");
  return warnings;
}

describe("estimates", () => {
  test("a small run gets no warning", async () => {
    const { estimate, warnings } = await check(small());
    expect([estimate.seconds < 1, estimate.memoryBytes < 2e8, warnings]).toEqual([true, true, []]);
  });

  test("10^13 requests are said to take months, by check and before a run or a sweep starts", async () => {
    const months = [expect.stringMatching(/may take about \d{2,4} d\./)];
    expect((await check(endless())).warnings).toEqual(months);
    expect(await warningsBefore(run, endless(), { agents: 0 })).toEqual(months);
    expect(await warningsBefore(sweep, endless(), { jobs: 1 })).toEqual(months);
  });

  test("caches count by what can fill them", async () => {
    const huge = { cache: { size: 1e11 } };
    const rest = { catalog: { ...catalog, objects: 1e12 } };
    expect((await check(small(rest, huge))).warnings).toEqual([]);
    const filled = small({ ...rest, run: { duration: "100d" } }, { ...huge, demand: { rate: 1e6 } });
    expect((await check(filled)).warnings.join()).toMatch(/may need about 10 TB of memory, and this machine has/);
  });

  test("so does what a scheme adds", async () => {
    // The first took 2.3 GB, and the second five minutes.
    const optimal = small({ catalog: { ...catalog, objects: 1e12 } }, { cache: { size: 1e6 }, scheme: "optimal" });
    expect((await check(optimal)).estimate.memoryBytes).toSatisfy((bytes) => bytes > 1.5e9 && bytes < 4e9);
    const sharing = {
      topology: { type: "isp", routers: 2000 },
      demand: { rate: 0.5, requests: 5000 },
      scheme: "sharing",
    };
    const { estimate } = await check(small({ catalog: { ...catalog, objects: 1e5 } }, sharing));
    expect(estimate.seconds).toSatisfy((seconds) => seconds > 60 && seconds < 1500);
  });
});

describe("check, of a sweep", () => {
  test("counts its runs, and points at a wrong value", async () => {
    const grid = {
      sweep: { "isps.A.cache.size": [1, 2], "isps.A.cache.replacement": ["lru", "fifo"] },
      replications: 3,
    };
    expect((await check(small(grid))).sweep).toMatchObject({ points: 4, pointsChecked: 4, runs: 12 });
    grid.sweep["isps.A.cache.replacement"].push("lur");
    await expect(check(small(grid))).rejects.toThrow(/sweep.isps.A.cache.replacement\[2\]: .*Did you mean "lru"/);
  });

  test("tries every value of a large grid once, and warns of its length", async () => {
    const grid = { sweep: { "isps.A.cache.size": upTo(300), "isps.A.demand.rate": upTo(300) }, replications: 10 };
    const { sweep, warnings } = await check(small(grid));
    expect([sweep.runs, sweep.pointsChecked, warnings]).toEqual([
      9e5,
      300,
      [expect.stringMatching(/^The sweep may take/)],
    ]);
    grid.sweep["isps.A.demand.rate"][250] = "fast";
    await expect(check(small(grid))).rejects.toThrow("sweep.isps.A.demand.rate[250]");
  });

  test("refuses more runs than a sweep may have", async () => {
    const grid = { sweep: { "isps.A.cache.size": upTo(1100), "isps.A.demand.rate": upTo(1000) } };
    await expect(check(small(grid))).rejects.toThrow("makes 1,100,000 runs");
  });

  test("takes a scenario that only its swept values complete", async () => {
    const { warnings } = await check(
      small({ sweep: { "isps.A.cache.size": [1, 2] } }, { cache: { placement: "lcd" } }),
    );
    expect(warnings).toEqual([expect.stringContaining("describes the sweep's first run")]);
  });
});

test("with a producer in every ISP, the set-up tells its progress, and each ISP keeps few ways", async () => {
  const { prepare } = await import("../../api/running/prepare.js");
  const isps = Object.fromEntries(
    upTo(200).map((isp) => [`AS${isp}`, { producers: [{ at: "r1", objects: { from: isp, to: isp } }] }]),
  );
  const defaults = { topology: { type: "line", routers: 2 }, demand: { rate: 1, requests: 5 } };
  const scenario = {
    catalog: { objects: 200, popularity: "uniform" },
    internet: { type: "tiered", isps: 200 },
    defaults,
    isps,
  };
  const fractions = [];
  const { world } = await prepare(scenario, {
    onSetUp: (step, fraction) => step.includes("routes") && fractions.push(fraction),
  });
  expect([fractions.length, fractions.at(-1)]).toEqual([201, 1]);
  expect(world.isps.reduce((ways, { plan }) => ways + plan.routes.ways.length, 0)).toBeLessThan(10 * 200);
  // So many destinations are not all followed to find the links that agents must wait on.
  const [alone, apart] = [await run(scenario, { agents: 0 }), await run(scenario, { agents: 3 })];
  expect([apart.results, alone.results.totals.failed]).toEqual([alone.results, 0]);
});
