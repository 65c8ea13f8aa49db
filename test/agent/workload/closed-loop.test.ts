import { expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { line, simulate } from "../../support/simulate.js";

/** So many objects that no two requests meet. From r1 of one router, each takes 100 ms. */
const catalog = { objects: 1e9, popularity: "uniform" };
const scenario = (demand, rest = {}, isp = {}) =>
  line(1, { demand, ...isp }, { catalog, run: { duration: "10s" }, ...rest });
const totalsOf = async (...given) => (await simulate(scenario(...given))).totals;

test.each([
  [0, 100],
  ["150ms", 40],
])("with a think time of %s, each consumer makes %i requests in 10 s", async (think, requests) => {
  const totals = await totalsOf({ think, consumers: 3, end: "9999999999ns" });
  expect([totals.requests, totals.peakPitEntries <= 3]).toEqual([3 * requests, true]);
  expect((await check(scenario({ think, consumers: 3 }))).isps[0].expectedRequests).toBe(3 * requests);
});

test.each([
  [{ type: "exponential", mean: "400ms" }, 0.4],
  [{ type: "exponential", mean: "1s", cap: "2s" }, 1 - 2 / (Math.exp(2) - 1)],
])("with think times of %j, the rate is that of the response-time law", async (think, meanSeconds) => {
  const { requests } = await totalsOf({ think, consumers: 200 }, { run: { duration: "60s", warmup: "10s" } });
  expect(requests / ((200 * 50) / (meanSeconds + 0.1))).toBeCloseTo(1, 1.4);
});

test("a bottleneck slows the consumers down, and its queue holds all the others' Data", async () => {
  const transit = { at: "r1", delay: "1ms", bandwidth: "800kbps" };
  const totals = await totalsOf({ think: 0, consumers: 20 }, { run: { duration: "11s", warmup: "1s" } }, { transit });
  expect([totals.requests, totals.meanDelayMs]).toEqual([1000, 200]);
});

test("the next object is asked for after the last chunk", async () => {
  const rest = { catalog: { ...catalog, size: "4kB", chunk: "1kB" }, transfer: { window: 2 } };
  const totals = await totalsOf([{ name: "g", think: "300ms" }], rest);
  expect(totals.groups.g).toMatchObject({ downloads: 20, meanDownloadMs: 200, downloadP95Ms: 200 });
});

test("a request that is lost is given up at its timeout, and the consumer goes on", async () => {
  const transit = { at: "r1", delay: "1ms", loss: 1 };
  const totals = await totalsOf({ think: 0 }, { forwarding: { lifetime: "2s" } }, { transit });
  expect([totals.requests, totals.failedBy.timeout]).toEqual([5, 5]);
});

test("without a think time, one that is refused at once waits for its timeout", async () => {
  const events = [{ at: "950ms", down: "A/r1" }];
  // Ten are sent before the failure. The last times out at 1.9 s, and one is refused each second from then on.
  const totals = await totalsOf({ think: 0 }, { events, forwarding: { lifetime: "1s" } });
  expect([totals.requests, totals.failed]).toEqual([19, 10]);
});

test("a total of requests is met exactly, each router making its consumers' share", async () => {
  const { totals, routers } = await simulate(
    line(3, { demand: { think: "1ms", requests: 100 }, producers: { at: "all" } }, { catalog }),
  );
  expect([totals.requests, ...Object.values(routers).map(({ interests }) => interests)]).toEqual([100, 33, 33, 34]);
});

test("a flash crowd shortens the think time", async () => {
  const flashCrowds = [{ from: 0, duration: "10s", share: 0, rateFactor: 4 }];
  expect((await totalsOf({ think: "400ms", flashCrowds })).requests).toBe(50);
});

test("an event starts the consumers afresh, or gives them a rate", async () => {
  const after = async (demand) => totalsOf({ think: 0 }, { events: [{ at: "4950ms", isp: "A", demand }] });
  expect((await after({ consumers: 2 })).requests).toBe(50 + 2 * 51);
  expect((await after({ rate: 20, arrivals: "constant" })).requests).toBe(50 + 101);
  expect((await after("none")).requests).toBe(50);
});

test("a comparison of runs that serve different numbers of requests is noted", async () => {
  const notes = async (demand) => (await check(scenario(demand, { baseline: { "run.duration": "9s" } }))).warnings;
  expect(await notes({ think: "1s" })).toEqual([expect.stringContaining("different numbers of requests")]);
  expect(await notes({ think: "1s", requests: 5 })).toEqual([]);
});

test("time that stands still is an error, unless a total of requests ends it", async () => {
  const producers = { at: "r1" };
  await expect(totalsOf({ think: 0 }, {}, { producers })).rejects.toThrow(
    /Time stands still at 0.*A\/r1.*demand.think/,
  );
  expect((await totalsOf({ think: 0, requests: 500 }, {}, { producers })).requests).toBe(500);
});

test.each([
  [{ think: "1s", rate: 1 }, {}, "demand.rate: does not go with think"],
  [{ think: "1s", arrivals: "constant" }, {}, "demand.arrivals: does not go with think"],
  [{ think: 1 }, {}, "demand.think: expected a time with its unit"],
  [{ think: "1s", consumers: 2e6 }, {}, "a closed loop allows 1,000,000"],
  [
    { think: "1s", requests: 9 },
    { events: [{ at: "1s", isp: "A", demand: { think: 0 } }] },
    "that has a total of requests",
  ],
])("%j with %j is refused", async (demand, rest, message) => {
  await expect(check(scenario(demand, rest))).rejects.toThrow(message);
});
