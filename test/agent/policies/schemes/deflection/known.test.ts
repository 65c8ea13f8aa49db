import { expect, test } from "vitest";
import { InputError } from "../../../../../dist/index.js";
import { trace } from "../../../../support/scratch.js";
import { line, simulate } from "../../../../support/simulate.js";
import { byRouter, zipf } from "./harness.js";

/** Requests a second apart, each given as "router object [size]". */
const inTurn = (...requests) => trace(...requests.map((request, second) => `${second} ${request}`));
const times = (count, request) => Array(count).fill(request);

test("the most popular objects go to the caches nearest the demand, and the rest nowhere", async () => {
  const isp = { cache: { size: 1 }, demand: { at: "r1", rate: 0.1, requests: 20_000 }, scheme: "optimal" };
  const results = await simulate(line(3, isp, { catalog: zipf(10) }));
  const weights = Array.from({ length: 10 }, (_, rank) => (rank + 1) ** -0.8);
  const total = weights.reduce((a, b) => a + b);
  for (const [place, hits] of byRouter(results, "hits").entries()) {
    expect(Math.abs(hits / 20_000 - weights[place] / total)).toBeLessThan(0.012);
  }
  expect(byRouter(results, "inserts")).toEqual([1, 1, 1]);
  expect(results.totals.controlBytes).toBe(0);
});

test("where demand differs by router, each object goes to those who want it; the ranked method cannot see that", async () => {
  const demand = inTurn(...times(4, "r1 a"), ...times(3, "r3 b"), ...times(2, "r2 c"), "r2 d");
  const delayMs = async (method) =>
    (await simulate(line(3, { cache: { size: 1 }, demand, scheme: { type: "optimal", method } }))).totals.meanDelayMs;
  // Fetches take 140, 120 and 100 ms from r1, r2 and r3. Ranked puts a at r2, b at r1 and c at r3.
  const fetchesMs = 140 + 120 + 100 + 120;
  expect(await delayMs("auto")).toBeCloseTo(fetchesMs / 10);
  expect(await delayMs("ranked")).toBeCloseTo((fetchesMs + 4 * 20 + 3 * 40 + 2 * 20) / 10);
});

test("an object that fits nowhere is passed over for less popular ones", async () => {
  const demand = inTurn(
    ...times(5, "r1 a 600"),
    ...times(4, "r1 b 600"),
    ...times(3, "r1 c 400"),
    ...times(2, "r1 d 1"),
  );
  const { totals } = await simulate(line(1, { cache: { size: "1kB" }, demand, scheme: "optimal" }));
  expect(totals).toMatchObject({ cacheHits: 4 + 2, transitBytes: 600 + 4 * 600 + 400 + 2 });
});

test("only the part of a trace within the run is counted", async () => {
  const demand = inTurn(...times(3, "r1 a"), ...times(9, "r1 b"));
  const { totals } = await simulate(
    line(1, { cache: { size: 1 }, demand, scheme: "optimal" }, { run: { duration: "4s" } }),
  );
  expect(totals).toMatchObject({ requests: 4, cacheHits: 2 });
});

test("bins keep every object placed, near those who want it", async () => {
  const requests = [1, 2, 3].flatMap((router) => Array.from({ length: 20 }, (_, i) => `r${router} o${router}-${i}`));
  const scheme = { type: "optimal", bins: 5 };
  const isp = { cache: { size: 20 }, demand: inTurn(...requests, ...requests), scheme };
  const { totals } = await simulate(line(3, isp, { run: { warmup: "60s" } }));
  expect(totals).toMatchObject({ requests: 60, cacheHits: 60, meanDelayMs: 0 });
});

/** One object, asked for at 8 kbps from the hub, which has a thin link to the near cache. */
function fork({ near = "1Mbps", transit = "1Mbps", scheme = "optimal", catalog = {}, exit = "hub" }) {
  const links = [
    { from: "hub", to: "near", delay: "1ms", bandwidth: near },
    { from: "hub", to: "yonder", delay: "9ms" },
  ];
  const isp = {
    topology: { links },
    cache: { size: 1, at: ["near", "yonder"] },
    demand: { at: "hub", rate: 1, requests: 50, arrivals: "constant" },
    transit: [{ at: exit, delay: "1ms", bandwidth: transit }],
    scheme,
  };
  return simulate({ catalog: { ...zipf(1), ...catalog }, isps: { A: isp }, forwarding: { lifetime: "1h" } });
}

test("an object keeps away from a link that its Data would overload", async () => {
  expect(byRouter(await fork({ near: "8kbps" }), "entries")).toEqual([0, 1, 0]);
  expect(byRouter(await fork({ near: "7kbps" }), "entries")).toEqual([0, 0, 1]);
  const scheme = { type: "optimal", method: "ranked" };
  expect(byRouter(await fork({ near: "7kbps", scheme }), "entries")).toEqual([0, 1, 0]);
});

test("an exit must carry the objects that have no place", async () => {
  // Two of four equally popular objects have none, which is 4 kbps.
  const catalog = { objects: 4, popularity: "uniform" };
  expect((await fork({ catalog, transit: "4.1kbps" })).totals.failed).toBe(0);
  const error = await fork({ catalog, transit: "3.9kbps" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/objects of A: the programme is infeasible.*from transit to hub.*method: ranked/);
});

test("an exit must carry the fetches of copies that go stale", async () => {
  // Fresh for 3 s and asked for a second later: 2 kbps.
  const catalog = { freshness: "3s" };
  expect((await fork({ catalog, transit: "2.1kbps" })).totals.failed).toBe(0);
  await expect(fork({ catalog, transit: "1.9kbps" })).rejects.toThrow("infeasible");
});

test("popularity cannot be known without lasting demand of the ISP's own", async () => {
  const isp = { cache: { size: 1 }, scheme: "optimal" };
  const demand = { rate: 1, requests: 1, popularity: { type: "shot-noise", births: 1, lifespan: "1h" } };
  await expect(simulate(line(1, { ...isp, demand }))).rejects.toThrow("cannot know popularity under shot noise");
  await expect(simulate(line(1, isp))).rejects.toThrow("optimal knows only the demand of the ISP's own consumers");
});
