import { describe, expect, test } from "vitest";
import { withData } from "../../../real-data.js";
import { simulate } from "../../../support/simulate.js";

describe("the five-router line has the published orderings", () => {
  async function hitRatios(p, replacement) {
    const set = {
      "isps.line.cache": { size: 100, placement: { type: "prob", p }, replacement },
      run: { duration: "3000s", warmup: "2000s" },
    };
    return Object.values((await simulate("five-routers", { set })).routers).map(({ chr }) => chr);
  }
  const beats = (ratios, others) => ratios.map((ratio, level) => ratio > others[level]);

  test("LRU gains from a low p everywhere, and loses to random replacement beyond the first router", async () => {
    const always = await hitRatios(1, "lru");
    expect(beats(await hitRatios(0.01, "lru"), always)).toEqual([true, true, true, true, true]);
    expect(beats(await hitRatios(1, "random"), always)).toEqual([false, true, true, true, true]);
  });
});

test("the plbc scenario needs no dataset, and its policy beats lce", async () => {
  const chr = async (placement) => {
    const { totals, routers } = await simulate("plbc", {
      set: { "run.duration": "6s", "isps.isp.cache.placement": placement },
    });
    expect(Object.keys(routers)).toHaveLength(75);
    return totals.chrMean;
  };
  expect(await chr("plbc")).toBeGreaterThan(await chr("lce"));
});

withData("the thesis's AS 3257 with 100 slots", () => {
  async function totals(placement, run) {
    const topology = { dataset: "ndnsim/3257", keep: { role: ["bb", "gw"] }, delay: "10ms", bandwidth: "unlimited" };
    const set = { "isps.isp.topology": topology, "isps.isp.producers.at": "gw-235", run };
    return (await simulate("plbc", { set: { ...set, "isps.isp.cache.placement": placement } })).totals;
  }

  test("ProbCache+ is within a point of the published CHR of 3% and CF of 17%", async () => {
    const { chrMean, cfMean } = await totals("probcache-plus", { duration: "20s", warmup: "5s" });
    expect(Math.abs(chrMean - 0.03)).toBeLessThan(0.01);
    expect(Math.abs(cfMean - 0.17)).toBeLessThan(0.01);
  });

  // Its counters take long to settle, so a short run has to leave their beginning out.
  test("PLbC is within a point of the published CHR of 7%", { timeout: 60_000 }, async () => {
    const { chrMean } = await totals("plbc", { duration: "80s", warmup: "60s" });
    expect(Math.abs(chrMean - 0.07)).toBeLessThan(0.01);
  });
});
