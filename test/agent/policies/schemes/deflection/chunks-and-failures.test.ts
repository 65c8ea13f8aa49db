import { expect, test } from "vitest";
import { toJson } from "../../../../../coordinator/results/output/json.js";
import { trace } from "../../../../support/scratch.js";
import { line, scatter, simulate, simulateOnAgents } from "../../../../support/simulate.js";
import { byRouter, zipf } from "./harness.js";

const estimated = { type: "optimal", popularity: "estimated", interval: "10s" };
const schemes = [["cach"], ["optimal"], [estimated]];

test.each(schemes.slice(1))("%j counts requests, not chunks, and places whole objects", async (scheme) => {
  const round = ["a 3000", "a 3000", "a 3000", "b 2500", "b 2500", "c 4000"];
  const demand = trace(...[0, 20, 40].flatMap((start) => round.map((request, i) => `${start + i} r1 ${request}`)));
  const rest = { catalog: { chunk: "1kB" }, run: { warmup: "40s" } };
  const results = await simulate(line(2, { cache: { size: 4 }, demand, scheme }, rest));
  expect(byRouter(results, "entries")).toEqual([3, 3]);
  expect(byRouter(results, "hits")).toEqual([9, 6]);
});

test.each(schemes.slice(1))("%j keeps the catalogue's chunked objects over a restart", async (scheme) => {
  const isp = { cache: { size: 3 }, demand: { at: "r1", rate: 1, requests: 200 }, scheme };
  const events = [{ at: "100s", isp: "A", cache: { size: 4 } }];
  const rest = { catalog: { ...zipf(2), size: "3kB", chunk: "1kB" }, events, run: { warmup: "100s" } };
  const results = await simulate(line(2, isp, rest));
  expect(byRouter(results, "entries")).toEqual([3, 3]);
  expect(results.totals.requests).toBeGreaterThan(0);
  if (scheme === "optimal") expect(results.totals.originFetches).toBe(0);
  else expect(results.totals.originFetches).toBeLessThan(0.05 * results.totals.requests);
});

test.each(schemes)("under %j, each half of a cut ISP keeps its own copies, on any partition", async (scheme) => {
  const isp = {
    cache: { size: 6 },
    demand: { rate: 1 },
    transit: [{ at: ["r1", "r4"], delay: "50ms" }],
    scheme,
  };
  const events = [{ at: "30s", down: ["A/r2", "A/r3"] }];
  const scenario = line(4, isp, { catalog: zipf(6), events, run: { warmup: "130s", duration: "160s" } });
  const alone = await simulate(scenario);
  const [r1, r2, r3, r4] = byRouter(alone, "entries");
  expect([r1 + r2, r3 + r4, alone.totals.hitRatio]).toEqual([6, 6, 1]);
  expect(toJson((await simulateOnAgents(scenario, 3, { tamper: scatter(3, 1) })).results)).toBe(toJson(alone));
});

test("a failure that makes the programme infeasible is counted, and the run goes on", async () => {
  const links = [
    { from: "a", to: "b", delay: "1ms" },
    { from: "a", to: "c", delay: "1ms", bandwidth: "7kbps" },
    { from: "c", to: "b", delay: "1ms" },
  ];
  const isp = {
    topology: { links },
    cache: { size: 1, at: "b" },
    demand: { at: "a", rate: 1, requests: 30 },
    transit: [{ at: "b", delay: "1ms" }],
    scheme: "optimal",
  };
  const { totals } = await simulate({
    catalog: zipf(1),
    isps: { A: isp },
    events: [{ at: "9s", down: ["A/a", "A/b"] }],
  });
  expect(totals).toMatchObject({ requests: 30, counters: { infeasiblePlacements: 1 } });
});
